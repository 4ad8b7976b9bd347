//! A part of the search space, and how it is cut in two.

use std::rc::Rc;

use super::frontier::Frontier;
use super::simplex::Constraint;
use super::space::Fence;

/// A value closer than this to a whole number is not worth branching on.
const WHOLE: f64 = 1e-6;

#[derive(Clone)]
pub(super) struct Branch {
    /// No point in the branch scores above this.
    pub(super) bound: f64,
    /// What sets the branch apart from the whole space.
    pub(super) fences: Vec<Fence>,
    /// The basis that its program starts from.
    pub(super) basis: Rc<[Constraint]>,
    pub(super) frontier: Frontier,
}

impl Branch {
    fn within(&self, fence: Fence) -> Self {
        let fences = [&self.fences[..], &[fence]].concat();
        Self {
            fences,
            frontier: self.frontier.within(fence),
            basis: Rc::clone(&self.basis),
            ..*self
        }
    }

    /// Two branches that hold all the whole points of this one but not `x`, unless `x` is whole.
    pub(super) fn halves(&self, x: &[f64]) -> Option<[Self; 2]> {
        let median_fractional = |fences: &mut dyn Iterator<Item = Fence>| {
            let fractional: Vec<Fence> = fences
                .map(|fence| (fence, fence.measure(x)))
                .filter(|(_, value)| (value - value.round()).abs() > WHOLE)
                .map(|(fence, value)| Fence { most: value.floor() as i64, ..fence })
                .collect();
            fractional.get(fractional.len() / 2).copied()
        };
        // Only the budget makes a maximum fractional, so depths are what to settle first.
        let mut depths = (0..x.len()).step_by(2).map(|r| Fence { plus: r, minus: r + 1, most: 0 });
        let mut coordinates = (0..x.len()).map(|index| Fence::at_most(index, 0));
        let fence =
            median_fractional(&mut depths).or_else(|| median_fractional(&mut coordinates))?;
        Some([self.within(fence), self.within(fence.opposite())])
    }

    /// Branches that hold all the whole points of this one but `point`.
    pub(super) fn without(mut self, point: &[i64]) -> Vec<Self> {
        let mut parts = Vec::new();
        for (index, &value) in point.iter().enumerate() {
            for fence in [Fence::at_most(index, value), Fence::at_least(index, value)] {
                if !self.fences.contains(&fence) {
                    parts.push(self.within(fence.opposite()));
                    self = self.within(fence);
                }
            }
        }
        parts
    }
}
