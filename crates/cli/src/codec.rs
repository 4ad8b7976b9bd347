use std::io;

use gtbr_core::{Code, limits};
use gtbr_input::flow;
use serde_json::json;

use crate::Outcome;
use crate::input::read_within;
use crate::output::Output;
use crate::scenario::Scenario;

/// Turn the bytes on standard input into a conforming flow, as CSV
#[derive(clap::Args)]
pub(crate) struct Encode {
    #[command(flatten)]
    scenario: Scenario,
}

/// Turn the flow on standard input back into its bytes
#[derive(clap::Args)]
pub(crate) struct Decode {
    #[command(flatten)]
    scenario: Scenario,
}

impl Encode {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let regulator = self.scenario.regulator()?;
        let code = Code::new(&regulator)?;
        let packets = code.encode(&read_within(io::stdin(), &limits::MESSAGE_BYTES)?)?;
        let csv = flow::write(&packets, regulator.slots());
        let blocks = packets.len() / regulator.slots();
        output.print(
            || json!({ "blocks": blocks, "block_bits": code.block_bits(), "flow": csv }),
            || csv.as_str(),
        )
    }
}

impl Decode {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let regulator = self.scenario.regulator()?;
        let code = Code::new(&regulator)?;
        let input = read_within(io::stdin(), &limits::FILE_BYTES)?;
        let packets = flow::read(input, regulator.slots())?;
        let message = code.decode(&packets)?;
        output.print(
            || json!({ "bytes": message, "text": str::from_utf8(&message).ok() }),
            || message.as_slice(),
        )
    }
}
