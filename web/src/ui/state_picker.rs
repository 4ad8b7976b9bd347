use leptos::prelude::*;

use super::Dial;
use crate::history::Pace;
use crate::state::{App, STAGE, TOKENS};

/// Chooses a stage and a token level. `default_stage` counts while the link has none.
#[component]
pub(crate) fn StatePicker(#[prop(into)] default_stage: Signal<usize>) -> impl IntoView {
    let app = App::get();
    let stage_text = move || app.text(STAGE).unwrap_or_else(|| default_stage.get().to_string());
    let stage = move || stage_text().parse().unwrap_or(default_stage.get());
    let last_stage = move || app.regulator().map_or(0, |regulator| regulator.slots() as u64 - 1);
    let levels = Memo::new(move |_| {
        let levels = app.regulator().ok().and_then(|regulator| regulator.reachable(stage()).ok());
        levels.map_or([0, 0], |levels| [*levels.start(), *levels.end()])
    });
    let tokens_text = move || app.text(TOKENS).unwrap_or_else(|| levels.get()[1].to_string());
    let enter_stage = move |text: String| match text.parse::<u64>() {
        Ok(stage) if stage <= last_stage() => app.select(stage as usize, None),
        _ => app.set(Pace::Gradual, STAGE, text),
    };
    let enter_tokens = move |text: String| {
        let stage = stage_text();
        app.edit(Pace::Gradual, |link| {
            link.set(STAGE, stage);
            link.set(TOKENS, text);
        });
    };
    view! {
        <div class="state-picker">
            <Dial
                name="Slot"
                symbol="k"
                text=Signal::derive(stage_text)
                ends=Signal::derive(move || [0, last_stage()])
                slide=move |stage: u64| app.select(stage as usize, None)
                enter=enter_stage
            />
            <Dial
                name="Tokens"
                symbol="u"
                text=Signal::derive(tokens_text)
                ends=levels
                slide=move |tokens| app.select(stage(), Some(tokens))
                enter=enter_tokens
            />
        </div>
    }
}
