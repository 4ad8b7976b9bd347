//! Encoded flows as CSV.

use gtbr_core::Packet;
use gtbr_input::flow;

const FLOW: &str = "block,slot,length,payload\n0,0,2,01\n0,1,0,\n1,0,1,1\n";

#[test]
fn a_flow_is_one_row_a_slot() {
    let packets = [vec![false, true], vec![], vec![true]]
        .map(|payload| Packet { length: payload.len() as u64, payload });
    assert_eq!(flow::write(&packets, 2), FLOW);
    let resaved = "\u{feff}Block;Slot;Length;Payload\r\n0;0;2;\"01\"\r\n\r\n0; 1; 0;\r\n1;0;1;1";
    for text in [FLOW, resaved] {
        assert_eq!(flow::read(text, 2).unwrap(), packets);
    }
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    for (good, bad, cause) in [
        ("block,", "", "starts with the header"),
        ("0,1,0,\n", "", "Line 3 should be block 0, slot 1"),
        ("2,01", "2,0x", "Line 2: the payload has “x”"),
        ("2,01", "-2,01", "Line 2, length: “-2” is negative"),
        ("1,0,1,1", "1,0", "Line 4 should have the 4 cells"),
    ] {
        let message = flow::read(&FLOW.replace(good, bad), 2).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
