use std::path::PathBuf;

use gtbr_core::limits::Grouped;
use gtbr_engine::traffic::{
    BUDGET, CEILINGS, CLOCK, FindPadding, LeakReport, MeasureLeak, PAD, ReadTrace, SIZES,
    WeighPaddings,
};
use gtbr_engine::{Failure, FromLink};
use gtbr_input::Link;
use gtbr_traffic::{BestPadding, PaddingFrontier, PaddingPoint};
use serde_json::{Value, json};

use super::flags::{RowFlags, SHAPER_HELP, ShaperFlags, with_advice};
use super::inputs::{self, Inputs};
use super::report::Labelled;
use crate::Outcome;
use crate::flags::{GivenLink, help, set_keys};
use crate::input::TraceFile;
use crate::output::Output;
use crate::run::{FileTasks, answer};

const EXAMPLES: &str = "\
Examples:
  gtbr leak 'tbf rate 1mbit burst 5kb' --pad padme --clock 1ms
  gtbr leak 'tbf rate 1mbit burst 5kb' --trace capture.pcap --budget 500bit/s";

/// How many bits a second a sender can hide in the sizes and times of packets that pass a shaper
#[derive(clap::Args)]
#[command(after_help = format!("{CEILINGS}\n\n{EXAMPLES}"))]
pub(crate) struct Args {
    #[arg(required_unless_present = "link", help = SHAPER_HELP)]
    text: Option<String>,
    #[command(flatten)]
    shaper: ShaperFlags,
    #[arg(long, value_name = "LEAST-MOST", allow_hyphen_values = true)]
    #[arg(help = help("The sizes that a packet can have, in bytes", SIZES.default))]
    sizes: Option<String>,
    #[arg(long, value_name = "RULE", allow_hyphen_values = true)]
    #[arg(help = help("How packets are padded: none, a number to round up to a multiple of, pow2, padme, max, or a list of sizes such as 576,1514", PAD.default))]
    pad: Option<String>,
    #[arg(long, value_name = "TICK", allow_hyphen_values = true)]
    #[arg(help = help("How finely the observer can tell the time at which a packet leaves", CLOCK.default))]
    clock: Option<String>,
    /// Also say how many bytes padding would add to this trace or capture; - is standard input
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Find the padding that adds the fewest bytes to the trace and lets sizes leak at most this
    /// much, such as 500bit/s [default: compare the usual rules with the best]
    #[arg(long, value_name = "RATE", allow_hyphen_values = true, requires = "trace")]
    budget: Option<String>,
    #[command(flatten)]
    given: GivenLink,
    #[command(flatten)]
    rows: RowFlags,
}

/// What is said about a trace.
enum Padded {
    Best(BestPadding),
    Frontier(PaddingFrontier),
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let mut link = self.given.parse()?;
        self.shaper.set(&mut link, self.text.as_deref())?;
        self.rows.set(&mut link);
        let flags = [
            (SIZES.key, &self.sizes),
            (PAD.key, &self.pad),
            (CLOCK.key, &self.clock),
            (BUDGET.key, &self.budget),
        ];
        set_keys(&mut link, flags);

        let report = answer(MeasureLeak::from_link(&link)?).map_err(with_advice)?;
        let file = self.trace.map(TraceFile);
        let inputs = inputs_of(&link, file.as_ref());
        let mut warnings = report.warnings.clone();
        warnings.extend(file.as_ref().and_then(|file| file.mismatch(&link)));
        let padded = file.map(|file| Padded::of(file, &link)).transpose()?;
        let of_trace = padded.iter().flat_map(Padded::warnings);
        warnings.extend(of_trace.filter(|warning| !report.warnings.contains(warning)).cloned());
        output.print_report(
            &warnings,
            || to_json(inputs, &report, padded.as_ref()),
            || describe(&report, padded.as_ref(), &warnings),
        )
    }
}

impl Padded {
    fn of(file: TraceFile, link: &Link) -> Result<Self, Failure> {
        let mut tasks = FileTasks::new(file);
        // While the file is read there is no best so far, and Ctrl-C ends the command.
        tasks.answer::<ReadTrace>(link)?;
        let padded = match FindPadding::is_asked(link) {
            true => tasks.search::<FindPadding>(link).map(Self::Best),
            false => tasks.search::<WeighPaddings>(link).map(Self::Frontier),
        };
        padded.map_err(with_advice)
    }

    fn warnings(&self) -> &[String] {
        match self {
            Self::Best(best) => &best.warnings,
            Self::Frontier(frontier) => &frontier.warnings,
        }
    }
}

fn inputs_of(link: &Link, file: Option<&TraceFile>) -> Inputs {
    let mut inputs = inputs::shaper(link);
    inputs.extend(inputs::settings(link, &[("sizes", SIZES), ("pad", PAD), ("clock", CLOCK)]));
    if let Some(file) = file {
        inputs.extend(inputs::trace(link, file));
        inputs.extend(crate::inputs::keys(link, &[("budget", BUDGET.key)]));
    }
    inputs
}

fn to_json(inputs: Inputs, report: &LeakReport, padded: Option<&Padded>) -> Value {
    let LeakReport { shaper, leak, .. } = report;
    let timed = leak.timed_bits_per_second;
    let mut fields = json!({
        "inputs": inputs,
        "dialect": shaper.dialect.name(),
        "rate_bytes_per_second": shaper.rate_bytes_per_second,
        "burst_bytes": shaper.burst_bytes,
        "sizes": report.sizes,
        "pad": report.padding,
        "clock_seconds": leak.clock_seconds,
        "sizes_bits_per_second": leak.sizes_bits_per_second,
        "timed_bits_per_second": { "lower": timed.lower, "upper": timed.upper },
        "endless_bucket_bits_per_second": leak.endless_bucket_bits_per_second,
        "readings": shaper.readings,
        "notes": shaper.notes,
    });
    let points = |points: &[PaddingPoint]| {
        let point = |point: &PaddingPoint| {
            json!({
                "label": point.label,
                "added_bytes": point.added_bytes,
                "sizes_bits_per_second": point.sizes_bits_per_second,
            })
        };
        points.iter().map(point).collect::<Value>()
    };
    match padded {
        Some(Padded::Best(best)) => {
            fields["best_padding"] = json!({
                "sizes": best.sizes,
                "added_bytes": best.added_bytes,
                "sizes_bits_per_second": best.sizes_bits_per_second,
                "proven": best.proven,
            });
        }
        Some(Padded::Frontier(frontier)) => {
            fields["frontier"] =
                json!({ "best": points(&frontier.best), "rules": points(&frontier.rules) });
        }
        None => {}
    }
    fields
}

fn describe(report: &LeakReport, padded: Option<&Padded>, warnings: &[String]) -> String {
    let mut text = Labelled(report.sentences.join("\n") + "\n");
    text.lines("warning", warnings);
    text.gap();
    match padded {
        Some(Padded::Best(best)) => describe_best(&mut text, best),
        Some(Padded::Frontier(frontier)) => describe_frontier(&mut text, frontier),
        None => {}
    }
    text.line("sizes", &format!("{} bytes", report.sizes));
    text.line("padding", &report.padding);
    text.readings(&report.shaper);
    text.line("note", CEILINGS);
    text.0
}

fn describe_best(text: &mut Labelled, best: &BestPadding) {
    let sizes: Vec<_> = best.sizes.iter().map(ToString::to_string).collect();
    text.line("best padding", &sizes.join(","));
    let cost = format!(
        "It adds {} bytes to the trace's {}, and sizes can then hide {:.1} bit/s.",
        Grouped(best.added_bytes),
        Grouped(best.trace_bytes),
        best.sizes_bits_per_second,
    );
    text.line("", &cost);
    text.gap();
}

fn describe_frontier(text: &mut Labelled, frontier: &PaddingFrontier) {
    text.0 += &format!("{:24} {:>16} {:>16}\n", "padding", "leak, bit/s", "bytes added");
    let rules = frontier.rules.iter().map(|point| ("", point));
    for (kind, point) in rules.chain(frontier.best.iter().map(|point| ("the best, ", point))) {
        let (leak, added) = (point.sizes_bits_per_second, Grouped(point.added_bytes).to_string());
        text.0 += &format!("{:24} {leak:>16.1} {added:>16}\n", kind.to_owned() + &point.label);
    }
    text.gap();
}
