mod fit;

use std::error::Error;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use gtbr_core::limits;
use gtbr_input::{Field, Link, whole_number};
use gtbr_traffic::{Choices, Conformance, Flow, SizeUnit, TimeUnit, Trace};
use serde_json::json;

use crate::Outcome;
use crate::flags::Scenario;
use crate::input::read_within;
use crate::output::Output;

const HELP: &str = "\
Sizes are tokens. With --slot, the rate may have a unit, as in --rate 2Mbit/s.
The bucket starts empty, as in every command; --initial full starts it as real shapers do.
With --slots or lists, a longer trace is checked in blocks of N slots.
A trace that does not conform exits 1.

Example: gtbr check capture.csv --slot 1ms --rate 2Mbit/s --depth 15kB --initial full";

/// Whether a trace conforms, and the least depth that it needs
#[derive(clap::Args)]
#[command(after_help = HELP)]
pub(crate) struct Args {
    /// The trace, or - for standard input
    file: PathBuf,
    /// The column with the sizes, counted from 1 [default: by the header]
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    column: Option<String>,
    /// What the sizes count: bytes or bits [default: by the header, or bytes]
    #[arg(long, value_parser = size_unit)]
    unit: Option<SizeUnit>,
    /// Bin the rows by time into slots this long, such as 1ms [default: a row is a slot]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    slot: Option<String>,
    /// The column with the times [default: by the header]
    #[arg(long, value_name = "NAME_OR_NUMBER", requires = "slot")]
    time_column: Option<String>,
    /// What the times count: s, ms, us or ns [default: by the header, or s]
    #[arg(long, value_name = "UNIT", value_parser = time_unit, requires = "slot")]
    time_unit: Option<TimeUnit>,
    /// Also fit a generalized regulator, with a new rate every so many slots
    #[arg(long, value_name = "SLOTS", value_parser = whole_number, allow_hyphen_values = true)]
    fit: Option<u64>,
    /// Bytes that one token stands for in the fit's utilities [default: as few as is quick]
    #[arg(long, value_name = "BYTES", value_parser = whole_number, allow_hyphen_values = true)]
    token_bytes: Option<u64>,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(mut self, output: Output) -> Outcome {
        let mut link = self.scenario.given.parse()?;
        if link.get("view") == Some("trace") {
            link = self.adopt_trace_view(&link)?;
        }
        let link = self.scenario.over(link);
        let trace = Trace::read(&read_file(&self.file)?)?;
        let choices = self.choices(&trace)?;
        let flow = trace.flow(&choices)?;
        let conformance = check(&flow, link)?;
        let fit = self.fit.map(|_| flow.fit(&choices)).transpose()?;

        let summary = flow.summary();
        let notes = [&summary.notes[..], &conformance.notes].concat();
        let json = || {
            let mut fields = json!({
                "rows": summary.rows,
                "slots": summary.slots,
                "total": summary.total,
                "max": summary.max,
                "unit": summary.unit.name(),
                "skipped": trace.preview().skipped,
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
            if let Some(fit) = &fit {
                fields["fit"] = fit::to_json(fit);
            }
            fields
        };
        output.print(&[], json, || {
            format!(
                "{}\n{}\n{}\n{}\n{}\n",
                summary.description,
                conformance.verdict,
                fit.as_ref().map(fit::describe).unwrap_or_default(),
                trace.preview().description,
                notes.join("\n"),
            )
        })?;
        Ok(ExitCode::from(u8::from(conformance.conforms == Some(false))))
    }

    /// Takes the view's choices where no flag is given, and returns its bucket as a scenario.
    fn adopt_trace_view(&mut self, view: &Link) -> Result<Link, Box<dyn Error>> {
        let chosen = |key| view.get(key).filter(|&text| text != "auto");
        for (flag, key) in
            [(&mut self.column, "column"), (&mut self.time_column, "time"), (&mut self.slot, "bin")]
        {
            *flag = flag.take().or(chosen(key).map(String::from));
        }
        self.unit = self.unit.or(chosen("unit").map(size_unit).transpose()?);
        self.time_unit = self.time_unit.or(chosen("timeunit").map(time_unit).transpose()?);
        self.fit = self.fit.or(chosen("period").map(whole_number).transpose()?);
        self.token_bytes = self.token_bytes.or(chosen("fittoken").map(whole_number).transpose()?);

        let mut bucket = Link::default();
        bucket.set(Field::Rate.key(), chosen("rate").unwrap_or_default());
        bucket.set(Field::Depth.key(), chosen("depth").unwrap_or_default());
        bucket.set(Field::Initial.key(), chosen("start").unwrap_or("full"));
        Ok(bucket)
    }

    fn choices(&self, trace: &Trace) -> Result<Choices, Box<dyn Error>> {
        let preview = trace.preview();
        let find = |flag: &Option<String>| flag.as_deref().map(|it| preview.find_column(it));
        let mut choices = Choices::default();
        choices.size_column = find(&self.column).transpose()?.or(preview.size_column);
        choices.time_column = find(&self.time_column).transpose()?.or(preview.time_column);
        (choices.size_unit, choices.time_unit) = (self.unit, self.time_unit);
        (choices.slot, choices.period) = (self.slot.clone().unwrap_or_default(), self.fit);
        choices.token_bytes = self.token_bytes;
        if choices.size_column.is_none() {
            return Err(format!("{} Use --column.", preview.size_reason).into());
        }
        if self.slot.is_some() && choices.time_column.is_none() {
            return Err(format!("{} Use --time-column.", preview.time_reason).into());
        }
        Ok(choices)
    }
}

/// Checks against a steady bucket of any length or, given N or lists, against that regulator.
fn check(flow: &Flow, mut link: Link) -> Result<Conformance, Box<dyn Error>> {
    let text = |field: Field| link.get(field.key()).unwrap_or_default().trim().to_owned();
    let [slots, rate, depth, initial] =
        [Field::Slots, Field::Rate, Field::Depth, Field::Initial].map(text);
    for (flag, text) in [("--slots", &slots), ("--token-bits", &text(Field::TokenBits))] {
        if !text.is_empty() {
            whole_number(text).map_err(|error| format!("{flag}: {error}"))?;
        }
    }
    let is_unit = |letter: char| letter.is_alphabetic() && !letter.eq_ignore_ascii_case(&'x');
    let has_lists = link.has_lists() && !rate.contains(is_unit) && !depth.contains(is_unit);
    let (starts_full, has_depth) = (initial == "full", !depth.is_empty());

    let mut conformance = if has_lists || !slots.is_empty() && has_depth {
        if starts_full {
            link.remove(Field::Initial.key());
        }
        let regulator = link.regulator()?;
        let level = regulator
            .depths()
            .first()
            .copied()
            .or(whole_number(&depth).ok())
            .filter(|_| starts_full);
        let level = level.unwrap_or(regulator.initial_tokens());
        flow.check_regulator(&regulator.with_initial_tokens(level)?)
    } else {
        let mut choices = Choices::default();
        choices.initial = match initial.as_str() {
            "full" => None,
            "" => Some(0),
            level => Some(whole_number(level).map_err(|error| format!("--initial: {error}"))?),
        };
        (choices.rate, choices.depth) = (rate, depth);
        flow.check(&choices)?
    };
    let deep_enough = !has_lists && conformance.depth >= Some(conformance.min_depth);
    if conformance.conforms == Some(false) && deep_enough && initial.is_empty() {
        conformance.verdict +=
            " The bucket started empty: with --initial full, the trace conforms.";
    }
    Ok(conformance)
}

fn read_file(path: &Path) -> Result<Vec<u8>, Box<dyn Error>> {
    if path == Path::new("-") {
        return read_within(io::stdin(), &limits::FILE_BYTES);
    }
    let read = || {
        let file = File::open(path)?;
        limits::FILE_BYTES.check(file.metadata()?.len())?;
        read_within(file, &limits::FILE_BYTES)
    };
    read().map_err(|error| format!("{}: {error}", path.display()).into())
}

fn size_unit(name: &str) -> Result<SizeUnit, &'static str> {
    SizeUnit::ALL.iter().copied().find(|unit| unit.name() == name).ok_or("Use bytes or bits.")
}

fn time_unit(name: &str) -> Result<TimeUnit, &'static str> {
    TimeUnit::named(name).ok_or("Use s, ms, us or ns.")
}
