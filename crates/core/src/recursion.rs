//! The backward recursion over a regulator's stages.

use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use crate::overflow::Overflow;
use crate::row::Row;
use crate::{Error, Regulator, limits};

/// What the recursion needs to know of a regulator that is within the limits.
#[derive(Debug, Clone)]
pub(crate) struct Recursion {
    pub(crate) regulator: Regulator,
    pub(crate) overflow: Overflow,
    reach: Vec<u64>,
    /// rₖ + … + r_{N−1}, for k from 0 to N.
    to_come: Vec<u64>,
    widest: usize,
}

impl Recursion {
    pub(crate) fn new(regulator: &Regulator) -> Result<Self, Error> {
        let reach = regulator.reach();
        // Stage 0 has one state, however many tokens it starts with.
        let deepest = reach[1..].iter().copied().max().unwrap_or(0);
        limits::REACHABLE_TOKENS.check(deepest)?;
        limits::STATES.check(regulator.states())?;

        let mut to_come = alloc::vec![0; regulator.slots() + 1];
        for (slot, increment) in regulator.increments().iter().enumerate().rev() {
            to_come[slot] = to_come[slot + 1] + increment;
        }
        Ok(Self {
            regulator: regulator.clone(),
            overflow: Overflow::new(regulator.token_bits()),
            reach,
            to_come,
            widest: deepest as usize + 1,
        })
    }

    pub(crate) fn slots(&self) -> usize {
        self.regulator.slots()
    }

    /// The most states that one stage has.
    pub(crate) fn widest(&self) -> usize {
        self.widest
    }

    pub(crate) fn levels(&self, stage: usize) -> RangeInclusive<u64> {
        let most = self.reach[stage];
        (if stage == 0 { most } else { 0 })..=most
    }

    pub(crate) fn at_hand(&self, stage: usize) -> RangeInclusive<u64> {
        let (least, most) = self.levels(stage).into_inner();
        let increment = self.regulator.increments()[stage];
        least + increment..=most + increment
    }

    pub(crate) fn tokens_to_come(&self, stage: usize) -> u64 {
        self.to_come[stage]
    }

    /// Steps `row` from stage `stages.end` back to `stages.start`, showing each row to `visit`.
    pub(crate) fn run(
        &self,
        row: &mut Row,
        stages: Range<usize>,
        mut visit: impl FnMut(usize, &Row),
    ) {
        for stage in stages.rev() {
            row.step_back(self.at_hand(stage), self.overflow);
            visit(stage, row);
        }
    }

    /// The row of `stage`, from the end, reporting the share of the work that is done.
    pub(crate) fn row(&self, stage: usize, progress: &mut dyn FnMut(f64)) -> Row {
        let mut row = Row::last(self.widest);
        let mut meter = self.meter(stage, progress);
        self.run(&mut row, stage..self.slots(), |_, row| meter(row));
        row
    }

    /// Counts rows off the work from the end back to `stage`, and reports now and then.
    pub(crate) fn meter(&self, stage: usize, progress: &mut dyn FnMut(f64)) -> impl FnMut(&Row) {
        const STATES_PER_REPORT: u64 = 1 << 21;
        let total: u64 = self.reach[stage.max(1)..].iter().map(|most| most + 1).sum();
        let (mut done, mut reported) = (0, 0);
        move |row| {
            done += row.len() as u64;
            if done - reported >= STATES_PER_REPORT {
                reported = done;
                progress(done as f64 / total as f64);
            }
        }
    }
}
