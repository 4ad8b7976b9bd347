use gtbr_input::Link;
use leptos::html;
use leptos::prelude::*;

use crate::history::Pace;
use crate::state::App;

const PRESETS: [(&str, &str); 7] = [
    ("The paper's first example", "#v=1&n=4&r=3&b=6"),
    ("Small enough to list every flow", "#v=1&n=2&r=1&b=1"),
    ("A longer run", "#v=1&n=16&r=8&b=24"),
    ("All tokens first", "#v=1&r=12,0x3&b=12x3"),
    ("All tokens last", "#v=1&r=0x3,12&b=12x3"),
    ("No bucket: unspent tokens are lost", "#v=1&n=8&r=3&b=0"),
    ("Lengths but no contents", "#v=1&n=8&r=3&b=7&w=0"),
];

#[component]
pub(super) fn Presets() -> impl IntoView {
    let app = App::get();
    let regulator = |link: &str| link.parse::<Link>().ok()?.regulator().ok();
    let choose = move |event| {
        if let Some(preset) = regulator(&event_target_value(&event)) {
            app.edit(Pace::Single, |link| link.set_regulator(&preset));
        }
    };
    // Names the preset for as long as the inputs are those of one.
    let select = NodeRef::<html::Select>::new();
    Effect::new(move || {
        let present = app.regulator().ok();
        let preset = PRESETS.iter().find(|(_, link)| regulator(link) == present);
        select.get().inspect(|select| select.set_value(preset.map_or("", |(_, link)| link)));
    });
    view! {
        <label class="field wide presets">
            <span>"Presets"</span>
            <select node_ref=select on:change=choose>
                <option value="">"Choose…"</option>
                {PRESETS.map(|(name, link)| view! { <option value=link>{name}</option> })}
            </select>
        </label>
    }
}
