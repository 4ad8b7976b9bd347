use crate::Violation;
use crate::limits::TooLarge;

/// Why a message cannot be encoded, or a flow cannot be decoded. Blocks and slots count from 0.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum CodeError {
    #[error(
        "This regulator allows only one flow, so its utility is below 1 bit and it cannot carry \
         a message. Give it at least one token."
    )]
    NoCapacity,
    #[error("Block {block} does not conform. {violation}")]
    Violation { block: usize, violation: Violation },
    #[error(
        "The payload in block {block}, slot {slot} has {found} bits, but its length calls for \
         {expected}."
    )]
    PayloadSize { block: usize, slot: usize, found: usize, expected: u64 },
    #[error("The flow is cut short: block {block} has {found} of its {expected} slots.")]
    PartBlock { block: usize, found: usize, expected: usize },
    #[error(
        "The flow is cut short, or was made with another regulator: its message needs more \
         blocks than the {found} it has."
    )]
    CutShort { found: usize },
    #[error("The flow is no codeword: its message takes {expected} blocks, but there are {found}.")]
    ExtraBlocks { found: usize, expected: usize },
    #[error("Block {block} conforms, but is no codeword: the code never sends these packets.")]
    UnusedFlow { block: usize },
    #[error(
        "The flow is no codeword: it fails its checksum or padding. It was changed, or made \
         with another regulator."
    )]
    Damaged,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}
