//! A shaper cut into slots.

use gtbr_core::limits::{self, Grouped};
use gtbr_core::{Regulator, Utility};
use serde::{Deserialize, Serialize};

use super::cause::SlotCause;
use super::tokens;
use crate::error::{Error, Result};
use crate::phrase::Count;
use crate::quantity::{Ratio, SlotLength, duration};
use crate::shaper::Shaper;

/// Two passes over this many states take about a second in a browser.
const QUICK_STATES: u64 = 60_000_000;

const LEFT_OUT: [&str; 3] = [
    "The model sees only the amount sent in each slot: no MTU, no least packet size, \
     and no timing within a slot.",
    "Every byte counts as free content, headers too.",
    "The queue (limit, latency) and any peak rate or second bucket play no part.",
];

/// A [`Shaper`] as a regulator.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Model {
    /// The regulator, with 8 bits for each byte of a token.
    pub regulator: Regulator,
    /// The bytes that one token stands for.
    pub token_bytes: u64,
    /// The time that all slots take together.
    pub seconds: f64,
    /// Sentences on how the regulator follows from the shaper.
    pub description: String,
    /// The label for results with tokens coarser than a byte.
    pub approximation: Option<String>,
    /// Sentences on what the model leaves out.
    pub left_out: Vec<String>,
}

/// How much a [`Model`] lets a sender carry.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Capacity {
    /// In contents and lengths together, at 8 bits a byte.
    pub utility: Utility,
    /// That utility, over the model's time.
    pub bits_per_second: f64,
    /// In the lengths alone, when the contents are not the sender's to choose.
    pub lengths_only_bits: f64,
    /// Those bits, over the model's time.
    pub lengths_only_bits_per_second: f64,
}

impl Shaper {
    /// The regulator for `slots` slots of length `slot`, such as `1ms`. This is cheap.
    ///
    /// A shaper starts full and caps its bucket before a packet leaves, a regulator after.
    /// So with a burst of S tokens, Bₖ = S − rₖ₊₁ and u₀ = S − r₀.
    ///
    /// # Errors
    ///
    /// If `slot` is no length of time or earns more than the burst, if a token is empty or larger
    /// than the burst, or if `slots` is 0 or past the limit.
    pub fn model(&self, slot: &str, slots: usize, token_bytes: u64) -> Result<Model> {
        let slot = SlotLength::parse(slot)?;
        let bytes = self.bytes_per_slot(slot)?;
        let regulator = self.regulator(bytes, slots, token_bytes)?;
        let least = regulator.increments().iter().copied().min().unwrap_or(0);
        let description = format!(
            "Each slot of {slot} earns {bytes} bytes. The bucket starts full and holds {} of {}. \
             After a slot it keeps at most {}, which leaves room for the next slot's {}.",
            Count(self.burst_bytes / token_bytes, "token"),
            Count(token_bytes, "byte"),
            Count(self.burst_bytes / token_bytes - least, "token"),
            Grouped(least),
        );
        let approximation = (token_bytes > 1).then(|| {
            format!(
                "An approximation: lengths come in steps of {} bytes. Single bytes would let \
                 the lengths carry up to about {} more in each slot.",
                Grouped(token_bytes),
                Count(token_bytes.next_power_of_two().ilog2().into(), "bit"),
            )
        });
        Ok(Model {
            regulator,
            token_bytes,
            seconds: slot.0.to_f64() * slots as f64,
            description,
            approximation,
            left_out: LEFT_OUT.map(String::from).into(),
        })
    }

    /// The finest tokens, in bytes, for which [`Model::capacity`] takes about a second at most.
    ///
    /// # Errors
    ///
    /// If [`Shaper::model`] refuses `slot` or `slots`.
    pub fn quick_token_bytes(&self, slot: &str, slots: usize) -> Result<u64> {
        let bytes = self.bytes_per_slot(SlotLength::parse(slot)?)?;
        let sizes: Vec<u64> = tokens::sizes().filter(|&size| size <= self.burst_bytes).collect();
        let too_fine = sizes.partition_point(|&size| {
            !self
                .regulator(bytes, slots, size)
                .is_ok_and(|regulator| tokens::is_within(&regulator, QUICK_STATES))
        });
        let size = sizes.get(too_fine).copied().unwrap_or(1);
        self.regulator(bytes, slots, size).map(|_| size)
    }

    fn bytes_per_slot(&self, slot: SlotLength) -> Result<Ratio> {
        let bytes = slot.earns(Ratio::whole(self.rate_bytes_per_second))?;
        if bytes.ceil() > self.burst_bytes {
            let (slot, earned) = (slot.to_string(), bytes.to_string());
            let (burst, longest) = (self.burst_bytes, self.longest_slot());
            return Err(SlotCause::SlotTooLong { slot, earned, burst, longest }.into());
        }
        Ok(bytes)
    }

    /// Burst over rate, rounded down to whole nanoseconds and six digits so that it can be typed.
    fn longest_slot(&self) -> String {
        let (burst, rate) = (self.burst_bytes, self.rate_bytes_per_second);
        let nanoseconds = u128::from(burst) * 1_000_000_000 / u128::from(rate);
        let dropped = nanoseconds.checked_ilog10().map(|log| 10_u128.pow(log.saturating_sub(5)));
        dropped
            .and_then(|dropped| Ratio::new(nanoseconds / dropped * dropped, 1_000_000_000))
            .map_or_else(|| format!("{burst}/{rate} s"), duration)
    }

    fn regulator(&self, bytes: Ratio, slots: usize, token_bytes: u64) -> Result<Regulator> {
        limits::SLOTS.check(slots)?;
        let token_bits = tokens::bits(token_bytes)?;
        let burst = self.burst_bytes / token_bytes;
        if burst == 0 {
            return Err(
                SlotCause::TokenTooLarge { token: token_bytes, burst: self.burst_bytes }.into()
            );
        }
        let earned = |slot| bytes.floor_times(slot) / u128::from(token_bytes);
        // Rounding the burst down to whole tokens can leave it just under an increment.
        let increments: Vec<u64> = (0..slots as u64)
            .map(|slot| burst.min((earned(slot + 1) - earned(slot)) as u64))
            .collect();
        let mut room = increments.iter().map(|increment| burst - increment);
        let initial = room.next().ok_or(gtbr_core::Error::NoSlots)?;
        let depths = room.collect();
        Regulator::new(increments, depths)?
            .with_initial_tokens(initial)?
            .with_token_bits(token_bits)
            .map_err(Error::from)
    }
}

impl Model {
    /// Computes both utilities, reporting the share of the work that is done.
    ///
    /// # Errors
    ///
    /// At once, past a limit. [`Shaper::quick_token_bytes`] gives tokens that work.
    pub fn capacity(&self, progress: &mut dyn FnMut(f64)) -> Result<Capacity> {
        let utility = self.regulator.utility_with_progress(&mut |done| progress(done / 2.0))?;
        let lengths_only = self.regulator.clone().with_token_bits(0)?;
        let lengths_only_bits =
            lengths_only.utility_with_progress(&mut |done| progress(0.5 + done / 2.0))?.bits;
        Ok(Capacity {
            utility,
            bits_per_second: utility.bits / self.seconds,
            lengths_only_bits,
            lengths_only_bits_per_second: lengths_only_bits / self.seconds,
        })
    }
}
