//! Timed packets against a shaper, exactly and with no slots.
//!
//! Amounts are in billionths of a bit, so that a rate in bit/s earns a whole number each nanosecond.

use gtbr_core::limits::{Grouped, Limit};
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::packets::{SECOND, TimedRow, Timeline, in_seconds, span, time_text};
use crate::phrase::Count;
use crate::series::{Envelope, Series};
use crate::shaper::Shaper;

const BYTE: u128 = 8 * SECOND as u128;

static SECONDS: Limit =
    Limit::new(4_000_000_000, "seconds from the first packet to the last", "Check the time unit.");

/// How a [`Timeline`] fares against a [`Shaper`] whose bucket starts full.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ShaperCheck {
    /// Whether every packet passes untouched.
    pub conforms: bool,
    /// The least burst with which that is so, at the shaper's rate, rounded up.
    pub least_burst_bytes: u64,
    /// The packets that a policer drops. It charges nothing for them.
    pub dropped_packets: u64,
    /// Their bytes.
    pub dropped_bytes: u64,
    /// The packets that wait in a shaper with an endless queue.
    pub delayed_packets: u64,
    /// The longest of those waits. A packet larger than the burst never leaves, and has none.
    pub max_delay_seconds: f64,
    /// The first packet that finds too few tokens.
    pub first_violation: Option<PacketViolation>,
    /// The bucket's level in bytes, against the seconds since the first packet.
    /// Below zero, it is what a shaper would have to queue.
    pub level: Series,
    /// Points on that line where a packet took it below zero.
    pub violations: Series,
    /// The result in a few sentences.
    pub verdict: String,
    /// Sentences on what the check takes for granted.
    pub notes: Vec<String>,
    /// Sentences on what is probably a mistake.
    pub warnings: Vec<String>,
}

/// A packet that finds too few tokens.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PacketViolation {
    /// Its line, or its number in a capture, counted from 1.
    pub line: u64,
    /// Its time since the first packet.
    pub seconds: f64,
    /// Its size, rounded up.
    pub size_bytes: u64,
    /// What the bucket has, rounded down.
    pub available_bytes: u64,
}

/// How far a full bucket has been drawn down: qᵢ = max(0, qᵢ₋₁ − R·(tᵢ − tᵢ₋₁)) + ℓᵢ.
#[derive(Clone, Copy)]
struct Backlog {
    bits_per_second: u64,
    time: u64,
    drawn: u128,
}

impl Backlog {
    fn new(bytes_per_second: u64) -> Self {
        Self { bits_per_second: bytes_per_second.saturating_mul(8), time: 0, drawn: 0 }
    }

    /// The backlog at a later `time`, with `cost` more drawn.
    fn after(self, time: u64, cost: u128) -> Self {
        let earned = u128::from(self.bits_per_second) * u128::from(time - self.time);
        Self { time, drawn: self.drawn.saturating_sub(earned) + cost, ..self }
    }

    /// The nanoseconds that it takes to earn `amount`, rounded up.
    fn time_for(self, amount: u128) -> u64 {
        amount.div_ceil(self.bits_per_second.max(1).into()).try_into().unwrap_or(u64::MAX)
    }
}

impl Timeline {
    /// Checks the packets against the rate and the burst of `shaper`.
    ///
    /// ```
    /// use gtbr_traffic::{RowOptions, Shaper, Trace};
    ///
    /// let trace = Trace::read(b"time,size\n0.000,1500\n0.004,1500\n")?;
    /// let shaper = Shaper::parse("tbf rate 1mbit burst 2000b latency 50ms")?;
    /// let check = trace.packets(&RowOptions::default())?.check(&shaper)?;
    /// assert_eq!((check.least_burst_bytes, check.max_delay_seconds), (2500, 0.004));
    /// # Ok::<(), gtbr_traffic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file counts its sizes in kilobytes or the like, or its times span over a century.
    pub fn check(&self, shaper: &Shaper) -> Result<ShaperCheck> {
        self.provenance.require_bytes()?;
        SECONDS.check(span(&self.packets) / SECOND as u64)?;
        let (rate, burst) = (shaper.rate_bytes_per_second, u128::from(shaper.burst_bytes) * BYTE);

        let [mut policed, mut shaped] = [Backlog::new(rate); 2];
        let (mut dropped_packets, mut dropped, mut first_violation) = (0, 0, None);
        let (mut delayed_packets, mut oversized, mut longest_queue) = (0, 0, 0);
        for (packet, time, cost) in self.arrivals() {
            policed = policed.after(time, 0);
            if policed.drawn + cost <= burst {
                policed.drawn += cost;
            } else {
                (dropped_packets, dropped) = (dropped_packets + 1, dropped + packet.size);
                first_violation.get_or_insert_with(|| PacketViolation {
                    line: packet.line.into(),
                    seconds: in_seconds(time as f64),
                    size_bytes: self.provenance.bytes(packet.size),
                    available_bytes: ((burst - policed.drawn) / BYTE) as u64,
                });
            }
            if cost > burst {
                oversized += 1;
            } else {
                shaped = shaped.after(time, cost);
                delayed_packets += u64::from(shaped.drawn > burst);
                longest_queue = shaped.drawn.saturating_sub(burst).max(longest_queue);
            }
        }

        let (level, violations) = self.levels(rate, burst);
        let mut check = ShaperCheck {
            conforms: first_violation.is_none(),
            least_burst_bytes: self.least_burst(rate),
            dropped_packets,
            dropped_bytes: self.provenance.bytes(dropped),
            delayed_packets,
            max_delay_seconds: longest_queue as f64 / (u128::from(rate.max(1)) * BYTE) as f64,
            first_violation,
            level,
            violations,
            verdict: String::new(),
            notes: vec![
                "The bucket starts full. The delays are those of a queue with no limit.".into(),
            ],
            warnings: self.oversize_warning(oversized, shaper).into_iter().collect(),
        };
        check.verdict = self.verdict(&check, shaper, shaped.time_for(longest_queue));
        Ok(check)
    }

    /// The least burst in bytes against the rate in bit/s.
    ///
    /// The rates start at half the mean, and end where a faster one would help little.
    pub fn burst_curve(&self) -> Series {
        let bytes = self.provenance.bytes(self.summary.total) as f64;
        let mean = bytes / if self.summary.seconds > 0.0 { self.summary.seconds } else { 1.0 };
        let floor = self.least_burst(u64::MAX);
        // The curve bends most just above the mean, so the steps are finest there.
        let near = [0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1.0, 1.05, 1.1, 1.2, 1.3, 1.5, 1.75];
        let far = std::iter::successors(Some(2.0), |factor| Some(factor * 1.5)).take(22);
        let mut curve = Series::default();
        for factor in near.into_iter().chain(far) {
            let rate = ((mean * factor).ceil() as u64).max(1);
            let burst = self.least_burst(rate);
            curve.push(8.0 * rate as f64, burst as f64);
            if factor >= 2.0 && burst <= floor + floor / 20 {
                break;
            }
        }
        curve
    }

    /// Each packet, with its time since the first and what it takes from a bucket.
    fn arrivals(&self) -> impl Iterator<Item = (&TimedRow, u64, u128)> {
        let price = u128::from(self.provenance.unit.bits() * SECOND as u64);
        (self.packets.iter()).map(move |it| (it, self.elapsed(it), u128::from(it.size) * price))
    }

    fn least_burst(&self, bytes_per_second: u64) -> u64 {
        let (mut backlog, mut deepest) = (Backlog::new(bytes_per_second), 0);
        for (_, time, cost) in self.arrivals() {
            backlog = backlog.after(time, cost);
            deepest = backlog.drawn.max(deepest);
        }
        deepest.div_ceil(BYTE) as u64
    }

    /// The level over time, and its points below zero.
    fn levels(&self, bytes_per_second: u64, burst: u128) -> (Series, Series) {
        let [mut line, mut marks] = [(); 2].map(|()| Envelope::new(span(&self.packets) + 1));
        let level = |at: Backlog| (burst as i128 - at.drawn as i128) as f64 / BYTE as f64;
        let (mut backlog, mut conforms) = (Backlog::new(bytes_per_second), true);
        let mut arrivals = self.arrivals().peekable();
        while let Some((_, time, cost)) = arrivals.next() {
            // The level climbs to the rim and stays there, until a nanosecond before the packet.
            if time > backlog.time + 1 {
                let full = backlog.time.saturating_add(backlog.time_for(backlog.drawn));
                for corner in [full.clamp(backlog.time + 1, time - 1), time - 1] {
                    line.push(corner, level(backlog.after(corner, 0)));
                }
            }
            backlog = backlog.after(time, cost);
            if arrivals.peek().is_some_and(|&(_, next, _)| next == time) {
                continue;
            }
            line.push(time, level(backlog));
            if backlog.drawn > burst {
                marks.push(time, level(backlog));
                if std::mem::take(&mut conforms) {
                    line.keep_latest();
                }
            }
        }
        let against_seconds = |envelope: Envelope| {
            let mut series = envelope.finish();
            series.x.iter_mut().for_each(|x| *x = in_seconds(*x));
            series
        };
        (against_seconds(line), against_seconds(marks))
    }

    fn verdict(&self, check: &ShaperCheck, shaper: &Shaper, delay: u64) -> String {
        let needs = format!(
            "At {} bit/s it needs a burst of {}, and the shaper has {}.",
            Grouped(8 * u128::from(shaper.rate_bytes_per_second)),
            Count(check.least_burst_bytes, "byte"),
            Grouped(shaper.burst_bytes),
        );
        let Some(first) = check.first_violation else {
            return format!("The trace conforms. {needs}");
        };
        let delays = match check.delayed_packets {
            0 => String::new(),
            delayed => {
                format!(", and a shaper delays {} by up to {}", Grouped(delayed), time_text(delay))
            }
        };
        format!(
            "The trace does not conform: {} {} sends {} with {} at hand. {needs} \
             A policer drops {} of {}{delays}.",
            self.provenance.line_noun(),
            Grouped(first.line),
            Count(first.size_bytes, "byte"),
            Grouped(first.available_bytes),
            Grouped(check.dropped_packets),
            Count(self.summary.rows, "packet"),
        )
    }

    fn oversize_warning(&self, oversized: u64, shaper: &Shaper) -> Option<String> {
        (oversized > 0).then(|| {
            format!(
                "A packet larger than the burst of {} passes neither a policer nor a shaper. \
                 The trace has {}, of up to {}, which the delays leave out.",
                Count(shaper.burst_bytes, "byte"),
                Grouped(oversized),
                Count(self.provenance.bytes(self.summary.max), "byte"),
            )
        })
    }
}
