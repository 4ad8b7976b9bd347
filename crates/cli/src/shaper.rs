use std::fmt::Write;

use gtbr_engine::FromLink;
use gtbr_engine::traffic::{
    HORIZON, IS_LINE, LINE, MeasureShaper, ReadShaper, SLOT, ShaperReading, TOKEN_BYTES,
};
use gtbr_input::Link;
use gtbr_traffic::{Capacity, Model, Shaper};
use serde_json::json;

use crate::Outcome;
use crate::flags::{GivenLink, set_keys};
use crate::output::Output;
use crate::run::answer;

/// How much a real shaper lets through, and how much of it in the lengths alone
#[derive(clap::Args)]
#[command(after_help = "Example: gtbr shaper 'tbf rate 1mbit burst 5kb' --slot 1ms --slots 100")]
pub(crate) struct Args {
    /// A tc command, a line of `tc qdisc show`, or text such as 'CIR 10 Mbps CBS 15 kB'
    #[arg(required_unless_present = "link")]
    text: Option<String>,
    /// The length of a slot [default: 1ms]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    slot: Option<String>,
    /// The number of slots [default: 100]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    slots: Option<String>,
    /// Bytes that one token stands for; more than 1 is an approximation [default: 1]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    token_bytes: Option<String>,
    #[command(flatten)]
    given: GivenLink,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let mut link = self.given.parse()?;
        if self.text.is_some() {
            IS_LINE.set(&mut link, true);
        }
        set_keys(
            &mut link,
            [
                (LINE.key, &self.text),
                (SLOT.key, &self.slot),
                (HORIZON.key, &self.slots),
                (TOKEN_BYTES.key, &self.token_bytes),
            ],
        );
        let ShaperReading { shaper, model, quicker_token_bytes } =
            answer(ReadShaper::from_link(&link)?)?;
        let offer = |error: String| match quicker_token_bytes {
            Some(quick) => format!("{error} An approximation is quick with --token-bytes {quick}"),
            None => error,
        };
        let model = model.map_err(offer)?;
        let capacity =
            answer(MeasureShaper(model.clone())).map_err(|error| offer(error.to_string()))?;

        let json = || {
            json!({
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
        output.print(&shaper.warnings, json, || describe(&shaper, &model, capacity))
    }
}

fn describe(shaper: &Shaper, model: &Model, capacity: Capacity) -> String {
    let mut text = String::new();
    let mut line = |label: &str, rest: &str| {
        writeln!(text, "{}", format!("{label:13}{rest}").trim_end())
            .expect("a String takes any text");
    };
    for reading in &shaper.readings {
        let role = if reading.modelled { "" } else { ", not modelled" };
        line(&reading.name, &format!("{} = {}{role}", reading.written, reading.meaning));
    }
    shaper.warnings.iter().for_each(|warning| line("warning", warning));
    shaper.notes.iter().for_each(|note| line("note", note));
    line("regulator", &model.description);
    line("", "");
    for (label, bits, per_second) in [
        ("utility", capacity.utility.bits, capacity.bits_per_second),
        ("lengths only", capacity.lengths_only_bits, capacity.lengths_only_bits_per_second),
    ] {
        line(label, &format!("{bits:.6} bits ({per_second:.3} bit/s)"));
    }
    model.approximation.iter().for_each(|label| line("", label));
    line("", "");
    model.left_out.iter().for_each(|sentence| line("left out", sentence));
    text
}
