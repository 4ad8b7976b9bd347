//! The least depth that lets a flow through.

use super::{BusySlot, Flow, Series, busy_slots};
use crate::ratio::Ratio;

impl Flow {
    /// The least depth against the rate for each slot, for a bucket that starts full.
    ///
    /// The rates go in equal ratios from half the mean to the peak, where no depth is needed.
    pub fn depth_curve(&self) -> Series {
        let (total, slots) = (self.summary.total, self.summary.slots);
        let peak = u128::from(self.summary.max_per_slot) * u128::from(slots);
        let mut series = Series::default();
        let mut add = |rate: Ratio| {
            if series.x.last().is_none_or(|&last| last < rate.to_f64()) {
                series.push(rate.to_f64(), self.min_depth(rate) as f64);
            }
        };
        // The curve bends most just above the mean, so the steps are finest there.
        for percent in [50, 60, 70, 80, 90, 95, 100, 102, 105, 110, 115, 120, 130, 140, 150, 175] {
            if u128::from(total * percent) < 100 * peak {
                add(Ratio::at_least(total * percent, 100 * slots));
            }
        }
        let mut rate = Ratio::at_least(2 * total, slots);
        while rate.ceil() < self.summary.max_per_slot {
            add(rate);
            let (over, under) = rate.parts();
            rate = Ratio::at_least(over as u64 * 4, under as u64 * 3);
        }
        add(Ratio::whole(self.summary.max_per_slot));
        series
    }

    /// The largest qₖ = max(0, qₖ₋₁ + ℓₖ − rₖ), which is how far a full bucket is drawn down.
    pub(super) fn min_depth(&self, rate: Ratio) -> u64 {
        let (mut drawn, mut deepest, mut earned) = (0_u128, 0, 0);
        for BusySlot { slot, amount, .. } in busy_slots(&self.packets) {
            let (before, after) = (rate.floor_times(slot), rate.floor_times(slot + 1));
            drawn = drawn.saturating_sub(before - earned) + u128::from(amount);
            drawn = drawn.saturating_sub(after - before);
            (deepest, earned) = (deepest.max(drawn), after);
        }
        deepest as u64
    }
}
