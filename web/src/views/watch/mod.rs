//! A sender at work, one flow in slow motion and many in a histogram.

mod picker;
mod playback;
mod player;

use gtbr_core::{Sender, Utility};
use gtbr_engine::classroom::{FLOWS, SEED, SENDER, SENDERS, SampleFlows, Samples};
use gtbr_engine::limits;
use leptos::prelude::*;

pub(super) use self::picker::{Picker, picked_flow};
pub(super) use self::playback::Playback;
pub(super) use self::player::Player;
use self::player::SPEED;
use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::format;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::setting::Number;
use crate::state::{App, STAGE};
use crate::table::Table;
use crate::ui::{Choose, Exports, NumberField, Plot, WorkStatus, alert};
use crate::views::packets;

const SLOT: Number = Number::new(STAGE, "Slot k", 0);

#[component]
pub(super) fn Watch() -> impl IntoView {
    let app = App::get();
    let is_manual = Memo::new(move |_| SENDER.get(app) == Ok(None));
    let slot = Memo::new(move |_| -> Result<usize, Hold> {
        let last = app.regulator()?.slots().min(limits::CLASSROOM_SLOTS.max() as usize) - 1;
        Ok(SLOT.between(0, last as u64).get(app)? as usize)
    });
    let samples = Query::<SampleFlows>::from_link();
    // The worker's answer vouches that the regulator is small enough to draw.
    let picked = Memo::new(move |_| samples.read(|task, _| picked_flow(app, &task.regulator)));
    let flow = Memo::new(move |_| match is_manual.get() {
        true => Some(picked.get()?.0),
        false => {
            samples.read(|task, drawn| Playback::whole(task.regulator.clone(), drawn.first.clone()))
        }
    });
    // Once open, the seed's field stays so while it is being corrected.
    let is_refused = Memo::new(move |was| was == Some(&true) || SEED.get(app).is_err());
    let entropies = samples.map(|_, samples| entropies(samples));
    let slot_error = move || match slot.get() {
        Err(Hold::Because(cause)) => Some(alert(cause)),
        _ => None,
    };
    view! {
        <WorkStatus of=[samples.work] />
        <section class="card picture">
            <div class="row inline"><Choose setting=&SENDER /></div>
            <div data-stale=stale(samples.work)>
                <Player flow>
                    <Show when=move || is_manual.get()><Picker picked /></Show>
                </Player>
            </div>
            <details class="extras" open=is_refused>
                <summary>"Speed and random seed"</summary>
                <div class="row controls"><Choose setting=&SPEED /> <NumberField setting=SEED /></div>
            </details>
        </section>
        <div class="plots">
            <section class="card">
                <header><h2>"What each sender carries"</h2> {packets::legend()}</header>
                <div class="figures" data-stale=stale(samples.work)>
                    {samples.map(|_, samples| bars(samples))}
                </div>
                <div class="row foot">
                    <p class="note">
                        "Optimal makes every whole flow equally likely. Greedy spends every token at once, so its lengths say \
                         nothing. Uniform picks each length that it can pay for equally often."
                    </p>
                    <Exports name="Entropy of each sender" work=samples.work table=entropies />
                </div>
            </section>
            <Plot
                title="Sampled lengths"
                note="The bars count how often each length came up in one slot. With more flows they come closer to the dots, which are the exact probabilities (the pmf)."
                figure=Signal::derive(move || samples.read(|task, drawn| histogram(task, drawn, slot.get().ok()?))?)
                work=samples.work
            >
                <div class="row controls"><Choose setting=&FLOWS /> <NumberField setting=SLOT /></div>
                {slot_error}
            </Plot>
        </div>
    }
}

fn sender_name(sender: Sender) -> &'static str {
    SENDER.options.iter().find(|option| option.0 == Some(sender)).map_or("", |option| option.2)
}

fn bars(samples: &Samples) -> AnyView {
    let percent = |part: f64, whole: f64| 100.0 * part / whole.max(f64::MIN_POSITIVE);
    let bar = |(sender, Utility { bits, overt_bits, covert_bits, .. })| {
        let (width, share) = (percent(bits, samples.utilities[0].bits), percent(overt_bits, bits));
        let [all, overt, covert] = [bits, overt_bits, covert_bits].map(|it| format::fixed(it, 2));
        view! {
            <dt>{sender_name(sender)}</dt>
            <dd>
                <b data-testid=format!("{}-sender", sender_name(sender).to_ascii_lowercase()) data-value=bits.to_string()>{all} " bits"</b> " " <small>{overt} " in contents and " {covert} " in lengths"</small>
                <div class="split" style=format!("width:{width:.2}%;--overt-share:{share:.2}%")></div>
            </dd>
        }
    };
    let bars = SENDERS.into_iter().zip(samples.utilities).map(bar);
    view! { <dl class="senders">{bars.collect_view()}</dl> }.into_any()
}

fn entropies(samples: &Samples) -> Table {
    let optimum = samples.utilities[0].bits;
    let mut table = Table::new(&["Sender", "Bits", "Overt", "Covert", "Below optimum"]);
    for (sender, utility) in SENDERS.into_iter().zip(samples.utilities) {
        let bits = [
            utility.bits,
            utility.overt_bits,
            utility.covert_bits,
            (optimum - utility.bits).max(0.0),
        ];
        let [all, overt, covert, below] = bits.map(Into::into);
        table.push([sender_name(sender).into(), all, overt, covert, below]);
    }
    table
}

fn histogram(task: &SampleFlows, samples: &Samples, slot: usize) -> Option<Chart> {
    let series = |name: String, mark, tone, values: &[f64]| {
        Layer::new(name, mark, tone).through((0..).map(f64::from).zip(values.iter().copied()))
    };
    let drawn = format!("{}, {}", sender_name(task.sender), format::counted(task.flows, "flow"));
    Some(Chart::new(
        Scale::whole(format!("Length ℓ in slot {slot} (tokens)")),
        Scale::new("Share of flows"),
        [
            series(drawn, Mark::Bars, Tone::Covert, samples.shares.get(slot)?),
            series("Exact pmf".to_owned(), Mark::Dots, Tone::Ink, samples.pmfs.get(slot)?),
        ],
    ))
}
