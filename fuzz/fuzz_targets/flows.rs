//! Any bytes round-trip, and a flow that decodes is the only codeword of its message.
#![no_main]

use std::sync::LazyLock;

use gtbr_core::{Code, Regulator};
use gtbr_input::flow;

static CODE: LazyLock<Code> =
    LazyLock::new(|| Code::new(&Regulator::standard(4, 3, 6).unwrap()).unwrap());

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let short = &input[..input.len().min(16)];
    assert_eq!(CODE.decode(&CODE.encode(short).unwrap()).unwrap(), short);

    let Ok(packets) = flow::read(input, 4) else { return };
    assert_eq!(flow::read(flow::write(&packets, 4), 4).unwrap(), packets);
    if let Ok(message) = CODE.decode(&packets) {
        assert_eq!(CODE.encode(&message).unwrap(), packets);
    }
});
