//! Why a leak cannot be computed.

use gtbr_core::limits::{Grouped, Limit};

use crate::error::{Error, ErrorKind};
use crate::phrase::{Count, Quoted};

/// Four times the 64 kB of segmentation offload, and the most that tcpdump keeps of a packet.
pub(super) static PACKET_BYTES: Limit =
    Limit::new(262_144, "bytes in a packet", "Check the size and its unit.");
pub(super) static LISTED_SIZES: Limit =
    Limit::new(10_000, "sizes in the padding", "Pad to a multiple instead.");
/// Keeps the padded trace below 2⁵³ bytes, where a double still counts every byte.
pub(super) static PADDED_PACKETS: Limit =
    Limit::new(10_000_000_000, "packets to pad", "Use a part of the trace.");

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LeakCause {
    #[error(
        "The sizes {} are not a range. Give the smallest and the largest in bytes, as in 60-1514.",
        Quoted(.0)
    )]
    NotARange(String),
    #[error(
        "The sizes {} look like a list. Give a range, as in 60-1514, and put a list in the padding.",
        Quoted(.0)
    )]
    ListForRange(String),
    #[error("The size {} is not a whole number of bytes, 1 or more.", Quoted(.0))]
    NotASize(String),
    #[error(
        "The range {smallest}-{largest} is empty. Put the smaller size first, as in \
         {largest}-{smallest}."
    )]
    EmptyRange { smallest: u32, largest: u32 },
    #[error(
        "The padding {} is not a rule. Use none, pow2, padme, max, a number to round up to a \
         multiple of, or a list of sizes such as 576,1514.",
        Quoted(.0)
    )]
    UnknownPadding(String),
    #[error(
        "The padding lists the size {size}, which is outside the sizes {smallest}-{largest}. \
         Leave it out, or widen the sizes."
    )]
    ListBeyondRange { size: u32, smallest: u32, largest: u32 },
    #[error(
        "No packet can pass: the burst is {}, and the smallest {}size is {}. Raise the burst, \
         or {}.",
        Count(*burst, "byte"),
        if *padded { "padded " } else { "" },
        Grouped(*smallest),
        if *padded { "pad less" } else { "allow smaller sizes" }
    )]
    NothingPasses { burst: u64, smallest: u32, padded: bool },
    #[error("The clock {} is out of range. Use a tick from 1ns to 1h, such as 1ms.", Quoted(.0))]
    ClockOutOfRange(String),
    #[error(
        "The bytes in a tick of {0} at this rate have too many digits. \
         Use a shorter or a rounder clock."
    )]
    TickOutOfRange(String),
    #[error("The trace has no packets to pad. Check its size column and any filters.")]
    NoPackets,
    #[error(
        "The trace has a packet of {}, above the largest size, {}. Widen the sizes to \
         {smallest}-{size} (--sizes in the command). A capture made with segmentation offload \
         holds frames that are larger than any on the wire.",
        Count(*size, "byte"),
        Grouped(*largest)
    )]
    PacketAboveRange { size: u64, smallest: u32, largest: u32 },
}

impl From<LeakCause> for Error {
    fn from(cause: LeakCause) -> Self {
        Self::new(ErrorKind::Setting, cause)
    }
}
