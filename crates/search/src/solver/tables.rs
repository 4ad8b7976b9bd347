//! The utility of a regulator that changes a few slots at a time.
//!
//! A *score* is log₂ f₀: the utility less w(u₀ + Nr), which all candidates share.

use super::space::{Slot, Space};

/// Entries stay between 1/`CEILING` and `CEILING`, so that a product of two fits a double.
const CEILING: f64 = f64::from_bits((1023 + 480) << 52);
const SHIFT: i32 = 64;
const SHRINK: f64 = f64::from_bits((1023 - SHIFT as u64) << 52);

/// The weights of one stage, from a full bucket to an empty one, times 2^`exponent`.
#[derive(Debug, Clone, Default)]
struct WeightRow {
    weights: Vec<f64>,
    exponent: i32,
    /// Whether this row, or one that it came from, spans more than a double can.
    overstretched: bool,
}

impl WeightRow {
    /// Rows are monotone but for the first entry, so their extremes are at the ends.
    fn rescale(&mut self, from: &Self) {
        self.exponent = from.exponent;
        let last = self.weights.len() - 1;
        // Any one stage may be given all the depth for a moment, but not all of them at once.
        self.weights.shrink_to(4 * last + 1024);
        if self.weights[0].max(self.weights[last]) > CEILING {
            self.weights.iter_mut().for_each(|weight| *weight *= SHRINK);
            self.exponent += SHIFT;
        }
        let least = self.weights[0].min(self.weights[last.min(1)]).min(self.weights[last]);
        self.overstretched = from.overstretched || least < 1.0 / CEILING;
    }

    /// The ways to reach each level after `slot`, from those to reach each level `before` it.
    fn step_forward(&mut self, before: &Self, slot: Slot, decay: f64) {
        let spill = before.weights.len() - 1 + slot.increment as usize - slot.depth as usize;
        let (spilling, kept) = before.weights.split_at(before.weights.len().min(spill + 1));
        let (mut sum, mut full) = (0.0, 0.0);
        for weight in spilling {
            sum += weight;
            full = full * decay + sum;
        }
        for _ in spilling.len()..=spill {
            full = full * decay + sum;
        }
        self.weights.resize(slot.depth as usize + 1, 0.0);
        self.weights[0] = full;
        let (rising, level) = self.weights[1..].split_at_mut(kept.len());
        for (entry, weight) in rising.iter_mut().zip(kept) {
            sum += weight;
            *entry = sum;
        }
        level.fill(sum);
        self.rescale(before);
    }

    /// The ways to go on from each level up to `depth`, from those `after` the next slot.
    fn step_back(&mut self, after: &Self, depth: i64, increment: i64, decay: f64) {
        let spill = (depth + increment) as usize + 1 - after.weights.len();
        self.weights.resize(depth as usize + 1, 0.0);
        let (spilling, kept) = self.weights.split_at_mut(spill.min(depth as usize + 1));
        let (near, far) = after.weights.split_at(kept.len());
        let mut sum: f64 = far.iter().sum();
        for (entry, weight) in kept.iter_mut().zip(near).rev() {
            sum += weight;
            *entry = sum;
        }
        let mut term = after.weights[0];
        for _ in spilling.len()..spill {
            term *= decay;
            sum += term;
        }
        for entry in spilling.iter_mut().rev() {
            term *= decay;
            sum += term;
            *entry = sum;
        }
        self.rescale(after);
    }
}

/// The forward and backward sums of one regulator, recomputed only between changes.
#[derive(Debug)]
pub(super) struct Tables<'a> {
    space: &'a Space,
    slots: Vec<Slot>,
    /// Row k is the stage after slot k. Those before `forward_end` are up to date.
    forward: Vec<WeightRow>,
    forward_end: usize,
    /// Those from `backward_start` on are up to date.
    backward: Vec<WeightRow>,
    backward_start: usize,
    last_changed: usize,
    work: usize,
}

impl<'a> Tables<'a> {
    pub(super) fn new(space: &'a Space) -> Self {
        let slots: Vec<_> = space.slots(&space.standard()).collect();
        let last = slots.len() - 1;
        let mut backward = vec![WeightRow::default(); slots.len()];
        backward[last].weights.push(1.0);
        Self {
            space,
            forward: vec![WeightRow::default(); slots.len()],
            forward_end: 0,
            backward,
            backward_start: last,
            last_changed: 0,
            work: 0,
            slots,
        }
    }

    pub(super) fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// Whether a slot has an increment within the cap and a depth that tokens can reach.
    pub(super) fn allows(&self, index: usize) -> bool {
        let Slot { increment, depth } = self.slots[index];
        let kept =
            index.checked_sub(1).map_or(self.space.initial, |before| self.slots[before].depth);
        (0..=self.space.cap).contains(&increment) && (0..=kept + increment).contains(&depth)
    }

    pub(super) fn load(&mut self, point: &[i64]) {
        for (index, slot) in self.space.slots(point).enumerate() {
            let old = self.slots[index];
            self.change(index, slot.increment - old.increment, slot.depth - old.depth);
        }
    }

    /// Loads any slots, with each depth cut to what tokens can reach.
    pub(super) fn load_slots(&mut self, slots: &[Slot]) {
        let mut kept = self.space.problem.initial_tokens() as i64;
        for (index, slot) in slots.iter().enumerate() {
            let old = self.slots[index];
            kept = slot.depth.min(kept + slot.increment);
            self.change(index, slot.increment - old.increment, kept - old.depth);
        }
    }

    /// Adds to the increment and the depth of a slot.
    pub(super) fn change(&mut self, index: usize, increment: i64, depth: i64) {
        if (increment, depth) == (0, 0) {
            return;
        }
        self.slots[index].increment += increment;
        self.slots[index].depth += depth;
        self.forward_end = self.forward_end.min(index);
        self.backward_start = self.backward_start.max(index + usize::from(depth != 0));
        self.last_changed = index;
    }

    /// Adds one to a coordinate of the point.
    pub(super) fn raise(&mut self, coordinate: usize) {
        let index = coordinate / 2;
        if coordinate.is_multiple_of(2) {
            self.change(index + 1, -1, 0);
            self.change(index, 1, 1);
        } else {
            self.change(index, 0, -1);
        }
    }

    /// The states visited since this was last asked.
    pub(super) fn take_work(&mut self) -> usize {
        core::mem::take(&mut self.work)
    }

    /// The score of the slots as they stand, whose depths must all be within reach.
    pub(super) fn score(&mut self) -> f64 {
        let meeting = self.last_changed;
        for index in self.forward_end..=meeting {
            match self.forward.split_at_mut(index) {
                ([.., before], [row, ..]) => {
                    row.step_forward(before, self.slots[index], self.space.decay);
                }
                _ => self.start(),
            }
            self.work += self.forward[index].weights.len() + 8;
        }
        for index in (meeting..self.backward_start).rev() {
            let (rows, later) = self.backward.split_at_mut(index + 1);
            let (depth, increment) = (self.slots[index].depth, self.slots[index + 1].increment);
            rows[index].step_back(&later[0], depth, increment, self.space.decay);
            self.work += depth as usize + 8;
        }
        self.forward_end = self.forward_end.max(meeting + 1);
        self.backward_start = self.backward_start.min(meeting);

        let (forward, backward) = (&self.forward[meeting], &self.backward[meeting]);
        if forward.overstretched || backward.overstretched {
            return self.score_with_wide_range();
        }
        let total = super::dot(&forward.weights, &backward.weights);
        total.log2() + f64::from(forward.exponent + backward.exponent)
    }

    /// Slot 0 has one state, however many tokens it starts with, so its overflow is a series.
    fn start(&mut self) {
        let Slot { increment, depth } = self.slots[0];
        let terms = self.space.problem.initial_tokens() as i64 + increment - depth + 1;
        let row = &mut self.forward[0].weights;
        row.clear();
        row.resize(depth as usize + 1, 1.0);
        row[0] = self.space.series(terms);
    }

    /// The core recursion keeps several exponents per stage, and nothing between calls.
    fn score_with_wide_range(&mut self) -> f64 {
        self.work += self.space.budget as usize;
        let token_bits = f64::from(self.space.problem.token_bits());
        let regulator = self.space.regulator(self.slots.iter().copied());
        let utility = regulator.and_then(|regulator| regulator.utility().ok());
        utility.map_or(f64::NAN, |it| it.covert_bits - token_bits * it.wasted_tokens)
    }
}
