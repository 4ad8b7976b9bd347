//! A question whose answer is a number that the product works out.

use std::fmt;
use std::str::FromStr;

use gtbr_input::Link;

use crate::calculator::Inspect;
use crate::distortion::Frames;
use crate::key::Choice;
use crate::limits::QUESTION_FRAMES;
use crate::search::RULE;
use crate::{Failure, FromLink};

#[derive(Debug, Clone, PartialEq)]
pub struct Numeric {
    pub quantity: Quantity,
    pub tolerance: Tolerance,
    /// The length whose probability is asked.
    pub length: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Utility,
    Flows,
    Covert,
    Probability,
    Gain,
    Distortion,
}

/// In the order of [`Quantity`]. Stored lessons hold these names, so they are only ever added to.
pub static QUANTITY: Choice<Quantity> = Choice {
    key: "ask",
    label: "The answer is",
    options: &[
        (Quantity::Utility, "utility", "The information utility"),
        (Quantity::Flows, "flows", "The number of flows"),
        (Quantity::Covert, "covert", "The covert bits"),
        (Quantity::Probability, "probability", "The probability of a length"),
        (Quantity::Gain, "gain", "The optimum's gain"),
        (Quantity::Distortion, "distortion", "The least distortion"),
    ],
};

/// How far from the right number an answer may be: 0.01, or 1% of it.
#[derive(Debug, Clone, PartialEq)]
pub struct Tolerance {
    /// As it was typed, so that saving a lesson never changes it.
    text: String,
    size: f64,
    is_share: bool,
}

impl FromStr for Tolerance {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().trim_start_matches('±').replace(',', ".").replace(' ', "");
        let (number, is_share) = text.strip_suffix('%').map_or((&*text, false), |it| (it, true));
        let size = number.parse().ok().filter(|size: &f64| (0.0..f64::INFINITY).contains(size));
        let size = size.ok_or_else(|| {
            format!("“{text:.30}” is not a tolerance. Write a number such as 0.01, or a share such as 1%.")
        })?;
        Ok(Self { size: if is_share { size / 100.0 } else { size }, is_share, text })
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Quantity {
    pub fn name(self) -> &'static str {
        QUANTITY.options[self as usize].1
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Utility | Self::Covert | Self::Gain => "bits",
            Self::Flows => "flows",
            Self::Probability | Self::Distortion => "",
        }
    }
}

impl Numeric {
    /// With the tolerance that a stored lesson gets if it names none.
    pub fn new(quantity: Quantity) -> Self {
        let tolerance = match quantity {
            Quantity::Utility | Quantity::Covert | Quantity::Gain => "0.01",
            Quantity::Flows => "0",
            Quantity::Probability => "0.001",
            Quantity::Distortion => "1%",
        };
        Self { quantity, tolerance: tolerance.parse().expect("it is a number"), length: 0 }
    }

    pub fn is_exact(&self) -> bool {
        self.tolerance.size == 0.0
    }

    /// What exactly is asked of the scenario in `view`, whatever the teacher's own words are.
    pub fn wording(&self, view: &Link) -> Result<String, Failure> {
        let (what, rule) = match self.quantity {
            Quantity::Utility => ("the information utility H in bits".to_owned(), ""),
            Quantity::Flows => (
                "the number of conforming flows".to_owned(),
                "Flows differ by their lengths or by their contents.",
            ),
            Quantity::Covert => (
                "the covert bits of the best sender".to_owned(),
                "They are the part of H that is carried by the packets' lengths.",
            ),
            Quantity::Probability => {
                let Inspect { stage, tokens, .. } = Inspect::from_link(view)?;
                let what = format!(
                    "the probability that the best sender picks length {} in slot {stage}, with u = {tokens} saved in the bucket",
                    self.length
                );
                (what, "Slots count from 0.")
            }
            Quantity::Gain => ("how many more bits the best regulator carries".to_owned(), RULE),
            Quantity::Distortion => {
                let Frames { variances, samples, .. } = Frames::from_link(view)?;
                QUESTION_FRAMES.check(variances.len())?;
                let variances: Vec<_> = variances.iter().map(f64::to_string).collect();
                let what = format!(
                    "the least mean distortion of frames with the variances σ² = ({}) and n = {samples}",
                    variances.join(", ")
                );
                (
                    what,
                    "One frame of n samples leaves in each slot. With length ℓ its distortion is σ² · 2^(−2wℓ/n), where w is the bits that a token pays for: 1, unless it is given.",
                )
            }
        };
        let within = if self.is_exact() {
            "exactly".to_owned()
        } else {
            format!("to within {}", self.tolerance)
        };
        Ok(format!("Find {what}, {within}. {rule}").trim_end().to_owned())
    }

    /// A student's number, which may have a decimal comma or its unit, or be a fraction.
    pub fn read(&self, typed: &str) -> Result<f64, String> {
        let text = typed.to_ascii_lowercase().replace(char::is_whitespace, "");
        let unit = self.quantity.unit();
        let bare = [unit, unit.trim_end_matches('s')].iter().find_map(|it| text.strip_suffix(it));
        let bare = bare.unwrap_or(&text);
        let plain = |text: &str| self.without_separators(text).parse::<f64>().ok();
        let number = match (bare.split_once('/'), bare.strip_suffix('%')) {
            (Some((above, below)), _) => plain(above).zip(plain(below)).map(|(a, b)| a / b),
            (_, Some(percent)) if self.quantity == Quantity::Probability => {
                plain(percent).map(|percent| percent / 100.0)
            }
            _ => plain(bare),
        };
        number.filter(|number| number.is_finite()).ok_or_else(|| {
            let example = match self.quantity {
                Quantity::Flows => "1234",
                Quantity::Probability => "0.25 or 1/4",
                _ => "12.34",
            };
            format!(
                "“{:.30}” is not a number that can be marked. Write one such as {example}.",
                typed.trim()
            )
        })
    }

    /// A count has no decimals, so there a comma or a point can only stand between thousands.
    fn without_separators(&self, text: &str) -> String {
        const SEPARATORS: [char; 4] = [',', '.', '\'', '’'];
        let is_grouped =
            text.split(SEPARATORS).skip(1).all(|group| group.len() == 3 && !group.contains('e'));
        match self.quantity {
            Quantity::Flows if is_grouped => text.replace(SEPARATORS, ""),
            _ if text.find(',').is_some_and(|comma| text[comma..].contains('.')) => {
                text.replace(',', "")
            }
            _ => text.replace(',', "."),
        }
    }

    pub fn accepts(&self, answer: f64, right: f64) -> bool {
        /// An answer that is off by just the tolerance must not fail by a double's rounding.
        const SLACK: f64 = 1.0 + 1e-9;
        let Tolerance { size, is_share, .. } = self.tolerance;
        (answer - right).abs() <= SLACK * size * if is_share { right.abs() } else { 1.0 }
    }
}
