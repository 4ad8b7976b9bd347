//! A shaper or a policer as it is configured, with its queue and every bucket.
//!
//! Sizes are in bytes, and rates in bytes a second.

use serde::{Deserialize, Serialize};

use crate::phrase::Count;

/// A packet of the usual MTU with its Ethernet header, which Linux counts.
pub(crate) const FULL_FRAME: u64 = 1514;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Device {
    pub(crate) mechanism: Mechanism,
    pub(crate) framing: Framing,
    /// Whether it counts the IP packet alone, without the link's header.
    pub(crate) counts_ip: bool,
    /// What its dialect calls the burst, as in "Bc + Be".
    pub(crate) burst_name: String,
    pub(crate) burst_unit: BurstUnit,
    /// The network interface that the text names.
    pub(crate) interface: Option<String>,
    /// Sentences on what is not known of it, but matters only once a packet is held back.
    pub(crate) doubts: Vec<String>,
}

impl Device {
    pub(crate) fn new(mechanism: Mechanism) -> Self {
        Self {
            mechanism,
            framing: Framing::default(),
            counts_ip: false,
            burst_name: "burst".into(),
            burst_unit: BurstUnit::Bytes,
            interface: None,
            doubts: Vec::new(),
        }
    }

    pub(crate) fn doubting(mut self, doubts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.doubts.extend(doubts.into_iter().map(Into::into));
        self
    }

    pub(crate) fn has_queue(&self) -> bool {
        !matches!(self.mechanism, Mechanism::Police { .. } | Mechanism::Meter { .. })
    }

    /// The bucket that sets the lasting rate of packets which conform, without any borrowing.
    pub(crate) fn first_bucket(&self) -> Bucket {
        match self.mechanism {
            Mechanism::Ideal(bucket)
            | Mechanism::Tbf { bucket, .. }
            | Mechanism::Shape { bucket, .. }
            | Mechanism::Police { bucket, .. }
            | Mechanism::Meter { committed: bucket, .. } => bucket,
            Mechanism::Htb { ref classes, .. } => {
                let HtbClass { assured, ceiling, .. } = classes[0];
                assured.min(ceiling)
            }
        }
    }

    pub(crate) fn has_peak_rate(&self) -> bool {
        matches!(
            self.mechanism,
            Mechanism::Tbf { peak: Some(_), .. }
                | Mechanism::Police { peak_rate: Some(_), .. }
                | Mechanism::Meter { second: SecondBucket::Peak(_), .. }
        )
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Mechanism {
    /// One bucket behind an endless queue, where a text gives only a rate and a burst.
    Ideal(Bucket),
    /// The burst of its `peak` bucket is what tc calls the mtu.
    Tbf { bucket: Bucket, peak: Option<Bucket>, queue: Queue },
    /// A class, and then its ancestors up to the root. No other class has traffic.
    Htb { classes: Vec<HtbClass>, queue: Queue },
    /// Cisco's shaper, which sends a packet larger than its bucket on credit.
    Shape { bucket: Bucket, queue: Queue },
    /// Linux's police.
    Police { bucket: Bucket, peak_rate: Option<u64>, mtu: u64, excess: Action },
    /// The three-colour meters of RFC 2697 and RFC 2698, and Cisco's policers.
    Meter { committed: Bucket, second: SecondBucket, yellow: Action, red: Action },
}

/// Buckets are ordered by their rates first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Bucket {
    pub(crate) rate: u64,
    pub(crate) burst: u64,
}

impl Bucket {
    /// A rate that holds no real packet back.
    pub(crate) const FASTEST: u64 = u64::MAX / 8;

    pub(crate) fn of_bits((rate, burst): (u64, u64)) -> Self {
        Self { rate: rate / 8, burst: burst / 8 }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct HtbClass {
    /// `burst` at `rate`, which the class may use or lend.
    pub(crate) assured: Bucket,
    /// `cburst` at `ceil`, which bounds it even when it borrows.
    pub(crate) ceiling: Bucket,
    pub(crate) framing: Framing,
}

/// How much may wait.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Queue {
    Endless,
    Bytes(u64),
    Packets(u64),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum SecondBucket {
    /// RFC 2697: it holds so many bytes, and is filled by what the first one spills.
    Excess(u64),
    /// RFC 2698: it has a rate of its own, and is asked first.
    Peak(Bucket),
}

/// What a policer does with a packet that its first bucket cannot pay for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Action {
    Pass,
    /// It passes, but does not count as conforming.
    Mark,
    Drop,
}

/// The unit in which a dialect writes a burst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum BurstUnit {
    Bytes,
    Bits,
    Kilobits,
}

impl BurstUnit {
    /// So many `bytes` in this unit, rounded up.
    pub(crate) fn count(self, bytes: u64) -> Count {
        match self {
            Self::Bytes => Count(bytes, "byte"),
            Self::Bits => Count(8 * bytes, "bit"),
            Self::Kilobits => Count(bytes.div_ceil(125), "kilobit"),
        }
    }
}

/// What the link adds to each packet.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Framing {
    pub(crate) overhead: u64,
    /// The least that a packet costs.
    pub(crate) mpu: u64,
    pub(crate) is_atm: bool,
}

impl Framing {
    const CELL_PAYLOAD: u64 = 48;
    const CELL: u64 = 53;

    /// What a packet of so many bits costs, in bits, since a trace may count them.
    pub(crate) fn cost(self, bits: u64) -> u64 {
        let bits = bits.saturating_add(8 * self.overhead).max(8 * self.mpu);
        match self.is_atm {
            true => bits.div_ceil(8 * Self::CELL_PAYLOAD).saturating_mul(8 * Self::CELL),
            false => bits,
        }
    }

    /// The size in bytes that costs `bytes`, or that fills the last cell which they reach.
    pub(crate) fn size_costing(self, bytes: u64) -> u64 {
        let bytes = match self.is_atm {
            true => bytes.div_ceil(Self::CELL) * Self::CELL_PAYLOAD,
            false => bytes,
        };
        bytes.saturating_sub(self.overhead)
    }
}
