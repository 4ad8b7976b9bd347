//! What a device does to a timeline's packets, in figures and in words.

use gtbr_core::limits::Grouped;
use serde::{Deserialize, Serialize};

use super::arrivals::against_seconds;
use super::simulation::{self, BIT, BYTE, Fate, Loss, Tokens};
use super::wording::{moment, rate, wait};
use crate::device::{Device, Framing, Mechanism};
use crate::packets::{Timeline, span};
use crate::phrase::Count;
use crate::series::Series;

const PLOT_STEPS: u64 = 1000;

/// What a shaper or a policer does as it is configured, with its queue and all its buckets.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The packets that it drops.
    pub dropped_packets: u64,
    /// Their bytes.
    pub dropped_bytes: u64,
    /// Those of them that are too large to pass even when it is idle.
    pub oversized_packets: u64,
    /// The packets that wait in its queue, and then leave.
    pub delayed_packets: u64,
    /// The longest of those waits.
    pub max_delay_seconds: f64,
    /// The packets that a policer finds in excess, but lets through.
    pub marked_packets: u64,
    /// The least burst at which its own rate holds no packet back, in the `burst_unit`.
    pub least_burst: u64,
    /// The burst that it has, in the same unit.
    pub burst: u64,
    /// What its dialect counts a burst in: "bytes", "bits" or "kilobits".
    pub burst_unit: String,
    /// Whether packets can wait. In a policer they cannot.
    pub has_queue: bool,
    /// Against the seconds since the first packet: the seconds until all that waits has left or,
    /// without a queue, the bytes in the bucket.
    pub history: Series,
    /// Points on that line where a packet is dropped.
    pub drops: Series,
    /// "Nothing is dropped, and no packet waits longer than 9.7 ms."
    pub headline: String,
    /// Sentences on why packets are dropped, and on the least burst.
    pub details: Vec<String>,
}

/// An [`Outcome`], with what a check needs besides.
pub(super) struct Run {
    pub(super) outcome: Outcome,
    /// The index of the first packet that does not simply pass.
    pub(super) first_held: Option<usize>,
    pub(super) warnings: Vec<String>,
}

#[derive(Default)]
struct Tally {
    queue_full: u64,
    too_few_tokens: u64,
    too_large: u64,
    dropped_bits: u64,
    /// The times of the first and the last drop.
    drop_times: Option<(u64, u64)>,
    marked: u64,
    delayed: u64,
    longest_wait: u64,
    last_departure: u64,
}

impl Tally {
    fn add(&mut self, time: u64, bits: u64, fate: Fate) {
        match fate {
            Fate::Leaves(leaves) => {
                self.delayed += u64::from(leaves > time);
                self.longest_wait = self.longest_wait.max(leaves - time);
                self.last_departure = leaves;
            }
            Fate::Marked => self.marked += 1,
            Fate::Dropped(loss) => {
                *match loss {
                    Loss::QueueFull => &mut self.queue_full,
                    Loss::TooFewTokens => &mut self.too_few_tokens,
                    Loss::TooLarge => &mut self.too_large,
                } += 1;
                self.dropped_bits += bits;
                self.drop_times.get_or_insert((time, time)).1 = time;
            }
        }
    }

    fn dropped(&self) -> u64 {
        self.queue_full + self.too_few_tokens + self.too_large
    }

    fn headline(&self, packets: u64) -> String {
        let longest = wait(self.longest_wait);
        let Some((first, last)) = self.drop_times else {
            return match (self.delayed, self.marked) {
                (0, 0) => "Nothing is dropped. Every packet passes at once.".into(),
                (_, 0) => format!("Nothing is dropped, and no packet waits longer than {longest}."),
                (_, marked) => {
                    format!("Nothing is dropped, but {} marked.", share(marked, packets))
                }
            };
        };
        let when = match (moment(first), moment(last)) {
            (first, last) if first == last => format!("at {first}"),
            (first, last) => format!("between {first} and {last}"),
        };
        let others = match (self.delayed, self.marked) {
            (0, 0) => String::new(),
            (_, 0) => format!(" No other waits longer than {longest}."),
            (_, 1) => " One more is marked.".into(),
            (_, marked) => format!(" Another {} are marked.", Grouped(marked)),
        };
        format!("{} dropped, {when}.{others}", share(self.dropped(), packets))
    }

    fn causes(&self) -> impl Iterator<Item = String> {
        let causes = [
            (self.queue_full, "Dropped because the queue is full"),
            (self.too_few_tokens, "Dropped for lack of tokens"),
            (self.too_large, "Dropped as too large for the burst, the mtu or the queue"),
            (self.marked, "Marked as in excess, and let through"),
        ];
        let causes = causes.into_iter().filter(|&(packets, _)| packets > 0);
        causes.map(|(packets, cause)| format!("{cause}: {}.", Count(packets, "packet")))
    }
}

/// "315 of 1,079 packets are"
fn share(some: u64, all: u64) -> String {
    format!(
        "{} of {} {}",
        Grouped(some),
        Count(all, "packet"),
        if some == 1 { "is" } else { "are" }
    )
}

impl Timeline {
    /// `plain_least_burst` is that of a bucket at the device's rate with no framing, if it is known.
    pub(super) fn run(&self, device: &Device, plain_least_burst: Option<u64>) -> Run {
        let mut machine = simulation::start(device);
        let [mut history, mut drops] = [(); 2].map(|()| self.envelope());
        let (mut tally, mut first_held, mut has_drop) = (Tally::default(), None, false);
        let step = span(&self.packets) / PLOT_STEPS + 1;
        let mut arrivals = self.arrivals().enumerate().peekable();
        while let Some((index, packet)) = arrivals.next() {
            let fate = machine.offer(packet);
            tally.add(packet.time, packet.bits, fate);
            if fate != Fate::Leaves(packet.time) {
                first_held.get_or_insert(index);
            }
            has_drop |= matches!(fate, Fate::Dropped(_));
            let next = arrivals.peek().map(|(_, next)| next.time);
            // Packets that arrive together share a point.
            if next == Some(packet.time) {
                continue;
            }
            let gauge = machine.gauge(packet.time);
            history.push(packet.time, gauge);
            if std::mem::take(&mut has_drop) {
                drops.push(packet.time, gauge);
            }
            // In a pause long enough to be seen, the queue drains and the bucket fills.
            if let Some(next) = next.filter(|next| next - packet.time > step) {
                let times = (1..=(next - 1 - packet.time) / step).map(|it| packet.time + it * step);
                times.chain([next - 1]).for_each(|time| history.push(time, machine.gauge(time)));
            }
        }

        let least_burst = self.least_burst_in(device, plain_least_burst);
        let Count(amount, unit) = device.burst_unit.count(least_burst);
        let outcome = Outcome {
            dropped_packets: tally.dropped(),
            dropped_bytes: tally.dropped_bits.div_ceil(8),
            oversized_packets: tally.too_large,
            delayed_packets: tally.delayed,
            max_delay_seconds: tally.longest_wait as f64 / 1e9,
            marked_packets: tally.marked,
            least_burst: amount,
            burst: device.burst_unit.count(device.first_bucket().burst).0,
            burst_unit: format!("{unit}s"),
            has_queue: device.has_queue(),
            history: against_seconds(history),
            drops: against_seconds(drops),
            headline: tally.headline(self.packets.len() as u64),
            details: tally.causes().chain([burst_sentence(device, least_burst)]).collect(),
        };
        let warnings = first_held.map(|_| self.warnings_of(device, &tally)).unwrap_or_default();
        Run { outcome, first_held, warnings }
    }

    /// The bytes that the packet with this `index` finds in the device's buckets.
    pub(super) fn bytes_at_hand(&self, device: &Device, index: usize) -> u64 {
        let mut machine = simulation::start(device);
        for packet in self.arrivals().take(index) {
            machine.offer(packet);
        }
        (machine.at_hand(self.elapsed(&self.packets[index])) / BYTE) as u64
    }

    fn least_burst_in(&self, device: &Device, plain: Option<u64>) -> u64 {
        let Device { framing, counts_ip, .. } = *device;
        let mut tokens = Tokens::new(device.first_bucket());
        if let Mechanism::Htb { .. } = device.mechanism {
            // A packet may overdraw the bucket, so only what the earlier ones drew must fit.
            let mut deepest = BYTE;
            for packet in self.arrivals() {
                deepest = deepest.max(tokens.drawn(packet.time));
                tokens.take(packet.time, u128::from(framing.cost(packet.bits)) * BIT);
            }
            return deepest.div_ceil(BYTE) as u64;
        }
        let plain = plain.filter(|_| framing == Framing::default() && !counts_ip);
        let drawn = || self.busiest(tokens, framing, counts_ip).drawn.div_ceil(BYTE) as u64;
        let cost = plain.unwrap_or_else(drawn);
        match device.mechanism {
            Mechanism::Tbf { .. } => framing.size_costing(cost),
            _ => cost,
        }
    }

    /// What could make a real device treat the packets that were held back otherwise.
    fn warnings_of(&self, device: &Device, tally: &Tally) -> Vec<String> {
        let mut warnings = device.doubts.clone();
        if device.counts_ip && !self.provenance.is_capture {
            let warning = "This policer counts IP packets, without the link's header, and the \
                           sizes were taken as they stand. If they are Ethernet frames, each \
                           costs 14 bytes less: give the capture itself for the exact answer.";
            warnings.push(warning.into());
        }
        if tally.too_large > 0 {
            warnings.push(format!(
                "Some rows are too large ever to pass, and count as dropped. The largest has {}. \
                 If they are video frames, give an MTU such as 1500 to cut them into packets.",
                Count(self.provenance.bytes(self.summary.max), "byte"),
            ));
        }
        if tally.last_departure == u64::MAX {
            let warning =
                "The queue takes over 500 years to empty, and the waits are cut off there.";
            warnings.push(warning.into());
        }
        warnings
    }
}

fn burst_sentence(device: &Device, least_bytes: u64) -> String {
    let (bucket, unit) = (device.first_bucket(), device.burst_unit);
    let but = if device.has_peak_rate() { " The peak rate may still hold some back." } else { "" };
    format!(
        "To pass every packet at once at {}, the {} must be at least {}.{but}",
        rate(bucket.rate),
        device.burst_name,
        unit.count(least_bytes),
    )
}
