//! Whether a flow passes a bucket, and where it first does not.

use gtbr_core::Regulator;
use gtbr_core::limits::{self, Grouped};
use serde::{Deserialize, Serialize};

use super::bucket::{Bucket, Listed, Steady};
use super::{Flow, FlowCause, Series, SlotViolation};
use crate::Choices;
use crate::error::Result;
use crate::phrase::{Count, Quoted, excerpt};
use crate::ratio::Ratio;
use crate::units::{Amount, Quantity, Spelling, out_of_range};

const CONVENTION: &str = "The depth caps what is kept after a slot's packets have left, \
    so a slot can send the level plus its own tokens. \
    A shaper such as tbf needs a burst of the depth plus one slot's tokens.";

/// How a [`Flow`] fares in a bucket. Amounts are in the flow's unit.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conformance {
    /// The mean rate for each slot.
    pub rate: f64,
    /// The least depth that lets the flow through at this rate, starting full.
    pub min_depth: u64,
    /// The depth checked against, if one was given: the largest, if it varies.
    pub depth: Option<u64>,
    /// Whether the flow passes, if a depth was given.
    pub conforms: Option<bool>,
    /// The first slot that sends too much.
    pub first_violation: Option<SlotViolation>,
    /// The level after each slot, with `min_depth` if no depth was given.
    /// Below zero, it is what a shaper would have to queue.
    pub level: Series,
    /// The result in a sentence or two.
    pub verdict: String,
    /// Sentences on how the rate and depth were read, and on what depth means here.
    pub notes: Vec<String>,
}

impl Flow {
    /// Checks the flow against the `rate`, `depth`, `initial` level and `block` of `choices`.
    ///
    /// # Errors
    ///
    /// If the rate or the depth cannot be read, is past a limit, or has a unit that does not
    /// apply to this flow, or if a block has no slots.
    pub fn check(&self, choices: &Choices) -> Result<Conformance> {
        let mut notes = Vec::new();
        let rate = self.read_rate(&choices.rate, &mut notes)?;
        let depth = self.read_depth(&choices.depth, &mut notes)?;
        let initial = depth.and(choices.initial);
        limits::TOKENS.check(rate.ceil().max(depth.max(initial).unwrap_or(0)))?;
        if choices.block == Some(0) {
            return Err(FlowCause::EmptyBlock.into());
        }

        let min_depth =
            Bucket::new(&Steady { rate, depth: 0 }, 0, choices.block).min_depth(&self.packets);
        let supply = Steady { rate, depth: depth.unwrap_or(min_depth) };
        let initial = initial.unwrap_or(supply.depth);
        if initial != supply.depth {
            notes.push(format!("The bucket was checked from a level of {}.", self.count(initial)));
        }
        notes.push(CONVENTION.into());
        notes.extend(choices.block.and_then(|block| self.block_note(block, initial)));
        let bucket = Bucket::new(&supply, initial.into(), choices.block);
        let rates = self.describe_rate(rate);
        Ok(self.conclude(&bucket, rate.to_f64(), depth, min_depth, &rates, notes))
    }

    /// Checks the flow against `regulator`, with a token for each unit of size.
    ///
    /// A longer flow is taken as blocks of N slots that each start from u₀, as the codec sends them.
    pub fn check_regulator(&self, regulator: &Regulator) -> Conformance {
        self.check_listed(regulator, self.summary.unit.bits())
    }

    /// Like [`check_regulator`](Self::check_regulator), but a token stands for the regulator's w bits.
    ///
    /// A packet pays for its exact size, so it may use part of a token. The result is in the flow's
    /// unit. With w = 0 a token has no size, and stands for one unit.
    pub fn check_in_tokens(&self, regulator: &Regulator) -> Conformance {
        match regulator.token_bits() {
            0 => self.check_regulator(regulator),
            bits => self.check_listed(regulator, bits.into()),
        }
    }

    fn check_listed(&self, regulator: &Regulator, token_bits: u64) -> Conformance {
        let (slots, unit_bits) = (regulator.slots() as u64, self.summary.unit.bits());
        let in_bits = |tokens: u64| i128::from(tokens) * i128::from(token_bits);
        let in_units =
            |tokens| (in_bits(tokens) / i128::from(unit_bits)).try_into().unwrap_or(u64::MAX);
        let initial = regulator.initial_tokens();

        let mut notes = vec![CONVENTION.into()];
        if token_bits != unit_bits {
            notes.push(format!(
                "A token stands for {}, and a packet pays for its exact size.",
                Count(token_bits, "bit")
            ));
        }
        notes.extend(self.block_note(slots, in_units(initial)));
        let supply = Listed::new(regulator, token_bits);
        let bucket = Bucket::new(&supply, in_bits(initial), Some(slots)).with_price(unit_bits);
        let arriving = in_bits(regulator.total_tokens() - initial) as f64 / unit_bits as f64;
        let depth = in_units(regulator.depths().iter().copied().max().unwrap_or(0));
        let min_depth = bucket.min_depth(&self.packets);
        let rate = arriving / slots as f64;
        self.conclude(&bucket, rate, Some(depth), min_depth, "these rates", notes)
    }

    fn block_note(&self, block: u64, initial: u64) -> Option<String> {
        (self.summary.slots > block).then(|| {
            format!(
                "The trace is longer than the regulator, so it was checked in blocks of {}, \
                 each from a level of {}.",
                Count(block, "slot"),
                Grouped(initial)
            )
        })
    }

    fn conclude(
        &self,
        bucket: &Bucket,
        rate: f64,
        depth: Option<u64>,
        min_depth: u64,
        rates: &str,
        notes: Vec<String>,
    ) -> Conformance {
        let (level, first_violation) = bucket.run(&self.packets, self.summary.slots);
        let needs = format!("needs a depth of {}, starting full.", self.count(min_depth));
        let verdict = match (depth, first_violation) {
            (None, _) => format!("At {rates} the trace {needs}"),
            (_, None) => format!("The trace conforms. At {rates} it {needs}"),
            (_, Some(SlotViolation { slot, line, length, available })) => format!(
                "The trace does not conform: slot {} ({} {}) sends {} with {} at hand. \
                 At {rates} it {needs}",
                Grouped(slot),
                self.provenance.line_noun(),
                Grouped(line),
                self.count(length),
                Grouped(available),
            ),
        };
        let conforms = depth.map(|_| first_violation.is_none());
        Conformance { rate, min_depth, depth, conforms, first_violation, level, verdict, notes }
    }

    fn read_rate(&self, text: &str, notes: &mut Vec<String>) -> Result<Ratio> {
        if text.trim().is_empty() {
            notes.push("No rate was given, so this is the trace's mean rate, rounded up.".into());
            return Ok(Ratio::at_least(self.summary.total, self.summary.slots));
        }
        let quantity = Quantity::parse(text, "rate")?;
        if quantity.unit.is_empty() {
            return Ok(quantity.number);
        }
        let per_second = self.in_own_unit(quantity.rate(Spelling::Plain)?, text, notes)?;
        let Some(seconds) = self.slot_seconds else {
            return Err(FlowCause::RateWithoutSlot(excerpt(text), self.summary.unit).into());
        };
        per_second.times(seconds).ok_or_else(|| out_of_range(text))
    }

    fn read_depth(&self, text: &str, notes: &mut Vec<String>) -> Result<Option<u64>> {
        if text.trim().is_empty() {
            return Ok(None);
        }
        let quantity = Quantity::parse(text, "depth")?;
        let depth = match quantity.unit {
            "" => quantity.number,
            _ => self.in_own_unit(quantity.size(Spelling::Plain)?, text, notes)?,
        };
        let whole = depth.floor_times(1) as u64;
        if whole != depth.ceil() {
            notes.push(format!("The depth was rounded down to {}.", self.count(whole)));
        }
        Ok(Some(whole))
    }

    fn in_own_unit(&self, amount: Amount, text: &str, notes: &mut Vec<String>) -> Result<Ratio> {
        if self.provenance.is_scaled {
            return Err(FlowCause::UnitAgainstScaled(excerpt(text.trim())).into());
        }
        notes.push(format!("In {}, {}.", Quoted(text.trim()), amount.unit_meaning));
        notes.extend(amount.caution);
        let (over, under) = amount.bits.parts();
        Ratio::new(over, under * u128::from(self.summary.unit.bits()))
            .ok_or_else(|| out_of_range(text))
    }
}
