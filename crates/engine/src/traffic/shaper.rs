//! The shaper that a link describes, which the leak, the slot model and a trace's check share.

use gtbr_input::Link;
use gtbr_traffic::{Dialect, Error, ErrorKind, Shaper, ShaperList};
use serde::{Deserialize, Serialize};

use super::automatic::automatic_or_any;
use crate::key::{Choice, Text};
use crate::{Context, Failure, FromLink, Task};

pub static IS_LINE: Choice<bool> = Choice {
    key: "given",
    label: "Give the shaper as",
    options: &[(true, "line", "Pasted text"), (false, "values", "Rate and burst")],
};
pub const LINE: Text = Text::new(
    "shaper",
    "A tc command, its output, or a router's settings",
    "tc qdisc add dev eth0 root tbf rate 1mbit burst 5kb latency 70ms",
);
pub static DIALECT: Choice<Option<Dialect>> =
    Choice { key: "dialect", label: "Read it as", options: &automatic_or_any!(Dialect) };
/// Which of several shapers in the text is meant, counted from 1.
pub const PICK: Text = Text::optional("pick", "Which shaper", "the only one");
pub const CIR: Text = Text::new("cir", "Rate (CIR)", "10 Mbit/s");
pub const CBS: Text = Text::new("cbs", "Burst (CBS)", "15 kB");

/// A shaper as it was typed. Only a worker reads it, which keeps the readers out of the page.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum ShaperText {
    Pasted { text: String, dialect: Option<Dialect>, pick: Option<u64> },
    Values { rate: String, burst: String },
}

impl FromLink for ShaperText {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(match IS_LINE.get(link)? {
            true => Self::Pasted {
                text: LINE.get(link),
                dialect: DIALECT.get(link)?,
                pick: PICK.number(link)?,
            },
            false => Self::Values { rate: CIR.get(link), burst: CBS.get(link) },
        })
    }
}

impl ShaperText {
    pub(crate) fn read(&self) -> Result<Shaper, Error> {
        match self {
            Self::Values { rate, burst } => Shaper::from_rate_and_burst(rate, burst),
            Self::Pasted { text, dialect, pick } => {
                let pick = pick.map(|pick| pick.try_into().unwrap_or(usize::MAX));
                ShaperList::find(text, *dialect)?.pick(pick)
            }
        }
    }

    fn labels(&self) -> Vec<String> {
        let Self::Pasted { text, dialect, .. } = self else { return Vec::new() };
        ShaperList::find(text, *dialect).map(|list| list.labels()).unwrap_or_default()
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ReadShaper(ShaperText);

/// The shapers in a text are worth listing even while none of them is picked.
#[derive(Debug, Serialize, Deserialize)]
pub struct ShaperReading {
    pub labels: Vec<String>,
    pub shaper: Result<Shaper, String>,
    /// Whether all that is missing is to say which of them is meant.
    pub is_unpicked: bool,
}

impl FromLink for ReadShaper {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        ShaperText::from_link(link).map(Self)
    }
}

impl Task for ReadShaper {
    type Answer = ShaperReading;

    fn run(self, _: &mut Context) -> Result<ShaperReading, Failure> {
        let shaper = self.0.read();
        Ok(ShaperReading {
            labels: self.0.labels(),
            is_unpicked: shaper.as_ref().is_err_and(|it| it.kind() == ErrorKind::SeveralShapers),
            shaper: shaper.map_err(|error| error.to_string()),
        })
    }
}
