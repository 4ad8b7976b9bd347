//! The length of a slot, and of one step in a column of times.

use std::fmt;

use super::as_text::as_text;
use super::ratio::Ratio;
use super::units::TimeUnit;
use super::written::{Quantity, duration, out_of_range};
use crate::error::{Error, ErrorKind, Result};
use crate::phrase::Quoted;

as_text!(SlotLength, Tick);

/// How long a slot is, exactly. It is never 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SlotLength(pub(crate) Ratio);

impl SlotLength {
    /// Reads a length of time, such as `1ms` or `1/30 s`.
    ///
    /// # Errors
    ///
    /// If the text is not a time with its unit, or is 0.
    pub fn parse(text: &str) -> Result<Self> {
        let seconds = Quantity::parse(text, "slot length")?.seconds("slot length")?;
        if seconds.is_zero() {
            let message = "A slot cannot be 0 long. Use a length such as 1ms.";
            return Err(Error::new(ErrorKind::Quantity, message));
        }
        Ok(Self(seconds))
    }

    /// The time of one frame, at a rate such as `30`, `29.97 fps` or `30000/1001`.
    ///
    /// ```
    /// let frame = gtbr_traffic::SlotLength::of_frame_rate("25 fps")?;
    /// assert_eq!(frame.to_string(), "40 ms");
    /// # Ok::<(), gtbr_traffic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not a number above 0, or has a unit other than frames a second.
    pub fn of_frame_rate(text: &str) -> Result<Self> {
        let Quantity { number, unit, .. } = Quantity::parse(text, "frame rate")?;
        let is_known = ["", "fps", "hz", "frames/s"].iter().any(|it| it.eq_ignore_ascii_case(unit));
        let (frames, seconds) = number.parts();
        Ratio::new(seconds, frames).filter(|_| is_known).map(Self).ok_or_else(|| {
            let message = format!(
                "The frame rate {} should be a number of frames a second, such as 30 or 30000/1001.",
                Quoted(text)
            );
            Error::new(ErrorKind::Quantity, message)
        })
    }

    /// The length in seconds, as a numerator and a denominator.
    pub fn seconds(self) -> (u64, u64) {
        self.0.fraction()
    }

    /// What a rate of `per_second` earns in one slot.
    pub(crate) fn earns(self, per_second: Ratio) -> Result<Ratio> {
        self.0.times(per_second).ok_or_else(|| out_of_range(&self.to_string()))
    }
}

impl fmt::Display for SlotLength {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&duration(self.0))
    }
}

/// What a 1 in a column of times stands for. It is never 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tick(pub(crate) Step);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Unit(TimeUnit),
    Seconds(Ratio),
}

impl Tick {
    /// Reads a unit such as `ms`, or a length of time such as `100ns` or `1/90000 s`.
    ///
    /// # Errors
    ///
    /// If the text is neither, or is 0.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim();
        if let Some(unit) = TimeUnit::named(text) {
            return Ok(unit.into());
        }
        let is_bare_unit = matches!(text, "min" | "minutes" | "h" | "hours");
        let text = format!("{}{text}", if is_bare_unit { "1 " } else { "" });
        let seconds = Quantity::parse(&text, "time unit")?.seconds("time unit")?;
        if seconds.is_zero() {
            let message = "A time unit cannot be 0 long. Use one such as ms or 100ns.";
            return Err(Error::new(ErrorKind::Quantity, message));
        }
        Ok(Self(Step::Seconds(seconds)))
    }
}

impl From<TimeUnit> for Tick {
    fn from(unit: TimeUnit) -> Self {
        Self(Step::Unit(unit))
    }
}

impl fmt::Display for Tick {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Step::Unit(unit) => f.write_str(unit.name()),
            Step::Seconds(seconds) => f.write_str(&duration(seconds)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Quantity, Ratio, SlotLength, duration};

    #[test]
    fn whatever_is_shown_reads_back_as_the_same_value() {
        let mut random = oorandom::Rand64::new(9);
        let mut part = || u128::from(random.rand_u64() >> random.rand_range(0..64)).max(1);
        for _ in 0..20_000 {
            let ratio = Ratio::new(part(), part()).unwrap();
            assert_eq!(Quantity::parse(&ratio.to_string(), "rate").unwrap().number, ratio);
            assert_eq!(SlotLength::parse(&duration(ratio)), Ok(SlotLength(ratio)));
        }
    }
}
