//! Flags as keys of a link. Their values stay text, so that the engine reads and refuses them as
//! it does for the page.

use std::fmt::Display;

use gtbr_engine::Failure;
use gtbr_engine::scenario::fill_in_example;
use gtbr_input::{Field, Link, LinkError};

#[derive(clap::Args)]
pub(crate) struct GivenLink {
    /// A link from the page, in place of the flags; a flag overrides what the link says
    #[arg(long, value_name = "URL")]
    link: Option<String>,
}

impl GivenLink {
    pub(crate) fn parse(&self) -> Result<Link, LinkError> {
        self.link.as_deref().unwrap_or_default().parse()
    }
}

/// Sets each key whose flag was given.
pub(crate) fn set_keys<const N: usize>(link: &mut Link, flags: [(&str, &Option<String>); N]) {
    for (key, flag) in flags {
        if let Some(text) = flag {
            link.set(key, text);
        }
    }
}

/// For the few keys whose default in the command is not the page's.
pub(crate) fn set_default(link: &mut Link, key: &str, text: &str) {
    if link.get(key).is_none() {
        link.set(key, text);
    }
}

/// A flag's help, with the default of its key.
pub(crate) fn help(sentence: &str, default: impl Display) -> String {
    format!("{sentence} [default: {default}]")
}

/// The flags that describe a regulator.
#[derive(clap::Args)]
#[command(next_help_heading = "The regulator")]
pub(crate) struct Scenario {
    /// The number of time slots, in each of which one packet leaves [default: from the lists]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    slots: Option<String>,
    /// The tokens that arrive in each slot, or a list of N values such as 6,3,3,0 (3x4 is short
    /// for 3,3,3,3)
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    rate: Option<String>,
    /// The most tokens that the bucket keeps for the next slot, or a list of N-1 values
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    depth: Option<String>,
    /// The bits of a packet's contents that one token pays for [default: 1]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    token_bits: Option<String>,
    /// The tokens in the bucket at the start [default: 0]
    #[arg(long, value_name = "U0", allow_hyphen_values = true)]
    initial: Option<String>,
    #[command(flatten)]
    pub(crate) given: GivenLink,
}

impl Scenario {
    /// `link` with these flags written into it.
    pub(crate) fn over(&self, mut link: Link) -> Link {
        let flags = [
            (Field::Slots, &self.slots),
            (Field::Rate, &self.rate),
            (Field::Depth, &self.depth),
            (Field::TokenBits, &self.token_bits),
            (Field::Initial, &self.initial),
        ];
        set_keys(&mut link, flags.map(|(field, flag)| (field.key(), flag)));
        link
    }

    /// The link and the flags, which must describe a regulator between them.
    pub(crate) fn link(&self) -> Result<Link, Failure> {
        let mut link = self.over(self.given.parse()?);
        if self.given.link.as_ref().is_some_and(|text| !text.trim().is_empty()) {
            fill_in_example(&mut link);
        }
        match link.has_scenario() {
            true => Ok(link),
            false => {
                Err("Give a regulator, such as --slots 4 --rate 3 --depth 6, or a --link.".into())
            }
        }
    }
}
