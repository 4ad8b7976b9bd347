//! For each depth the best layer, unless it falls too far short of the best of all.

use gtbr_core::limits::Limit;

use super::completions::{Completions, Ends};
use super::contexts::EMPTY;
use super::layer::{Lift, UnitLayer};
use super::market::Demand;
use super::steps::Steps;
use crate::Stop;
use crate::solver::progress::Progress;

static LABELS: Limit = Limit::new(50_000, "partial layers at one slot", "Use fewer slots.");
static PLACES: Limit = Limit::new(2_000_000, "contexts times depths", "Use fewer slots.");
static TURNS: Limit = Limit::new(200_000, "turns in the partial layers", "Use fewer slots.");

/// The best layer of one depth.
#[derive(Debug, Clone, Copy)]
pub(super) struct Item {
    pub(super) depth: i64,
    /// How far its profit is below the top.
    pub(super) loss: i64,
    /// Its turn nearest the origin.
    pub(super) turn: u32,
}

/// Sorts by depth, and within one depth the least loss first.
pub(super) fn sort(items: &mut [Item]) {
    items.sort_unstable_by_key(|item| (item.depth, item.loss));
}

/// A layer has `lift` at `at`, and before that as far as its next turn.
#[derive(Clone, Copy)]
struct Turn {
    at: u32,
    lift: Lift,
    /// The turn that it came from, or itself for the last slot.
    later: u32,
}

/// The best way found to come to a context with some depth.
#[derive(Clone, Copy)]
struct Label {
    context: usize,
    depth: i64,
    profit: i64,
    lift: Lift,
    turn: u32,
}

/// Layers share their turns as far as they agree, as whole layers would not fit in memory.
#[derive(Default)]
pub(super) struct Shortlist {
    /// In order of depth.
    pub(super) items: Vec<Item>,
    turns: Vec<Turn>,
}

impl Shortlist {
    /// The layers of a kind that lose at most `slack`, or `None` if they are too many to follow.
    pub(super) fn new(
        steps: &Steps,
        completions: &Completions,
        demand: &Demand,
        slack: i64,
        progress: &mut Progress,
    ) -> Result<Option<Self>, Stop> {
        let (mut list, top) = (Self::default(), demand.top(completions.price));
        for &ends in &demand.ends {
            let Some(labels) = list.follow(steps, completions, ends, top - slack, progress)? else {
                return Ok(None);
            };
            let item = |Label { depth, profit, turn, .. }| Item { depth, loss: top - profit, turn };
            list.items.extend(labels.into_iter().map(item));
        }
        sort(&mut list.items);
        list.items.dedup_by_key(|item| item.depth);
        Ok(Some(list))
    }

    /// Follows every layer with these ends for as long as its profit can still reach `floor`.
    fn follow(
        &mut self,
        steps: &Steps,
        completions: &Completions,
        (origin, last): Ends,
        floor: i64,
        progress: &mut Progress,
    ) -> Result<Option<Vec<Label>>, Stop> {
        let turn = self.turns.len() as u32;
        self.turns.push(Turn { at: steps.gains.len() as u32, lift: last, later: turn });
        let (context, contexts) = (steps.contexts.after(EMPTY, last), steps.contexts.all().len());
        let mut labels = vec![Label { context, depth: 0, profit: 0, lift: last, turn }];
        // Where in `next` the label for each depth and context is.
        let (mut next, mut places) = (Vec::<Label>::new(), Vec::new());
        let mut living_turns = self.turns.len();
        for at in (0..steps.gains.len()).rev() {
            let depths = labels.iter().map(|label| label.depth);
            let least = depths.clone().min().unwrap_or(0) - 1;
            let size = (depths.max().unwrap_or(0) + 2 - least) as usize * contexts;
            if self.turns.len() > 4 * living_turns {
                self.drop_dead_turns(&mut labels);
                living_turns = self.turns.len();
            }
            let fits = LABELS.check(labels.len()).and(PLACES.check(size));
            if fits.and(TURNS.check(living_turns)).is_err() {
                return Ok(None);
            }
            places.resize(size.max(places.len()), u32::MAX);
            let place = |label: &Label| (label.depth - least) as usize * contexts + label.context;
            for from in &labels {
                for lift in Lift::ALL {
                    let (step, rest) = completions.step(steps, (at, from.context), lift, origin);
                    let (depth, profit) = (from.depth + lift.depth(), from.profit + step);
                    if profit + rest < floor {
                        continue;
                    }
                    let context = steps.contexts.after(from.context, lift);
                    let label = Label { context, depth, profit, lift, turn: from.turn };
                    match next.get_mut(places[place(&label)] as usize) {
                        Some(rival) if rival.profit >= profit => {}
                        Some(rival) => *rival = label,
                        None => {
                            places[place(&label)] = next.len() as u32;
                            next.push(label);
                        }
                    }
                }
            }
            for label in &mut next {
                places[place(label)] = u32::MAX;
                if label.lift != self.turns[label.turn as usize].lift {
                    self.turns.push(Turn { at: at as u32, lift: label.lift, later: label.turn });
                    label.turn = self.turns.len() as u32 - 1;
                }
            }
            progress.spend(32 * labels.len() + 16)?;
            core::mem::swap(&mut labels, &mut next);
            next.clear();
        }
        Ok(Some(labels))
    }

    /// Keeps only the turns that an item or one of the `labels` comes from.
    fn drop_dead_turns(&mut self, labels: &mut [Label]) {
        let ends = self.items.iter_mut().map(|item| &mut item.turn);
        let ends: Vec<_> = ends.chain(labels.iter_mut().map(|label| &mut label.turn)).collect();
        let mut alive = vec![false; self.turns.len()];
        ends.iter().for_each(|turn| alive[**turn as usize] = true);
        for (index, turn) in self.turns.iter().enumerate().rev() {
            alive[turn.later as usize] |= alive[index];
        }
        let (mut moved, mut kept) = (vec![0; self.turns.len()], Vec::new());
        for (index, &turn) in self.turns.iter().enumerate().filter(|&(index, _)| alive[index]) {
            moved[index] = kept.len() as u32;
            kept.push(Turn { later: moved[turn.later as usize], ..turn });
        }
        ends.into_iter().for_each(|turn| *turn = moved[*turn as usize]);
        self.turns = kept;
    }

    pub(super) fn layer(&self, item: &Item) -> UnitLayer {
        let (mut lifts, mut turn) = (Vec::new(), item.turn);
        loop {
            let Turn { at, lift, later } = self.turns[turn as usize];
            lifts.resize(at as usize + 1, lift);
            if later == turn {
                return UnitLayer(lifts);
            }
            turn = later;
        }
    }
}
