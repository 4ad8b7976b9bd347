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
    let rearranged = "sep=,\rpayload,block,slot,length,\r01,0,0,2,\r,0,1,0,\r1,1,0,1,\r,,,,\r";
    let utf16: Vec<_> = resaved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in [FLOW.as_bytes(), resaved.as_bytes(), rearranged.as_bytes(), &utf16] {
        assert_eq!(flow::read(file, 2).unwrap(), packets);
    }
}

#[test]
fn a_flow_survives_markdown_and_spreadsheets() {
    let packets = flow::read(FLOW, 2).unwrap();
    for text in [
        &format!("Here it is:\n\n```csv\n{FLOW}```\nDoes it decode?\n"),
        &format!("  ~~~\n{FLOW}\n  ~~~"),
        &format!("```{}```", FLOW.trim_end()),
        "|block|slot|length|payload|\n|--|--|--:|--|\n| 0 | 0 | 2 | 01 |\n|0|1|0||\n|1|0|1|1|\n",
        "block,slot,length,payload\n0.0,0.0,2.0,01\n0.0,1.0,0.0,\n1.0,0.0,1.0,1\n",
        "block;slot;length;payload\n0,00;0,00;2,00;'01\n0,00;1,00;0,00;\n1,00;0,00;1,00;'1\n",
        "block,slot,length,payload\n0,0,2,1.0\n0,1,0,\n1,0,1,1.0\n",
    ] {
        assert_eq!(flow::read(text, 2).as_ref(), Ok(&packets), "{text}");
    }
}

#[test]
fn a_short_payload_is_left_alone_where_others_kept_their_zeros() {
    let packets = flow::read("block,slot,length,payload\n0,0,2,01\n0,1,2,1\n", 2).unwrap();
    assert_eq!(packets[1].payload, [true]);
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    for (good, bad, cause) in [
        ("block,", "", "starts with the header"),
        ("0,1,0,\n", "", "Line 3 should be block 0, slot 1"),
        ("2,01", "2,0x", "Line 2: the payload has “x”"),
        ("2,01", "-2,01", "Line 2, length: “-2” is negative"),
        ("2,01", "2.5,01", "Line 2, length: “2.5” is not a whole number"),
        ("2,01", "2,1.01E+11", "keep that column as text"),
        ("1,0,1,1", "1,0", "Line 4 should have the 4 cells"),
    ] {
        let message = flow::read(FLOW.replace(good, bad), 2).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
