//! Decimal numbers as people write them, read exactly.

/// The character before a number's fraction. The other one may separate thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The one mark with which `text` is a number, if there is only one.
    pub(crate) fn shown_by(text: &str) -> Option<Self> {
        if !text.contains(['.', ',']) {
            return None;
        }
        match (Decimal::parse(text, Self::Point), Decimal::parse(text, Self::Comma)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }

    fn letter(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }
}

/// ± digits · 10^exponent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Decimal {
    negative: bool,
    digits: u128,
    exponent: i32,
}

impl Decimal {
    /// Reads `1500`, `-0.25`, `1.5e3` or `1,500.0`.
    pub(crate) fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '−']);
        let text = unsigned.or(text.strip_prefix('+')).unwrap_or(text);
        let (text, exponent) = match text.split_once(['e', 'E']) {
            Some((text, exponent)) => (text, exponent.parse::<i16>().ok()?),
            None => (text, 0),
        };
        let (whole, fraction) = text.split_once(mark.letter()).unwrap_or((text, ""));
        let well_formed = is_digits(fraction) && (is_digits(whole) || is_grouped(whole));
        if !well_formed || whole.len() + fraction.len() == 0 {
            return None;
        }
        let digits = text.bytes().filter(u8::is_ascii_digit).try_fold(0_u128, |sum, digit| {
            (sum < u128::MAX / 100).then(|| sum * 10 + u128::from(digit - b'0'))
        })?;
        let exponent = i32::from(exponent) - i32::try_from(fraction.len()).ok()?;
        Some(Self { negative: unsigned.is_some() && digits > 0, digits, exponent })
    }

    /// Reads a number with a decimal point or, failing that, a decimal comma.
    pub(crate) fn parse_any(text: &str) -> Option<Self> {
        Self::parse(text, DecimalMark::Point).or_else(|| Self::parse(text, DecimalMark::Comma))
    }

    pub(crate) fn is_negative(self) -> bool {
        self.negative
    }

    /// The magnitude as a numerator and a denominator, if they fit.
    pub(crate) fn fraction(self) -> Option<(u128, u128)> {
        let power = 10_u128.checked_pow(self.exponent.unsigned_abs())?;
        match self.exponent {
            ..0 => Some((self.digits, power)),
            _ => Some((self.digits.checked_mul(power)?, 1)),
        }
    }

    /// The value, if it is 0, 1, 2 and so on.
    pub(crate) fn whole(self) -> Option<u128> {
        match self.fraction().filter(|_| !self.negative)? {
            (whole, 1) => Some(whole),
            (over, under) => over.is_multiple_of(under).then(|| over / under),
        }
    }

    pub(crate) fn to_f64(self) -> f64 {
        // Dividing keeps 0.1 the nearest double, which multiplying by a tenth would not.
        let (digits, power) = (self.digits as f64, 10_f64.powi(self.exponent.abs()));
        let magnitude = if self.exponent < 0 { digits / power } else { digits * power };
        if self.negative { -magnitude } else { magnitude }
    }

    /// The value times 10^`shift`, to the nearest whole number.
    pub(crate) fn rounded(self, shift: u32) -> Option<i64> {
        let exponent = (self.exponent + shift as i32).max(-38);
        let (over, under) = Self { exponent, ..self }.fraction()?;
        let magnitude = i64::try_from(over.checked_add(under / 2)? / under).ok()?;
        Some(if self.negative { -magnitude } else { magnitude })
    }
}

pub(crate) fn is_number(text: &str) -> bool {
    Decimal::parse_any(text).is_some()
}

pub(crate) fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `text` is digits with one kind of separator between its thousands.
fn is_grouped(text: &str) -> bool {
    const SEPARATORS: [char; 9] = [',', '.', ' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’', '_'];
    let Some(separator) = text.chars().find(|letter| SEPARATORS.contains(letter)) else {
        return false;
    };
    !text.starts_with('0')
        && text.split(separator).enumerate().all(|(index, group)| {
            is_digits(group) && (group.len() == 3 || index == 0 && matches!(group.len(), 1 | 2))
        })
}
