//! Which methods suit a problem, and in what order.

use gtbr_core::limits::Limit;

use crate::Budgets;

/// The planes' linear program takes memory for the square of this.
static PLANE_SLOTS: Limit = Limit::new(512, "slots for cutting planes", "Use fewer slots.");
/// With fewer slots, the planes are done before the layers have found their base.
const FEW_SLOTS: u64 = 32;
/// With more slots, the planes seldom finish.
const MANY_SLOTS: u64 = 64;
/// A bucket that holds more increments than this remembers its level for too many slots.
const DEEP: u64 = 10;
/// Ten times what the hardest proof by layers has taken.
const MOST_WORK_PER_SLOT: u64 = 50_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// The local search, which proves nothing.
    Climb,
    /// The layer bound, for at most so much work.
    Layers { allowance: u64 },
    /// Branch and bound under planes, which goes on for as long as it may.
    Planes,
}

impl Method {
    /// The methods to try, one after the other, until the optimum is proven.
    pub(super) fn plan(budgets: &Budgets) -> Vec<Self> {
        let problem = budgets.nearest;
        let (slots, depth) = (problem.slots() as u64, problem.depth());
        let (climb, shallow) = (Self::Climb, depth <= DEEP * problem.rate());
        let has_planes = PLANE_SLOTS.check(slots).is_ok();
        // A small share of what the planes would need, which also grows like N⁴.
        let layers =
            Self::Layers { allowance: (10 * slots.pow(4)).min(MOST_WORK_PER_SLOT * slots) };
        // The middle takes about B/2 slots of extra depth, in bumps that should lie far apart.
        let mut plan = if !budgets.are_even() {
            vec![climb]
        } else if shallow && slots >= FEW_SLOTS.max(2 * depth) {
            vec![layers, climb]
        } else if !has_planes || shallow && slots > MANY_SLOTS.max(depth / 2) {
            vec![climb, layers]
        } else {
            vec![climb]
        };
        plan.extend(has_planes.then_some(Self::Planes));
        plan
    }
}
