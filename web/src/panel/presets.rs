use gtbr_input::Link;
use gtbr_search::paper;
use leptos::html;
use leptos::prelude::*;

use crate::format;
use crate::history::Pace;
use crate::state::App;

const EXAMPLES: [(&str, &str); 7] = [
    ("Small enough to list every flow", "n=2&r=1&b=1"),
    ("A lecture-sized bucket", "n=16&r=8&b=24"),
    ("All tokens first", "r=12,0x3&b=12x3"),
    ("All tokens last", "r=0x3,12&b=12x3"),
    ("No bucket: unspent tokens are lost", "n=8&r=3&b=0"),
    ("Packets with lengths but no contents", "n=8&r=3&b=7&w=0"),
    ("Ethernet: 10 Mbit/s in 1 ms slots", "n=200&r=1250&b=3000&w=8&u0=3000"),
];

#[component]
pub(super) fn Presets() -> impl IntoView {
    let app = App::get();
    let examples = EXAMPLES.map(|(name, link)| (name.to_owned(), format!("#v=1&{link}"))).to_vec();
    let (mut standard, mut optimal) = (Vec::new(), Vec::new());
    for (problem, optima) in paper::printed_optima() {
        standard.push((format!("Standard {problem}"), Link::to(&problem.standard()).to_string()));
        optimal.extend(optima.iter().map(|optimum| {
            let name = format!("Optimal {problem}: r = {}", format::list(optimum.increments()));
            (name, Link::to(optimum).to_string())
        }));
    }
    let links: Vec<_> = [&examples, &standard, &optimal]
        .into_iter()
        .flatten()
        .map(|(_, link)| link.clone())
        .collect();
    let group = |label: &'static str, presets: Vec<(String, String)>| {
        let option = |(name, link): (String, String)| view! { <option value=link>{name}</option> };
        view! { <optgroup label=label>{presets.into_iter().map(option).collect_view()}</optgroup> }
    };
    let choose = move |event| {
        let preset = event_target_value(&event).parse::<Link>().ok();
        if let Some(regulator) = preset.and_then(|link| link.regulator().ok()) {
            app.edit(Pace::Single, |link| link.set_regulator(&regulator));
        }
    };
    // Names the preset for as long as the inputs are those of one.
    let select = NodeRef::<html::Select>::new();
    Effect::new(move || {
        let current = app.regulator().map(|regulator| Link::to(&regulator).to_string());
        let preset = current.ok().filter(|link| links.contains(link));
        select.get().inspect(|select| select.set_value(&preset.unwrap_or_default()));
    });
    view! {
        <label class="field wide presets">
            <span>"Presets"</span>
            <select node_ref=select on:change=choose>
                <option value="">"Choose…"</option>
                {group("Examples", examples)}
                {group("The paper's Table I: standard", standard)}
                {group("The paper's Table I: optimal", optimal)}
            </select>
        </label>
    }
}
