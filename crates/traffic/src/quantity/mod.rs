//! Numbers and their units: read once from text, and exact from then on.

mod as_text;
mod measure;
mod number;
mod ratio;
mod time;
mod units;
mod written;

pub(crate) use self::as_text::as_text;
pub(crate) use self::measure::Measure;
pub use self::measure::{Rate, Size};
pub(crate) use self::number::{Decimal, DecimalMark, is_digits, is_number};
pub(crate) use self::ratio::Ratio;
pub(crate) use self::time::Step;
pub use self::time::{SlotLength, Tick};
pub use self::units::{SizeUnit, TimeUnit};
pub(crate) use self::written::{Amount, Quantity, Spelling, duration, out_of_range};
