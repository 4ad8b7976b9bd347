//! A bucket's rate and size, each with a unit or as a bare number.

use std::fmt;

use super::as_text::as_text;
use super::ratio::Ratio;
use super::written::{Amount, Quantity, Spelling};
use crate::error::Result;

as_text!(Rate, Size);

/// A rate with its unit, or a bare number for each slot.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rate(pub(crate) Measure);

impl Rate {
    /// Reads a bare number, or a rate such as `2 Mbit/s`.
    ///
    /// # Errors
    ///
    /// If the text is not a number, or its unit is not that of a rate.
    pub fn parse(text: &str) -> Result<Self> {
        Measure::parse(text, "rate", |quantity| quantity.rate(Spelling::Plain)).map(Self)
    }

    /// The number before any unit, as a numerator and a denominator.
    #[doc(hidden)]
    pub fn number(&self) -> (u64, u64) {
        self.0.number.fraction()
    }

    /// Whether it was given with a unit.
    pub fn has_unit(&self) -> bool {
        self.0.amount.is_some()
    }

    /// The bits a second as a numerator and a denominator, if it has a unit.
    pub fn bits_per_second(&self) -> Option<(u64, u64)> {
        self.0.amount.as_ref().map(|amount| amount.bits.fraction())
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.written)
    }
}

/// A size with its unit, or a bare number.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Size(pub(crate) Measure);

impl Size {
    /// Reads a bare number, or a size such as `15 kB`.
    ///
    /// # Errors
    ///
    /// If the text is not a number, or its unit is not that of a size.
    pub fn parse(text: &str) -> Result<Self> {
        Measure::parse(text, "depth", |quantity| quantity.size(Spelling::Plain)).map(Self)
    }

    /// The number before any unit, as a numerator and a denominator.
    #[doc(hidden)]
    pub fn number(&self) -> (u64, u64) {
        self.0.number.fraction()
    }

    /// Whether it was given with a unit.
    pub fn has_unit(&self) -> bool {
        self.0.amount.is_some()
    }

    /// The bits as a numerator and a denominator, if it has a unit.
    pub fn bits(&self) -> Option<(u64, u64)> {
        self.0.amount.as_ref().map(|amount| amount.bits.fraction())
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.written)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Measure {
    /// For messages to quote.
    pub(crate) written: String,
    /// The number before any unit.
    pub(crate) number: Ratio,
    /// What it comes to, if it has a unit.
    pub(crate) amount: Option<Amount>,
}

impl Measure {
    fn parse(text: &str, what: &str, amount: fn(Quantity) -> Result<Amount>) -> Result<Self> {
        let quantity = Quantity::parse(text, what)?;
        let amount = (!quantity.unit.is_empty()).then(|| amount(quantity)).transpose()?;
        Ok(Self { written: text.trim().into(), number: quantity.number, amount })
    }
}
