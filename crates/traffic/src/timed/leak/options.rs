//! The range of sizes, the clock and the budget, as people write them.

use std::fmt;

use super::cause::{LeakCause, PACKET_BYTES};
use crate::error::Result;
use crate::quantity::{Quantity, Ratio, Spelling, as_text, duration};

as_text!(SizeRange, Clock, LeakBudget);

/// The smallest and the largest packet, in bytes.
/// The default is 60 to 1514, as Linux counts an Ethernet frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SizeRange {
    pub(super) smallest: u32,
    pub(super) largest: u32,
}

impl SizeRange {
    /// Reads `60-1514`, `40 to 64KiB`, or one size.
    ///
    /// # Errors
    ///
    /// If the text is not a range of whole bytes, or the range is empty or past the limit.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim();
        let ends = ["-", "–", "..", " to "].into_iter().find_map(|dash| text.split_once(dash));
        // On its own, "128,256" could be one size or two.
        if ends.is_none() && text.contains(',') {
            return Err(LeakCause::ListForRange(text.into()).into());
        }
        let (smallest, largest) = ends.unwrap_or((text, text));
        let size = |end: &str| match Quantity::parse(end, "size") {
            Ok(quantity) => packet_bytes(quantity, end),
            Err(_) => Err(LeakCause::NotARange(text.into()).into()),
        };
        let (smallest, largest) = (size(smallest)?, size(largest)?);
        if smallest > largest {
            return Err(LeakCause::EmptyRange { smallest, largest }.into());
        }
        Ok(Self { smallest, largest })
    }

    /// The smallest size.
    pub fn smallest(self) -> u32 {
        self.smallest
    }

    /// The largest size.
    pub fn largest(self) -> u32 {
        self.largest
    }
}

impl Default for SizeRange {
    fn default() -> Self {
        Self { smallest: 60, largest: 1514 }
    }
}

impl fmt::Display for SizeRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.smallest, self.largest)
    }
}

/// The size in a `quantity` that was written as `text`.
pub(super) fn packet_bytes(quantity: Quantity, text: &str) -> Result<u32> {
    match quantity.size(Spelling::Plain)?.bits.parts() {
        (bits @ 1.., 1) if bits.is_multiple_of(8) => {
            PACKET_BYTES.check(bits / 8)?;
            Ok((bits / 8) as u32)
        }
        _ => Err(LeakCause::NotASize(text.trim().into()).into()),
    }
}

/// How finely an observer sees time. The default tick is 1 ms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Clock {
    pub(super) tick: Ratio,
}

impl Clock {
    /// Reads the length of a tick, such as `1ms` or `1/90000 s`.
    ///
    /// # Errors
    ///
    /// If the text is not a time from 1 ns to 1 h.
    pub fn parse(text: &str) -> Result<Self> {
        let tick = Quantity::parse(text, "clock")?.seconds("clock")?;
        if tick.floor_times(1_000_000_000) == 0 || tick.ceil() > 3600 {
            return Err(LeakCause::ClockOutOfRange(text.trim().into()).into());
        }
        Ok(Self { tick })
    }

    /// Thirteen clocks for a plot: 1 µs, 3 µs, 10 µs and so on to 1 s.
    pub fn usual() -> Vec<Self> {
        let micros = (0..13).map(|step| 10_u128.pow(step / 2) * if step % 2 == 0 { 1 } else { 3 });
        micros.map(Self::of_micros).collect()
    }

    /// The length of a tick.
    pub fn seconds(self) -> f64 {
        self.tick.to_f64()
    }

    fn of_micros(micros: u128) -> Self {
        Self { tick: Ratio::new(micros, 1_000_000).expect("a usual clock has few digits") }
    }
}

impl Default for Clock {
    fn default() -> Self {
        Self::of_micros(1000)
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_exactly(f, &duration(self.tick).replace('µ', "u"), self.tick, "s")
    }
}

/// The most that sizes alone may leak.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LeakBudget {
    bits_per_second: Ratio,
}

impl LeakBudget {
    /// Reads a rate such as `500bit/s` or `1.5 kbit/s`. It may be 0.
    ///
    /// # Errors
    ///
    /// If the text is not a rate with its unit.
    pub fn parse(text: &str) -> Result<Self> {
        let bits_per_second = match Quantity::parse(text, "budget")? {
            Quantity { number, unit: "", .. } if number.is_zero() => number,
            quantity => quantity.rate(Spelling::Plain)?.bits,
        };
        Ok(Self { bits_per_second })
    }

    /// The budget as a number.
    pub fn bits_per_second(self) -> f64 {
        self.bits_per_second.to_f64()
    }
}

impl fmt::Display for LeakBudget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_exactly(f, &format!("{}bit/s", self.bits_per_second), self.bits_per_second, "bit/s")
    }
}

/// Writes the `decimal` form of `number` as one word, or a fraction if the decimal is cut short.
fn write_exactly(f: &mut fmt::Formatter, decimal: &str, number: Ratio, unit: &str) -> fmt::Result {
    if decimal.contains('…') {
        let (over, under) = number.parts();
        write!(f, "{over}/{under}{unit}")
    } else {
        f.write_str(&decimal.replace([',', ' '], ""))
    }
}
