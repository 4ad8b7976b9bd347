//! The input is `slot|line` or `slot|rate|burst`. A model never holds more than its burst.
#![no_main]

use gtbr_traffic::Shaper;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((slot, rest)) = text.split_once('|') else { return };
    let values = rest.split_once('|').map(|(rate, burst)| Shaper::from_rate_and_burst(rate, burst));
    let Ok(shaper) = values.unwrap_or_else(|| Shaper::parse(rest)) else { return };
    assert!(shaper.rate_bytes_per_second > 0 && shaper.burst_bytes > 0);

    if let Ok(token_bytes) = shaper.quick_token_bytes(slot, 5) {
        let model = shaper.model(slot, 5, token_bytes).unwrap();
        let at_hand = model.regulator.initial_tokens() + model.regulator.increments()[0];
        assert!(model.seconds > 0.0 && at_hand * token_bytes <= shaper.burst_bytes);
    }
});
