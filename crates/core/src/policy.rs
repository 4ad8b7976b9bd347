//! The optimal policy at all stages, kept in about √N rows.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use crate::recursion::Recursion;
use crate::row::Row;
use crate::{Error, Occupancy, Regulator, Stage, limits};

/// The optimal policy of a regulator, with quick access to any of its stages.
///
/// ```
/// use gtbr_core::{Policy, Regulator};
///
/// let policy = Policy::new(&Regulator::standard(4, 3, 6)?, &mut |_| {})?;
/// let bits = policy.stage(0)?.state(0)?.utility().bits;
/// assert_eq!(format!("{bits:.4}"), "20.0355");
/// # Ok::<(), gtbr_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Policy {
    recursion: Recursion,
    /// The stages are cut into blocks of this many.
    block: usize,
    checkpoints: Vec<Checkpoint>,
}

/// Some stages, with the row just after the last, from which they can all be computed again.
#[derive(Debug, Clone)]
struct Checkpoint {
    stages: Range<usize>,
    next: Row,
}

impl Checkpoint {
    /// Cuts the stages into runs of `length`, in order, and shows `visit` each row on the way.
    fn split(self, recursion: &Recursion, length: usize, visit: &mut dyn FnMut(&Row)) -> Vec<Self> {
        let Self { stages, mut next } = self;
        let mut parts = Vec::new();
        for start in stages.clone().step_by(length).rev() {
            let end = stages.end.min(start + length);
            parts.push(Self { stages: start..end, next: next.clone() });
            if start > stages.start {
                recursion.run(&mut next, start..end, |_, row| visit(row));
            }
        }
        parts.reverse();
        parts
    }
}

impl Policy {
    /// Runs the recursion once, reporting the share of the work that is done.
    ///
    /// # Errors
    ///
    /// At once, if the regulator is past one of the [`limits`].
    pub fn new(regulator: &Regulator, progress: &mut dyn FnMut(f64)) -> Result<Self, Error> {
        let (recursion, block) = Self::plan(regulator)?;
        let slots = recursion.slots();
        let whole = Checkpoint { stages: 0..slots, next: Row::last(recursion.widest()) };
        let checkpoints = whole.split(&recursion, block, &mut recursion.meter(block, progress));
        Ok(Self { recursion, block, checkpoints })
    }

    /// Whether [`Policy::new`] accepts `regulator`. This is cheap.
    pub fn fits(regulator: &Regulator) -> bool {
        Self::plan(regulator).is_ok()
    }

    /// The recursion and the length of a block, if the rows to keep are within the limit.
    fn plan(regulator: &Regulator) -> Result<(Recursion, usize), Error> {
        /// A [`Stage`], two distributions and the working row, in rows.
        const WORKING_ROWS: u64 = 4;

        let recursion = Recursion::new(regulator)?;
        let slots = recursion.slots();
        let block = slots.isqrt();
        let rows = (slots.div_ceil(block) + 2 * block.isqrt() + 2) as u64 + WORKING_ROWS;
        limits::POLICY_STATES.check(rows * recursion.widest() as u64)?;
        Ok((recursion, block))
    }

    /// The regulator whose policy this is.
    pub fn regulator(&self) -> &Regulator {
        &self.recursion.regulator
    }

    /// One stage, for the work of at most √N.
    ///
    /// # Errors
    ///
    /// If `index` is past the last slot.
    pub fn stage(&self, index: usize) -> Result<Stage, Error> {
        self.regulator().reachable(index)?;
        let Checkpoint { stages, next: mut row } = self.checkpoints[index / self.block].clone();
        self.recursion.run(&mut row, index + 1..stages.end, |_, _| {});
        Ok(Stage::new(&self.recursion, index, &row))
    }

    /// Every stage in order, for the work of two more recursions.
    pub fn stages(&self) -> impl Iterator<Item = Stage> {
        let split =
            |length| move |part: Checkpoint| part.split(&self.recursion, length, &mut |_| {});
        // In two steps, so that a whole block of rows is never held at once.
        let singles =
            self.checkpoints.iter().cloned().flat_map(split(self.block.isqrt())).flat_map(split(1));
        singles.map(|single| Stage::new(&self.recursion, single.stages.start, &single.next))
    }

    /// Follows the optimal sender through every stage in order.
    pub fn walk(&self) -> impl Iterator<Item = Occupancy> {
        self.stages().scan(vec![1.0], |probabilities, stage| {
            let occupancy = Occupancy::new(stage, core::mem::take(probabilities));
            *probabilities = occupancy.next_probabilities();
            Some(occupancy)
        })
    }
}
