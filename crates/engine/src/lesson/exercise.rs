//! What a homework's step takes an answer to.

use gtbr_input::{Link, List};

use super::{Lesson, LessonStep, Numeric};
use crate::classroom::ANSWER_KEYS;
use crate::scenario::fill_in_example;
use crate::{VIEW, View};

#[derive(Debug, Clone, PartialEq)]
pub enum Exercise {
    /// It is answered with the number of a choice, from 1. A poll has no `right` index.
    Choice { right: Option<usize> },
    /// It is answered with a number as it was typed.
    Number(Numeric, Link),
    /// It is answered with the increments and the depths, as in `6,3,3,0/6,6,6`.
    Challenge(Link),
}

impl LessonStep {
    pub fn exercise(&self) -> Option<Exercise> {
        let mut view = self.view.clone();
        view.iter_mut().for_each(fill_in_example);
        match (&self.numeric, view) {
            (Some(numeric), Some(view)) => Some(Exercise::Number(numeric.clone(), view)),
            _ if !self.choices.is_empty() => Some(Exercise::Choice { right: self.right }),
            (_, Some(view)) if VIEW.get(&view) == Ok(View::Challenge) && self.exhibit.is_none() => {
                Some(Exercise::Challenge(view))
            }
            _ => None,
        }
    }
}

impl Lesson {
    /// Each with the number of its step, from 1.
    pub fn exercises(&self) -> impl Iterator<Item = (u64, &LessonStep, Exercise)> {
        (1..).zip(&self.steps).filter_map(|(number, step)| Some((number, step, step.exercise()?)))
    }
}

impl Exercise {
    /// The answer in the `link` of a challenge, which is empty until something is shared out.
    pub fn shares_in(link: &Link) -> String {
        let list = |key| link.get(key)?.parse().ok().map(|List(values)| values);
        match ANSWER_KEYS.map(list) {
            [None, None] => String::new(),
            [increments, depths] => {
                written_shares([&increments.unwrap_or_default(), &depths.unwrap_or_default()])
            }
        }
    }

    /// The `challenge` with such an `answer` in it.
    pub(super) fn with_shares(challenge: &Link, answer: &str) -> Link {
        let mut link = challenge.clone();
        let (increments, depths) = answer.split_once('/').unwrap_or((answer, ""));
        for (key, list) in ANSWER_KEYS.into_iter().zip([increments, depths]) {
            if list.is_empty() { link.remove(key) } else { link.set(key, list) }
        }
        link
    }
}

pub(super) fn written_shares(lists: [&[u64]; 2]) -> String {
    lists.map(|list| list.iter().map(u64::to_string).collect::<Vec<_>>().join(",")).join("/")
}
