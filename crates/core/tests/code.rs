//! The enumerative code.

mod common;

use common::{build, regulators, schedules, seeded};
use gtbr_core::{Code, CodeError, Packet, Regulator};
use proptest::prelude::*;

fn standard(slots: usize, rate: u64, depth: u64) -> Code {
    Code::new(&Regulator::standard(slots, rate, depth).unwrap()).unwrap()
}

#[test]
fn flows_are_numbered_by_length_then_payload_then_the_rest() {
    let regulator = build(vec![2, 0, 3], vec![1, 2], 1, 1);
    let code = Code::new(&regulator).unwrap();
    let flows: Vec<_> = (0_u32..).map_while(|number| code.flow(number.into())).collect();
    let listed: f64 = schedules(&regulator).iter().map(|flow| flow.flows(&regulator)).sum();
    assert_eq!(flows.len() as f64, listed);

    let key = |flow: &[Packet]| -> Vec<_> {
        flow.iter().map(|packet| (packet.length, packet.payload.clone())).collect()
    };
    assert!(flows.is_sorted_by(|earlier, later| key(earlier) < key(later)));
    assert!(flows.iter().all(|flow| regulator.send(flow.iter().map(|p| p.length)).is_ok()));
}

/// With one bit a block in the length alone, the lengths spell out the frame.
#[test]
fn the_frame_is_checksum_then_size_then_bytes() {
    let code = Code::new(&build(vec![1], vec![], 0, 0)).unwrap();
    let packets = code.encode(b"123456789").unwrap();
    let byte = |packets: &[Packet]| packets.iter().fold(0, |byte, p| byte << 1 | p.length as u8);
    let frame: Vec<u8> = packets.chunks(8).map(byte).collect();
    assert_eq!(frame, b"\xCB\xF4\x39\x26\x09123456789");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_bytes_round_trip_within_the_bound(
        regulator in regulators(6, 6),
        message in prop::collection::vec(any::<u8>(), 0..200),
    ) {
        let code = Code::new(&regulator).unwrap();
        prop_assume!(regulator.total_tokens() > 0);
        let slack = regulator.utility().unwrap().bits - code.block_bits() as f64;
        prop_assert!((-1e-9..=1.0).contains(&slack));

        let packets = code.encode(&message).unwrap();
        let blocks = (8 * message.len() + 64).div_ceil(code.block_bits() as usize);
        prop_assert!(packets.len() <= blocks * regulator.slots());
        prop_assert_eq!(code.decode(&packets).unwrap(), message);
    }

    #[test]
    fn a_changed_bit_is_noticed(index in any::<prop::sample::Index>()) {
        let code = standard(4, 3, 6);
        let mut packets = code.encode(b"attend the lecture").unwrap();
        let mut bits: Vec<_> = packets.iter_mut().flat_map(|packet| &mut packet.payload).collect();
        **index.get_mut(&mut bits) ^= true;
        prop_assert!(code.decode(&packets).is_err());
    }
}

#[test]
fn each_fault_of_a_flow_has_its_own_error() {
    let code = standard(4, 3, 6);
    let packets = code.encode(b"hello").unwrap();
    let changed = |change: &dyn Fn(&mut Vec<Packet>)| {
        let mut packets = packets.clone();
        change(&mut packets);
        code.decode(&packets).unwrap_err()
    };
    let (first, last) = (code.flow(0_u8.into()).unwrap(), code.flow(code.count() - 1_u8).unwrap());

    assert_eq!(changed(&Vec::clear), CodeError::CutShort { found: 0 });
    assert_eq!(changed(&|flow| flow.truncate(12)), CodeError::CutShort { found: 3 });
    let part_block = CodeError::PartBlock { block: 1, found: 2, expected: 4 };
    assert_eq!(changed(&|flow| flow.truncate(6)), part_block);
    let extra_blocks = CodeError::ExtraBlocks { found: 5, expected: 4 };
    assert_eq!(changed(&|flow| flow.extend(first.clone())), extra_blocks);
    assert_eq!(changed(&|flow| flow[..4].clone_from_slice(&first)), CodeError::Damaged);
    let unused = CodeError::UnusedFlow { block: 0 };
    assert_eq!(changed(&|flow| flow[..4].clone_from_slice(&last)), unused);
    assert!(matches!(changed(&|flow| flow[1].payload.push(true)), CodeError::PayloadSize { .. }));
    assert_eq!(
        changed(&|flow| flow[4].length = u64::MAX).to_string(),
        "Block 1 does not conform. Slot 0 sends 18446744073709551615 tokens, but only 3 are at hand."
    );
    assert_eq!(standard(3, 0, 5).encode(b""), Err(CodeError::NoCapacity));
}
