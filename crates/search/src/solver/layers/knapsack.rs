//! The whole layers that meet the budgets with the least loss from the market's ceiling.

use core::cmp::Reverse;
use std::collections::BinaryHeap;

use gtbr_core::limits::Limit;

use super::shortlist::Item;
use crate::Stop;
use crate::solver::progress::Progress;

static CELLS: Limit = Limit::new(1_000_000, "cells in the knapsack", "Use a shallower bucket.");

/// A choice of layers.
#[derive(Debug, Default)]
pub(super) struct Pack {
    pub(super) loss: i64,
    pub(super) mending: Vec<Item>,
    pub(super) keeping: Vec<Item>,
}

pub(super) struct Knapsack<'a> {
    /// Exactly `count` of these are taken. Both lists are in order of depth.
    pub(super) mending: &'a [Item],
    pub(super) count: i64,
    /// Any number of these are taken.
    pub(super) keeping: &'a [Item],
    pub(super) spare_depth: i64,
    /// What each unit of depth loses that is left unused.
    pub(super) price: i64,
}

/// The least loss at each total depth from `least` on, and the item that was taken last for it.
struct Losses {
    least: i64,
    cells: Vec<(i64, Option<Item>)>,
}

impl Losses {
    const UNREACHED: i64 = i64::MAX;

    fn new(least: i64, most: i64) -> Self {
        Self { least, cells: vec![(Self::UNREACHED, None); (most - least + 1) as usize] }
    }

    fn reached(&self) -> impl Iterator<Item = (i64, i64)> {
        let losses = self.cells.iter().map(|&(loss, _)| loss);
        (self.least..).zip(losses).filter(|&(_, loss)| loss < Self::UNREACHED)
    }

    fn at(&self, total: i64) -> (i64, Option<Item>) {
        self.cells[(total - self.least) as usize]
    }

    fn improve(&mut self, total: i64, loss: i64, by: Option<Item>) -> bool {
        let cell = usize::try_from(total - self.least).ok().and_then(|at| self.cells.get_mut(at));
        cell.filter(|cell| loss < cell.0).map(|cell| *cell = (loss, by)).is_some()
    }
}

impl Knapsack<'_> {
    /// Whether the totals are few enough to [`solve`](Self::solve) for.
    pub(super) fn fits(&self) -> bool {
        let (least, most) = extremes(self.mending);
        let cells = self.count * self.count * (most - least) + (self.count * most).abs();
        CELLS.check(cells + self.spare_depth.abs()).is_ok()
    }

    /// The pack with the least loss, or `None` if these items cannot meet the budget.
    pub(super) fn solve(&self, progress: &mut Progress) -> Result<Option<Pack>, Stop> {
        let rounds = self.take_mending(progress)?;
        let mended = &rounds[self.count as usize];
        // Take a deeper item while short of the budget, and a shallower one while beyond it.
        // In that order, any pack's totals stay within one item of this range.
        let (shallowest, deepest) = extremes(self.keeping);
        let least = mended.least.min(self.spare_depth + shallowest.min(0));
        let most =
            (mended.least + mended.cells.len() as i64).max(self.spare_depth + deepest.max(0));
        let mut totals = Losses::new(least, most);
        let mut queue = BinaryHeap::new();
        for (total, loss) in mended.reached() {
            totals.improve(total, loss, None);
            queue.push(Reverse((loss, total)));
        }
        let mut best = (Losses::UNREACHED, None);
        while let Some(Reverse((loss, total))) = queue.pop().filter(|next| next.0.0 < best.0) {
            if loss > totals.at(total).0 {
                continue;
            }
            if total <= self.spare_depth {
                let unused = self.price.saturating_mul(self.spare_depth - total);
                best = best.min((loss.saturating_add(unused).min(i64::MAX - 1), Some(total)));
            }
            for item in self.keeping {
                let (total, loss) = (total + item.depth, loss.saturating_add(item.loss));
                if loss < best.0 && totals.improve(total, loss, Some(*item)) {
                    queue.push(Reverse((loss, total)));
                }
            }
            progress.spend(4 * self.keeping.len() + 16)?;
        }
        let (loss, Some(mut total)) = best else { return Ok(None) };
        let mut pack = Pack { loss, ..Pack::default() };
        while let (_, Some(item)) = totals.at(total) {
            pack.keeping.push(item);
            total -= item.depth;
        }
        for round in rounds.iter().rev() {
            pack.mending.extend(round.at(total).1.inspect(|item| total -= item.depth));
        }
        Ok(Some(pack))
    }

    /// The totals after 0, 1, … `count` mending layers.
    fn take_mending(&self, progress: &mut Progress) -> Result<Vec<Losses>, Stop> {
        let (least, most) = extremes(self.mending);
        let mut rounds = vec![Losses { least: 0, cells: vec![(0, None)] }];
        for taken in 1..=self.count {
            let mut round = Losses::new(taken * least, taken * most);
            for (total, loss) in rounds[rounds.len() - 1].reached() {
                for item in self.mending {
                    round.improve(total + item.depth, loss.saturating_add(item.loss), Some(*item));
                }
                progress.spend(4 * self.mending.len())?;
            }
            rounds.push(round);
        }
        Ok(rounds)
    }
}

fn extremes(items: &[Item]) -> (i64, i64) {
    let depth = |item: Option<&Item>| item.map_or(0, |item| item.depth);
    (depth(items.first()), depth(items.last()))
}
