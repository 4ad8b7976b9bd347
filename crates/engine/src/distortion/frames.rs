//! The Gaussian frames that a link holds.

use gtbr_core::Regulator;
use gtbr_core::limits::{self, Grouped};
use gtbr_distortion::Gaussian;
use gtbr_input::{Link, whole_number};
use serde::{Deserialize, Serialize};

use crate::key::{Keys, Number, Text};
use crate::{Failure, FromLink};

pub const VARIANCES: Text = Text::new("variances", "Variances of the frames", "20,800,40,10");
pub const SAMPLES: Number =
    Number::new("samples", "Samples in a frame", 2).between(1, 1_000_000_000);

/// A frame for each slot of a regulator.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Frames {
    pub regulator: Regulator,
    pub variances: Vec<f64>,
    pub samples: u64,
    /// How many variances the link lists, if that is not the number of slots.
    listed: Option<u64>,
}

impl FromLink for Frames {
    /// The list is cut short or repeated to fit the slots, so that it outlasts a change of N.
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let (regulator, listed) = (link.regulator()?, variances(link)?);
        let is_misfit = listed.len() != regulator.slots() && link.get(VARIANCES.key).is_some();
        Ok(Self {
            variances: listed.iter().copied().cycle().take(regulator.slots()).collect(),
            samples: SAMPLES.get(link)?,
            listed: is_misfit.then_some(listed.len() as u64),
            regulator,
        })
    }
}

impl Frames {
    pub(crate) fn gaussian(&self) -> Result<Gaussian, Failure> {
        Ok(Gaussian::new(&self.variances, self.samples)?)
    }

    /// The decibels by which one token lowers a frame's distortion.
    pub fn decibels_per_token(&self) -> f64 {
        20.0 * std::f64::consts::LOG10_2 * f64::from(self.regulator.token_bits())
            / self.samples as f64
    }

    pub fn warning(&self) -> Option<String> {
        let (listed, slots) = (self.listed?, self.regulator.slots() as u64);
        let fitted = if listed < slots { "repeated" } else { "cut short" };
        Some(format!(
            "The list of variances has a length of {}, so it was {fitted} to fit N = {}.",
            Grouped(listed),
            Grouped(slots)
        ))
    }
}

/// The list as it is written. In it, 4.5x3 is short for 4.5,4.5,4.5.
pub fn variances(keys: impl Keys) -> Result<Vec<f64>, String> {
    parse(&VARIANCES.get(keys)).map_err(|cause| format!("{}: {cause}", VARIANCES.label))
}

fn parse(text: &str) -> Result<Vec<f64>, String> {
    let text = text.trim_matches(|it: char| it.is_whitespace() || "()[]{},;".contains(it));
    let is_gap = |letter: char| letter.is_whitespace() || letter == ';';
    // With commas, nothing else parts the list, so that 1,5 2,5 is refused and not misread.
    let words: Vec<&str> = match text.contains(',') {
        true => text.split(',').map(str::trim).collect(),
        false => text.split(is_gap).filter(|word| !word.is_empty()).collect(),
    };
    let mut values = Vec::new();
    for word in words {
        let (value, repeats) = word.split_once(['x', 'X', '×', '*']).unwrap_or((word, "1"));
        let run = value.trim().parse().ok().zip(whole_number(repeats).ok());
        let (value, repeats) = run.ok_or_else(|| {
            format!("“{word:.24}” is not a number. Write a list such as 20,800,4.5, with decimal points.")
        })?;
        let count = values.len() as u128 + u128::from(repeats);
        limits::SLOTS.check(count).map_err(|error| error.to_string())?;
        values.resize(count as usize, value);
    }
    match values.is_empty() {
        true => Err("Give one for each frame, such as 20,800,4.5.".into()),
        false => Ok(values),
    }
}

/// Sets the variance of one frame to three digits, and writes out those of all the others.
pub fn set_variance(link: &mut Link, frame: usize, decibels: i64) {
    let (Ok(regulator), Ok(listed)) = (link.regulator(), variances(&*link)) else { return };
    let rounded = format!("{:.2e}", 10_f64.powf(decibels as f64 / 10.0)).parse().ok();
    // Frames past the last slot are kept, for when N grows again.
    let all = listed.iter().cycle().take(listed.len().max(regulator.slots())).enumerate();
    let text =
        |(index, &old): (_, &f64)| rounded.filter(|_| index == frame).unwrap_or(old).to_string();
    link.set(VARIANCES.key, all.map(text).collect::<Vec<_>>().join(","));
}
