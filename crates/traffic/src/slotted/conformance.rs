//! Whether a flow passes a bucket, and where it first does not.

use gtbr_core::Regulator;
use gtbr_core::limits::{self, Grouped};
use serde::{Deserialize, Serialize};

use super::bucket::{Bucket, Listed, SlotViolation, Steady};
use super::cause::SlotCause;
use super::flow::Flow;
use crate::error::Result;
use crate::phrase::{Count, Quoted};
use crate::quantity::{Amount, Measure, Rate, Ratio, Size, out_of_range};
use crate::series::Series;

const CONVENTION: &str = "The depth caps what is kept after a slot's packets have left, \
    so a slot can send the level plus its own tokens. \
    A shaper such as tbf needs a burst of the depth plus one slot's tokens.";

/// A bucket with one rate and one depth, to check a [`Flow`] against.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SlotBucket {
    /// Without one, the flow's mean is taken. One with a unit needs slots of a known length.
    pub rate: Option<Rate>,
    /// Without one, there is no verdict, but only the least depth.
    pub depth: Option<Size>,
    /// The level at the start. The bucket starts full without one.
    pub initial: Option<u64>,
    /// Check in blocks of this many slots, each of which starts from the `initial` level.
    pub block: Option<u64>,
    /// The bits that each token of a bare number stands for. Without it, that is the flow's unit.
    pub token_bits: Option<u64>,
}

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
    /// Checks the flow against `bucket`.
    ///
    /// ```
    /// use gtbr_traffic::{Rate, RowOptions, SlotBucket, Trace};
    ///
    /// let flow = Trace::read(b"900\n1500\n60\n")?.row_by_row(&RowOptions::default())?;
    /// let mut bucket = SlotBucket::default();
    /// bucket.rate = Some(Rate::parse("1000")?);
    /// assert_eq!(flow.check_bucket(&bucket)?.min_depth, 500);
    /// # Ok::<(), gtbr_traffic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the rate or the depth is past a limit or has a unit that does not
    /// apply to this flow, or if a block has no slots.
    pub fn check_bucket(&self, bucket: &SlotBucket) -> Result<Conformance> {
        let mut notes = Vec::new();
        let rate = self.rate_of(bucket, &mut notes)?;
        let depth = self.depth_of(bucket, &mut notes)?;
        let initial = depth.and(bucket.initial).map(|tokens| {
            self.token_size(bucket).floor_times(tokens).try_into().unwrap_or(u64::MAX)
        });
        limits::TOKENS.check(rate.ceil().max(depth.max(initial).unwrap_or(0)))?;
        if bucket.block == Some(0) {
            return Err(SlotCause::EmptyBlock.into());
        }

        let min_depth =
            Bucket::new(&Steady { rate, depth: 0 }, 0, bucket.block).min_depth(&self.packets);
        let supply = Steady { rate, depth: depth.unwrap_or(min_depth) };
        let initial = initial.unwrap_or(supply.depth);
        if initial != supply.depth {
            notes.push(format!("The bucket was checked from a level of {}.", self.count(initial)));
        }
        notes.push(CONVENTION.into());
        notes.extend(bucket.block.and_then(|block| self.block_note(block, initial)));
        let bucket = Bucket::new(&supply, initial.into(), bucket.block);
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

    fn rate_of(&self, bucket: &SlotBucket, notes: &mut Vec<String>) -> Result<Ratio> {
        let Some(Rate(measure)) = &bucket.rate else {
            notes.push("No rate was given, so this is the trace's mean rate, rounded up.".into());
            return Ok(Ratio::at_least(self.summary.total, self.summary.slots));
        };
        let (rate, written) = (self.in_own_unit(measure, bucket, notes)?, &measure.written);
        match (&measure.amount, self.slot_seconds) {
            (None, _) => Ok(rate),
            (_, Some(seconds)) => rate.times(seconds).ok_or_else(|| out_of_range(written)),
            (_, None) => Err(SlotCause::RateWithoutSlot(written.clone(), self.summary.unit).into()),
        }
    }

    fn depth_of(&self, bucket: &SlotBucket, notes: &mut Vec<String>) -> Result<Option<u64>> {
        let Some(Size(measure)) = &bucket.depth else { return Ok(None) };
        let depth = self.in_own_unit(measure, bucket, notes)?;
        let whole = depth.floor_times(1) as u64;
        if whole != depth.ceil() {
            notes.push(format!("The depth was rounded down to {}.", self.count(whole)));
        }
        Ok(Some(whole))
    }

    fn in_own_unit(
        &self,
        Measure { written, number, amount }: &Measure,
        bucket: &SlotBucket,
        notes: &mut Vec<String>,
    ) -> Result<Ratio> {
        let converted = match amount {
            None => number.times(self.token_size(bucket)),
            Some(_) if self.provenance.is_scaled => {
                return Err(SlotCause::UnitAgainstScaled(written.clone()).into());
            }
            Some(Amount { bits, unit_meaning, caution }) => {
                notes.push(format!("In {}, {unit_meaning}.", Quoted(written)));
                notes.extend(caution.clone());
                let (over, under) = bits.parts();
                Ratio::new(over, under * u128::from(self.summary.unit.bits()))
            }
        };
        converted.ok_or_else(|| out_of_range(written))
    }

    /// One of the bucket's tokens, in the flow's unit.
    fn token_size(&self, bucket: &SlotBucket) -> Ratio {
        let unit_bits = self.summary.unit.bits();
        let token_bits = bucket.token_bits.filter(|&bits| bits > 0).unwrap_or(unit_bits);
        Ratio::new(token_bits.into(), unit_bits.into()).expect("both parts fit a u64")
    }
}
