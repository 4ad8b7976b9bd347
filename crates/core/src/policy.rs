//! The optimal policy at all stages, kept in about 2√N rows.

use alloc::{vec, vec::Vec};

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
    /// For each block, the row just after its last stage.
    checkpoints: Vec<Row>,
}

impl Policy {
    /// Runs the recursion once, reporting the share of the work that is done.
    pub fn new(regulator: &Regulator, progress: &mut dyn FnMut(f64)) -> Result<Self, Error> {
        /// A [`Stage`], two distributions and the working row, in rows.
        const WORKING_ROWS: u64 = 4;

        let recursion = Recursion::new(regulator)?;
        let slots = recursion.slots();
        let block = slots.isqrt();
        let rows = (slots.div_ceil(block) + block) as u64 + WORKING_ROWS;
        limits::POLICY_STATES.check(rows * recursion.widest() as u64)?;

        let mut row = Row::last(recursion.widest());
        let mut checkpoints = vec![row.clone()];
        let mut meter = recursion.meter(block, progress);
        recursion.run(&mut row, block..slots, |stage, row| {
            meter(row);
            if stage.is_multiple_of(block) {
                checkpoints.push(row.clone());
            }
        });
        drop(meter);
        checkpoints.reverse();
        Ok(Self { recursion, block, checkpoints })
    }

    /// The regulator whose policy this is.
    pub fn regulator(&self) -> &Regulator {
        &self.recursion.regulator
    }

    /// One stage, for the work of at most √N.
    pub fn stage(&self, index: usize) -> Result<Stage, Error> {
        self.regulator().reachable(index)?;
        let block = index / self.block;
        let mut row = self.checkpoints[block].clone();
        self.recursion.run(&mut row, index + 1..self.block_end(block), |_, _| {});
        Ok(Stage::new(&self.recursion, index, &row))
    }

    /// Every stage in order, for the work of one more recursion.
    pub fn stages(&self) -> impl Iterator<Item = Stage> {
        self.checkpoints.iter().enumerate().flat_map(move |(block, checkpoint)| {
            let first = block * self.block;
            let mut rows = vec![checkpoint.clone()];
            let later = first + 1..self.block_end(block);
            self.recursion.run(&mut checkpoint.clone(), later, |_, row| rows.push(row.clone()));
            let rows = rows.into_iter().rev();
            (first..).zip(rows).map(|(index, next)| Stage::new(&self.recursion, index, &next))
        })
    }

    /// Follows the optimal sender through every stage in order.
    pub fn walk(&self) -> impl Iterator<Item = Occupancy> {
        self.stages().scan(vec![1.0], |probabilities, stage| {
            let occupancy = Occupancy::new(stage, core::mem::take(probabilities));
            *probabilities = occupancy.next_probabilities();
            Some(occupancy)
        })
    }

    fn block_end(&self, block: usize) -> usize {
        self.recursion.slots().min((block + 1) * self.block)
    }
}
