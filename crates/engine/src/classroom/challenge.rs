//! A student's own way to share out a standard regulator's tokens and depth.

use gtbr_core::Regulator;
use gtbr_input::{Link, List};
use gtbr_search::Problem;

use crate::limits::CHALLENGE_SLOTS;
use crate::{Failure, FromLink};

/// The link's keys for the student's increments and depths. Without one, nothing is given out.
pub const ANSWER_KEYS: [&str; 2] = ["myr", "myb"];

/// An answer that keeps to the rules of its problem, which are the optimiser's.
#[derive(Debug, Clone, PartialEq)]
pub struct Challenge {
    pub problem: Problem,
    pub increments: Budget,
    pub depths: Budget,
}

/// A total that is being shared out.
#[derive(Debug, Clone, PartialEq)]
pub struct Budget {
    pub total: u64,
    /// The most that one slot may get.
    pub most: u64,
    pub shares: Vec<u64>,
}

impl FromLink for Challenge {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let problem = Problem::from_link(link)?;
        CHALLENGE_SLOTS.check(problem.slots())?;
        let (slots, [increments, depths]) = (problem.slots(), ANSWER_KEYS.map(|key| link.get(key)));
        let (tokens, depth) = (slots as u64 * problem.rate(), (slots as u64 - 1) * problem.depth());
        let most = problem.depth().max(problem.rate()).min(tokens);
        Ok(Self {
            problem,
            increments: Budget::read(increments, slots, tokens, most)
                .map_err(|cause| format!("The answer's tokens: {cause}"))?,
            depths: Budget::read(depths, slots - 1, depth, depth)
                .map_err(|cause| format!("The answer's depths: {cause}"))?,
        })
    }
}

impl Challenge {
    /// The regulator of the answer.
    ///
    /// # Errors
    /// If it is past a limit of the core.
    pub fn regulator(&self) -> Result<Regulator, gtbr_core::Error> {
        self.problem.standard().reshaped(self.increments.shares.clone(), self.depths.shares.clone())
    }
}

impl Budget {
    fn read(text: Option<&str>, count: usize, total: u64, most: u64) -> Result<Self, Failure> {
        let List(shares) = text.map_or(Ok(List(vec![0; count])), str::parse)?;
        let given = shares.iter().fold(0, |sum: u64, &share| sum.saturating_add(share));
        let cause = match shares.iter().find(|&&share| share > most) {
            _ if shares.len() != count => {
                format!("The list needs {count} values, and has {}.", shares.len())
            }
            _ if given > total => format!("They add up to {given}, but there are only {total}."),
            Some(share) => format!("One slot gets {share}, but none may get more than {most}."),
            None => return Ok(Self { total, most, shares }),
        };
        Err(cause.into())
    }

    pub fn left(&self) -> u64 {
        self.total - self.shares.iter().sum::<u64>()
    }

    /// The shares once `slot` has as much of `wanted` as the rules allow.
    pub fn giving(&self, slot: usize, wanted: u64) -> List {
        let mut shares = self.shares.clone();
        if let Some(share) = shares.get_mut(slot) {
            *share = wanted.min(self.most).min(*share + self.left());
        }
        List(shares)
    }
}
