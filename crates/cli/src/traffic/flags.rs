//! The flags for a shaper's text and for a trace's rows, which several commands share.

use std::io;

use clap::builder::PossibleValuesParser;
use gtbr_engine::Failure;
use gtbr_engine::key::Choice;
use gtbr_engine::traffic::{
    DIALECT, FILTERS, FORMAT, IS_LINE, LINE, PICK, SIZE_COLUMN, SIZE_UNIT, TIME_COLUMN, TIME_KIND,
    TIME_UNIT,
};
use gtbr_input::Link;
use gtbr_traffic::{Error, ErrorKind};

use crate::flags::set_keys;
use crate::input::read_within;

pub(crate) const SHAPER_HELP: &str = "\
The shaper: a tc command, a script or the output of `tc qdisc show`, a Cisco or systemd-networkd \
setting, or words such as 'CIR 10 Mbps CBS 15 kB'. With - it is read from standard input";

fn one_of<T: Copy>(choice: &Choice<T>) -> PossibleValuesParser {
    PossibleValuesParser::new(choice.texts())
}

#[derive(clap::Args)]
pub(crate) struct ShaperFlags {
    /// Whose notation the shaper is written in, since the same words can mean different numbers
    #[arg(long, value_parser = one_of(&DIALECT))]
    dialect: Option<String>,
    /// Which shaper to take when the text has several, counted from 1
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true)]
    pick: Option<String>,
}

impl ShaperFlags {
    pub(crate) fn set(&self, link: &mut Link, text: Option<&str>) -> Result<(), Failure> {
        if let Some(text) = text {
            let piped = || read_within(io::stdin(), &gtbr_core::limits::SHAPER_TEXT_BYTES);
            let text = if text == "-" { piped()? } else { text.into() };
            link.set(LINE.key, String::from_utf8_lossy(&text));
            IS_LINE.set(link, true);
            // These were chosen for the link's own text.
            [DIALECT.key, PICK.key].into_iter().for_each(|key| link.remove(key));
        }
        set_keys(link, [(DIALECT.key, &self.dialect), (PICK.key, &self.pick)]);
        Ok(())
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the trace")]
pub(crate) struct RowFlags {
    /// What kind of file it is; a Mahimahi trace must be named, the others are recognised
    #[arg(long, value_name = "NAME", value_parser = one_of(&FORMAT))]
    format: Option<String>,
    /// Keep only the rows with this value, such as source=192.0.2.1; may be given several times
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    filters: Vec<String>,
    /// The column with the sizes, by name or counted from 1 [default: the one the header names]
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    column: Option<String>,
    /// What the sizes count [default: what the header says, or bytes]
    #[arg(long, value_parser = one_of(&SIZE_UNIT))]
    unit: Option<String>,
}

impl RowFlags {
    pub(crate) fn set(&self, link: &mut Link) {
        let filters = (!self.filters.is_empty()).then(|| self.filters.join(";"));
        let flags = [
            (FORMAT.key, &self.format),
            (FILTERS.key, &filters),
            (SIZE_COLUMN.key, &self.column),
            (SIZE_UNIT.key, &self.unit),
        ];
        set_keys(link, flags);
    }
}

#[derive(clap::Args)]
#[group(requires = "timed")]
pub(crate) struct TimeFlags {
    /// The column with the times [default: the one the header names]
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    time_column: Option<String>,
    /// What the times count, such as s, ms, us or 100ns [default: what the header says, or s]
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<String>,
    /// Whether the times are readings of a clock, or the gaps between packets
    #[arg(long, value_name = "KIND", value_parser = one_of(&TIME_KIND))]
    times: Option<String>,
}

impl TimeFlags {
    pub(crate) fn set(&self, link: &mut Link) {
        let flags = [
            (TIME_COLUMN.key, &self.time_column),
            (TIME_UNIT.key, &self.time_unit),
            (TIME_KIND.key, &self.times),
        ];
        set_keys(link, flags);
    }
}

/// Adds the flag that answers the question which a failure asks.
pub(crate) fn with_advice(failure: Failure) -> Failure {
    match failure.downcast_ref().map(Error::kind) {
        Some(ErrorKind::SizeColumn) => format!("{failure} Use --column.").into(),
        Some(ErrorKind::TimeColumn) => {
            format!("{failure} Use --time-column, or --fps for video frames.").into()
        }
        Some(ErrorKind::SeveralShapers) => format!("{failure}\nUse --pick with its number.").into(),
        _ => failure,
    }
}
