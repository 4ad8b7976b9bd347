use gtbr_engine::traffic::{
    CutIntoSlots, HORIZON, MeasureSlots, SLOT_LENGTH, Slotted, TOKEN_BYTES,
};
use gtbr_engine::{Decimals, FromLink};
use gtbr_input::Link;
use gtbr_traffic::{Capacity, Model, Shaper};
use serde_json::json;

use super::flags::{SHAPER_HELP, ShaperFlags, with_advice};
use super::inputs;
use super::report::Labelled;
use crate::Outcome;
use crate::flags::{GivenLink, help, set_keys};
use crate::output::Output;
use crate::run::answer;

const SEE_LEAK: &str = "This is the paper's model of one packet a slot, so its figures depend on \
    the slot length. For what real packets can hide, use `gtbr leak`.";

/// How many bits pass a real shaper if one packet leaves in each slot; see also `gtbr leak`
#[derive(clap::Args)]
#[command(after_help = "Example: gtbr shaper 'tbf rate 1mbit burst 5kb' --slot 1ms --slots 100")]
pub(crate) struct Args {
    #[arg(required_unless_present = "link", help = SHAPER_HELP)]
    text: Option<String>,
    #[command(flatten)]
    shaper: ShaperFlags,
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    #[arg(help = help("How long a slot is", SLOT_LENGTH.default))]
    slot: Option<String>,
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    #[arg(help = help("The number of slots", HORIZON.default))]
    slots: Option<String>,
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    #[arg(help = help("The bytes that one token stands for; more than 1 is quicker, but only approximate", TOKEN_BYTES.default))]
    token_bytes: Option<String>,
    #[command(flatten)]
    given: GivenLink,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let mut link = self.given.parse()?;
        self.shaper.set(&mut link, self.text.as_deref())?;
        let flags = [
            (SLOT_LENGTH.key, &self.slot),
            (HORIZON.key, &self.slots),
            (TOKEN_BYTES.key, &self.token_bytes),
        ];
        set_keys(&mut link, flags);

        let Slotted { shaper, model, quicker_token_bytes } =
            answer(CutIntoSlots::from_link(&link)?).map_err(with_advice)?;
        let offer = |error: String| match quicker_token_bytes {
            Some(quick) => format!(
                "{error} `gtbr leak` has no such limit. Here, an approximation is quick with \
                 --token-bytes {quick}"
            ),
            None => format!("{error} Or use `gtbr leak`, which needs no slots."),
        };
        let model = model.map_err(offer)?;
        let capacity =
            answer(MeasureSlots(model.clone())).map_err(|error| offer(error.to_string()))?;

        let json = || {
            let mut inputs = inputs::shaper(&link);
            inputs.extend(inputs::settings(&link, &[("slot", SLOT_LENGTH)]));
            inputs.insert("slots".into(), model.regulator.slots().into());
            inputs.insert("token_bytes".into(), model.token_bytes.into());
            json!({
                "inputs": inputs,
                "dialect": shaper.dialect.name(),
                "rate_bytes_per_second": shaper.rate_bytes_per_second,
                "burst_bytes": shaper.burst_bytes,
                "utility_bits": capacity.utility.bits,
                "bits_per_second": capacity.bits_per_second,
                "lengths_only_bits": capacity.lengths_only_bits,
                "lengths_only_bits_per_second": capacity.lengths_only_bits_per_second,
                "token_bytes": model.token_bytes,
                "approximation": model.approximation,
                "readings": shaper.readings,
                "notes": shaper.notes,
                "left_out": model.left_out,
                "link": Link::to(&model.regulator).to_string(),
            })
        };
        output.print_report(&shaper.warnings, json, || describe(&shaper, &model, capacity))
    }
}

fn describe(shaper: &Shaper, model: &Model, capacity: Capacity) -> String {
    let mut text = Labelled::default();
    text.readings(shaper);
    text.line("regulator", &model.description);
    text.gap();
    for (label, bits, per_second) in [
        ("utility", capacity.utility.bits, capacity.bits_per_second),
        ("lengths only", capacity.lengths_only_bits, capacity.lengths_only_bits_per_second),
    ] {
        text.line(
            label,
            &format!("{} bits ({} bit/s)", Decimals(bits, 6), Decimals(per_second, 3)),
        );
    }
    text.lines("", model.approximation.as_slice());
    text.lines("warning", &shaper.warnings);
    text.gap();
    text.lines("left out", &model.left_out);
    text.line("note", SEE_LEAK);
    text.0
}
