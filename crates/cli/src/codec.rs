use std::io;

use gtbr_core::limits;
use gtbr_engine::classroom::{Receive, Transmission, Transmit};
use serde_json::json;

use crate::flags::Scenario;
use crate::input::read_within;
use crate::output::Output;
use crate::run::answer;
use crate::{Outcome, inputs};

/// Turn the bytes on standard input into packets that the regulator lets through, written as CSV
#[derive(clap::Args)]
pub(crate) struct Encode {
    #[command(flatten)]
    scenario: Scenario,
}

/// Turn the packets that `gtbr encode` wrote, on standard input, back into their bytes
#[derive(clap::Args)]
pub(crate) struct Decode {
    #[command(flatten)]
    scenario: Scenario,
}

impl Encode {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let link = self.scenario.link()?;
        let regulator = link.regulator()?;
        let inputs = inputs::regulator(&regulator);
        let message = read_within(io::stdin(), &limits::MESSAGE_BYTES)?;
        let Transmission { blocks, carried_bits, csv, .. } =
            answer(Transmit { regulator, message })?;
        output.print(
            &link.warnings(),
            || json!({ "inputs": inputs, "blocks": blocks, "block_bits": carried_bits, "flow": csv }),
            || csv.as_str(),
        )
    }
}

impl Decode {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let link = self.scenario.link()?;
        let regulator = link.regulator()?;
        let inputs = inputs::regulator(&regulator);
        let csv = read_within(io::stdin(), &limits::FILE_BYTES)?;
        let message = Receive { regulator, csv }.bytes()?;
        output.print_bytes(
            &link.warnings(),
            || json!({ "inputs": inputs, "bytes": message, "text": str::from_utf8(&message).ok() }),
            &message,
        )
    }
}
