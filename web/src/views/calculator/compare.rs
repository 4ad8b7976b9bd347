//! The pinned regulator, which the present one is compared with.

use gtbr_core::Regulator;
use gtbr_engine::Task;
use gtbr_engine::calculator::{
    FollowSender, Inspect, Inspection, Overview, Summarize, Totals, pin, pinned,
};
use leptos::prelude::*;

use crate::format;
use crate::history::Pace;
use crate::hold::Hold;
use crate::query::{Query, Work};
use crate::state::App;

/// The calculator's questions, asked of the pinned regulator.
#[derive(Clone, Copy)]
pub(super) struct Comparison {
    regulator: Memo<Result<Option<Regulator>, String>>,
    /// Whether a state is selected. Until then, neither regulator is asked about one.
    pub(super) is_inspecting: Memo<bool>,
    pub(super) totals: Query<Summarize>,
    inspection: Query<Inspect>,
    overview: Query<FollowSender>,
}

impl Comparison {
    pub(super) fn new(is_inspecting: Memo<bool>) -> Self {
        let app = App::get();
        let regulator = Memo::new(move |_| pinned(&app.link.read()));
        let asked = move || regulator.get().ok().flatten().ok_or(Hold::Quietly);
        let nearest_state = move || {
            let regulator = asked().ok().filter(|_| is_inspecting.get()).ok_or(Hold::Quietly)?;
            let selected = app.task::<Inspect>().map_err(|_| Hold::Quietly)?;
            let stage = selected.stage.min(regulator.slots() - 1);
            let (least, most) = regulator.reachable(stage)?.into_inner();
            Ok(Inspect { regulator, stage, tokens: selected.tokens.clamp(least, most) })
        };
        Self {
            regulator,
            is_inspecting,
            totals: Query::new(move || asked().map(Summarize)),
            inspection: Query::new(nearest_state),
            overview: Query::new(move || asked().map(FollowSender)),
        }
    }

    pub(super) fn works(self) -> [Work; 3] {
        [self.totals.work, self.inspection.work, self.overview.work]
    }

    /// Whether the link has a pin, even one that cannot be read.
    pub(super) fn is_on(self) -> bool {
        *self.regulator.read() != Ok(None)
    }

    pub(super) fn error(self) -> Option<String> {
        self.regulator.get().err()
    }

    /// Calls `read` once, with the answer of `query` only if that is about the pinned regulator.
    fn read<T: Task, R>(
        self,
        query: Query<T>,
        subject: fn(&T) -> &Regulator,
        read: impl Fn(Option<(&T, &T::Answer)>) -> R,
    ) -> R {
        let pinned = self.regulator.get().ok().flatten();
        let with_answer = query.read(|task, answer| {
            (Some(subject(task)) == pinned.as_ref()).then(|| read(Some((task, answer))))
        });
        with_answer.flatten().unwrap_or_else(|| read(None))
    }

    pub(super) fn with_totals<R>(self, read: impl Fn(Option<(&Regulator, &Totals)>) -> R) -> R {
        self.read(
            self.totals,
            |task| &task.0,
            |it| read(it.map(|(task, totals)| (&task.0, totals))),
        )
    }

    pub(super) fn with_state<R>(self, read: impl Fn(Option<(&Inspect, &Inspection)>) -> R) -> R {
        self.read(self.inspection, |task| &task.regulator, read)
    }

    pub(super) fn with_overview<R>(self, read: impl Fn(Option<&Overview>) -> R) -> R {
        self.read(self.overview, |task| &task.0, |it| read(it.map(|(_, overview)| overview)))
    }
}

#[component]
pub(super) fn PinButtons(comparison: Comparison) -> impl IntoView {
    let app = App::get();
    let toggle = move |_| {
        let regulator = app.regulator().ok().filter(|_| !comparison.is_on());
        app.edit(Pace::Single, |link| pin(link, regulator.as_ref()));
    };
    let pair = move || Some((app.regulator().ok()?, comparison.regulator.get().ok()??));
    let swap = move |_| {
        if let Some((present, pinned)) = pair() {
            app.edit(Pace::Single, |link| {
                pin(link, Some(&present));
                link.set_regulator(&pinned);
            });
        }
    };
    view! {
        <div class="row pin">
            <button disabled=move || !comparison.is_on() && app.regulator().is_err() on:click=toggle>
                {move || if comparison.is_on() { "Unpin" } else { "Pin to compare" }}
            </button>
            <button
                title="Edit the pinned regulator, and pin the present one"
                hidden=move || pair().is_none()
                on:click=swap
            >
                "Swap"
            </button>
        </div>
    }
}

/// "N = 4, r = 3, B = 6", or the lists, and whatever else differs from the paper's model.
pub(super) fn describe(regulator: &Regulator) -> String {
    let values = |values: &[u64]| match values {
        [first, rest @ ..] if rest.iter().all(|other| other == first) => first.to_string(),
        _ => format!("({})", format::list(values)),
    };
    let [rate, depth] = [regulator.increments(), regulator.depths()].map(values);
    let mut text = format!("N = {}, r = {rate}, B = {depth}", regulator.slots());
    if regulator.token_bits() != 1 {
        text += &format!(", w = {}", regulator.token_bits());
    }
    if regulator.initial_tokens() != 0 {
        text += &format!(", u₀ = {}", regulator.initial_tokens());
    }
    text
}
