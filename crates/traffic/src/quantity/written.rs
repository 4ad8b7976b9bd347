//! Rates, sizes and durations with their units, as tc reads them and as people mean them.

use gtbr_core::limits::Grouped;

use super::number::Decimal;
use super::ratio::Ratio;
use super::units::TimeUnit;
use crate::error::{Error, ErrorKind, Result};
use crate::phrase::Quoted;

/// Why a number with its unit cannot be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum UnitCause {
    #[error("The {what} {} does not start with a number, such as 10 or 0.5.", Quoted(text))]
    NotANumber { what: String, text: String },
    #[error("The {what} {} is negative. Leave out the sign.", Quoted(text))]
    Negative { what: String, text: String },
    #[error("{} is out of range. Use a smaller number, with fewer digits.", Quoted(.0))]
    OutOfRange(String),
    #[error("tc has no rate unit {}. Use bit, kbit, mbit or gbit, as in 10mbit.", Quoted(.0))]
    TcRate(String),
    #[error("tc has no size unit {}. Use b, kb, mb or kbit, as in 32kb.", Quoted(.0))]
    TcSize(String),
    #[error(
        "The rate {} needs a unit of bits or bytes a second, as in 10 Mbit/s or 125 kB/s.",
        Quoted(.0)
    )]
    Rate(String),
    #[error("The size {} needs a unit of bytes or bits, as in 1500 B, 15 kB or 64 KiB.", Quoted(.0))]
    Size(String),
    #[error(
        "The {what} {} needs a unit of time: ns, us, ms, s, min or h, as in 1ms.",
        Quoted(text)
    )]
    Time { what: String, text: String },
}

impl From<UnitCause> for Error {
    fn from(cause: UnitCause) -> Self {
        Self::new(ErrorKind::Quantity, cause)
    }
}

/// Whose spelling of units applies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// iproute2's, where letter case means nothing and `bps` is bytes a second.
    Tc,
    /// Everyone else's, where `b` is a bit and `B` a byte.
    Plain,
}

/// A number and the unit after it, which may be empty.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Quantity<'a> {
    text: &'a str,
    pub(crate) number: Ratio,
    pub(crate) unit: &'a str,
}

/// A size, or a rate for each second.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Amount {
    pub(crate) bits: Ratio,
    /// What the unit was taken to mean: "kb is 1,024 bytes".
    pub(crate) unit_meaning: String,
    /// Why the unit might have been meant otherwise.
    pub(crate) caution: Option<String>,
}

impl<'a> Quantity<'a> {
    /// Reads `10`, `0.5mbit`, `1,500 B`, `1/30 s` or `33.333… ms`.
    /// `what` names the value in messages.
    pub(crate) fn parse(text: &'a str, what: &str) -> Result<Self> {
        let text = text.trim();
        let (number, unit) = text.split_at(number_length(text));
        let cut_short = ["…", "..."].iter().find_map(|dots| number.trim_end().strip_suffix(dots));
        let number = cut_short.unwrap_or(number);
        let (over, under) = number.split_once('/').unwrap_or((number, "1"));
        let [Some(over), Some(under)] = [over, under].map(|part| Decimal::parse_any(part.trim()))
        else {
            return Err(UnitCause::NotANumber { what: what.into(), text: text.into() }.into());
        };
        if over.is_negative() || under.is_negative() {
            return Err(UnitCause::Negative { what: what.into(), text: text.into() }.into());
        }
        let quotient = || {
            let ((a, b), (c, d)) = (over.fraction()?, under.fraction()?);
            let (over, under) = (a.checked_mul(d)?, b.checked_mul(c)?);
            if cut_short.is_some() {
                Ratio::cut_short(over, under)
            } else {
                Ratio::new(over, under)
            }
        };
        let number = quotient().ok_or_else(|| out_of_range(text))?;
        Ok(Self { text, number, unit: unit.trim() })
    }

    pub(crate) fn with_unit(self, unit: &'a str) -> Self {
        Self { unit, ..self }
    }

    /// As a rate. A bare number is in bit/s.
    pub(crate) fn rate(self, spelling: Spelling) -> Result<Amount> {
        let per_second = ["/s", "/sec", "/second", " per second", " a second"]
            .iter()
            .find_map(|ending| self.unit.strip_suffix(ending));
        let (prefix, base) = split_prefix(per_second.unwrap_or(self.unit).trim());
        let lower = base.to_ascii_lowercase();
        let unit_bits = match (spelling, per_second.is_some(), lower.as_str()) {
            (Spelling::Tc, false, "") if prefix.power == 0 => 1,
            (Spelling::Tc, false, "bit") | (Spelling::Plain, _, "bit" | "bits") => 1,
            (Spelling::Tc, false, "bps") | (Spelling::Plain, true, "byte" | "bytes") => 8,
            (Spelling::Plain, true, "b") | (Spelling::Plain, false, "bps") => {
                if base.starts_with('B') { 8 } else { 1 }
            }
            (Spelling::Tc, ..) => return Err(UnitCause::TcRate(self.unit.into()).into()),
            (Spelling::Plain, ..) => return Err(UnitCause::Rate(self.text.into()).into()),
        };
        let caution = (spelling == Spelling::Tc && unit_bits == 8).then(|| {
            let bits = &self.unit[..self.unit.len() - base.len()];
            format!(
                "In tc, {} means bytes a second, not bits. For bits, write {bits}bit.",
                self.unit
            )
        });
        let caution = caution.or_else(|| {
            (base == "BPS")
                .then(|| format!("{} was read as bytes. For bits, write bps.", self.unit))
        });
        Ok(Amount { caution, ..self.amount(prefix.factor(false), unit_bits, "/s")? })
    }

    /// As a size. A bare number is in bytes.
    pub(crate) fn size(self, spelling: Spelling) -> Result<Amount> {
        let (prefix, base) = split_prefix(self.unit);
        let known_to_tc = !prefix.binary && prefix.power <= 3;
        let (unit_bits, as_in_tc) = match (spelling, base.to_ascii_lowercase().as_str()) {
            (Spelling::Tc, "" | "b") if known_to_tc => (8, true),
            (Spelling::Tc, "bit") if known_to_tc && prefix.power > 0 => (1, true),
            (Spelling::Plain, "bit" | "bits") => (1, false),
            (Spelling::Plain, "byte" | "bytes") => (8, false),
            (Spelling::Plain, "" | "b") => (8, base != "B"),
            (Spelling::Tc, _) => return Err(UnitCause::TcSize(self.unit.into()).into()),
            (Spelling::Plain, _) => return Err(UnitCause::Size(self.text.into()).into()),
        };
        let caution =
            (spelling == Spelling::Plain && as_in_tc && !self.unit.is_empty()).then(|| {
                format!(
                    "{} was read as in tc, as bytes. For bits, write bit or kbit.",
                    Quoted(self.text)
                )
            });
        Ok(Amount { caution, ..self.amount(prefix.factor(as_in_tc), unit_bits, "")? })
    }

    /// As a duration, in seconds.
    pub(crate) fn seconds(self, what: &str) -> Result<Ratio> {
        let nanoseconds = match (TimeUnit::named(self.unit), self.unit) {
            (Some(unit), _) => 10_u128.pow(unit.exponent()),
            (_, "min" | "minute" | "minutes") => 60_000_000_000,
            (_, "h" | "hour" | "hours") => 3_600_000_000_000,
            _ => return Err(UnitCause::Time { what: what.into(), text: self.text.into() }.into()),
        };
        Ratio::new(nanoseconds, 1_000_000_000)
            .and_then(|unit| unit.times(self.number))
            .ok_or_else(|| out_of_range(self.text))
    }

    /// As an amount, where the unit stands for `factor` times `bits`, which is 1 or 8.
    pub(crate) fn amount(self, factor: u64, bits: u64, per: &str) -> Result<Amount> {
        let noun = if bits == 8 { "byte" } else { "bit" };
        let plural = if factor > 1 { "s" } else { "" };
        let unit_meaning = match self.unit {
            "" => format!("a bare number is in {noun}s{per}"),
            unit => format!("{unit} is {} {noun}{plural}{per}", Grouped(factor)),
        };
        let bits = self.number.times(Ratio::whole(factor * bits));
        Ok(Amount {
            bits: bits.ok_or_else(|| out_of_range(self.text))?,
            unit_meaning,
            caution: None,
        })
    }
}

/// Writes `seconds` in the largest unit that leaves a whole part.
pub(crate) fn duration(seconds: Ratio) -> String {
    [(1, "s"), (1_000, "ms"), (1_000_000, "µs"), (1_000_000_000, "ns")]
        .into_iter()
        .filter(|&(scale, _)| seconds.floor_times(scale) > 0)
        .find_map(|(scale, unit)| Some(format!("{} {unit}", seconds.times(Ratio::whole(scale))?)))
        .unwrap_or_else(|| format!("{seconds} s"))
}

pub(crate) fn out_of_range(text: &str) -> Error {
    UnitCause::OutOfRange(text.into()).into()
}

/// Where the unit starts: at the first letter that is not an exponent's `e`.
fn number_length(text: &str) -> usize {
    let is_exponent = |at: usize| {
        text[at..].strip_prefix(['e', 'E']).is_some_and(|rest| {
            rest.trim_start_matches(['+', '-']).starts_with(|next: char| next.is_ascii_digit())
        })
    };
    let is_letter = |letter: char| letter.is_ascii_alphabetic() || "µμ%".contains(letter);
    let unit = text.char_indices().find(|&(at, letter)| is_letter(letter) && !is_exponent(at));
    unit.map_or(text.len(), |(at, _)| at)
}

#[derive(Debug, Clone, Copy)]
struct Prefix {
    power: u32,
    binary: bool,
}

impl Prefix {
    fn factor(self, always_binary: bool) -> u64 {
        if self.binary || always_binary { 1024_u64 } else { 1000 }.pow(self.power)
    }
}

/// Splits `Mibit` into `Mi` and `bit`.
fn split_prefix(unit: &str) -> (Prefix, &str) {
    let lower = unit.to_ascii_lowercase();
    let prefixes =
        [["kilo", "ki", "k"], ["mega", "mi", "m"], ["giga", "gi", "g"], ["tera", "ti", "t"]];
    for (spellings, power) in prefixes.iter().zip(1..) {
        if let Some(found) = spellings.iter().find(|&&spelling| lower.starts_with(spelling)) {
            return (Prefix { power, binary: found.len() == 2 }, &unit[found.len()..]);
        }
    }
    (Prefix { power: 0, binary: false }, unit)
}
