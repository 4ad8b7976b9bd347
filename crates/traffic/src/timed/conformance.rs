//! Timed packets against a shaper, exactly and with no slots.

use gtbr_core::limits::Grouped;
use serde::{Deserialize, Serialize};

use super::arrivals::against_seconds;
use super::outcome::{Outcome, Run};
use super::simulation::{BIT, BYTE, Tokens, in_bytes};
use crate::device::{Bucket, Device, Mechanism};
use crate::error::Result;
use crate::packets::{Timeline, in_seconds, time_text};
use crate::phrase::Count;
use crate::series::Series;
use crate::shaper::Shaper;

/// How a [`Timeline`] fares against a [`Shaper`] whose buckets start full.
///
/// The `outcome`, `conforms` and the `first_violation` are those of the device as it is configured.
/// The other figures are for one ideal bucket with the shaper's rate and burst.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ShaperCheck {
    /// Whether every packet passes untouched.
    pub conforms: bool,
    /// The least burst with which the ideal bucket passes them so, rounded up.
    pub least_burst_bytes: u64,
    /// The packets that a policer drops. It charges nothing for them.
    pub dropped_packets: u64,
    /// Their bytes.
    pub dropped_bytes: u64,
    /// The packets that wait in a shaper with an endless queue.
    pub delayed_packets: u64,
    /// The longest of those waits. A packet larger than the burst never leaves, and has none.
    pub max_delay_seconds: f64,
    /// The first packet that is dropped, delayed or marked.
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
    /// What the device does, with its queue and all its buckets.
    #[serde(default)]
    pub outcome: Outcome,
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

/// What one bucket does as a policer, and behind an endless queue.
#[derive(Default)]
struct Ideal {
    dropped_packets: u64,
    dropped_bits: u64,
    delayed_packets: u64,
    longest_queue: u128,
    /// How far all the packets together draw the bucket down.
    deepest: u128,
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
        self.ensure_timed_bytes()?;
        let bucket = Bucket { rate: shaper.rate_bytes_per_second, burst: shaper.burst_bytes };
        let (device, ideal) = (shaper.device(), self.run_ideal(bucket));
        let least_burst_bytes = ideal.deepest.div_ceil(BYTE) as u64;
        let known = (device.first_bucket().rate == bucket.rate).then_some(least_burst_bytes);
        let Run { outcome, first_held, warnings } = self.run(&device, known);

        let earned_each_second = u128::from(bucket.rate.max(1)) * BYTE;
        let (level, violations) = self.levels(bucket);
        let mut check = ShaperCheck {
            conforms: first_held.is_none(),
            least_burst_bytes,
            dropped_packets: ideal.dropped_packets,
            dropped_bytes: ideal.dropped_bits.div_ceil(8),
            delayed_packets: ideal.delayed_packets,
            max_delay_seconds: ideal.longest_queue as f64 / earned_each_second as f64,
            first_violation: first_held.map(|index| self.violation(index, &device)),
            level,
            violations,
            verdict: String::new(),
            notes: vec!["Every bucket starts full, and any queue empty.".into()],
            warnings,
            outcome,
        };
        self.add_details(&mut check, &device);
        check.verdict = match device.mechanism {
            Mechanism::Ideal(_) => {
                let delay = Tokens::new(bucket).time_to_earn(ideal.longest_queue);
                self.ideal_verdict(&check, shaper, delay)
            }
            _ => format!("{} {}", self.conformance(&check), check.outcome.headline),
        };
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

    /// A curve takes dozens of passes, so this one does without the framing of `busiest`.
    fn least_burst(&self, rate: u64) -> u64 {
        let tokens = Tokens::new(Bucket { rate, burst: 0 });
        let price = self.provenance.unit.bits() * BIT as u64;
        let (mut paid_off, mut deepest) = (0, 0);
        for packet in &self.packets {
            let earned = tokens.earned(self.elapsed(packet));
            paid_off = earned.max(paid_off) + u128::from(packet.size) * u128::from(price);
            deepest = deepest.max(paid_off - earned);
        }
        deepest.div_ceil(BYTE) as u64
    }

    fn run_ideal(&self, bucket: Bucket) -> Ideal {
        let [mut policed, mut shaped, mut unbounded] = [Tokens::new(bucket); 3];
        let mut ideal = Ideal::default();
        for packet in self.arrivals() {
            let (time, cost) = (packet.time, u128::from(packet.bits) * BIT);
            if cost <= policed.level(time) {
                policed.take(time, cost);
            } else {
                ideal.dropped_packets += 1;
                ideal.dropped_bits += packet.bits;
            }
            unbounded.take(time, cost);
            ideal.deepest = ideal.deepest.max(unbounded.drawn(time));
            // A packet larger than the burst would never leave the queue.
            if cost <= shaped.depth() {
                shaped.take(time, cost);
                let queue = shaped.drawn(time).saturating_sub(shaped.depth());
                ideal.delayed_packets += u64::from(queue > 0);
                ideal.longest_queue = ideal.longest_queue.max(queue);
            }
        }
        ideal
    }

    fn violation(&self, index: usize, device: &Device) -> PacketViolation {
        let packet = &self.packets[index];
        PacketViolation {
            line: packet.line.into(),
            seconds: in_seconds(self.elapsed(packet) as f64),
            size_bytes: self.provenance.bytes(packet.size),
            available_bytes: self.bytes_at_hand(device, index),
        }
    }

    /// The level over time, and its points below zero.
    fn levels(&self, bucket: Bucket) -> (Series, Series) {
        let [mut line, mut marks] = [(); 2].map(|()| self.envelope());
        let level =
            |tokens: &Tokens, time| in_bytes(tokens.depth() as i128 - tokens.drawn(time) as i128);
        let (mut tokens, mut last, mut conforms) = (Tokens::new(bucket), 0, true);
        let mut arrivals = self.arrivals().peekable();
        while let Some(packet) = arrivals.next() {
            let time = packet.time;
            // The level climbs to the rim and stays there, until a nanosecond before the packet.
            if time > last + 1 {
                if tokens.drawn(time - 1) == 0 {
                    line.push(tokens.ready(last + 1, tokens.depth()), bucket.burst as f64);
                }
                line.push(time - 1, level(&tokens, time - 1));
            }
            tokens.take(time, u128::from(packet.bits) * BIT);
            last = time;
            if arrivals.peek().is_some_and(|next| next.time == time) {
                continue;
            }
            let level = level(&tokens, time);
            line.push(time, level);
            if level < 0.0 {
                marks.push(time, level);
                if std::mem::take(&mut conforms) {
                    line.keep_latest();
                }
            }
        }
        (against_seconds(line), against_seconds(marks))
    }

    /// Says where the trouble starts, and what a bare bucket would do as a policer.
    fn add_details(&self, check: &mut ShaperCheck, device: &Device) {
        let details = &mut check.outcome.details;
        if let Some(PacketViolation { line, size_bytes, available_bytes, .. }) =
            check.first_violation
        {
            let first = format!(
                "The first to be held back is {} {}, which has {} and finds tokens for {}.",
                self.provenance.line_noun(),
                Grouped(line),
                Count(size_bytes, "byte"),
                Grouped(available_bytes),
            );
            details.insert(0, first);
        }
        if matches!(device.mechanism, Mechanism::Ideal(_)) && check.delayed_packets > 0 {
            let dropped = Count(check.dropped_packets, "packet");
            details.push(format!(
                "A policer with this bucket has no queue, and would drop {dropped}."
            ));
        }
    }

    fn conformance(&self, check: &ShaperCheck) -> String {
        let Some(first) = check.first_violation else { return "The trace conforms.".into() };
        format!(
            "The trace does not conform: {} {} sends {} with {} at hand.",
            self.provenance.line_noun(),
            Grouped(first.line),
            Count(first.size_bytes, "byte"),
            Grouped(first.available_bytes),
        )
    }

    /// One bucket could be a policer or a shaper, so its verdict speaks of both.
    fn ideal_verdict(&self, check: &ShaperCheck, shaper: &Shaper, delay: u64) -> String {
        let needs = format!(
            "{} At {} bit/s it needs a burst of {}, and the shaper has {}.",
            self.conformance(check),
            Grouped(8 * u128::from(shaper.rate_bytes_per_second)),
            Count(check.least_burst_bytes, "byte"),
            Grouped(shaper.burst_bytes),
        );
        let delays = match check.delayed_packets {
            _ if check.conforms => return needs,
            0 => String::new(),
            delayed => {
                format!(", and a shaper delays {} by up to {}", Grouped(delayed), time_text(delay))
            }
        };
        let (dropped, all) = (Grouped(check.dropped_packets), Count(self.summary.rows, "packet"));
        format!("{needs} A policer drops {dropped} of {all}{delays}.")
    }
}
