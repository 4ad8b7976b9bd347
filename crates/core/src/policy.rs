//! The optimal policy at all stages, kept in about √N rows.

use alloc::vec::Vec;

use crate::arrivals::Arrivals;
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
    /// The stage just after each block.
    checkpoints: Vec<Checkpoint>,
}

/// The row of one stage, from which all earlier ones can be computed again.
#[derive(Debug, Clone)]
struct Checkpoint {
    stage: usize,
    row: Row,
}

impl Checkpoint {
    /// The checkpoints of `stages`, which rise to this one at most. `visit` sees each row on the way.
    fn back_to(
        mut self,
        stages: &[usize],
        recursion: &Recursion,
        visit: &mut dyn FnMut(&Row),
    ) -> Vec<Self> {
        let step_back = |&stage: &usize| {
            recursion.run(&mut self.row, stage..self.stage, |_, row| visit(row));
            self.stage = stage;
            self.clone()
        };
        let mut checkpoints: Vec<_> = stages.iter().rev().map(step_back).collect();
        checkpoints.reverse();
        checkpoints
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
        let ends: Vec<_> =
            (0..slots).step_by(block).map(|start| slots.min(start + block)).collect();
        let last = Checkpoint { stage: slots, row: Row::last(recursion.widest()) };
        let checkpoints = last.back_to(&ends, &recursion, &mut recursion.meter(block, progress));
        Ok(Self { recursion, block, checkpoints })
    }

    /// Whether [`Policy::new`] accepts `regulator`. This is cheap.
    pub fn fits(regulator: &Regulator) -> bool {
        Self::plan(regulator).is_ok()
    }

    /// The recursion and the length of a block, if the rows to keep are within the limit.
    fn plan(regulator: &Regulator) -> Result<(Recursion, usize), Error> {
        /// A [`Stage`], its distribution and the working rows, in rows.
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
        Ok(self.known_stage(index))
    }

    fn known_stage(&self, index: usize) -> Stage {
        let Checkpoint { stage, mut row } = self.checkpoints[index / self.block].clone();
        self.recursion.run(&mut row, index + 1..stage, |_, _| {});
        Stage::new(&self.recursion, index, &row)
    }

    /// Every stage in order, for the work of two more recursions.
    pub fn stages(&self) -> impl Iterator<Item = Stage> {
        self.stages_where(|_| true)
    }

    fn stages_where(&self, is_wanted: impl Fn(usize) -> bool) -> impl Iterator<Item = Stage> {
        let Self { recursion, block, checkpoints } = self;
        // In two steps, so that a whole block of rows is never held at once.
        let groups = checkpoints.iter().zip((0..).step_by(*block)).flat_map(move |(end, start)| {
            let wanted = (start..end.stage).filter(|&stage| is_wanted(stage));
            let nexts: Vec<_> = wanted.map(|stage| stage + 1).collect();
            let groups: Vec<_> = nexts.chunks(block.isqrt()).map(<[_]>::to_vec).collect();
            let ends: Vec<_> = groups.iter().filter_map(|group| group.last().copied()).collect();
            end.clone().back_to(&ends, recursion, &mut |_| {}).into_iter().zip(groups)
        });
        let nexts = groups.flat_map(|(end, group)| end.back_to(&group, recursion, &mut |_| {}));
        nexts.map(|next| Stage::new(recursion, next.stage - 1, &next.row))
    }

    /// Follows the optimal sender through every stage in order.
    pub fn walk(&self) -> impl Iterator<Item = Occupancy> {
        self.walk_where(|_| true)
    }

    /// Like [`Policy::walk`], but stops only at the stages that are wanted. Passing a stage costs
    /// a fraction of stopping at it.
    pub fn walk_where(&self, is_wanted: impl Fn(usize) -> bool) -> impl Iterator<Item = Occupancy> {
        let all_flows = self.known_stage(0).weight(*self.recursion.at_hand(0).end());
        let mut arrivals = Arrivals::first(&self.recursion);
        self.stages_where(is_wanted).map(move |stage| {
            let arriving = arrivals.at(stage.index(), &self.recursion);
            Occupancy::new(stage, arriving, all_flows)
        })
    }
}
