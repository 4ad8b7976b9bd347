//! Reverse water-filling, with frames that a hand can make harder.

use gtbr_engine::distortion::{ShareTokens, Shared, set_variance, variances};
use leptos::ev::PointerEvent;
use leptos::prelude::*;

use crate::format;
use crate::history::Pace;
use crate::query::{Query, stale};
use crate::state::App;
use crate::ui::Slider;

/// More would be too narrow to take hold of.
pub(super) const MOST_FRAMES: usize = 32;
/// The decibels that the picture always shows, and the lowest water that it follows.
const USUAL: [i64; 2] = [-10, 40];
const DEEPEST: f64 = -100.0;

/// A mouse drags a bar and the arrow keys step it. A finger must be free to scroll, so its tap
/// opens a row of controls for that bar.
#[component]
pub(super) fn Water(shared: Query<ShareTokens>) -> impl IntoView {
    let app = App::get();
    let count = Memo::new(move |_| shared.read(|_, it| it.lengths.len()).unwrap_or(0));
    let tapped = RwSignal::new(None);
    let edited = Memo::new(move |_| tapped.get().filter(|&frame| frame < count.get()));
    // From the link, so that a bar follows the hand before the worker has answered.
    let listed = Memo::new(move |earlier: Option<&Vec<f64>>| {
        let listed = variances(app).ok().filter(|listed| listed.iter().all(|&it| it > 0.0));
        listed.or(earlier.cloned()).unwrap_or(vec![1.0])
    });
    let height =
        move |frame: usize| listed.with(|listed| 10.0 * listed[frame % listed.len()].log10());
    let ends = Memo::new(move |earlier: Option<&[i64; 2]>| {
        let steady = earlier.copied().filter(|_| app.recorder.is_dragging.get());
        steady.or_else(|| shared.read(scale)).unwrap_or(USUAL)
    });
    let percent = move |decibels: f64| {
        let [low, high] = ends.get().map(|end| end as f64);
        100.0 * (decibels - low) / (high - low)
    };

    let set =
        move |frame, decibels| app.edit(Pace::Gradual, |link| set_variance(link, frame, decibels));
    let slider = move |frame, label: String| {
        let reading = Signal::derive(move || {
            let [low, high] = ends.get();
            [0, (height(frame) - low as f64).round() as u64, high.abs_diff(low)]
        });
        view! { <Slider label reading slide=move |steps: u64| set(frame, ends.get()[0] + steps as i64) /> }
    };
    let column = move |frame: usize| {
        let style = move || {
            let found = shared.read(|task, it| {
                let before = it.water_levels.get(frame.saturating_sub(1))?;
                Some([
                    *it.distortions.get(frame)?,
                    it.water_levels[frame],
                    *before,
                    task.0.decibels_per_token(),
                ])
            });
            let [left, water, before, token] = found.flatten().unwrap_or_default();
            let token = percent(token) - percent(0.0);
            let [top, left, water, before] =
                [height(frame), left, water, before].map(|it| percent(it).clamp(0.0, 100.0));
            format!(
                "--top:{top:.2};--left:{left:.2};--water:{water:.2};--before:{before:.2};--token-height:{token:.2}"
            )
        };
        // A finger that scrolls is cancelled, and is never lifted.
        let on_lift = move |event: PointerEvent| {
            tapped.set((event.pointer_type() != "mouse").then_some(frame));
        };
        view! {
            <div class="frame" style=style class:tapped=move || edited.get() == Some(frame) on:pointerup=on_lift>
                <div class="pool" /> <div class="left" /> <div class="spent" /> <div class="surface" />
                {slider(frame, format!("Difficulty of frame {frame}"))}
                <p><span>{frame}</span> <b data-testid="length">{shared.map(move |_, it| it.lengths.get(frame).copied())}</b></p>
            </div>
        }
    };
    let editor = move |frame| {
        let step = move |verb, sign, change: i64| {
            let press = move |_| set(frame, height(frame).round() as i64 + change);
            view! { <button aria-label=format!("Make frame {frame} {verb}") on:click=press>{sign}</button> }
        };
        view! {
            <div class="frame-editor">
                <span>"Frame " {frame}</span>
                {step("easier", "−", -1)}
                {slider(frame, "The tapped frame".to_owned())}
                {step("harder", "+", 1)}
            </div>
        }
    };
    let ticks = move || {
        let [low, high] = ends.get();
        let tick = |decibels: i64| {
            let style = format!("bottom:{}%", percent(decibels as f64));
            view! { <span style=style>{decibels.to_string().replace('-', "−")}</span> }
        };
        (low..=high)
            .step_by((high.abs_diff(low).div_ceil(60) * 10) as usize)
            .map(tick)
            .collect_view()
    };
    let per_token =
        shared.map(|task, _| format::short((100.0 * task.0.decibels_per_token()).round() / 100.0));
    view! {
        <figure class="card water" data-testid="water" data-stale=stale(shared.work) hidden=move || count.get() == 0>
            <header>
                <h2><span class="by-mouse">"Drag"</span><span class="by-touch">"Tap"</span>" a frame to change how hard it is"</h2>
                <p class="key" aria-hidden="true">
                    <span><i class="spent" />"removed by tokens"</span> <span><i class="left" />"distortion left"</span>
                    <span><i class="pool" />"water level"</span>
                </p>
            </header>
            <div class="basin" role="group" aria-label="Frames" class:crowded=move || { count.get() > 12 }>
                <div class="scale" aria-hidden="true">
                    <i>"Distortion (dB)"</i> {ticks} <p><span>"Frame"</span> <b>"Tokens"</b></p>
                </div>
                <For each=move || 0..count.get() key=|&frame| frame children=column />
            </div>
            {move || edited.get().map(editor)}
            <figcaption class="note">
                "A bar's top is the frame's variance: its distortion if nothing is sent. Each token takes a slice of "
                {per_token} " dB off it. Frames that can trade tokens are cut down to one water level. The level \
                falls after a frame that empties the bucket, and rises after one that leaves it full."
            </figcaption>
        </figure>
    }
}

/// The decibels at the bottom and at the top of the picture, in whole tens.
fn scale(ShareTokens(frames): &ShareTokens, shared: &Shared) -> [i64; 2] {
    let tops = frames.variances.iter().map(|variance| 10.0 * variance.log10());
    let shown = shared.distortions.iter().map(|left| left.max(DEEPEST)).chain(tops);
    shown.fold(USUAL, |[low, high], decibels| {
        let tens = decibels / 10.0;
        [low.min(10 * tens.floor() as i64), high.max(10 * (tens + 0.1).ceil() as i64)]
    })
}
