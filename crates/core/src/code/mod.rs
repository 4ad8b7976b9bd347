//! An enumerative code: the conforming flows, numbered.

mod bits;
mod error;
mod frame;

use alloc::{vec, vec::Vec};

use num_bigint::BigUint;
use num_integer::Integer;

pub use self::error::CodeError;
use crate::count::{Size, count_back};
use crate::{Error, Regulator, limits};

/// One slot of a flow.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Packet {
    /// The tokens that it spends, ℓ.
    pub length: u64,
    /// Its w·ℓ bits of contents.
    pub payload: Vec<bool>,
}

/// A code that turns bytes into conforming packets, less than a bit a block under the bound.
///
/// A block is one flow of N packets that starts from u₀ tokens. Flows are numbered by the
/// first length, then the first payload, then the rest, and a block carries its number.
///
/// ```
/// use gtbr_core::{Code, Regulator};
///
/// let code = Code::new(&Regulator::standard(4, 3, 6)?)?;
/// assert_eq!(code.block_bits(), 20);
/// let packets = code.encode(b"hello")?;
/// assert_eq!(code.decode(&packets)?, b"hello");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Code {
    regulator: Regulator,
    /// The number of flows from each stage, by tokens at hand. Stage N has the empty flow.
    counts: Vec<Vec<BigUint>>,
}

impl Code {
    /// Counts the flows from every state.
    ///
    /// # Errors
    ///
    /// The counts would be too long, or their table too large.
    pub fn new(regulator: &Regulator) -> Result<Self, Error> {
        let size = Size::of(regulator);
        limits::COUNT_BITS.check(size.bits)?;
        let entries = regulator.states() + u128::from(regulator.total_tokens());
        limits::CODE_BYTES.check(size.bytes(entries))?;

        let reach = regulator.reach();
        let mut counts = vec![vec![BigUint::from(1_u8)]];
        let mut next_increment = 0;
        for (slot, &increment) in regulator.increments().iter().enumerate().rev() {
            let next = &counts[counts.len() - 1][next_increment as usize..];
            counts.push(count_back(next, 0, reach[slot] + increment, regulator.token_bits()));
            next_increment = increment;
        }
        counts.reverse();
        Ok(Self { regulator: regulator.clone(), counts })
    }

    /// The number of conforming flows, 2^H.
    pub fn count(&self) -> &BigUint {
        self.flows_from(0, self.regulator.initial_tokens())
    }

    /// The number of ways to go on from a state, 2^Hₖ(u).
    ///
    /// # Errors
    ///
    /// No flow reaches that state.
    pub fn count_from(&self, stage: usize, tokens: u64) -> Result<&BigUint, Error> {
        self.regulator.check_state(stage, tokens)?;
        Ok(self.flows_from(stage, tokens))
    }

    /// The bits that one block carries, ⌊H⌋.
    pub fn block_bits(&self) -> u64 {
        self.count().bits() - 1
    }

    /// The flow with this `number`, if it is below [`count`](Self::count).
    pub fn flow(&self, number: BigUint) -> Option<Vec<Packet>> {
        (number < *self.count()).then(|| self.unrank(number))
    }

    /// Turns `message` into blocks of N packets each.
    ///
    /// # Errors
    ///
    /// The regulator cannot carry a bit, or the message or its flow is too long.
    pub fn encode(&self, message: &[u8]) -> Result<Vec<Packet>, CodeError> {
        let block_bits = self.usable_block_bits()?;
        limits::MESSAGE_BYTES.check(message.len())?;
        let mut framed = frame::wrap(message);
        let blocks = framed.len().div_ceil(block_bits);
        limits::FLOW_PACKETS.check(blocks as u64 * self.regulator.slots() as u64)?;
        framed.resize(blocks * block_bits, false);
        Ok(framed.chunks(block_bits).flat_map(|block| self.unrank(bits::number(block))).collect())
    }

    /// Recovers the message from the packets of [`encode`](Self::encode).
    ///
    /// # Errors
    ///
    /// The packets are too many, do not conform, or are not those of a whole, undamaged message.
    pub fn decode(&self, packets: &[Packet]) -> Result<Vec<u8>, CodeError> {
        let (block_bits, slots) = (self.usable_block_bits()?, self.regulator.slots());
        limits::FLOW_PACKETS.check(packets.len())?;
        let mut framed = Vec::new();
        for (block, flow) in packets.chunks(slots).enumerate() {
            let number = self.rank(block, flow)?;
            if number.bits() > block_bits as u64 {
                return Err(CodeError::UnusedFlow { block });
            }
            limits::MESSAGE_BYTES.check((framed.len() / 8).saturating_sub(frame::MOST_BYTES))?;
            framed.extend(bits::of(&number, block_bits as u64));
        }
        frame::unwrap(&framed, block_bits)
    }

    fn usable_block_bits(&self) -> Result<usize, CodeError> {
        match self.block_bits() {
            0 => Err(CodeError::NoCapacity),
            bits => Ok(bits as usize),
        }
    }

    fn flows_from(&self, stage: usize, tokens: u64) -> &BigUint {
        let increment = self.regulator.increments().get(stage).unwrap_or(&0);
        &self.counts[stage][(tokens + increment) as usize]
    }

    fn payload_bits(&self, length: u64) -> u64 {
        length * u64::from(self.regulator.token_bits())
    }

    /// The flows from `slot` on whose first packet takes at least `length` of `at_hand` tokens.
    fn at_least(&self, slot: usize, at_hand: u64, length: u64) -> BigUint {
        &self.counts[slot][(at_hand - length) as usize] << self.payload_bits(length)
    }

    fn unrank(&self, mut number: BigUint) -> Vec<Packet> {
        let mut tokens = self.regulator.initial_tokens();
        let packet = |(slot, increment): (usize, &u64)| {
            let at_hand = tokens + increment;
            let from_end = self.flows_from(slot, tokens) - &number;
            let long_enough = |length| self.at_least(slot, at_hand, length) >= from_end;
            let length = crate::bisect(0, at_hand, long_enough);
            let within_length = self.at_least(slot, at_hand, length) - from_end;

            tokens = (at_hand - length).min(self.regulator.depth(slot));
            let (payload, rest) = within_length.div_rem(self.flows_from(slot + 1, tokens));
            number = rest;
            Packet { length, payload: bits::of(&payload, self.payload_bits(length)).collect() }
        };
        self.regulator.increments().iter().enumerate().map(packet).collect()
    }

    fn rank(&self, block: usize, flow: &[Packet]) -> Result<BigUint, CodeError> {
        let lengths = flow.iter().map(|packet| packet.length);
        let sent = self.regulator.send(lengths);
        let steps = sent.map_err(|violation| CodeError::Violation { block, violation })?;
        if flow.len() < self.regulator.slots() {
            let (found, expected) = (flow.len(), self.regulator.slots());
            return Err(CodeError::PartBlock { block, found, expected });
        }
        let mut number = BigUint::ZERO;
        for (slot, (packet, step)) in flow.iter().zip(steps).enumerate() {
            let (found, expected) = (packet.payload.len(), self.payload_bits(packet.length));
            if found as u64 != expected {
                return Err(CodeError::PayloadSize { block, slot, found, expected });
            }
            let at_hand = step.before + step.increment;
            number +=
                self.flows_from(slot, step.before) - self.at_least(slot, at_hand, step.length);
            number += bits::number(&packet.payload) * self.flows_from(slot + 1, step.after);
        }
        Ok(number)
    }
}
