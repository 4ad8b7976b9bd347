//! The tokens that a link allows a trace in slots.

use gtbr_core::Regulator;
use gtbr_input::{Field, Link, whole_number};
use gtbr_traffic::{Conformance, Error, Flow, Rate, Size, SlotBucket};
use serde::{Deserialize, Serialize};

use crate::key::{Choice, Keys, Text};
use crate::{Failure, FromLink, scenario};

/// Which keys of the link describe what a trace is checked against.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Against {
    /// [`RATE`], [`DEPTH`], [`START`] and [`BLOCK`].
    Bucket,
    /// The Leak view's.
    Shaper,
    /// The calculator's.
    Regulator,
}

pub static AGAINST: Choice<Against> = Choice {
    key: "against",
    label: "Check the trace against",
    options: &[
        (Against::Bucket, "bucket", "A rate for each slot"),
        (Against::Shaper, "shaper", "A real shaper (no slots)"),
        (Against::Regulator, "regulator", "The calculator's slots"),
    ],
};
pub const RATE: Text = Text::optional("rate", "Rate", "the mean");
pub const DEPTH: Text = Text::optional("depth", "Depth", "the least");
pub const START: Text = Text::optional("start", "Level at the start", FULL);
pub const BLOCK: Text = Text::optional("block", "Slots until it starts afresh", "never");

const FULL: &str = "full";

/// A token pays for one unit of size, unless the link states its bits.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Allowance {
    Steady(SteadyAllowance),
    Listed { regulator: Regulator, is_in_tokens: bool, warnings: Vec<String> },
}

/// One rate and one depth, which may have units. Without a `start` the bucket starts full.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct SteadyAllowance {
    rate: Option<String>,
    depth: Option<String>,
    start: Option<u64>,
    block: Option<u64>,
    token_bits: Option<u64>,
}

impl FromLink for Allowance {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        if AGAINST.get(link)? == Against::Regulator {
            return Self::of_scenario(link);
        }
        Ok(Self::Steady(SteadyAllowance {
            rate: RATE.chosen(link),
            depth: DEPTH.chosen(link),
            start: START.number(link)?,
            block: BLOCK.number(link)?,
            token_bits: None,
        }))
    }
}

impl Allowance {
    pub(crate) fn of_scenario(link: &Link) -> Result<Self, Failure> {
        let text = |field: Field| link.get(field.key()).unwrap_or_default().trim().to_owned();
        let number = |field: Field| link.number(field.key(), field.name());
        let (rate, depth) = (text(Field::Rate), text(Field::Depth));
        let starts_full = text(Field::Initial) == FULL;
        let block = number(Field::Slots)?;
        // With w = 0 a token pays for no bits at all, which says nothing about sizes.
        let token_bits = number(Field::TokenBits)?.filter(|&bits| bits > 0);

        let is_regulator = link.has_lists() || block.and(token_bits).is_some() && !depth.is_empty();
        if !is_regulator || has_unit(&rate) || has_unit(&depth) {
            let start = if starts_full { None } else { number(Field::Initial)?.or(Some(0)) };
            let [rate, depth] = [rate, depth].map(|text| (!text.is_empty()).then_some(text));
            return Ok(Self::Steady(SteadyAllowance { rate, depth, start, block, token_bits }));
        }

        let mut link = link.clone();
        if starts_full {
            link.remove(Field::Initial.key());
        }
        let regulator = link.regulator()?;
        let full = scenario::depth(&link, &regulator).filter(|_| starts_full);
        let start = full.unwrap_or(regulator.initial_tokens());
        Ok(Self::Listed {
            regulator: regulator.with_initial_tokens(start)?,
            is_in_tokens: token_bits.is_some(),
            warnings: link.warnings(),
        })
    }

    pub(super) fn check(&self, flow: &Flow) -> Result<Conformance, Failure> {
        Ok(match self {
            Self::Steady(steady) => flow.check_bucket(&steady.bucket()?)?,
            Self::Listed { regulator, is_in_tokens: true, .. } => flow.check_in_tokens(regulator),
            Self::Listed { regulator, .. } => flow.check_regulator(regulator),
        })
    }

    pub(super) fn warnings(&self) -> &[String] {
        match self {
            Self::Listed { warnings, .. } => warnings,
            Self::Steady(_) => &[],
        }
    }
}

impl SteadyAllowance {
    pub(crate) fn bucket(&self) -> Result<SlotBucket, Error> {
        let mut bucket = SlotBucket::default();
        bucket.rate = self.rate.as_deref().map(Rate::parse).transpose()?;
        bucket.depth = self.depth.as_deref().map(Size::parse).transpose()?;
        (bucket.initial, bucket.block, bucket.token_bits) =
            (self.start, self.block, self.token_bits);
        Ok(bucket)
    }
}

/// An x is the repeat of a list.
fn has_unit(text: &str) -> bool {
    text.contains(|letter: char| letter.is_alphabetic() && !letter.eq_ignore_ascii_case(&'x'))
}

/// Writes the Trace view's bucket as the link's regulator.
pub fn move_bucket_to_scenario(link: &mut Link) {
    let keys = [
        (RATE, Field::Rate),
        (DEPTH, Field::Depth),
        (START, Field::Initial),
        (BLOCK, Field::Slots),
    ];
    for (setting, field) in keys {
        match setting.chosen(&*link) {
            // In the view 1,200 is one number, and must not become a list.
            Some(text) => {
                link.set(field.key(), whole_number(&text).map_or(text, |it| it.to_string()));
            }
            None if field == Field::Initial => link.set(field.key(), FULL),
            None => link.remove(field.key()),
        }
    }
    link.remove(Field::TokenBits.key());
}
