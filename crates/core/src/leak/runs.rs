//! Sizes in evenly spaced runs, so that a sum over thousands of them has a few terms.

use alloc::vec::Vec;

use libm::{atan2, exp, expm1, hypot, log, log1p, sin, sincos};

/// `count` sizes, `stride` apart, each of which can be sent in `weight` ways.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct SizeRun {
    pub(super) first: u32,
    pub(super) stride: u32,
    pub(super) count: u32,
    pub(super) weight: f64,
}

/// At least one run, smallest sizes first.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct SizeRuns(pub(super) Vec<SizeRun>);

/// Sums over the sizes ℓ, each weighted by e^(−sℓ), for a tilt s and a frequency θ.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sums {
    /// Of cos θℓ.
    pub(super) cosine: f64,
    /// Of sin θℓ.
    pub(super) sine: f64,
    /// What rounding may have done to each.
    pub(super) cosine_error: f64,
    pub(super) sine_error: f64,
}

/// The best sender through an endless bucket, who picks ℓ in proportion to e^(−`tilt` · ℓ).
#[derive(Debug, Clone, Copy)]
pub(super) struct EndlessBucket {
    pub(super) tilt: f64,
    /// The chance that a packet comes before the next tick, rounded up.
    pub(super) packet_chance: f64,
    pub(super) mean_size: f64,
    /// An upper bound for every bucket.
    pub(super) nats_per_tick: f64,
}

impl SizeRuns {
    /// Gathers distinct sizes, in ascending order, with their weights.
    pub(super) fn new(sizes: impl IntoIterator<Item = (u32, f64)>) -> Self {
        let mut runs = Vec::<SizeRun>::new();
        for (size, weight) in sizes {
            match runs.last_mut().filter(|run| run.weight == weight) {
                Some(run) if run.count == 1 => (run.stride, run.count) = (size - run.first, 2),
                Some(run) if (size - run.first) - (run.count - 1) * run.stride == run.stride => {
                    run.count += 1;
                }
                _ => runs.push(SizeRun { first: size, stride: 1, count: 1, weight }),
            }
        }
        Self(runs)
    }

    pub(super) fn smallest(&self) -> u32 {
        self.0[0].first
    }

    /// More than the relative error of a sum: one rounding for each run, and 256 for the
    /// arithmetic within a run, most of it in an exponent of up to 100.
    pub(super) fn rounding(&self) -> f64 {
        f64::EPSILON * (256 + self.0.len()) as f64
    }

    pub(super) fn sums(&self, tilt: f64, frequency: f64) -> Sums {
        // 1 − e^(−(s + iθ)·length) as a modulus and an angle, with nothing to cancel.
        let one_minus_power = |length: f64| {
            let (fall, half_sine) = (exp(-tilt * length), sin(frequency * length / 2.0));
            let real = 2.0 * fall * half_sine * half_sine - expm1(-tilt * length);
            let imaginary = fall * sin(frequency * length);
            (hypot(real, imaginary), atan2(imaginary, real))
        };
        let mut sums = Sums::default();
        for run in &self.0 {
            let (first, stride) = (f64::from(run.first), f64::from(run.stride));
            let (mut modulus, mut angle) = (run.weight * exp(-tilt * first), frequency * first);
            let mut angles = angle;
            if run.count > 1 {
                let over = one_minus_power(f64::from(run.count) * stride);
                let under = one_minus_power(stride);
                modulus *= over.0 / under.0;
                angle += under.1 - over.1;
                angles += under.1.abs() + over.1.abs();
            }
            let (sine, cosine) = sincos(angle);
            sums.cosine += modulus * cosine;
            sums.sine += modulus * sine;
            sums.cosine_error += modulus * self.rounding();
            sums.sine_error += modulus * angles * self.rounding();
        }
        sums
    }

    /// The s₀ at which the weights e^(−s₀ℓ) add up to 1, rounded down.
    pub(super) fn nats_per_size_unit(&self) -> f64 {
        let ways: f64 = self.0.iter().map(|run| run.weight * f64::from(run.count)).sum();
        let (low, _) = turning_point(0.0, log(ways) / f64::from(self.smallest()), |tilt| {
            let sums = self.sums(tilt, 0.0);
            sums.cosine - sums.cosine_error >= 1.0
        });
        low
    }

    /// Minimises s·x − ln(1 − Σ e^(−sℓ)), where x is `earned` in a tick.
    pub(super) fn endless_bucket(&self, earned: f64) -> EndlessBucket {
        let chance_and_mean = |tilt| {
            // So slow a sine is a straight line, and its sum is the first moment.
            const FREQUENCY: f64 = 1e-40;
            let sums = self.sums(tilt, FREQUENCY);
            (sums.cosine + sums.cosine_error, sums.sine / FREQUENCY / sums.cosine)
        };
        let overspends = |tilt| {
            let (chance, mean) = chance_and_mean(tilt);
            chance * mean > (1.0 - chance) * earned
        };
        let mut high = 1.0 / f64::from(self.smallest());
        while overspends(high) {
            high *= 2.0;
        }
        let (_, tilt) = turning_point(0.0, high, overspends);
        let (packet_chance, mean_size) = chance_and_mean(tilt);
        let nats_per_tick = tilt * earned - log1p(-packet_chance);
        EndlessBucket { tilt, packet_chance, mean_size, nats_per_tick }
    }
}

/// Narrows `low` and `high` to where `holds` turns from true to false.
pub(super) fn turning_point(
    mut low: f64,
    mut high: f64,
    holds: impl Fn(f64) -> bool,
) -> (f64, f64) {
    for _ in 0..128 {
        let middle = low.midpoint(high);
        if middle <= low || middle >= high {
            break;
        }
        *(if holds(middle) { &mut low } else { &mut high }) = middle;
    }
    (low, high)
}
