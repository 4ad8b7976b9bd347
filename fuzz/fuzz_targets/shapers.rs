//! Any text, in any dialect, gives an error or shapers whose figures can be pasted back.
#![no_main]

use gtbr_traffic::{Dialect, Shaper, ShaperList};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for stated in Dialect::ALL.iter().copied().map(Some).chain([None]) {
        let Ok(list) = ShaperList::find(text, stated) else { continue };
        let count = list.labels().len();
        assert!(count > 0 && list.pick(Some(count + 1)).is_err());

        for shaper in (1..=count).filter_map(|number| list.pick(Some(number)).ok()) {
            assert!(stated.is_none_or(|stated| stated == shaper.dialect));
            let (rate, burst) = (shaper.rate_bytes_per_second, shaper.burst_bytes);
            let again = Shaper::parse(&format!("{rate} bytes/s, {burst} bytes")).unwrap();
            assert_eq!((again.rate_bytes_per_second, again.burst_bytes), (rate, burst));
        }
    }
});
