//! The least rate that keeps every wait within a limit, and a tbf that has it.
//!
//! Behind an endless queue, no packet waits longer than D exactly when every stretch of packets,
//! of S bytes in a time T, has S ≤ burst + rate · (T + D).

use std::fmt::Write;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::outcome::Outcome;
use super::simulation::{BYTE, Tokens};
use super::wording::{rate, wait};
use crate::device::{Bucket, Device, Framing, Mechanism};
use crate::error::{Error, ErrorKind, Result};
use crate::packets::Timeline;
use crate::phrase::{Count, Quoted};
use crate::quantity::Quantity;
use crate::series::Series;
use crate::shaper::Shaper;

/// The kernel's timer is now and then some milliseconds late, so a queue gets room for this much more.
const LATE_TIMER: Duration = Duration::from_millis(10);
const CURVE_POINTS: i32 = 24;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
enum SizingCause {
    #[error("The longest wait {} is over a day. Use a time such as 200ms.", Quoted(.0))]
    TooLong(String),
    #[error(
        "No rate is fast enough: packets that arrive together are more than the burst of {} \
         holds. Accept a longer wait, or use a larger burst.",
        Count(*.0, "byte")
    )]
    NoRate(u64),
}

impl From<SizingCause> for Error {
    fn from(cause: SizingCause) -> Self {
        Self::new(ErrorKind::Setting, cause)
    }
}

/// The longest that a packet may wait.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MaxDelay {
    nanoseconds: u64,
}

impl MaxDelay {
    /// Reads a time such as `200ms` or `1/30 s`.
    ///
    /// # Errors
    ///
    /// If the text is not a time of at most a day.
    pub fn parse(text: &str) -> Result<Self> {
        const NAME: &str = "longest wait";
        let mut quantity = Quantity::parse(text, NAME)?;
        if quantity.number.is_zero() && quantity.unit.is_empty() {
            quantity.unit = "s";
        }
        let seconds = quantity.seconds(NAME)?;
        if seconds.ceil() > 24 * 3600 {
            return Err(SizingCause::TooLong(text.trim().into()).into());
        }
        Ok(Self { nanoseconds: seconds.floor_times(1_000_000_000) as u64 })
    }

    /// In seconds.
    pub fn seconds(self) -> f64 {
        self.nanoseconds as f64 / 1e9
    }

    /// Whether a device with this `outcome` drops nothing and keeps the delay.
    pub fn is_kept_by(self, outcome: &Outcome) -> bool {
        outcome.dropped_packets == 0 && outcome.max_delay_seconds <= self.seconds()
    }
}

/// A shaper chosen for a [`MaxDelay`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sizing {
    /// The least rate that keeps the delay at the given shaper's burst, rounded up.
    pub least_rate_bytes_per_second: u64,
    /// A `tc` line that drops nothing and keeps the delay.
    pub suggestion: String,
    /// The least rate in bit/s, against the burst in bytes.
    pub curve: Series,
    /// "To keep every wait within 200 ms with a burst of 16,384 bytes, the rate must be …"
    pub headline: String,
    /// Sentences on how the suggestion differs from the given shaper.
    pub notes: Vec<String>,
    /// Sentences on why the suggestion may not do for other traffic, or on a real link.
    pub warnings: Vec<String>,
}

/// The search for a rate, with all that stays the same from one burst to the next.
struct Search<'a> {
    timeline: &'a Timeline,
    framing: Framing,
    delay: u64,
}

impl Search<'_> {
    /// The least rate in bytes a second, which must be no less than `from`.
    ///
    /// This is Dinkelbach's method: go up to the rate that the busiest stretch needs, until the
    /// busiest stretch at that rate fits. It takes a handful of passes.
    fn least_rate(&self, burst: u64, from: u64) -> Option<u64> {
        let mut rate = from;
        loop {
            let tokens = Tokens::framed(Bucket { rate, burst }, self.framing);
            let busiest = self.timeline.busiest(tokens, self.framing, false);
            if busiest.drawn <= tokens.depth() + tokens.earned(self.delay) {
                return Some(rate);
            }
            let excess = busiest.drawn + tokens.earned(busiest.nanoseconds) - tokens.depth();
            let time = Some(busiest.nanoseconds + self.delay).filter(|&time| time > 0)?;
            let bits_per_second = excess.div_ceil(time.into()).next_multiple_of(8);
            rate = u64::try_from(bits_per_second).ok()? / 8;
        }
    }

    /// From the `smallest` burst that makes sense, to where the rate has come down to the `mean`.
    fn curve(&self, smallest: u64, given: u64, mean: u64) -> Series {
        let tokens = Tokens::new(Bucket { rate: mean, burst: 0 });
        let drawn = self.timeline.busiest(tokens, self.framing, false).drawn;
        let enough = (drawn.saturating_sub(tokens.earned(self.delay)) / BYTE) as u64;
        let largest = enough.max(2 * given).max(8 * smallest);
        let step = (largest as f64 / smallest as f64).powf(1.0 / f64::from(CURVE_POINTS));
        let burst = |point| (smallest as f64 * step.powi(point)).round() as u64;
        let mut bursts: Vec<u64> = (0..=CURVE_POINTS).map(burst).chain([given]).collect();
        bursts.sort_unstable();

        // A smaller burst never needs less, so each rate is a start for the next.
        let rates = bursts.into_iter().rev().scan(1, |rate, burst| {
            *rate = self.least_rate(burst, *rate)?;
            Some((burst, *rate))
        });
        let mut curve = Series::default();
        for (burst, rate) in rates.collect::<Vec<_>>().into_iter().rev() {
            curve.push(burst as f64, 8.0 * rate as f64);
        }
        curve
    }
}

impl Timeline {
    /// Chooses the slowest tbf with the burst of `shaper` in which no packet waits longer than `delay`.
    ///
    /// ```
    /// use gtbr_traffic::{MaxDelay, RowOptions, Shaper, Trace};
    ///
    /// let trace = Trace::read(b"time,size\n0.0,1500\n0.0,1500\n0.1,1500\n")?;
    /// let shaper = Shaper::parse("tbf rate 1mbit burst 2000 latency 50ms")?;
    /// let packets = trace.packets(&RowOptions::default())?;
    /// let sizing = packets.size_shaper(&shaper, MaxDelay::parse("100ms")?)?;
    ///
    /// // The burst pays for 2,000 bytes, and the other 2,500 must be gone by 0.2 s.
    /// assert_eq!(sizing.least_rate_bytes_per_second, 12_500);
    /// assert!(sizing.suggestion.ends_with("tbf rate 100kbit burst 2000 limit 3375"));
    /// # Ok::<(), gtbr_traffic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`check`](Self::check), or if no wait is accepted and the burst is too small for that.
    pub fn size_shaper(&self, shaper: &Shaper, delay: MaxDelay) -> Result<Sizing> {
        self.ensure_timed_bytes()?;
        let (device, given) = (shaper.device(), shaper.burst_bytes.max(1));
        let search = Search { timeline: self, framing: device.framing, delay: delay.nanoseconds };
        let least_rate = |burst| search.least_rate(burst, 1).ok_or(SizingCause::NoRate(burst));
        let least = least_rate(given)?;

        let largest = self.provenance.bytes(self.summary.max).max(1);
        let burst = given.max(largest);
        let rate_to_set = round_up(if burst == given { least } else { least_rate(burst)? });
        let suggested = Bucket { rate: rate_to_set, burst };
        let longest = (Duration::from_nanos(delay.nanoseconds) + LATE_TIMER).as_nanos();
        let limit = u128::from(burst) + (8 * u128::from(rate_to_set) * longest).div_ceil(BYTE);

        let total = self.provenance.bytes(self.summary.total) as f64;
        let seconds = self.summary.seconds;
        let mean = (seconds > 0.0).then(|| Bucket::FASTEST.min((total / seconds) as u64));
        let mut warnings = Vec::new();
        if burst > given {
            warnings.push(format!(
                "The largest row has {}, and a burst of {} never passes it whole. The least rate \
                 holds once such rows are cut into packets, as an MTU does. The suggested line \
                 passes them whole, with a larger burst.",
                Count(largest, "byte"),
                Count(given, "byte"),
            ));
        }
        if let Some(mean) = mean.filter(|&mean| rate_to_set < mean) {
            warnings.push(format!(
                "The suggested rate is below the trace's mean of about {}. It is enough only \
                 because the trace ends: if the traffic went on, the queue would fill.",
                rate(round_up(mean)),
            ));
        }
        if limit > u32::MAX.into() {
            warnings
                .push("tc takes no burst or limit above 4 GB, so it will refuse this line.".into());
        }
        Ok(Sizing {
            least_rate_bytes_per_second: least,
            suggestion: tbf_line(&device, suggested, limit),
            curve: search.curve(given.min(largest), given, mean.unwrap_or(least).max(1)),
            headline: format!(
                "To keep every wait within {} with a burst of {}, the rate must be at least {}.",
                wait(delay.nanoseconds),
                Count(given, "byte"),
                rate(round_up(least)),
            ),
            notes: notes(&device, suggested, largest),
            warnings,
        })
    }
}

/// A rate in bytes a second that is no less, and from 100 kbit/s up has four digits at most in kbit/s.
fn round_up(rate: u64) -> u64 {
    const KILOBIT: u64 = 125;
    match rate / KILOBIT {
        ..100 => rate,
        kilobits => {
            rate.next_multiple_of(KILOBIT * 10_u64.pow(kilobits.ilog10().saturating_sub(3)))
        }
    }
}

fn tbf_line(device: &Device, Bucket { rate, burst }: Bucket, limit: u128) -> String {
    let bits = 8 * u128::from(rate);
    let units = [("mbit", 1_000_000), ("kbit", 1_000)];
    let (unit, size) = units.into_iter().find(|it| bits.is_multiple_of(it.1)).unwrap_or(("bit", 1));
    let interface = device.interface.as_deref().unwrap_or("eth0");
    let mut line = format!(
        "tc qdisc replace dev {interface} root tbf rate {}{unit} burst {burst} limit {limit}",
        bits / size
    );
    let Framing { overhead, mpu, is_atm } = device.framing;
    for (name, bytes) in [("overhead", overhead), ("mpu", mpu)].into_iter().filter(|it| it.1 > 0) {
        write!(line, " {name} {bytes}").expect("a string takes any text");
    }
    line + if is_atm { " linklayer atm" } else { "" }
}

fn notes(device: &Device, suggested: Bucket, largest: u64) -> Vec<String> {
    let is_plain_tbf =
        matches!(device.mechanism, Mechanism::Tbf { peak: None, .. } | Mechanism::Ideal(_));
    let is_tight = suggested.burst - largest < suggested.rate / 1000;
    let notes = [
        (
            !is_plain_tbf,
            "The least rate is that of one tbf with no peak rate, in place of this shaper.",
        ),
        (
            is_tight,
            "This burst holds under a millisecond's tokens beyond the largest packet. A real \
             kernel spills some whenever its timer is late, so its waits will be a little longer.",
        ),
    ];
    notes.into_iter().filter(|&(applies, _)| applies).map(|(_, note)| note.into()).collect()
}
