//! `gtbr check --shaper`: what the device does to the packets, and a shaper for a longest wait.

use gtbr_engine::Failure;
use gtbr_engine::traffic::{
    CHOOSE, ChooseShaper, Chosen, FRAME_RATE, MAX_DELAY, MTU, PacketsChecked,
};
use gtbr_input::Link;
use gtbr_traffic::SizeUnit;
use serde_json::json;

use super::findings::Findings;
use super::report::Labelled;
use crate::flags::set_keys;

const OVERSIZED: &str = "Outside of outcome, the delays are those of one ideal bucket, which a \
    packet above the burst never leaves. The outcome accounts for every packet.";

#[derive(clap::Args)]
#[group(requires = "timed")]
pub(super) struct PacketFlags {
    /// The longest wait that you accept, such as 200ms; adds the least rate for it and a tc line
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    max_delay: Option<String>,
    /// Take the rows as video frames that come evenly, so many a second, such as 30 or 30000/1001
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    fps: Option<String>,
    /// Cut each row into packets of at most so many bytes, which arrive together
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    mtu: Option<String>,
}

impl PacketFlags {
    pub(super) fn set(&self, link: &mut Link) -> Result<(), Failure> {
        let flags = [
            (MAX_DELAY.key, &self.max_delay),
            (CHOOSE.key, &self.max_delay.as_ref().map(|_| "1".to_owned())),
            (FRAME_RATE.key, &self.fps),
            (MTU.key, &self.mtu),
        ];
        set_keys(link, flags);
        if self.max_delay.is_some() && !ChooseShaper::is_asked(link) {
            return Err(
                "--max-delay finds the least rate at a shaper's burst. Give --shaper too.".into()
            );
        }
        Ok(())
    }
}

pub(super) fn findings(checked: PacketsChecked, chosen: Option<Chosen>) -> Findings {
    let (notes, warnings) = (checked.notes(), checked.warnings());
    let PacketsChecked { shaper, summary, check, .. } = checked;
    let outcome = &check.outcome;
    let bits_each = if summary.unit == SizeUnit::Bits { 1 } else { 8 };
    let has_oversized = summary.max * bits_each > 8 * shaper.burst_bytes;
    let json_notes = notes.iter().map(String::as_str).chain(has_oversized.then_some(OVERSIZED));
    let fields = json!({
        "rows": summary.rows,
        "total": summary.total,
        "max": summary.max,
        "unit": summary.unit.name(),
        "seconds": summary.seconds,
        "dialect": shaper.dialect.name(),
        "rate_bytes_per_second": shaper.rate_bytes_per_second,
        "burst_bytes": shaper.burst_bytes,
        "conforms": check.conforms,
        "violation": check.first_violation,
        "outcome": {
            "dropped_packets": outcome.dropped_packets,
            "dropped_bytes": outcome.dropped_bytes,
            "delayed_packets": outcome.delayed_packets,
            "max_delay_seconds": outcome.max_delay_seconds,
            "marked_packets": outcome.marked_packets,
            "least_burst": outcome.least_burst,
            "burst_unit": outcome.burst_unit,
        },
        "least_burst_bytes": check.least_burst_bytes,
        "dropped_packets": check.dropped_packets,
        "dropped_bytes": check.dropped_bytes,
        "delayed_packets": check.delayed_packets,
        "max_delay_seconds": check.max_delay_seconds,
        "notes": json_notes.collect::<Vec<_>>(),
    });
    let mut details = Labelled::default();
    details.readings(&shaper);
    details.lines("note", &notes);
    let lines = [&summary.description, &outcome.headline].into_iter().chain(&outcome.details);
    let verdict = lines.map(String::as_str).collect::<Vec<_>>().join("\n");

    let mut findings =
        Findings { passes: Some(check.conforms), verdict, warnings, details, fields };
    match chosen {
        Some(chosen) => add_choice(&mut findings, chosen),
        None if check.conforms => findings.verdict += "\nThe trace conforms.",
        None if outcome.dropped_packets + outcome.marked_packets == 0 => {
            findings.verdict += "\nThe trace does not conform, since some packets wait. To accept a wait, give --max-delay.";
        }
        None => findings.verdict += "\nThe trace does not conform.",
    }
    findings
}

fn add_choice(findings: &mut Findings, Chosen { sizing, is_kept, verdict, .. }: Chosen) {
    findings.passes = Some(is_kept);
    findings.verdict += &format!(
        "\n\n{} {verdict}\nThis line drops nothing and keeps the wait:\n\n    {}",
        sizing.headline, sizing.suggestion
    );
    let fields = &mut findings.fields;
    fields["keeps_delay"] = json!(is_kept);
    fields["least_rate_bytes_per_second"] = json!(sizing.least_rate_bytes_per_second);
    fields["suggestion"] = json!(sizing.suggestion);
    if let Some(notes) = fields["notes"].as_array_mut() {
        notes.extend(sizing.notes.iter().map(|note| json!(note)));
    }
    findings.details.lines("note", &sizing.notes);
    findings.warnings.extend(sizing.warnings);
}
