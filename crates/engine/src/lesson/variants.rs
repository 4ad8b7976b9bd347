//! A homework's ranges for N, r and B, and the variant of them that a name picks.

use std::fmt;
use std::str::FromStr;

use gtbr_core::limits::TooLarge;
use gtbr_input::{Field, Link, whole_number};

use super::{CHECKSUM, Lesson, LessonStep};
use crate::classroom::ANSWER_KEYS;
use crate::limits::VARIANTS;
use crate::scenario::fill_in_example;

/// An input that a homework can vary.
pub struct Varied {
    pub field: Field,
    /// In a lesson's file and in the table of marks.
    pub name: &'static str,
    /// In a sentence. Between braces, it stands for the value.
    pub symbol: &'static str,
}

pub const VARIED: [Varied; 3] = [
    Varied { field: Field::Slots, name: "slots", symbol: "N" },
    Varied { field: Field::Rate, name: "rate", symbol: "r" },
    Varied { field: Field::Depth, name: "depth", symbol: "B" },
];

/// Whole numbers from one to another, with both ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    least: u64,
    most: u64,
}

/// For each of [`VARIED`]. Without a span, each step keeps its own value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Ranges(pub [Option<Span>; 3]);

/// One value from each of a homework's ranges.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Variant(pub [Option<u64>; 3]);

impl Span {
    fn count(self) -> u64 {
        (self.most - self.least).saturating_add(1)
    }
}

impl FromStr for Span {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let ends = ["..", "to", "-", "–"].into_iter().find_map(|between| text.split_once(between));
        let (least, most) = ends.unwrap_or((text, text));
        match (whole_number(least), whole_number(most)) {
            (Ok(least), Ok(most)) if least <= most => Ok(Self { least, most }),
            _ => Err(format!(
                "“{text:.30}” is not a range. Write two whole numbers, the smaller first, as in 3..5."
            )),
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.least, self.most)
    }
}

impl Ranges {
    /// How many variants there are.
    pub fn count(self) -> u64 {
        self.0.into_iter().flatten().map(Span::count).fold(1, u64::saturating_mul)
    }

    pub(super) fn check(self) -> Result<(), TooLarge> {
        VARIANTS.check(self.count())
    }

    /// Variants count from 0, with N changing fastest and B slowest.
    pub fn variant(self, mut index: u64) -> Variant {
        Variant(self.0.map(|span| {
            let span = span?;
            let value = span.least + index % span.count();
            index /= span.count();
            Some(value)
        }))
    }

    /// The index of the variant for `name`. Marks depend on it, so it never changes.
    pub fn index_for(self, name: &str) -> u64 {
        u64::from(CHECKSUM.checksum(plain_name(name).as_bytes())) % self.count()
    }
}

/// What is the same in every way of typing `name`: its letters in lower case, without spaces.
pub fn plain_name(name: &str) -> String {
    // Marks that nobody sees, and the dot that İ keeps in lower case.
    let is_unseen = |letter| matches!(letter, '\u{ad}' | '\u{307}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}');
    // By way of the capitals, ß meets ss and ς meets σ.
    let capitals = name.chars().flat_map(char::to_lowercase).flat_map(char::to_uppercase);
    let letters = capitals.flat_map(char::to_lowercase);
    letters.filter(|&it| !(it.is_whitespace() || it.is_control() || is_unseen(it))).collect()
}

impl Variant {
    fn values(self) -> impl Iterator<Item = (&'static Varied, u64)> {
        VARIED.iter().zip(self.0).filter_map(|(varied, value)| Some((varied, value?)))
    }

    fn set_in(self, link: &mut Link) {
        self.values().for_each(|(varied, value)| link.set(varied.field.key(), value.to_string()));
    }
}

/// As in “N = 4, B = 6”, or nothing for a homework without ranges.
impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self.values().map(|(varied, value)| format!("{} = {value}", varied.symbol));
        f.write_str(&values.collect::<Vec<_>>().join(", "))
    }
}

impl Lesson {
    pub fn ranges(&self) -> Ranges {
        self.homework.unwrap_or_default()
    }

    /// The homework as the students with variant `index` get it. Another lesson stays as it is.
    pub fn for_variant(&self, index: u64) -> Self {
        let mut lesson = self.clone();
        if let Some(ranges) = self.homework {
            lesson.steps.iter_mut().for_each(|step| step.take_on(ranges.variant(index)));
        }
        lesson
    }
}

impl LessonStep {
    /// Lists fix N, so a regulator that has them is the same for everyone.
    pub fn can_vary(&self) -> bool {
        self.view.as_ref().is_some_and(|view| !view.has_lists())
    }

    fn take_on(&mut self, variant: Variant) {
        let varies = self.can_vary() && !self.is_fixed;
        let mut values = Link::default();
        variant.set_in(&mut values);
        if let Some(view) = &mut self.view {
            fill_in_example(view);
            if varies {
                variant.set_in(view);
                // A challenge's first shares were for the step's own totals.
                ANSWER_KEYS.iter().for_each(|key| view.remove(key));
            }
            values = view.clone();
            view.regulator()
                .inspect(|it| values.set(Field::Slots.key(), it.slots().to_string()))
                .ok();
        }
        let texts = [
            &mut self.title,
            &mut self.label,
            &mut self.text,
            &mut self.question,
            &mut self.answer,
        ];
        for text in texts.into_iter().chain(&mut self.choices) {
            for Varied { field, symbol, .. } in VARIED {
                if let Some(value) = values.get(field.key()) {
                    // A long list in every one of many braces would be past any limit.
                    *text = text.replace(&format!("{{{symbol}}}"), &format!("{value:.100}"));
                }
            }
        }
    }
}
