//! The keys of a link that describe a regulator.

use std::fmt::Display;

use gtbr_core::{Regulator, limits};

use crate::list::is_grouped;
use crate::{Link, List, NumberError, whole_number};

/// One input of a scenario.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Field {
    /// N.
    Slots,
    /// r, or r₀ … r_{N−1}.
    Rate,
    /// B, or B₀ … B_{N−2}.
    Depth,
    /// w.
    TokenBits,
    /// u₀.
    Initial,
}

impl Field {
    pub(crate) const ALL: [Self; 5] =
        [Self::Slots, Self::Rate, Self::Depth, Self::TokenBits, Self::Initial];

    /// Its key in a link.
    pub fn key(self) -> &'static str {
        match self {
            Self::Slots => "n",
            Self::Rate => "r",
            Self::Depth => "b",
            Self::TokenBits => "w",
            Self::Initial => "u0",
        }
    }

    /// What a message calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Slots => "Slots N",
            Self::Rate => "Token rate r",
            Self::Depth => "Bucket depth B",
            Self::TokenBits => "Bits per token w",
            Self::Initial => "Tokens at the start u₀",
        }
    }

    /// How many values a list of r or B has with N `slots`.
    fn values_for(self, slots: u64) -> u64 {
        slots.saturating_sub(u64::from(self == Self::Depth))
    }

    fn error(self, cause: impl Display) -> ScenarioError {
        ScenarioError { field: self, cause: cause.to_string() }
    }
}

/// What is wrong with one input of a scenario.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}: {cause}", field.name())]
pub struct ScenarioError {
    field: Field,
    cause: String,
}

impl ScenarioError {
    /// The input to change.
    pub fn field(&self) -> Field {
        self.field
    }
}

/// The text of r or B.
enum PerSlot {
    Missing,
    Same(u64),
    Each(Vec<u64>),
}

impl PerSlot {
    fn listed(&self) -> Option<usize> {
        match self {
            Self::Each(values) => Some(values.len()),
            _ => None,
        }
    }

    fn expand(self, field: Field, slots: u64) -> Result<Vec<u64>, ScenarioError> {
        let count = field.values_for(slots) as usize;
        let rule = match field {
            Field::Depth => "one between each two slots",
            _ => "one for each slot",
        };
        match self {
            Self::Missing if count == 0 => Ok(Vec::new()),
            Self::Missing => Err(field.error(NumberError::Empty)),
            Self::Same(value) => Ok(vec![value; count]),
            Self::Each(values) if values.len() == count => Ok(values),
            Self::Each(values) => Err(field.error(format_args!(
                "The list has {} values, but N = {slots} needs {count}, {rule}. \
                 To give one number for all slots, write it without commas.",
                values.len()
            ))),
        }
    }
}

impl Link {
    /// The link to `regulator`, with one number for r or B where all slots agree.
    pub fn to(regulator: &Regulator) -> Self {
        let mut link = Self::default();
        link.set_regulator(regulator);
        link
    }

    /// The regulator that the link describes.
    ///
    /// # Errors
    ///
    /// If an input is missing, is not a number or a list, does not fit the others, or is past a
    /// limit. The error says which input to change.
    pub fn regulator(&self) -> Result<Regulator, ScenarioError> {
        let stated = self.number(Field::Slots)?;
        let (rate, depth) = (self.per_slot(Field::Rate)?, self.per_slot(Field::Depth)?);
        let listed = rate.listed().or(depth.listed().map(|depths| depths + 1));
        let slots = match (stated.or(listed.map(|slots| slots as u64)), &rate, &depth) {
            (Some(0), ..) => return Err(Field::Slots.error(gtbr_core::Error::NoSlots)),
            (Some(slots), ..) => slots,
            (None, PerSlot::Missing, _) | (None, _, PerSlot::Missing) => 1,
            (None, ..) => return Err(Field::Slots.error("Give it, or give r or B as a list.")),
        };
        limits::SLOTS.check(slots).map_err(|error| Field::Slots.error(error))?;
        let increments = rate.expand(Field::Rate, slots)?;
        let depths = depth.expand(Field::Depth, slots)?;

        let deepest = depths.iter().copied().max().unwrap_or(0);
        limits::TOKENS.check(deepest).map_err(|error| Field::Depth.error(error))?;
        let token_bits = self.number(Field::TokenBits)?.unwrap_or(1);
        limits::TOKEN_BITS.check(token_bits).map_err(|error| Field::TokenBits.error(error))?;
        let initial = self.number(Field::Initial)?.unwrap_or(0);

        Regulator::new(increments, depths)
            .and_then(|regulator| regulator.with_token_bits(token_bits as u32))
            .map_err(|error| Field::Rate.error(error))?
            .with_initial_tokens(initial)
            .map_err(|error| Field::Initial.error(error))
    }

    /// Replaces the scenario, and keeps the other keys.
    pub fn set_regulator(&mut self, regulator: &Regulator) {
        Field::ALL.iter().for_each(|field| self.remove(field.key()));
        let (increments, depths) = (regulator.increments(), regulator.depths());
        let is_constant = |values: &[u64]| values.iter().all(|&value| value == values[0]);
        if is_constant(increments) && is_constant(depths) {
            self.set(Field::Slots.key(), regulator.slots().to_string());
            self.set(Field::Rate.key(), increments[0].to_string());
            self.set(Field::Depth.key(), depths.first().unwrap_or(&0).to_string());
        } else {
            self.set_lists(increments, depths);
        }
        if regulator.token_bits() != 1 {
            self.set(Field::TokenBits.key(), regulator.token_bits().to_string());
        }
        if regulator.initial_tokens() != 0 {
            self.set(Field::Initial.key(), regulator.initial_tokens().to_string());
        }
    }

    /// Writes r and B as lists, from which N follows.
    pub fn set_lists(&mut self, increments: &[u64], depths: &[u64]) {
        let rate = match increments {
            [only] => format!("{only}x1"),
            _ => List(increments.to_vec()).to_string(),
        };
        self.remove(Field::Slots.key());
        self.set(Field::Rate.key(), rate);
        self.set(Field::Depth.key(), List(depths.to_vec()).to_string());
    }

    /// Whether r or B is written as a list, which makes the regulator a generalized one.
    pub fn has_lists(&self) -> bool {
        [Field::Rate, Field::Depth].into_iter().any(|field| self.is_list(field))
    }

    /// Sentences on an r or B such as `1,200`, which could be one number or a list.
    pub fn warnings(&self) -> Vec<String> {
        let warning = |field: Field| {
            let text = self.get(field.key())?.trim();
            let List(values) = text.parse().ok().filter(|_| is_grouped(text))?;
            let (name, number, count) = (field.name(), text.replace(',', ""), values.len());
            Some(if self.is_list(field) {
                format!(
                    "{name}: “{text}” was read as a list of {count} values. \
                     If you meant one number, write {number}."
                )
            } else {
                format!(
                    "{name}: “{text}” was read as the one number {number}, \
                     because a list of {count} values does not fit the number of slots."
                )
            })
        };
        [Field::Rate, Field::Depth].into_iter().filter_map(warning).collect()
    }

    /// `1,200` is a list wherever it can be one, and otherwise a number as we print it.
    fn is_list(&self, field: Field) -> bool {
        let text = self.get(field.key()).unwrap_or_default();
        let fits = |List(values)| {
            let stated = self.number(Field::Slots).ok().flatten();
            stated.is_none_or(|slots| field.values_for(slots) == values.len() as u64)
        };
        if is_grouped(text) { text.parse().is_ok_and(fits) } else { List::is_written_in(text) }
    }

    fn number(&self, field: Field) -> Result<Option<u64>, ScenarioError> {
        self.get(field.key()).map(whole_number).transpose().map_err(|error| field.error(error))
    }

    fn per_slot(&self, field: Field) -> Result<PerSlot, ScenarioError> {
        let text = self.get(field.key()).unwrap_or_default();
        if is_grouped(text) && !self.is_list(field) {
            return whole_number(text).map(PerSlot::Same).map_err(|error| field.error(error));
        }
        let List(values) = text.parse().map_err(|error| field.error(error))?;
        Ok(match values[..] {
            [] => PerSlot::Missing,
            [value] if !List::is_written_in(text) => PerSlot::Same(value),
            _ => PerSlot::Each(values),
        })
    }
}
