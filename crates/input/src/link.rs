//! The fragment of a link: keys with their text.

use std::fmt;
use std::str::FromStr;

use gtbr_core::limits::{self, TooLarge};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::{Field, excerpt};

const VERSION: u64 = 1;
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
        "The link has version {0}, but this release reads version {VERSION}. Open it in a later \
         release; in a browser, reload the page."
    )]
    LaterVersion(u64),
    #[error("The link gives “{0}” twice, with different values. Remove one.")]
    Repeated(String),
    #[error("The link has a damaged % escape in “{0}”. It may have been cut short: copy it again.")]
    BadEscape(String),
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
        let escape = |text| utf8_percent_encode(text, ESCAPED).to_string().replace(' ', "+");
        let keys = Field::ALL.map(Field::key);
        let scenario = keys.iter().filter_map(|&key| Some((key, self.get(key)?)));
        let all = self.pairs.iter().map(|(key, text)| (key.as_str(), text.as_str()));

        write!(f, "#v={VERSION}")?;
        for (key, text) in scenario.chain(all.filter(|(key, _)| !keys.contains(key))) {
            write!(f, "&{}={}", escape(key), escape(text))?;
        }
        Ok(())
    }
}
