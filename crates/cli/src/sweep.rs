use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::iter;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use gtbr_core::limits::LINK_BYTES;
use gtbr_engine::bulk::{Columns, Grid, Row};
use gtbr_engine::scenario::fill_in_example;
use gtbr_engine::search::{Optimize, TIME_LIMIT};
use gtbr_engine::{Failure, FromLink, VIEW, View};
use gtbr_input::Link;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Map, Value, json};

use crate::flags::{Scenario, help, set_keys};
use crate::output::{Output, harmless, warn};
use crate::{Outcome, interrupt, parallel, stream};

/// A scenario, or why a line holds none.
type Case = Result<Link, String>;
/// An error here is one of reading, and ends the sweep.
type Cases = Box<dyn Iterator<Item = io::Result<Case>> + Send>;

/// Write a table as CSV, with a row for each of many regulators
#[derive(clap::Args)]
#[command(
    mut_arg("slots", |flag| flag.help("The number of time slots, or a range such as 2..6, which includes both ends")),
    mut_arg("rate", |flag| flag.help("The tokens that arrive in each slot: a number, a list or a range")),
    mut_arg("depth", |flag| flag.help("The most tokens kept for the next slot: a number, a list or a range")),
    after_help = "Example: gtbr sweep --slots 2..6 --rate 1..5 --depth 2..25 --optimize",
)]
pub(crate) struct Args {
    /// A file with a link on each line, or - for standard input; a flag overrides every link
    #[arg(conflicts_with = "link")]
    links: Option<PathBuf>,
    /// Also find each case's best regulator, under the paper's rule that no slot gets more than B
    /// tokens [default: if --link is to the Optimum or the Paper view]
    #[arg(long)]
    optimize: bool,
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    #[arg(help = help("The longest search for one case", TIME_LIMIT.default))]
    time_limit: Option<String>,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let mut given = self.scenario.given.parse()?;
        let optimizes =
            self.optimize || matches!(VIEW.get(&given), Ok(View::Optimum | View::Paper));
        if self.time_limit.is_some() && !optimizes {
            return Err("--time-limit is for the search. Add --optimize, or leave it out.".into());
        }
        set_keys(&mut given, [(TIME_LIMIT.key, &self.time_limit)]);
        if optimizes {
            Optimize::time_limit(&given)?;
        }
        let columns = if optimizes { Columns::UtilityAndOptimum } else { Columns::Utility };
        let (cases, bar) = self.cases()?;
        // A plain table of utilities is whole after every row, so Ctrl-C may end it at once.
        if optimizes || output.json {
            interrupt::catch();
        }

        let cases = cases.take_while(|_| !interrupt::is_asked());
        let rows = parallel::map(cases, move |case| case.map(|case| row(columns, case)));
        let outcome = stream::print(|out| write_table(out, output, columns, rows, &bar));
        bar.finish_and_clear();
        if interrupt::is_asked() && !output.json {
            warn(interrupt::WARNING)?;
        }
        outcome
    }

    /// The cases, and a bar that counts them.
    fn cases(self) -> Result<(Cases, ProgressBar), Failure> {
        let Some(path) = &self.links else {
            let grid = self.grid(self.scenario.link()?)?;
            let bar = counter(Some(grid.count()), "{wide_bar} {human_pos} of {human_len} cases");
            return Ok((Box::new(grid.cases().map(|case| Ok(Ok(case)))), bar));
        };
        let cases = (1..).zip(lines(open(path)?)).flat_map(move |(number, line)| -> Cases {
            match line.map(|line| self.grid_of_line(&line)) {
                Ok(Ok(grid)) => Box::new(grid.into_iter().flat_map(Grid::cases).map(Ok).map(Ok)),
                Ok(Err(cause)) => Box::new(iter::once(Ok(Err(format!("Line {number}: {cause}"))))),
                Err(error) => {
                    Box::new(iter::once(Err(io::Error::other(format!("Line {number}: {error}")))))
                }
            }
        });
        Ok((Box::new(cases), counter(None, "{spinner} {human_pos} cases")))
    }

    /// `None` for a blank line.
    fn grid_of_line(&self, line: &str) -> Result<Option<Grid>, Failure> {
        // A spreadsheet writes a byte-order mark, and quotes a link that has commas.
        let line = line.trim_matches(|c: char| c.is_whitespace() || ['\u{feff}', '"'].contains(&c));
        if line.is_empty() {
            return Ok(None);
        }
        let mut link = line.parse()?;
        fill_in_example(&mut link);
        self.grid(link).map(Some)
    }

    fn grid(&self, mut link: Link) -> Result<Grid, Failure> {
        Grid::spell_out_paper(&mut link)?;
        set_keys(&mut link, [(TIME_LIMIT.key, &self.time_limit)]);
        Grid::from_link(&self.scenario.over(link))
    }
}

fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    match path.to_str() {
        Some("-") => Ok(Box::new(io::stdin())),
        _ if path.is_dir() => {
            Err(format!("{} is a folder, not a file of links.", path.display()).into())
        }
        _ => {
            Ok(Box::new(File::open(path).map_err(|error| format!("{}: {error}", path.display()))?))
        }
    }
}

/// Unlike [`BufRead::lines`], this refuses a line that never ends, and passes one that is not UTF-8.
fn lines(source: impl Read) -> impl Iterator<Item = io::Result<String>> {
    let mut source = BufReader::new(source);
    let mut next_line = move || {
        let mut line = Vec::new();
        source.by_ref().take(LINK_BYTES.max() + 1).read_until(b'\n', &mut line)?;
        LINK_BYTES.check(line.len()).map_err(io::Error::other)?;
        Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
    };
    iter::from_fn(move || next_line().transpose())
}

fn counter(total: Option<u64>, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("both templates are valid");
    let bar = total.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}

fn row(columns: Columns, case: Case) -> Row {
    let mut observer = |_| match interrupt::is_asked() {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    case.map_or_else(|cause| columns.refusal(cause), |case| columns.row(&case, &mut observer))
}

fn write_table(
    out: &mut dyn Write,
    output: Output,
    columns: Columns,
    rows: impl Iterator<Item = io::Result<Row>>,
    bar: &ProgressBar,
) -> io::Result<()> {
    let (names, shares_terminal) = (columns.names(), io::stdout().is_terminal());
    // A reader gets each line as soon as it is done.
    let write_line = |out: &mut dyn Write, line: String| {
        let mut write = || writeln!(out, "{line}").and_then(|()| out.flush());
        if shares_terminal { bar.suspend(write) } else { write() }
    };
    let mut rows = bar.wrap_iter(rows);
    if !output.json {
        write_line(out, names.join(","))?;
        return rows.try_for_each(|row| write_line(out, row?.to_string()));
    }
    let write_row = |out: &mut dyn Write, row: io::Result<Row>| {
        let fields = names.iter().zip(row?.0).map(|(&name, value)| (name.into(), json!(value)));
        write_line(out, harmless(&Value::from(Map::from_iter(fields)).to_string()))
    };
    let stopped = || Vec::from_iter(interrupt::is_asked().then_some(interrupt::WARNING));
    stream::json_object(out, ("rows", rows), write_row, || json!({ "warnings": stopped() }))?;
    writeln!(out)
}
