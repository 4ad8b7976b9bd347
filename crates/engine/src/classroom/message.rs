use gtbr_core::{Code, Packet, Regulator, Sender};
use gtbr_input::{Link, flow};
use serde::{Deserialize, Serialize};

use crate::key::Text;
use crate::{Context, Failure, FromLink, Task};

pub const MESSAGE: Text = Text::new("text", "Your message", "Meet at noon");

/// Encodes a message.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Transmit {
    pub regulator: Regulator,
    pub message: Vec<u8>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Transmission {
    pub blocks: usize,
    /// Bits in a block: what the code carries, the bound, and what contents alone could carry.
    pub carried_bits: u64,
    pub bound_bits: f64,
    pub contents_only_bits: f64,
    /// As many packets as the page draws.
    pub first_packets: Vec<Packet>,
    pub csv: String,
}

/// The code's table takes a few word operations for each step of the exact count.
fn table_seconds(regulator: &Regulator) -> f64 {
    regulator.count_steps().map_or(0.0, |steps| (steps as f64 * 2e-8).min(2.0))
}

impl FromLink for Transmit {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self { regulator: link.regulator()?, message: MESSAGE.get(link).into() })
    }
}

impl Task for Transmit {
    type Answer = Transmission;

    fn seconds(&self) -> f64 {
        table_seconds(&self.regulator) + self.message.len() as f64 * 1e-5
    }

    fn run(self, _: &mut Context) -> Result<Transmission, Failure> {
        const DRAWN_PACKETS: usize = 192;

        let Self { regulator, message } = self;
        let code = Code::new(&regulator)?;
        let packets = code.encode(&message)?;
        Ok(Transmission {
            blocks: packets.len() / regulator.slots(),
            carried_bits: code.block_bits(),
            bound_bits: regulator.utility()?.bits,
            contents_only_bits: Sender::Greedy.utility(&regulator)?.bits,
            csv: flow::write(&packets, regulator.slots()),
            first_packets: packets.into_iter().take(DRAWN_PACKETS).collect(),
        })
    }
}

/// Decodes a flow from its CSV alone.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Receive {
    pub regulator: Regulator,
    pub csv: Vec<u8>,
}

impl Receive {
    /// The message, whether or not it is text.
    pub fn bytes(&self) -> Result<Vec<u8>, Failure> {
        let code = Code::new(&self.regulator)?;
        Ok(code.decode(&flow::read(&self.csv, self.regulator.slots())?)?)
    }
}

impl Task for Receive {
    type Answer = String;

    fn run(self, _: &mut Context) -> Result<String, Failure> {
        String::from_utf8(self.bytes()?).map_err(|error| {
            let size = error.as_bytes().len();
            format!("The flow holds {size} bytes that are not text. gtbr decode can save them.")
                .into()
        })
    }
}
