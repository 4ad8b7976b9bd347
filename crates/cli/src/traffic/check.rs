use std::path::PathBuf;
use std::process::ExitCode;

use clap::ArgGroup;
use gtbr_engine::Failure;
use gtbr_engine::FromLink;
use gtbr_engine::traffic::{
    Against, BIN, Check, Checked, FIT, FIT_TOKEN_BYTES, FitTrace, PAD, PADDED, PERIOD,
    PacketsChecked, ReadTrace, SIZES, TraceLink,
};
use gtbr_input::Link;
use gtbr_traffic::Preview;
use serde_json::{Value, json};

use super::flags::{RowFlags, ShaperFlags, TimeFlags, with_advice};
use super::report::Labelled;
use super::{fit, inputs};
use crate::Outcome;
use crate::flags::{Scenario, help, set_keys};
use crate::input::TraceFile;
use crate::output::Output;
use crate::run::FileTasks;

const HELP: &str = "\
A trace conforms if the bucket always has the tokens for its packets. If not, the command exits 1.

With --shaper, each packet is checked at its own time, and the bucket starts full.

Otherwise time is cut into slots, and a token pays for one byte (or bit) of the trace. With --slot,
the rate may have a unit, as in --rate 2Mbit/s. The bucket starts empty, as in the other commands;
--initial full starts it as real shapers do. With --slots or lists, the bucket starts afresh every
N slots. With --token-bits, a token pays for that many bits instead.

Examples:
  gtbr check capture.pcap --where source=192.0.2.1 --shaper 'tbf rate 1mbit burst 5kb'
  gtbr check capture.csv --slot 1ms --rate 2Mbit/s --depth 15kB --initial full";

/// Whether a trace or a capture passes a shaper, and how large a burst it needs
#[derive(clap::Args)]
#[command(after_help = HELP)]
#[command(group = ArgGroup::new("timed").args(["shaper", "slot", "link"]).multiple(true))]
pub(crate) struct Args {
    /// A table of sizes, a pcap or a pcapng file, gzipped or not; - is standard input
    file: PathBuf,
    /// The shaper to check against, written as for `gtbr leak`
    #[arg(long, value_name = "TEXT")]
    #[arg(conflicts_with_all = ["slots", "rate", "depth", "token_bits", "initial"])]
    shaper: Option<String>,
    #[command(flatten)]
    shaper_flags: ShaperFlags,
    /// Pad each packet before the shaper, by a rule of `gtbr leak` such as padme or 576,1514
    #[arg(long, value_name = "RULE", allow_hyphen_values = true)]
    pad: Option<String>,
    #[arg(long, value_name = "LEAST-MOST", allow_hyphen_values = true, requires = "pad")]
    #[arg(help = help("The sizes that padding keeps within, in bytes", SIZES.default))]
    sizes: Option<String>,
    /// Group the rows by their time into slots this long, such as 1ms [default: a row is a slot]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    slot: Option<String>,
    /// Also fit a regulator to the trace, with a new rate after this many slots
    #[arg(long, value_name = "SLOTS", allow_hyphen_values = true)]
    fit: Option<String>,
    /// The bytes that one token of the fitted regulators stands for [default: 1, or more if the
    /// exact answer would be slow]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    token_bytes: Option<String>,
    #[command(flatten)]
    rows: RowFlags,
    #[command(flatten)]
    times: TimeFlags,
    #[command(flatten)]
    scenario: Scenario,
}

/// What either kind of check has to print.
struct Findings {
    conforms: Option<bool>,
    verdict: String,
    warnings: Vec<String>,
    details: Labelled,
    fields: Value,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let TraceLink { link, mut warnings } = self.link()?;
        let file = TraceFile(self.file);
        warnings.extend(file.mismatch(&link));
        let mut inputs = inputs::check(&link);
        inputs.extend(inputs::trace(&link, &file));
        let mut tasks = FileTasks::new(file);
        let preview = tasks.answer::<ReadTrace>(&link)?;
        let findings = match Check::from_link(&link)? {
            Check::Packets(task) => tasks.run(task).map(Findings::of_packets),
            Check::Slots(task) => tasks.run(task).map(Findings::of_slots),
        };
        let mut findings = findings.map_err(with_advice)?;
        findings.warnings.extend(warnings);
        let fit =
            FitTrace::is_asked(&link).then(|| tasks.answer::<FitTrace>(&link).map_err(with_advice));
        let fit = fit.transpose()?.map(|(_, fit)| fit);

        let json = || {
            let mut fields = findings.fields.clone();
            fields["inputs"] = inputs.into();
            fields["skipped"] = json!(preview.skipped);
            fit.iter().for_each(|fit| fields["fit"] = fit::to_json(fit));
            fields
        };
        let text = || findings.describe(fit.as_ref().map(fit::describe), &preview);
        output.print_report(&findings.warnings, json, text)?;
        Ok(ExitCode::from(u8::from(findings.conforms == Some(false))))
    }

    fn link(&self) -> Result<TraceLink, Failure> {
        let stated = match &self.shaper {
            Some(_) => Some(Against::Shaper),
            None => {
                self.scenario.over(Link::default()).has_scenario().then_some(Against::Regulator)
            }
        };
        let TraceLink { link, warnings } = TraceLink::new(&self.scenario.given.parse()?, stated)?;
        let mut link = self.scenario.over(link);
        self.shaper_flags.set(&mut link, self.shaper.as_deref())?;
        self.rows.set(&mut link);
        self.times.set(&mut link);
        let on_with = |flag: &Option<String>| flag.as_ref().map(|_| "1".to_owned());
        let flags = [
            (PAD.key, &self.pad),
            (PADDED.key, &on_with(&self.pad)),
            (SIZES.key, &self.sizes),
            (BIN.key, &self.slot),
            (FIT.key, &on_with(&self.fit)),
            (PERIOD.key, &self.fit),
            (FIT_TOKEN_BYTES.key, &self.token_bytes),
        ];
        set_keys(&mut link, flags);
        Ok(TraceLink { link, warnings })
    }
}

impl Findings {
    fn of_slots(checked: Checked) -> Self {
        let notes = checked.notes();
        let Checked { summary, conformance, conforms_if_full, warnings, .. } = checked;
        let mut fields = json!({
            "rows": summary.rows,
            "slots": summary.slots,
            "total": summary.total,
            "max": summary.max,
            "unit": summary.unit.name(),
            "rate": conformance.rate,
            "min_depth": conformance.min_depth,
            "notes": notes,
        });
        if let Some(conforms) = conformance.conforms {
            let violation = conformance.first_violation;
            fields["conforms"] = json!(conforms);
            fields["first_violation"] = json!(violation.map(|violation| violation.slot));
            fields["violation"] = json!(violation);
        }
        let mut verdict = format!("{}\n{}", summary.description, conformance.verdict);
        if conforms_if_full {
            verdict += " The bucket started empty: with --initial full, the trace conforms.";
        }
        let mut details = Labelled::default();
        details.lines("note", &notes);
        Self { conforms: conformance.conforms, verdict, warnings, details, fields }
    }

    fn of_packets(checked: PacketsChecked) -> Self {
        let (notes, warnings) = (checked.notes(), checked.warnings());
        let PacketsChecked { shaper, summary, check, .. } = checked;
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
            "least_burst_bytes": check.least_burst_bytes,
            "dropped_packets": check.dropped_packets,
            "dropped_bytes": check.dropped_bytes,
            "delayed_packets": check.delayed_packets,
            "max_delay_seconds": check.max_delay_seconds,
            "notes": notes,
        });
        let mut details = Labelled::default();
        details.readings(&shaper);
        details.lines("note", &notes);
        let verdict = format!("{}\n{}", summary.description, check.verdict);
        Self { conforms: Some(check.conforms), verdict, warnings, details, fields }
    }

    fn describe(&self, fit: Option<String>, preview: &Preview) -> String {
        let mut text = Labelled(format!("{}\n", self.verdict));
        text.lines("warning", &self.warnings);
        text.0.extend(fit);
        text.gap();
        text.line("file", &preview.description);
        text.0 + &self.details.0
    }
}
