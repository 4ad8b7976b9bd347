//! A link that can be read can be written back, and its regulator has a finite utility.
#![no_main]

use gtbr_input::Link;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(link) = text.parse::<Link>() else { return };
    let written = link.to_string();
    assert_eq!(written.parse::<Link>().unwrap().to_string(), written);

    let Ok(regulator) = link.regulator() else { return };
    assert_eq!(Link::to(&regulator).regulator().unwrap(), regulator);
    if regulator.states() < 10_000 {
        let utility = regulator.utility().unwrap();
        assert!(
            utility.bits.is_finite() && utility.overt_bits >= 0.0 && utility.covert_bits >= 0.0
        );
    }
});
