//! What becomes of the gain over many slots.

use gtbr_search::{Curve, CurvePoint};

use crate::format;

/// A gain that changes by less than this share when N doubles has levelled off.
const LEVEL: f64 = 0.01;

/// One sentence on the far end of a finished curve along N.
pub(super) fn finding(curve: &Curve) -> Option<String> {
    let last = curve.points.last().filter(|_| curve.points.len() == curve.total)?;
    let halfway = curve.points.iter().rfind(|point| point.x <= last.x / 2)?;
    let bits = format::fixed(last.gain_bits(), 2);
    let percent = |point: &CurvePoint| {
        format!("{}% at N = {}", format::fixed(point.gain_percent(), 3), format::grouped(point.x))
    };
    // The bounds make this true of the optima, whether or not they were found.
    let change = f64::max(
        last.upper_bound_bits - last.standard_bits - halfway.gain_bits(),
        halfway.upper_bound_bits - halfway.standard_bits - last.gain_bits(),
    );
    Some(if change < LEVEL * last.gain_bits() {
        format!(
            "The gain levels off at {bits} bits, so in percent it falls like 1/N: {}, and {}.",
            percent(halfway),
            percent(last)
        )
    } else {
        format!(
            "The best regulator found gains {bits} bits, or {}, \
             and these points do not show that gain levelling off.",
            percent(last)
        )
    })
}
