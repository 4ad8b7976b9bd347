//! The link's keys for a trace. Each is chosen automatically while it is absent.

use gtbr_traffic::{Choices, Preview, SizeUnit, TimeUnit};
use leptos::prelude::*;

use crate::query::Hold;
use crate::setting::{Choice, Text};
use crate::state::App;
use crate::ui::TextField;

pub(super) const SIZE_COLUMN: &str = "column";
pub(super) const TIME_COLUMN: &str = "time";
pub(super) static SIZE_UNIT: Choice<Option<SizeUnit>> = Choice {
    key: "unit",
    label: "Size unit",
    options: &[
        (None, "auto", ""),
        (Some(SizeUnit::Bytes), "bytes", "bytes"),
        (Some(SizeUnit::Bits), "bits", "bits"),
    ],
};
pub(super) static TIME_UNIT: Choice<Option<TimeUnit>> = Choice {
    key: "timeunit",
    label: "Time unit",
    options: &[
        (None, "auto", ""),
        (Some(TimeUnit::Seconds), "s", "seconds"),
        (Some(TimeUnit::Milliseconds), "ms", "milliseconds"),
        (Some(TimeUnit::Microseconds), "us", "microseconds"),
        (Some(TimeUnit::Nanoseconds), "ns", "nanoseconds"),
    ],
};
/// What is chosen for one file would be a silent guess for the next.
pub(super) const OF_THE_FILE: [&str; 4] = [SIZE_COLUMN, TIME_COLUMN, SIZE_UNIT.key, TIME_UNIT.key];

pub(super) const SLOT: Text = Text::optional("bin", "Slot length", "one row");
const RATE: Text = Text::optional("rate", "Rate", "the mean");
const DEPTH: Text = Text::optional("depth", "Depth", "the least");
const START: Text = Text::optional("start", "Level at the start", "full");
pub(super) const PERIOD: Text = Text::optional("period", "Slots between rate changes", "auto");
pub(super) const TOKEN_BYTES: Text = Text::optional("fittoken", "Bytes per token", "auto");

#[component]
pub(super) fn BucketFields() -> impl IntoView {
    view! {
        <div class="row controls">{[SLOT, RATE, DEPTH, START].map(|setting| view! { <TextField setting /> })}</div>
        <p class="note">
            "A bare rate counts for each slot. With a slot length such as 10ms, rows are binned by time, \
             and the rate may be 2 Mbit/s. A depth may be 15 kB."
        </p>
    }
}

/// The column that `key` names, or else `usual`.
pub(super) fn column(
    app: App,
    preview: &Preview,
    key: &str,
    usual: Option<usize>,
) -> Result<Option<usize>, Hold> {
    Ok(app.text(key).map(|name| preview.find_column(&name)).transpose()?.or(usual))
}

/// How rows become slots. While the size column is open, the preview asks for it.
pub(super) fn flow_choices(app: App, preview: &Preview) -> Result<Choices, Hold> {
    let mut choices = Choices::default();
    choices.size_column =
        Some(column(app, preview, SIZE_COLUMN, preview.size_column)?.ok_or(Hold::Quietly)?);
    choices.time_column = column(app, preview, TIME_COLUMN, preview.time_column)?;
    (choices.size_unit, choices.time_unit) = (SIZE_UNIT.get(app)?, TIME_UNIT.get(app)?);
    choices.slot = SLOT.get(app);
    Ok(choices)
}

pub(super) fn with_bucket(app: App, mut choices: Choices) -> Result<Choices, Hold> {
    (choices.rate, choices.depth) = (RATE.get(app), DEPTH.get(app));
    choices.initial = START.number(app)?;
    Ok(choices)
}

pub(super) fn with_fit(app: App, mut choices: Choices) -> Result<Choices, Hold> {
    choices.period = PERIOD.number(app)?;
    choices.token_bytes = TOKEN_BYTES.number(app)?;
    Ok(choices)
}
