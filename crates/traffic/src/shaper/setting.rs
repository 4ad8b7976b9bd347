//! A shaper's values as they were written.

/// What a value is for, whatever its dialect calls it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    Rate,
    Burst,
    /// The most that an htb class may borrow up to.
    Ceil,
    CeilBurst,
    /// A second rate that holds a sender back further, as in tbf.
    PeakRate,
    /// A policer's limit on the rate that it estimates.
    AverageRate,
    /// The size of the bucket at the peak rate, which is also the largest packet.
    MinBurst,
    /// A meter's higher rate, the PIR, up to which packets exceed but do not violate.
    ExcessRate,
    /// A meter's second bucket: EBS, PBS or Be.
    ExcessBurst,
    Limit,
    Latency,
    Mtu,
    /// Bytes that a packet costs beyond its own.
    Overhead,
    /// The least that a packet costs.
    Mpu,
    LinkLayer,
}

impl Key {
    pub(super) fn is_rate(self) -> bool {
        matches!(
            self,
            Self::Rate | Self::Ceil | Self::PeakRate | Self::AverageRate | Self::ExcessRate
        )
    }
}

/// A keyword as it is shown, and what it sets.
pub(super) type Keyword = (&'static str, Key);

/// The one of `keywords` that `word` is, in any letter case.
pub(super) fn keyword(keywords: &[Keyword], word: &str) -> Option<Keyword> {
    keywords.iter().copied().find(|(name, _)| name.eq_ignore_ascii_case(word))
}

#[derive(Debug, Clone)]
pub(super) struct Setting {
    pub(super) name: &'static str,
    pub(super) key: Key,
    pub(super) value: String,
}

impl Setting {
    pub(super) fn new((name, key): Keyword, value: impl Into<String>) -> Self {
        Self { name, key, value: value.into() }
    }
}

pub(super) fn starts_number(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit() || "+-−.".contains(first))
}

/// Whether `word` is filled in later, by a shell or a template: `$RATE`, `{rate}` or `%s`.
pub(super) fn is_variable(word: &str) -> bool {
    word.contains(['$', '{', '<']) || word.len() > 1 && word.starts_with('%')
}
