//! A list that can be read can be written back.
#![no_main]

use gtbr_input::List;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(list) = text.parse::<List>() {
        assert_eq!(list.to_string().parse::<List>().unwrap().0, list.0);
    }
});
