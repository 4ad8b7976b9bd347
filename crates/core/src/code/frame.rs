//! A message with its framing: CRC-32 (big-endian), byte count (LEB128), bytes, zero padding.

use alloc::vec::Vec;

use super::{CodeError, bits};

const CHECKSUM: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
const CHECKSUM_BYTES: usize = 4;
/// The most bytes of framing.
pub(super) const MOST_BYTES: usize = 8;
const MORE: u8 = 0x80;

pub(super) fn wrap(message: &[u8]) -> Vec<bool> {
    let mut header = CHECKSUM.checksum(message).to_be_bytes().to_vec();
    let mut size = message.len();
    while size >= usize::from(MORE) {
        header.push(size as u8 | MORE);
        size >>= 7;
    }
    header.push(size as u8);
    let bytes = header.iter().chain(message);
    bytes.flat_map(|byte| (0..8).rev().map(move |place| byte >> place & 1 == 1)).collect()
}

pub(super) fn unwrap(framed: &[bool], block_bits: usize) -> Result<Vec<u8>, CodeError> {
    let found = framed.len() / block_bits;
    let cut_short = CodeError::CutShort { found };
    let bytes: Vec<u8> = framed.chunks_exact(8).map(bits::byte).collect();

    let rest = bytes.get(CHECKSUM_BYTES..).ok_or(cut_short.clone())?;
    let digits = 1 + rest.iter().take_while(|&&byte| byte >= MORE).count();
    if CHECKSUM_BYTES + digits > MOST_BYTES {
        return Err(CodeError::Damaged);
    }
    let (size, rest) = rest.split_at_checked(digits).ok_or(cut_short.clone())?;
    let size = size.iter().rev().fold(0, |size, byte| size << 7 | usize::from(byte & !MORE));
    let message = rest.get(..size).ok_or(cut_short)?;

    // Framing it again checks the checksum, and that the size was written in the one way.
    let expected = wrap(message);
    let padding = framed.strip_prefix(expected.as_slice()).ok_or(CodeError::Damaged)?;
    if padding.len() >= block_bits {
        Err(CodeError::ExtraBlocks { found, expected: expected.len().div_ceil(block_bits) })
    } else if padding.contains(&true) {
        Err(CodeError::Damaged)
    } else {
        Ok(message.to_vec())
    }
}
