//! The regulator that layers are added to, and the gain of raising one slot of it.
//!
//! *Junction* i lies just before slot i. There the lift of slot i − 1 is chosen, or that of the
//! origin for i = 0, with the lifts of the later slots known.

use std::rc::Rc;

use super::layer::Lift;
use crate::Stop;
use crate::solver::dot;
use crate::solver::progress::Progress;
use crate::solver::space::{Slot, Space};

/// Rows peak at 1 and stay above this, so that no product of two entries underflows.
const FLOOR: f64 = f64::from_bits((1023 - 400) << 52);
/// A row this close to its neighbour is replaced by it, so that a flat middle repeats exactly.
const SETTLED: f64 = 4.0 * f64::EPSILON;
/// The roundings of one slot, apart from one for each token of its increment and depth.
const ROUNDINGS_PER_SLOT: i64 = 32;
/// A step is the logarithm of a ratio of at most this many sums.
const SUMS_PER_STEP: f64 = 6.0;

/// A regulator that need not meet the budgets, with its rows at each junction.
pub(super) struct Base<'a> {
    pub(super) space: &'a Space,
    pub(super) slots: Vec<Slot>,
    /// The ways to come to each level, the emptiest first.
    so_far: Vec<Rc<[f64]>>,
    /// The ways to go on, with every later slot raised. See [`Base::step_back`].
    pub(super) onward: Vec<Rc<[f64]>>,
    /// The most bits by which rounding can change a step, or the score.
    pub(super) rounding: f64,
}

impl<'a> Base<'a> {
    /// Fails as [`Stop::Stalled`] if a row spans too much for doubles.
    pub(super) fn new(
        space: &'a Space,
        slots: Vec<Slot>,
        progress: &mut Progress,
    ) -> Result<Self, Stop> {
        let mut base = Self { space, slots: vec![], so_far: vec![], onward: vec![], rounding: 0.0 };
        base.load(slots, progress)?;
        Ok(base)
    }

    /// Becomes another regulator, and fails as [`new`](Self::new) does.
    pub(super) fn load(&mut self, slots: Vec<Slot>, progress: &mut Progress) -> Result<(), Stop> {
        (self.slots, self.so_far, self.onward) = (slots, vec![Rc::from([1.0])], Vec::new());
        let in_slot = |slot: &Slot| slot.increment + slot.depth + ROUNDINGS_PER_SLOT;
        let roundings = self.slots.iter().map(in_slot).sum::<i64>() + self.deepest();
        // One rounding is at most ε/2 of a sum, which is under 0.73ε bits.
        self.rounding = SUMS_PER_STEP * 0.75 * f64::EPSILON * roundings as f64;
        let mut row = Vec::new();
        for slot in 0..self.slots.len() - 1 {
            self.step_forward(slot, Lift::Neither, &mut row);
            normalise(&mut row)?;
            push_settled(&mut self.so_far, &row);
            progress.spend(4 * row.len() + 16)?;
        }
        for slot in (0..self.slots.len()).rev() {
            let later = self.onward.last().map_or(&[][..], |row| row);
            self.step_back(slot, Lift::Both, later, &mut row)?;
            push_settled(&mut self.onward, &row);
            progress.spend(4 * row.len() + 16)?;
        }
        self.onward.reverse();
        Ok(())
    }

    fn deepest(&self) -> i64 {
        self.slots.iter().map(|slot| slot.depth).max().unwrap_or(0)
    }

    /// The most layers between this regulator and one that meets the constraints: the spread of
    /// its running totals, plus that of the other's.
    pub(super) fn most_layers(&self) -> i64 {
        let own_tokens: i64 = self.slots.iter().map(|slot| slot.increment).sum();
        (own_tokens + self.deepest()) + (self.space.tokens + self.space.initial)
    }

    /// Whether a junction has all the slots and rows around it in common with the next.
    pub(super) fn repeats(&self, junction: usize) -> bool {
        junction >= 2
            && junction + 2 < self.slots.len()
            && self.slots[junction - 2..junction + 2].is_sorted_by(|one, next| one == next)
            && Rc::ptr_eq(&self.so_far[junction - 1], &self.so_far[junction])
            && Rc::ptr_eq(&self.onward[junction], &self.onward[junction + 1])
    }

    /// The tokens that a slot brings, with those at the start.
    fn arrival(&self, slot: usize) -> i64 {
        let initial = if slot == 0 { self.space.problem.initial_tokens() as i64 } else { 0 };
        self.slots[slot].increment + initial
    }

    /// The ways to come to each level after `slot`, with it lifted and no slot before it.
    fn step_forward(&self, slot: usize, lift: Lift, row: &mut Vec<f64>) {
        let (before, arrival) = (&self.so_far[slot], self.arrival(slot) + lift.arrived());
        let depth = self.slots[slot].depth + lift.depth();
        row.clear();
        row.resize((depth + 1) as usize, 0.0);
        let Some((full, below)) = row.split_last_mut() else { return };
        let filling = (depth - arrival).clamp(0, before.len() as i64) as usize;
        let mut series = self.space.series((filling as i64 + arrival - depth + 1).max(0));
        let mut sum = 0.0;
        for ways in &before[filling..] {
            *full += ways * series;
            sum += ways;
            series = 1.0 + self.space.decay * series;
        }
        for (level, entry) in below.iter_mut().enumerate().rev() {
            sum += usize::try_from(level as i64 - arrival)
                .map_or(0.0, |least| before.get(least).copied().unwrap_or(0.0));
            *entry = sum;
        }
    }

    /// The ways to go on through `slot` with its `lift`, from the row of the `later` slots.
    ///
    /// Entry v is for v − 1 tokens in the bucket, which leaves room for any lift before it.
    pub(super) fn step_back(
        &self,
        slot: usize,
        lift: Lift,
        later: &[f64],
        row: &mut Vec<f64>,
    ) -> Result<(), Stop> {
        let levels = slot.checked_sub(1).map_or(0, |before| self.slots[before].depth) as usize + 2;
        let kept = match slot + 1 < self.slots.len() {
            true => window(later, lift),
            false => &[1.0],
        };
        row.clear();
        let Some(&full) = kept.last().filter(|&&full| full > 0.0 && kept[0] > 0.0) else {
            // No layer has a negative depth or increment, so this row is never asked for.
            row.resize(levels, 1.0);
            return Ok(());
        };
        let least = self.arrival(slot) + lift.arrived() - 1;
        let (summed, rest) = kept.split_at((least + 1).min(kept.len() as i64) as usize);
        let mut sum: f64 = summed.iter().sum();
        let lost = (least + 1 - kept.len() as i64).max(0);
        sum += full * self.space.decay * self.space.series(lost);
        row.push(sum);
        row.extend(rest.iter().take(levels - 1).map(|ways| {
            sum += ways;
            sum
        }));
        let mut term = full * self.space.discount(lost);
        row.resize_with(levels, || {
            term *= self.space.decay;
            sum += term;
            sum
        });
        normalise(row)
    }

    pub(super) fn junction(&self, junction: usize) -> Junction {
        let so_far = Lift::ALL.map(|lift| {
            let mut row = Vec::new();
            match junction.checked_sub(1) {
                Some(slot) => self.step_forward(slot, lift, &mut row),
                None => row.resize((lift.depth() + 1) as usize, 1.0),
            }
            row
        });
        let (unlifted, raised) = (&so_far[Lift::Neither as usize], &self.onward[junction]);
        let unchanged = dot(unlifted, window(raised, Lift::Both));
        let token_before = dot(&so_far[Lift::Both as usize], window(raised, Lift::Both));
        let token_after = dot(unlifted, window(raised, Lift::Neither));
        Junction {
            token_before: token_before / unchanged,
            token_after: token_after / unchanged,
            so_far,
        }
    }
}

/// What the base contributes to the steps at one junction.
pub(super) struct Junction {
    /// The ways to come to each level, for each lift.
    so_far: [Vec<f64>; 4],
    /// The factor by which one more token in the slot before multiplies the base's flows.
    token_before: f64,
    /// The same for the slot after.
    token_after: f64,
}

impl Junction {
    /// The bits that each lift gains, given the `later` lift and the row of its context.
    ///
    /// The worth of a token that is only carried along is taken out. It cancels over a layer,
    /// and without it the long stretches that a layer leaves alone gain exactly nothing.
    pub(super) fn gains(&self, later: Lift, onward: &[f64]) -> impl Fn(Lift) -> f64 {
        let flows = |lift: Lift| dot(&self.so_far[lift as usize], window(onward, lift));
        let carried = |lift: Lift, token: f64| if lift.arrived() == 1 { token } else { 1.0 };
        let scale = carried(later, self.token_after) / flows(Lift::Neither);
        move |lift| (flows(lift) * scale / carried(lift, self.token_before)).log2()
    }
}

/// The entries of an onward row for the levels that a slot with this `lift` can leave.
fn window(onward: &[f64], lift: Lift) -> &[f64] {
    &onward[1 - lift.arrived() as usize..][..(onward.len() as i64 - 1 + lift.depth()) as usize]
}

fn normalise(row: &mut [f64]) -> Result<(), Stop> {
    // A row is monotone, but for the full bucket at the end of a forward one.
    let scale = row[0].max(row[row.len() - 1]).recip();
    row.iter_mut().for_each(|entry| *entry *= scale);
    let in_range = row.iter().all(|&entry| entry >= FLOOR || entry == 0.0);
    if in_range { Ok(()) } else { Err(Stop::Stalled) }
}

fn push_settled(rows: &mut Vec<Rc<[f64]>>, row: &[f64]) {
    let close = |(old, new): (&f64, &f64)| (old - new).abs() <= SETTLED * new;
    let same =
        rows.last().filter(|last| last.len() == row.len() && last.iter().zip(row).all(close));
    rows.push(same.cloned().unwrap_or_else(|| row.into()));
}
