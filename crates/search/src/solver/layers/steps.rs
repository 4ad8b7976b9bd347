//! An upper bound on each step of a layer, in whole units so that their sums are exact.

use std::rc::Rc;

use gtbr_core::limits::Limit;

use super::base::{Base, Junction};
use super::contexts::{Contexts, EMPTY};
use super::layer::Lift;
use super::region::Region;
use crate::Stop;
use crate::solver::progress::Progress;
use crate::solver::space::Slot;

/// The bits in one unit of gain, 2⁻⁴⁰.
pub(super) const UNIT: f64 = f64::from_bits((1023 - 40) << 52);
/// The most that a step may gain, or a unit of depth may cost: 32 bits.
pub(super) const MOST_STEP: i64 = 32 << 40;
/// The gain of a step that breaks a constraint. No sum of real steps comes near half of it.
pub(super) const FORBIDDEN: i64 = -1 << 61;

static CONTEXTS: Limit = Limit::new(6_000, "contexts for layers", "Use a shallower bucket.");
pub(super) static BYTES: Limit =
    Limit::new(120_000_000, "bytes of memory for the steps of layers", "Use fewer slots.");

/// The gain of each lift, in each context, at each junction.
pub(super) struct Steps<'a> {
    pub(super) base: Base<'a>,
    pub(super) contexts: Contexts,
    /// It must hold the base.
    pub(super) region: Region,
    /// Junctions that are alike share their gains.
    pub(super) gains: Vec<Rc<Vec<[i64; 4]>>>,
    /// The memory that all this takes.
    pub(super) bytes: u64,
}

impl<'a> Steps<'a> {
    pub(super) fn new(base: Base<'a>, progress: &mut Progress) -> Result<Self, Stop> {
        let (contexts, region) = (Contexts::new(), Region::default());
        let gains = vec![Rc::default(); base.slots.len()];
        let mut steps = Self { base, contexts, region, gains, bytes: 0 };
        steps.weigh_new_contexts(progress)?;
        Ok(steps)
    }

    /// Starts over from another base, or in another region, with the same contexts.
    pub(super) fn rebase(&mut self, slots: Vec<Slot>, progress: &mut Progress) -> Result<(), Stop> {
        self.gains.fill(Rc::default());
        self.base.load(slots, progress)?;
        self.weigh_new_contexts(progress)
    }

    /// Adds `runs` to the contexts, and says whether any is new.
    pub(super) fn learn(
        &mut self,
        runs: &[Vec<Lift>],
        progress: &mut Progress,
    ) -> Result<bool, Stop> {
        let learnt = self.contexts.learn(runs);
        if learnt {
            CONTEXTS.check(self.contexts.all().len()).map_err(|_| Stop::Stalled)?;
            self.weigh_new_contexts(progress)?;
        }
        Ok(learnt)
    }

    fn weigh_new_contexts(&mut self, progress: &mut Progress) -> Result<(), Stop> {
        let (all, known) = (self.contexts.all(), self.gains[0].len());
        let needed = self.contexts.with_ancestors(known);
        let lengths = self.base.onward.iter().map(|row| row.len() as u64);
        let widest = lengths.clone().max().unwrap_or(0);
        self.bytes = 16 * lengths.sum::<u64>() + 32 * widest * needed.len() as u64;
        let shared: Vec<_> =
            self.gains.windows(2).map(|two| Rc::ptr_eq(&two[0], &two[1])).collect();
        let (mut rows, mut later_rows) = (vec![Vec::new(); all.len()], vec![Vec::new(); all.len()]);
        let mut settled = false;
        for at in (0..self.gains.len()).rev() {
            settled = self.repeats(at) && self.repeats(at + 1) && (settled || rows == later_rows);
            if settled && shared[at] {
                self.gains[at] = Rc::clone(&self.gains[at + 1]);
                continue;
            }
            self.bytes += 32 * all.len() as u64;
            BYTES.check(self.bytes).map_err(|_| Stop::MemoryLimit)?;
            core::mem::swap(&mut rows, &mut later_rows);
            let junction = self.base.junction(at);
            let mut gains = Rc::unwrap_or_clone(core::mem::take(&mut self.gains[at]));
            gains.reserve_exact(all.len() - known);
            for &index in &needed {
                let (context, row) = (&all[index], &mut rows[index]);
                match index {
                    EMPTY => self.base.onward[at][..].clone_into(row),
                    _ => self.base.step_back(at, context.lift, &later_rows[context.parent], row)?,
                }
                if index >= known {
                    gains.push(self.weigh(at, &junction, context.lift, index == EMPTY, row)?);
                }
                progress.spend(6 * row.len() + 60)?;
            }
            self.gains[at] = Rc::new(gains);
        }
        Ok(())
    }

    /// Whether a junction would have the steps of the next, given the same rows.
    fn repeats(&self, at: usize) -> bool {
        self.base.repeats(at)
            && self.is_central(at) == self.is_central(at + 1)
            && self.region.leaves_free(at - 1..at + 2)
    }

    fn is_central(&self, at: usize) -> bool {
        (2 * at).abs_diff(self.base.slots.len()) < self.base.slots.len() / 8
    }

    /// The gain of each lift before a `later` one, rounded up past all that rounding may hide.
    pub(super) fn weigh(
        &self,
        at: usize,
        junction: &Junction,
        later: Lift,
        all_raised: bool,
        onward: &[f64],
    ) -> Result<[i64; 4], Stop> {
        // A little extra draws to the centre those changes that are as good anywhere.
        let allowance = self.base.rounding + if self.is_central(at) { 8.0 * UNIT } else { 0.0 };
        let (gain, mut gains) = (junction.gains(later, onward), [FORBIDDEN; 4]);
        for lift in Lift::ALL {
            gains[lift as usize] = match lift {
                _ if !self.region.allows_step(&self.base, at, lift, later) => FORBIDDEN,
                Lift::Neither if later.arrived() == 0 => 0,
                Lift::Both if all_raised => 0,
                _ => match ((gain(lift) + allowance) / UNIT).ceil() {
                    units if units <= MOST_STEP as f64 => (units as i64).max(-MOST_STEP),
                    _ => return Err(Stop::Stalled),
                },
            };
        }
        Ok(gains)
    }
}
