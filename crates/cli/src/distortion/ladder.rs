//! The best encoding for each chunk of a real video.

use std::io::Read;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use gtbr_core::limits::{FILE_BYTES, Grouped};
use gtbr_engine::distortion::*;
use gtbr_engine::{Failure, FileId, UserFile};
use gtbr_input::{Field, Link};
use serde_json::{Value, json};

use super::{list, reshaped_json};
use crate::flags::{Scenario, help, set_keys};
use crate::input::{TraceFile, read_within};
use crate::output::{Output, say};
use crate::run::answer_about;
use crate::traffic::flags::ShaperFlags;
use crate::traffic::report::Labelled;
use crate::{Outcome, inputs};

const REGULATOR_FLAGS: [&str; 5] = ["slots", "rate", "depth", "token_bits", "initial"];
const VIDEO_FLAGS: [&str; 14] = [
    "files",
    "chunk",
    "goal",
    "csv",
    "shaper",
    "vbv_maxrate",
    "fps",
    "slot",
    "quality",
    "better",
    "encoding",
    "column",
    "unit",
    "filters",
];

#[derive(clap::Args)]
#[command(next_help_heading = "A real video")]
// clap leaves the group empty when a field is flattened.
#[group(args = VIDEO_FLAGS, requires = "files")]
pub(super) struct Video {
    /// One table with all encodings, or one file for each; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The frames from one chance to switch to the next [default: from key frame to key frame]
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    chunk: Option<String>,
    /// Whether the mean or the worst frame is to be as good as it can [default: mean]
    #[arg(long, value_parser = PossibleValuesParser::new(GOAL.texts()))]
    goal: Option<String>,
    /// Print the plan as CSV, with a row for each frame, which `gtbr check` reads
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// The bucket as a shaper, written as for `gtbr leak`
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with_all = REGULATOR_FLAGS)]
    shaper: Option<String>,
    #[command(flatten)]
    shaper_flags: ShaperFlags,
    /// The bucket's rate as an encoder's VBV setting
    #[arg(long, value_name = "KBIT/S", requires = "vbv_bufsize")]
    #[arg(conflicts_with = "shaper", conflicts_with_all = REGULATOR_FLAGS)]
    vbv_maxrate: Option<String>,
    /// Its size as a VBV setting
    #[arg(long, value_name = "KBIT", requires = "vbv_maxrate")]
    vbv_bufsize: Option<String>,
    #[arg(long, value_name = "SHARE", requires = "vbv_maxrate")]
    #[arg(help = help("How full that buffer starts, from 0 to 1", VBV_START.default))]
    vbv_init: Option<String>,
    /// The frames a second, such as 25 or 30000/1001 [default: from the times in the files]
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    fps: Option<String>,
    /// The time from one row to the next, such as 4s, in place of --fps
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, conflicts_with = "fps")]
    slot: Option<String>,
    /// The column with the quality, by name or counted from 1 [default: the one the header names]
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    quality: Option<String>,
    /// How a better frame scores in that column [default: what its name says]
    #[arg(long, value_parser = PossibleValuesParser::new(BETTER.texts()))]
    better: Option<String>,
    /// The column that names the encodings, if one table holds several
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    encoding: Option<String>,
    /// The column with the sizes [default: the one the header names]
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    column: Option<String>,
    /// What the sizes count [default: what the header says, or bytes]
    #[arg(long, value_parser = PossibleValuesParser::new(LADDER_UNIT.texts()))]
    unit: Option<String>,
    /// Keep only the rows with this value, such as encoding!=4300k; may be given several times
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    filters: Vec<String>,
}

impl Video {
    pub(super) fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    pub(super) fn run(self, link: Link, scenario: &Scenario, output: Output) -> Outcome {
        let link = self.link(link, scenario)?;
        let (parts, joined) = Joined::read(&self.files)?;
        let report = answer_about(PlanVideo::new(&link, parts)?, &joined).map_err(with_advice)?;
        let json = || {
            let mut fields = to_json(&report);
            fields["inputs"] = inputs::keys(&link, &INPUTS).into();
            fields["inputs"]["files"] = self.files.iter().map(|it| it.to_string_lossy()).collect();
            fields
        };
        match &report.outcome {
            Ok(plan) if self.csv => output.print(&report.warnings, json, || report.csv(plan)),
            Ok(plan) => output.print(&report.warnings, json, || describe(&report, plan)),
            Err(impasse) => {
                output.print(&report.warnings, json, String::new)?;
                say(&format!(
                    "No choice of encodings passes. {}\nThe bucket had {}.\n",
                    impasse.explanation, report.bucket
                ))?;
                Ok(ExitCode::FAILURE)
            }
        }
    }

    fn link(&self, mut link: Link, scenario: &Scenario) -> Result<Link, Failure> {
        let (typed, has_link) = (scenario.over(Link::default()), link != Link::default());
        let has = |field: Field| typed.get(field.key()).is_some();
        let is_plain = !(has(Field::Slots) || has(Field::TokenBits) || typed.has_lists());
        let kind = match BUCKET.get(&link)? {
            _ if self.shaper.is_some() => BucketKind::Shaper,
            _ if self.vbv_maxrate.is_some() => BucketKind::Vbv,
            kind if IS_LADDER.get(&link)? && !typed.has_scenario() => kind,
            BucketKind::Bytes if IS_LADDER.get(&link)? && is_plain => BucketKind::Bytes,
            _ if has(Field::Rate) && has(Field::Depth) => {
                // The slots of a link's own regulator would start this bucket afresh.
                [Field::Slots, Field::TokenBits, Field::Initial]
                    .iter()
                    .for_each(|it| link.remove(it.key()));
                BucketKind::Regulator
            }
            _ if has_link && link.has_scenario() => BucketKind::Regulator,
            _ => {
                return Err("Give the bucket: --rate and --depth in bytes, a --shaper, or \
                    --vbv-maxrate and --vbv-bufsize."
                    .into());
            }
        };
        BUCKET.set(&mut link, kind);
        if kind == BucketKind::Bytes {
            let flags = [
                (VIDEO_RATE, Field::Rate),
                (VIDEO_DEPTH, Field::Depth),
                (VIDEO_START, Field::Initial),
            ];
            for (setting, field) in flags {
                typed.get(field.key()).inspect(|&text| link.set(setting.key, text));
            }
        } else {
            link = scenario.over(link);
        }
        self.shaper_flags.set(&mut link, self.shaper.as_deref())?;
        self.slot.iter().for_each(|_| link.remove(VIDEO_FPS.key));
        let filters = (!self.filters.is_empty()).then(|| self.filters.join(";"));
        let flags = [
            (CHUNK.key, &self.chunk),
            (GOAL.key, &self.goal),
            (VBV_RATE.key, &self.vbv_maxrate),
            (VBV_BUFFER.key, &self.vbv_bufsize),
            (VBV_START.key, &self.vbv_init),
            (VIDEO_FPS.key, &self.fps),
            (VIDEO_SLOT.key, &self.slot),
            (QUALITY_COLUMN.key, &self.quality),
            (BETTER.key, &self.better),
            (ENCODING_COLUMN.key, &self.encoding),
            (LADDER_COLUMN.key, &self.column),
            (LADDER_UNIT.key, &self.unit),
            (LADDER_FILTERS.key, &filters),
        ];
        set_keys(&mut link, flags);
        Ok(link)
    }
}

/// The flags that a JSON answer repeats. It has the bucket in words.
static INPUTS: [(&str, &str); 5] = [
    ("chunk", CHUNK.key),
    ("goal", GOAL.key),
    ("column", LADDER_COLUMN.key),
    ("encoding", ENCODING_COLUMN.key),
    ("where", LADDER_FILTERS.key),
];

/// The bytes of several files, each after the other.
struct Joined(Vec<u8>);

impl Joined {
    fn read(paths: &[PathBuf]) -> Result<(Vec<Part>, Self), Failure> {
        let (mut parts, mut joined) = (Vec::new(), Vec::new());
        for path in paths {
            let file = TraceFile(path.clone());
            FILE_BYTES.check(joined.len() as u64 + file.size().unwrap_or(0))?;
            let mut bytes = read_within(file.open()?, &FILE_BYTES)?;
            parts.push(Part { name: path.to_string_lossy().into(), bytes: bytes.len() as u64 });
            joined.append(&mut bytes);
        }
        Ok((parts, Self(joined)))
    }
}

impl UserFile for Joined {
    fn id(&self) -> FileId {
        0
    }

    fn size(&self) -> Option<u64> {
        Some(self.0.len() as u64)
    }

    fn open(&self) -> Result<Box<dyn Read + '_>, Failure> {
        Ok(Box::new(&self.0[..]))
    }
}

/// Adds the flag that answers a question about the files.
fn with_advice(failure: Failure) -> Failure {
    let Some(question) = failure.downcast_ref::<Question>() else { return failure };
    let flag = match question.topic {
        Topic::SizeColumn => "--column",
        Topic::QualityColumn => "--quality",
        Topic::Direction => "--better higher or --better lower",
        Topic::EncodingColumn => "--encoding",
        Topic::FrameRate => "--fps",
    };
    format!("{question} Use {flag}.").into()
}

fn to_json(report: &VideoReport) -> Value {
    let mut fields = match &report.outcome {
        Ok(plan) => plan_json(plan),
        Err(impasse) => {
            json!({ "failing_frame": impasse.frame, "least_bucket": impasse.least_bucket })
        }
    };
    fields["passes"] = json!(report.outcome.is_ok());
    fields["encodings"] = json!(report.encodings);
    fields["chunk_starts"] = json!(report.edges[..report.edges.len() - 1]);
    fields["quality"] = json!(report.metric.name);
    fields["higher_is_better"] = json!(report.metric.is_higher_better);
    fields["unit"] = json!(report.unit);
    fields["bucket"] = json!(report.bucket);
    fields["notes"] = json!(report.notes);
    fields
}

fn plan_json(plan: &Planned) -> Value {
    let single = plan.single.as_ref().map(|Single { encoding, mean, worst, gain, .. }| {
        json!({ "encoding": encoding, "mean": mean, "worst": worst, "gain": gain })
    });
    let mut fields = json!({
        "choices": plan.choices,
        "lengths": plan.lengths,
        "mean": plan.mean,
        "worst": plan.worst,
        "bound": plan.bound,
        "proven": plan.proven,
        "best_single": single,
    });
    if let Some(best) = &plan.best_regulator {
        fields["best_regulator"] = reshaped_json(best, |mean| mean);
    }
    fields
}

fn describe(report: &VideoReport, plan: &Planned) -> String {
    const MOST_NAMED: usize = 24;
    let verdict = |mean: f64, bound: f64, proven| match proven {
        true => "proven optimal".to_owned(),
        false => format!("not proven: within {:.2e} of the bound", (mean - bound).abs()),
    };
    let [frames, chunks] = [report.frames(), plan.choices.len()].map(|count| Grouped(count as u64));
    let direction = if report.metric.is_higher_better { "higher" } else { "lower" };
    let mut names: Vec<_> =
        plan.choices.iter().take(MOST_NAMED).map(|&it| &*report.encodings[it]).collect();
    names.extend((plan.choices.len() > MOST_NAMED).then_some("… (--csv has all)"));

    let mut text = Labelled::default();
    text.line(
        "ladder",
        &format!("frames: {frames}, chunks: {chunks}, encodings: {}", report.encodings.len()),
    );
    text.line("quality", &format!("{}, where {direction} is better", report.metric.name));
    text.line("bucket", &report.bucket);
    text.line("plan", &names.join(" "));
    let proof = verdict(plan.mean, plan.bound, plan.proven);
    let (of_mean, of_worst) = match plan.is_for_worst {
        true => (format!("{proof} for that worst frame"), ", proven optimal"),
        false => (proof, ""),
    };
    text.line("mean", &format!("{:.6}, {of_mean}", plan.mean));
    text.line("worst frame", &format!("{:.6}{of_worst}", plan.worst));
    let single = plan.single.as_ref().map(|single| {
        let name = &report.encodings[single.encoding];
        let (figure, value) =
            if plan.is_for_worst { ("worst frame", single.worst) } else { ("mean", single.mean) };
        format!(
            "{:.6} on the {figure} of {name} ({value:.6}), the best single encoding that passes",
            single.gain
        )
    });
    text.line("gain", single.as_deref().unwrap_or("No single encoding passes, but the plan does."));
    if let Some(best) = &plan.best_regulator {
        text.gap();
        text.line("best r", &list(&best.increments));
        text.line("best B", &list(&best.depths));
        text.line(
            "their mean",
            &format!("{:.6}, {}", best.mean, verdict(best.mean, best.bound, best.proven)),
        );
    }
    text.gap();
    text.lines("note", &report.notes);
    text.0
}
