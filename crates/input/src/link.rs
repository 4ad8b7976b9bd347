//! The fragment of a link: keys with their text.

use std::fmt;
use std::str::FromStr;

use gtbr_core::limits::{self, Grouped, TooLarge};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::packed::{pack, unpack};
use crate::{Field, excerpt};

const VERSION: u64 = 1;
/// Version 2 is version 1 with some of its keys packed into this one, which stands last.
const PACKED_VERSION: u64 = 2;
const PACKED: &str = "z";
/// What is escaped in a value. Lists stay readable, and a space becomes `+` afterwards.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b',').remove(b'.').remove(b'-').remove(b'_').remove(b' ');

/// Why a link cannot be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum LinkError {
    #[error("“{0}” is not a scenario. A link ends like this: #v=1&n=4&r=3&b=6.")]
    NotAScenario(String),
    #[error("The link's version is “{0}”, which does not exist. Use v={VERSION}.")]
    BadVersion(String),
    #[error(
        "This link of version {0} was cut short, or is from a later release. Copy it again, whole. \
         If that does not help, reload the page or update the command."
    )]
    LaterVersion(u64),
    #[error("The link gives “{0}” twice, with different values. Remove one.")]
    Repeated(String),
    #[error("The link has a damaged % escape in “{0}”. It may have been cut short: copy it again.")]
    BadEscape(String),
    #[error("The link is damaged or was cut short. Copy it again, whole.")]
    Damaged,
    #[error(
        "The link unpacks to more than {} characters, which is the limit.",
        Grouped(limits::LINK_BYTES.max())
    )]
    UnpacksTooLarge,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

/// A scenario and all that is selected in it, as keys with the text that was typed for them.
///
/// It parses from a whole address or its fragment, and displays as a fragment.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Link {
    pairs: Vec<(String, String)>,
}

impl Link {
    /// The text of `key`.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.pairs.iter().find(|(known, _)| known == key).map(|(_, text)| text.as_str())
    }

    /// Sets the text of `key`, which keeps its place if it has one.
    pub fn set(&mut self, key: &str, text: impl Into<String>) {
        match self.pairs.iter_mut().find(|(known, _)| known == key) {
            Some((_, old)) => *old = text.into(),
            None => self.pairs.push((key.to_owned(), text.into())),
        }
    }

    /// Removes `key`.
    pub fn remove(&mut self, key: &str) {
        self.pairs.retain(|(known, _)| known != key);
    }

    /// Whether any key of the regulator is given.
    pub fn has_scenario(&self) -> bool {
        Field::ALL.iter().any(|field| self.get(field.key()).is_some())
    }

    /// The link as a fragment in which the keys that `is_packed` picks, by their name and text,
    /// are compressed. It parses to the same keys, and is refused if it is cut short.
    ///
    /// ```
    /// let mut link: gtbr_input::Link = "#v=1&n=4&r=3&b=6".parse()?;
    /// link.set("title", "Again and again. ".repeat(100));
    /// let packed = link.packed(|key, _| key == "title");
    /// assert!(packed.starts_with("#v=2&n=4&r=3&b=6&z=") && packed.len() < 120);
    /// assert_eq!(packed.parse(), Ok(link));
    /// # Ok::<(), gtbr_input::LinkError>(())
    /// ```
    pub fn packed(&self, is_packed: impl Fn(&str, &str) -> bool) -> String {
        if !self.pairs.iter().any(|(key, text)| is_packed(key, text)) {
            return self.to_string();
        }
        let pairs = self.pairs.iter().cloned();
        let (packed, pairs): (Vec<_>, _) =
            pairs.partition(|(key, text)| key == PACKED || is_packed(key, text));
        format!("#v={PACKED_VERSION}{}&{PACKED}={}", Self { pairs }.written_keys(), pack(&packed))
    }

    /// A key beside the packed ones was added by hand, and so wins over them.
    fn unpack(&mut self) -> Result<(), LinkError> {
        let packed = unpack(self.get(PACKED).ok_or(LinkError::LaterVersion(PACKED_VERSION))?)?;
        self.remove(PACKED);
        limits::LINK_KEYS.check(self.pairs.len() + packed.len())?;
        for (key, text) in packed {
            if self.get(&key).is_none() {
                self.set(&key, text);
            }
        }
        self.remove("v");
        Ok(())
    }

    /// Each as `&key=text`, with the scenario first.
    fn written_keys(&self) -> String {
        let escape = |text| utf8_percent_encode(text, ESCAPED).to_string().replace(' ', "+");
        let keys = Field::ALL.map(Field::key);
        let scenario = keys.iter().filter_map(|&key| Some((key, self.get(key)?)));
        let all = self.pairs.iter().map(|(key, text)| (key.as_str(), text.as_str()));
        let pairs = scenario.chain(all.filter(|(key, _)| !keys.contains(key)));
        pairs.map(|(key, text)| format!("&{}={}", escape(key), escape(text))).collect()
    }
}

fn unescape(text: &str) -> Result<String, LinkError> {
    match percent_decode_str(&text.replace('+', " ")).decode_utf8() {
        Ok(plain) => Ok(plain.into_owned()),
        Err(_) => Err(LinkError::BadEscape(excerpt(text))),
    }
}

impl FromStr for Link {
    type Err = LinkError;

    fn from_str(address: &str) -> Result<Self, LinkError> {
        limits::LINK_BYTES.check(address.len())?;
        let fragment = address.split_once('#').map_or(address, |(_, fragment)| fragment).trim();
        let pairs = fragment.split('&').filter(|pair| !pair.is_empty());
        limits::LINK_KEYS.check(pairs.clone().count())?;

        let mut link = Self::default();
        for pair in pairs {
            let (key, text) = pair.split_once('=').unwrap_or((pair, ""));
            let (key, text) = (unescape(key)?, unescape(text)?);
            if link.get(&key).is_some_and(|earlier| earlier != text) {
                return Err(LinkError::Repeated(excerpt(&key)));
            }
            link.set(&key, text);
        }
        match link.get("v").map(|text| (text, text.parse())) {
            Some((_, Ok(VERSION))) => link.remove("v"),
            Some((_, Ok(PACKED_VERSION))) => link.unpack()?,
            Some((_, Ok(later))) if later > VERSION => return Err(LinkError::LaterVersion(later)),
            Some((text, _)) => return Err(LinkError::BadVersion(excerpt(text))),
            None if fragment.is_empty() || link.has_scenario() => {}
            None => return Err(LinkError::NotAScenario(excerpt(fragment))),
        }
        Ok(link)
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#v={VERSION}{}", self.written_keys())
    }
}
