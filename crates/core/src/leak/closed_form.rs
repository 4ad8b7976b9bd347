//! Bounds that need no iteration, and are tight for a deep bucket.
//!
//! With a tokens at hand, a sender sends a packet or waits for the next tick:
//!
//! ```text
//! G(a) = z·G(min(a, S) + x) + Σ G(a − ℓ)
//! ```
//!
//! The count of flows grows by 1/z a tick. A positive G that is nowhere below the right side
//! bounds that growth from above, and one that is nowhere above it bounds it from below. Away
//! from the ends of the bucket e^(sa)·sin θa solves the equation, so one hump of it serves as G.

use core::f64::consts::PI;

use libm::{log, sincos};

use super::bracket::{End, LeakBracket};
use super::channel::TimedChannel;
use super::runs::turning_point;

impl TimedChannel<'_> {
    pub(super) fn closed_form(&self) -> LeakBracket {
        let mut bracket = LeakBracket { lower: self.sizes.bits_per_byte(), upper: f64::INFINITY };
        bracket.tighten(End::Upper, self.endless_bits_per_byte());
        for end in End::BOTH {
            // The equation holds at the tilt where one end's hump stops being valid
            // and the other's starts.
            let (low, high) = (self.sizes.nats_per_byte / 2.0, 2.0 * self.endless.tilt);
            let is_below = |tilt| self.hump(end, tilt).is_some() == (end == End::Lower);
            let (low, high) = turning_point(low, high, is_below);
            if let Some(nats) = self.hump(end, if end == End::Lower { low } else { high }) {
                bracket.tighten(end, self.bits_per_byte(nats));
            }
        }
        bracket
    }

    /// The bound, in nats a tick, that a hump with this `tilt` proves, if it proves one.
    fn hump(&self, end: End, tilt: f64) -> Option<f64> {
        let (runs, earned, outwards) = (&self.sizes.runs, self.tick_bytes(), end.sign());
        let at_hand = self.burst as f64 + earned;
        let width = match end {
            // The wave is negative wherever a step can leave the bucket, so cutting it off helps.
            End::Lower => at_hand,
            // The wave is positive a packet below the bucket, and still rises a tick above it.
            End::Upper => f64::from(self.sizes.largest()) + at_hand + earned + 1.0 / tilt,
        };
        let frequency = PI / (width * (1.0 + outwards * runs.rounding()));
        let sums = runs.sums(tilt, frequency);
        let (sine, cosine) = sincos(frequency * earned);
        let sine_error = frequency * earned * runs.rounding();

        // Whether the wave that the packets leave behind lags or leads the one a tick later.
        let lag = (1.0 - sums.cosine) * sine - sums.sine * cosine;
        let lag_error =
            sums.sine_error + sums.cosine_error * sine + (1.0 + sums.cosine.abs()) * sine_error;
        (outwards * lag > 2.0 * lag_error).then(|| {
            let ratio = (sine + outwards * sine_error) / (sums.sine - outwards * sums.sine_error);
            let (gain, rest) = (tilt * earned, log(ratio));
            gain + rest + outwards * 4.0 * f64::EPSILON * (gain + rest.abs())
        })
    }
}
