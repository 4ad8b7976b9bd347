//! The least depth that lets a flow through.

use super::bucket::{Bucket, Steady};
use super::flow::Flow;
use crate::quantity::Ratio;
use crate::series::Series;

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
                let depth =
                    Bucket::new(&Steady { rate, depth: 0 }, 0, None).min_depth(&self.packets);
                series.push(rate.to_f64(), depth as f64);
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
}
