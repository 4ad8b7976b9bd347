//! Numbers as people read them.

use gtbr_engine::Decimals;

/// Puts commas between the thousands of a number written in digits.
pub(crate) fn grouped(number: impl ToString) -> String {
    let mut text = number.to_string();
    let first = usize::from(text.starts_with('-'));
    let mut cut = text.find('.').unwrap_or(text.len());
    while cut > first + 3 {
        cut -= 3;
        text.insert(cut, ',');
    }
    text
}

/// With so many decimals, or with fewer if the number is too large to hold them.
pub(crate) fn fixed(number: f64, decimals: usize) -> String {
    let text = Decimals(number, decimals).to_string();
    // A rounding error below zero is not worth a sign.
    grouped(
        text.strip_prefix('-')
            .filter(|size| size.trim_matches(['0', '.']).is_empty())
            .unwrap_or(&text),
    )
}

pub(crate) fn bits(bits: f64) -> String {
    fixed(bits, 4)
}

/// Up to six decimals, and an exponent for what is smaller.
pub(crate) fn short(number: f64) -> String {
    if number != 0.0 && number.abs() < 1e-4 {
        return format!("{number:.2e}");
    }
    match fixed(number, 6) {
        text if text.contains('e') || !text.contains('.') => text,
        text => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
    }
}

/// The gain of `bits` over `base`, as "+0.8817 bits (+4.4%)".
pub(crate) fn gain(bits: f64, base: f64) -> String {
    let sign = if bits < base - 5e-5 { '−' } else { '+' };
    let gain = (bits - base).abs();
    // A difference is no finer than the numbers that it is taken of.
    let text = fixed(gain, Decimals::held(base, 4));
    match 100.0 * gain / base {
        percent if percent.is_finite() => format!("{sign}{text} bits ({sign}{percent:.1}%)"),
        _ => format!("{sign}{text} bits"),
    }
}

/// 2^`bits` as "1.07 × 10⁶", with no more digits than `bits` can vouch for.
pub(crate) fn power_of_two(bits: f64) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let log = bits * std::f64::consts::LOG10_2;
    // The nudge keeps 9.996 from printing as 10.00.
    let exponent = (log + 2.2e-4).floor();
    let raised = script(exponent as u64, DIGITS);
    match log {
        ..1e9 => format!("{:.2} × 10{raised}", 10_f64.powf(log - exponent)),
        _ => format!("10{raised}"),
    }
}

pub(crate) fn subscript(number: usize) -> String {
    script(number as u64, ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'])
}

fn script(number: u64, digits: [char; 10]) -> String {
    number.to_string().bytes().map(|digit| digits[usize::from(digit - b'0')]).collect()
}

/// "1 token", "2 tokens".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..90.0 => counted(seconds.round() as u64, "second"),
        _ => counted((seconds / 60.0).round() as u64, "minute"),
    }
}

/// "3", or "3 to 5".
pub(crate) fn range(range: &std::ops::Range<u64>) -> String {
    match range.end - 1 {
        last if last == range.start => grouped(last),
        last => format!("{} to {}", grouped(range.start), grouped(last)),
    }
}

/// The values of a list, for a sentence or a table. In a long one, 4x8 stands for eight fours.
pub(crate) fn list(values: &[u64]) -> String {
    match values.len() {
        0..=12 => whole_list(values),
        _ => gtbr_input::List(values.to_vec()).to_string().replace(',', ", "),
    }
}

/// Every value of a list, however long, for a file that is read without the page.
pub(crate) fn whole_list(values: &[u64]) -> String {
    match values {
        [] => "none".to_owned(),
        _ => values.iter().map(u64::to_string).collect::<Vec<_>>().join(", "),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped_before_the_point_only() {
        assert_eq!(fixed(-1_234_567.891_25, 4), "-1,234,567.8913");
        assert_eq!([grouped(999), grouped(1000), short(100.0)], ["999", "1,000", "100"]);
        assert_eq!(bits(-1e-12), "0.0000");
    }

    #[test]
    fn a_large_number_has_only_the_decimals_that_it_holds() {
        assert_eq!(
            [bits(999_999_999_999_012.2), short(1e14)],
            ["999,999,999,999,012", "100,000,000,000,000"]
        );
        assert_eq!(short(1e20), "1.00000000000000e20");
        assert_eq!(gain(1e13 + 0.875, 1e13), "+0.9 bits (+0.0%)");
    }

    #[test]
    fn a_power_of_two_has_one_digit_before_the_point() {
        assert_eq!(power_of_two(100.0), "1.27 × 10³⁰");
        assert_eq!(power_of_two(9.998e30_f64.log2()), "1.00 × 10³¹");
    }

    #[test]
    fn a_gain_over_nothing_has_no_percentage() {
        assert_eq!(gain(0.0, 0.0), "+0.0000 bits");
        assert_eq!(gain(9.0, 10.0), "−1.0000 bits (−10.0%)");
    }
}
