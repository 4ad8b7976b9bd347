//! A shaper's leak, in bits a second and in words.

use gtbr_core::leak::{LeakBracket, LeakEffort, TimedChannel};
use serde::{Deserialize, Serialize};

use super::cause::LeakCause;
use super::options::{Clock, SizeRange};
use super::padding::Padding;
use crate::device::Mechanism;
use crate::error::Result;
use crate::quantity::{Ratio, duration};
use crate::shaper::Shaper;

/// The most that can hide in a shaper's packets in the long run, whatever their contents.
///
/// These are ceilings for an observer without noise. Jitter and loss only lower them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Leak {
    /// In the order of the sizes alone.
    pub sizes_bits_per_second: f64,
    /// In the sizes, and the ticks of the clock in which they leave.
    pub timed_bits_per_second: LeakBracket,
    /// The same with an endless burst.
    pub endless_bucket_bits_per_second: f64,
    /// The shaper's rate.
    pub link_bits_per_second: f64,
    /// The observer's clock, as it could be typed.
    pub clock: Clock,
    /// The length of its tick.
    pub clock_seconds: f64,
    /// How many sizes can pass, after padding.
    pub size_count: u32,
    /// Sentences on what changed the answer and may not have been meant.
    pub warnings: Vec<String>,
}

/// How often the best sender picks a size.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SizeShare {
    /// In bytes, after padding.
    pub size: u32,
    /// The share of all packets that have it.
    pub probability: f64,
}

impl Shaper {
    /// What can hide in packet sizes, and in sizes and times for an observer with this `clock`.
    ///
    /// ```
    /// use gtbr_traffic::{Clock, LeakEffort, Padding, Shaper, SizeRange};
    ///
    /// let shaper = Shaper::parse("tbf rate 1mbit burst 1600b")?;
    /// let (sizes, clock) = (SizeRange::default(), Clock::parse("1ms")?);
    /// let leak = shaper.leak(sizes, &Padding::default(), clock, LeakEffort::Thorough)?;
    /// assert_eq!(leak.sizes_sentence(), "Sizes alone can hide 9.1 kbit/s, 0.9% of the link.");
    /// assert_eq!(leak.timed_bits_per_second.lower.round(), 11_506.0);
    /// # Ok::<(), gtbr_traffic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the burst passes none of the padded sizes, the padding lists a size outside `sizes`,
    /// or the bytes in a tick are not a fraction of 64-bit numbers.
    pub fn leak(
        &self,
        sizes: SizeRange,
        padding: &Padding,
        clock: Clock,
        effort: LeakEffort,
    ) -> Result<Leak> {
        let (sizes, mut warnings) = padding.sizes(sizes, self.burst_bytes)?;
        if matches!(self.device().mechanism, Mechanism::Htb { .. } | Mechanism::Shape { .. }) {
            warnings.push(
                "This shaper lets one packet overdraw its bucket, and these ceilings do not allow \
                 for that. For ceilings that hold, add the largest packet's size to the burst."
                    .into(),
            );
        }
        let tick = clock.tick.times(Ratio::whole(self.rate_bytes_per_second)).map(Ratio::parts);
        let channel = tick
            .and_then(|(bytes, ticks)| {
                TimedChannel::new(&sizes, self.burst_bytes, (bytes as u64, ticks as u64))
            })
            .ok_or_else(|| LeakCause::TickOutOfRange(duration(clock.tick)))?;
        let timed = channel.bracket(effort);
        if timed.width() > 0.01 {
            warnings.push(
                "The bounds on sizes and times are more than 1% apart here. \
                 The true figure lies between them."
                    .into(),
            );
        }
        let rate = self.rate_bytes_per_second as f64;
        Ok(Leak {
            sizes_bits_per_second: rate * sizes.bits_per_byte(),
            timed_bits_per_second: timed.times(rate),
            endless_bucket_bits_per_second: rate * channel.endless_bits_per_byte(),
            link_bits_per_second: rate * 8.0,
            clock,
            clock_seconds: clock.seconds(),
            size_count: sizes.sizes().len() as u32,
            warnings,
        })
    }

    /// The sizes of the sender who hides most in sizes alone, smallest and likeliest first.
    ///
    /// It is for a plot: it ends where a size is a million times less likely than the first,
    /// and if that leaves more than 2,000 sizes, it has evenly spaced ones of them.
    ///
    /// # Errors
    ///
    /// If the burst passes none of the padded sizes, or the padding lists a size outside `sizes`.
    pub fn best_sender(&self, sizes: SizeRange, padding: &Padding) -> Result<Vec<SizeShare>> {
        let (sizes, _) = padding.sizes(sizes, self.burst_bytes)?;
        let mut shares: Vec<_> = sizes
            .best_sender()
            .map(|(size, probability)| SizeShare { size, probability })
            .collect();
        let least = shares[0].probability / 1e6;
        shares.retain(|share| share.probability >= least);
        Ok(shares.iter().copied().step_by(shares.len().div_ceil(2000)).collect())
    }
}

impl Leak {
    /// "Sizes alone can hide 9.1 kbit/s, 0.9% of the link."
    pub fn sizes_sentence(&self) -> String {
        let bits = self.sizes_bits_per_second;
        match self.size_count {
            1 => "Sizes alone can hide nothing, since every packet has the same size.".into(),
            _ => format!(
                "Sizes alone can hide {}, {} of the link.",
                bit_rate(bits),
                self.share(bits)
            ),
        }
    }

    /// "With a clock of 1 ms, sizes and times together can hide 11.5 kbit/s, 1.2% of the link."
    pub fn timed_sentence(&self) -> String {
        let LeakBracket { lower, upper, .. } = self.timed_bits_per_second;
        let (least, most, share) = (bit_rate(lower), bit_rate(upper), self.share(upper));
        let amount = if least == most {
            format!("{most}, {share}")
        } else {
            format!("between {least} and {most}, up to {share}")
        };
        let tick = duration(self.clock.tick);
        format!("With a clock of {tick}, sizes and times together can hide {amount} of the link.")
    }

    fn share(&self, bits_per_second: f64) -> String {
        format!("{}%", rounded(100.0 * bits_per_second / self.link_bits_per_second))
    }
}

/// "906 kbit/s"
fn bit_rate(bits_per_second: f64) -> String {
    let prefixes = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let fits = |&(scale, _): &(f64, &str)| bits_per_second >= 0.9995 * scale;
    let (scale, prefix) = prefixes.into_iter().find(fits).unwrap_or((1.0, ""));
    format!("{} {prefix}bit/s", rounded(bits_per_second / scale))
}

/// A whole number from 100 up, one decimal from 0.5 up, and two significant digits below that.
fn rounded(number: f64) -> String {
    let decimals = match number {
        99.95.. | ..=0.0 => 0,
        0.5.. => 1,
        _ => (1.0 - number.log10().floor()) as usize,
    };
    format!("{number:.decimals$}")
}
