//! Whether a flow passes a bucket, and where it first does not.

use gtbr_core::Regulator;
use gtbr_core::limits::{self, Grouped};
use serde::{Deserialize, Serialize};

use super::{BusySlot, Envelope, Flow, Series, busy_slots};
use crate::Choices;
use crate::error::{Count, Quoted, Result, fail};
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
    pub first_violation: Option<Violation>,
    /// The level after each slot, with `min_depth` if no depth was given.
    /// Below zero, it is what a shaper would have to queue.
    pub level: Series,
    /// The result in a sentence or two.
    pub verdict: String,
    /// Sentences on how the rate and depth were read, and on what depth means here.
    pub notes: Vec<String>,
}

/// A slot that sends more than the bucket has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// The slot, counted from 0.
    pub slot: u64,
    /// The file's line, counted from 1, of the first packet that does not fit.
    pub line: u64,
    /// All that the slot sends.
    pub length: u64,
    /// What the bucket has, with the slot's own tokens.
    pub available: u64,
}

/// A bucket as a flow goes through it. It runs into debt, so that the plot can go on.
struct Bucket {
    level: i128,
    levels: Envelope,
    first_violation: Option<Violation>,
}

impl Bucket {
    fn new(initial: u64, slots: u64) -> Self {
        Self { level: initial.into(), levels: Envelope::new(slots), first_violation: None }
    }

    /// Lets `tokens` arrive while nothing is sent, up to the end of `slot`.
    fn idle(&mut self, slot: u64, tokens: u128, depth: u64) {
        self.level = (self.level + tokens as i128).min(depth.into());
        self.levels.push(slot, self.level as f64);
    }

    fn send(&mut self, busy: BusySlot, increment: u64, depth: u64) {
        let available = self.level + i128::from(increment);
        self.level -= i128::from(busy.amount);
        self.idle(busy.slot, increment.into(), depth);
        if self.level < 0 && self.first_violation.is_none() {
            let (available, mut sent) = (available as u64, 0);
            let fitting = busy.packets.iter().take_while(|packet| {
                sent += packet.size;
                sent <= available
            });
            let line = busy.packets[fitting.count()].line.into();
            self.first_violation =
                Some(Violation { slot: busy.slot, line, length: busy.amount, available });
            self.levels.keep_latest();
        }
    }
}

impl Flow {
    /// Checks the flow against the `rate`, `depth` and `initial` level of `choices`.
    pub fn check(&self, choices: &Choices) -> Result<Conformance> {
        let mut notes = Vec::new();
        let rate = self.read_rate(&choices.rate, &mut notes)?;
        let depth = self.read_depth(&choices.depth, &mut notes)?;
        let min_depth = self.min_depth(rate);
        let initial = depth.and(choices.initial);
        limits::TOKENS.check(rate.ceil().max(depth.max(initial).unwrap_or(0)))?;

        let cap = depth.unwrap_or(min_depth);
        let bucket = self.run(rate, cap, initial.unwrap_or(cap));
        let needs = format!(
            "At {} it needs a depth of {}, starting full.",
            self.describe_rate(rate),
            self.count(min_depth)
        );
        if let Some(initial) = initial.filter(|&initial| initial != cap) {
            notes.push(format!("The bucket was checked from a level of {}.", self.count(initial)));
        }
        notes.push(CONVENTION.into());
        Ok(self.conclude(bucket, rate.to_f64(), depth, min_depth, &needs, notes))
    }

    /// Checks the flow against `regulator`, with a token for each unit of size.
    ///
    /// A longer flow is taken as blocks of N slots that each start from u₀, as the codec sends them.
    pub fn check_regulator(&self, regulator: &Regulator) -> Conformance {
        let (increments, depths) = (regulator.increments(), regulator.depths());
        let (slots, initial) = (increments.len() as u64, regulator.initial_tokens());
        let mut bucket = Bucket::new(initial, self.summary.slots);
        let (mut next, mut drawn, mut min_depth) = (0, 0_u64, 0);
        for busy in busy_slots(&self.packets) {
            let block_start = busy.slot - busy.slot % slots;
            if next <= block_start {
                (next, drawn, bucket.level) = (block_start, 0, initial.into());
            }
            for slot in next..=busy.slot {
                let stage = (slot - block_start) as usize;
                let (increment, depth) = (increments[stage], *depths.get(stage).unwrap_or(&0));
                if slot < busy.slot {
                    bucket.idle(slot, increment.into(), depth);
                } else {
                    bucket.send(busy, increment, depth);
                    drawn += busy.amount;
                }
                drawn = drawn.saturating_sub(increment);
                min_depth = min_depth.max(drawn);
            }
            next = busy.slot + 1;
        }
        let mut notes = vec![CONVENTION.into()];
        if self.summary.slots > slots {
            notes.push(format!(
                "The trace is longer than the regulator, so it was checked in blocks of {}, \
                 each from a level of {}.",
                Count(slots, "slot"),
                Grouped(initial)
            ));
        }
        let needs =
            format!("At these rates it needs a depth of {}, starting full.", self.count(min_depth));
        let rate = (regulator.total_tokens() - initial) as f64 / slots as f64;
        let depth = depths.iter().copied().max().unwrap_or(0);
        self.conclude(bucket, rate, Some(depth), min_depth, &needs, notes)
    }

    fn run(&self, rate: Ratio, depth: u64, initial: u64) -> Bucket {
        let mut bucket = Bucket::new(initial, self.summary.slots);
        let mut next = 0;
        for busy in busy_slots(&self.packets) {
            if next < busy.slot {
                // The level is a straight line up to the rim, and flat from there.
                let (over, under) = rate.parts();
                let missing = (i128::from(depth) - bucket.level) as u128;
                let full = (rate.floor_times(next) + missing).saturating_mul(under);
                let full = full.div_ceil(over.max(1)).clamp((next + 1).into(), busy.slot.into());
                for end in [full as u64, busy.slot] {
                    bucket.idle(end - 1, rate.floor_times(end) - rate.floor_times(next), depth);
                    next = end;
                }
            }
            bucket.send(busy, rate.increment(busy.slot), depth);
            next = busy.slot + 1;
        }
        bucket
    }

    fn conclude(
        &self,
        Bucket { levels, first_violation, .. }: Bucket,
        rate: f64,
        depth: Option<u64>,
        min_depth: u64,
        needs: &str,
        notes: Vec<String>,
    ) -> Conformance {
        let verdict = match (depth, first_violation) {
            (None, _) => needs.replacen(" it ", " the trace ", 1),
            (_, None) => format!("The trace conforms. {needs}"),
            (_, Some(Violation { slot, line, length, available })) => format!(
                "The trace does not conform: slot {} (line {}) sends {} with {} at hand. {needs}",
                Grouped(slot),
                Grouped(line),
                self.count(length),
                Grouped(available),
            ),
        };
        let conforms = depth.map(|_| first_violation.is_none());
        let level = levels.finish();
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
            fail!(
                "The rate {} is for each second, but a row is a slot here. \
                 Give a slot length, or a bare number of {} for each slot.",
                Quoted(text),
                self.summary.unit.name()
            );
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
        if self.is_scaled {
            fail!(
                "The sizes are in a larger unit than bytes or bits, by their header. \
                 Give {} as a bare number in that unit, or convert the sizes.",
                Quoted(text.trim())
            );
        }
        notes.push(format!("In {}, {}.", Quoted(text.trim()), amount.unit_meaning));
        notes.extend(amount.caution);
        let (over, under) = amount.bits.parts();
        Ratio::new(over, under * u128::from(self.summary.unit.bits()))
            .ok_or_else(|| out_of_range(text))
    }
}
