use std::error::Error;
use std::fmt::Write;

use gtbr_core::limits::Grouped;
use gtbr_input::{Link, whole_number};
use gtbr_traffic::{Capacity, Model, Shaper};
use serde_json::json;

use crate::Outcome;
use crate::output::{Output, progress_bar};
use crate::scenario::flag_or_key;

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
    #[arg(long, value_name = "N", value_parser = whole_number, allow_hyphen_values = true)]
    slots: Option<u64>,
    /// Bytes that one token stands for; more than 1 is an approximation [default: 1]
    #[arg(long, value_name = "BYTES", value_parser = whole_number, allow_hyphen_values = true)]
    token_bytes: Option<u64>,
    /// A link from the page, in place of the above; a flag overrides its key
    #[arg(long, value_name = "URL")]
    link: Option<String>,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let link: Link = self.link.as_deref().unwrap_or_default().parse()?;
        let shaper =
            self.text.as_deref().map_or_else(|| linked(&link), |it| Ok(Shaper::parse(it)?))?;
        let slot = self.slot.as_deref().or(link.get("slot")).unwrap_or("1ms");
        let slots = usize::try_from(flag_or_key(self.slots, &link, "horizon")?.unwrap_or(100))?;
        let token_bytes = flag_or_key(self.token_bytes, &link, "token")?.unwrap_or(1);

        let quick = shaper.quick_token_bytes(slot, slots)?;
        let offer = |error: gtbr_traffic::Error| match token_bytes {
            size if size == 0 || size >= quick => error.to_string(),
            _ => format!(
                "{error} For a burst of {} bytes, an approximation is quick with --token-bytes {quick}",
                Grouped(shaper.burst_bytes)
            ),
        };
        let model = shaper.model(slot, slots, token_bytes).map_err(offer)?;
        let capacity = model.capacity(&mut progress_bar()).map_err(offer)?;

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
                "warnings": shaper.warnings,
                "left_out": model.left_out,
                "link": Link::to(&model.regulator).to_string(),
            })
        };
        output.print(json, || describe(&shaper, &model, capacity))
    }
}

/// The shaper in a link to the page's Shaper view.
fn linked(link: &Link) -> Result<Shaper, Box<dyn Error>> {
    match ["given", "shaper", "cir", "cbs"].map(|key| link.get(key)) {
        [Some("values"), _, Some(rate), Some(burst)] => {
            Ok(Shaper::from_rate_and_burst(rate, burst)?)
        }
        [None | Some("line"), Some(line), ..] => Ok(Shaper::parse(line)?),
        _ => Err("The link has no shaper. Give its text as well.".into()),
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
