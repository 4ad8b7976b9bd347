//! Times and rates as an engineer says them.

use gtbr_core::limits::Grouped;

/// A wait in about three digits, rounded up so that "no longer than" stays true: "9.7 ms".
pub(super) fn wait(nanoseconds: u64) -> String {
    let (unit, size, places) = match nanoseconds {
        0 => return "0 ms".into(),
        1..1_000_000 => ("µs", 1_000, 0),
        1_000_000..100_000_000 => ("ms", 1_000_000, 1),
        100_000_000..1_000_000_000 => ("ms", 1_000_000, 0),
        1_000_000_000..100_000_000_000 => ("s", 1_000_000_000, 2),
        _ => ("s", 1_000_000_000, 0),
    };
    format!("{} {unit}", decimal(nanoseconds.div_ceil(size / 10_u64.pow(places)).into(), places))
}

/// A time since the first packet, to the millisecond: "4.25 s".
pub(super) fn moment(nanoseconds: u64) -> String {
    format!("{} s", decimal((nanoseconds / 1_000_000).into(), 3))
}

/// A rate exactly, in the largest unit that needs at most three decimals: "5.095 Mbit/s".
pub(super) fn rate(bytes_per_second: u64) -> String {
    let bits = 8 * u128::from(bytes_per_second);
    let units = [("Gbit/s", 1_000_000), ("Mbit/s", 1_000), ("kbit/s", 1)];
    let fits = |&(_, step): &(&str, u128)| bits >= 1_000 * step && bits.is_multiple_of(step);
    match units.into_iter().find(fits) {
        Some((unit, step)) => format!("{} {unit}", decimal(bits / step, 3)),
        None => format!("{bits} bit/s"),
    }
}

/// `digits` with a point so many `places` from the right, and no zeros at the end.
fn decimal(digits: u128, places: u32) -> String {
    let one = 10_u128.pow(places);
    let fraction = format!(".{:0width$}", digits % one, width = places as usize);
    format!("{}{}", Grouped(digits / one), fraction.trim_end_matches('0').trim_end_matches('.'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wait_is_never_understated() {
        let waits = [1, 999_001, 9_600_001, 50_000_000, 131_590_000, 1_847_872_000].map(wait);
        assert_eq!(waits, ["1 µs", "1,000 µs", "9.7 ms", "50 ms", "132 ms", "1.85 s"]);
    }

    #[test]
    fn a_rate_is_exact() {
        let rates = [1, 62_500, 636_875, 636_876, 1_250_000_000].map(rate);
        let words = ["8 bit/s", "500 kbit/s", "5.095 Mbit/s", "5,095.008 kbit/s", "10 Gbit/s"];
        assert_eq!(rates, words);
    }
}
