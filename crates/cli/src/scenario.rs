//! The flags that describe a regulator.

use std::error::Error;

use gtbr_core::Regulator;
use gtbr_input::{Field, Link, LinkError, whole_number};

/// Values stay text, so that the command and the page read and refuse them alike.
#[derive(clap::Args)]
#[command(next_help_heading = "Scenario")]
pub(crate) struct Scenario {
    /// The number of slots [default: from the lists]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    slots: Option<String>,
    /// Tokens that arrive in a slot, or a list of N such as 6,3x2,0
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    rate: Option<String>,
    /// The bucket's depth, or a list of N-1
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    depth: Option<String>,
    /// Bits that one token pays for [default: 1]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    token_bits: Option<String>,
    /// Tokens at the start [default: 0]
    #[arg(long, value_name = "U0", allow_hyphen_values = true)]
    initial: Option<String>,
    /// A link from the page, in place of these flags; a flag overrides its key
    #[arg(long, value_name = "URL")]
    link: Option<String>,
}

impl Scenario {
    /// The link with the flags written into it.
    pub(crate) fn link(&self) -> Result<Link, LinkError> {
        self.given_link().map(|link| self.with_flags(link))
    }

    pub(crate) fn given_link(&self) -> Result<Link, LinkError> {
        self.link.as_deref().unwrap_or_default().parse()
    }

    pub(crate) fn with_flags(&self, mut link: Link) -> Link {
        for (field, flag) in [
            (Field::Slots, &self.slots),
            (Field::Rate, &self.rate),
            (Field::Depth, &self.depth),
            (Field::TokenBits, &self.token_bits),
            (Field::Initial, &self.initial),
        ] {
            if let Some(text) = flag {
                link.set(field.key(), text);
            }
        }
        link
    }

    pub(crate) fn regulator(&self) -> Result<Regulator, Box<dyn Error>> {
        let link = self.link()?;
        if !link.has_scenario() {
            return Err(
                "Give a regulator, such as --slots 4 --rate 3 --depth 6, or a --link.".into()
            );
        }
        Ok(link.regulator()?)
    }
}

/// The flag's number, or else that of the link's `key`.
pub(crate) fn flag_or_key(
    flag: Option<u64>,
    link: &Link,
    key: &str,
) -> Result<Option<u64>, String> {
    let number = flag.map(Ok).or_else(|| link.get(key).map(whole_number));
    number.transpose().map_err(|error| format!("The link's {key}: {error}"))
}
