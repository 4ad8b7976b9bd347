//! Numbers as bits, the most significant first.

use alloc::vec::Vec;

use num_bigint::BigUint;

pub(super) fn number(bits: &[bool]) -> BigUint {
    BigUint::from_bytes_le(&bits.rchunks(8).map(byte).collect::<Vec<_>>())
}

pub(super) fn byte(bits: &[bool]) -> u8 {
    bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit))
}

/// The lowest `width` bits of `number`.
pub(super) fn of(number: &BigUint, width: u64) -> impl Iterator<Item = bool> {
    (0..width).rev().map(|place| number.bit(place))
}
