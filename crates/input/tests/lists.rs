//! Lists as people type and paste them.

use gtbr_input::List;

#[test]
fn every_usual_spelling_is_read() {
    for text in
        ["6,3,3,0", "(6 3 3 0)", "[6, 3, 3, 0,]", "6;3x2;0", "6\t3 × 2\r\n0\r\n", "{6 3*2 0}"]
    {
        assert_eq!(text.parse(), Ok(List(vec![6, 3, 3, 0])), "{text:?}");
    }
}

#[test]
fn a_list_reads_back_from_its_own_text() {
    for number in 0..3_u64.pow(6) {
        let list = List((0..6).map(|place| number / 3_u64.pow(place) % 3 * 50).collect());
        assert_eq!(list.to_string().parse(), Ok(list));
    }
}

#[test]
fn mistakes_are_named() {
    for (text, cause) in [
        ("3,-1", "“-1” is negative"),
        ("2.5", "“2.5” is not a whole number"),
        ("1e3", "“1e3” is not a whole number"),
        ("3,six", "“six” is not a number"),
        ("3,,4", "A value is missing"),
        ("1,000", "thousands"),
        ("3x", "not a repeat"),
        ("3x2x2", "not a repeat"),
        ("99999999999999999999", "too large"),
        ("1x4000000000", "Too many slots: 4,000,000,000"),
        ("1,1x18446744073709551615", "Too many slots"),
    ] {
        let message = text.parse::<List>().unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}
