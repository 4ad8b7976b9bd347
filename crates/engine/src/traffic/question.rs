//! Which question a link asks about a trace.

use gtbr_input::Link;

use super::allowance::{AGAINST, Against, BLOCK, DEPTH, RATE, START, move_bucket_to_scenario};
use super::choose::{CHOOSE, MAX_DELAY};
use super::leak::PAD;
use super::padded::{PADDED, padding_rule};
use super::rows::OF_THE_FILE;
use super::shaper::{CBS, CIR, LINE};
use super::slot_check::{BIN, CheckTrace, FIT, FIT_TOKEN_BYTES, PERIOD};
use super::stamp::FileStamp;
use super::timed_check::CheckPackets;
use crate::{Failure, FromLink, VIEW, View};

const SHAPER_KEYS: [&str; 3] = [LINE.key, CIR.key, CBS.key];
const BUCKET_KEYS: [&str; 4] = [RATE.key, DEPTH.key, START.key, BLOCK.key];
const SLOT_KEYS: [&str; 4] = [BIN.key, FIT.key, PERIOD.key, FIT_TOKEN_BYTES.key];

const UNUSED_SHAPER: &str = "The link also holds a shaper, which was not used. To check the trace \
    against it, give the link view=trace and against=shaper.";

/// The check that a link to the Trace view asks for.
pub enum Check {
    Packets(CheckPackets),
    Slots(CheckTrace),
}

impl FromLink for Check {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        match AGAINST.get(link)? {
            Against::Shaper => CheckPackets::from_link(link).map(Self::Packets),
            Against::Bucket | Against::Regulator => CheckTrace::from_link(link).map(Self::Slots),
        }
    }
}

/// A link to any view, as the link to the Trace view that checks a trace against what it shows.
pub struct TraceLink {
    pub link: Link,
    pub warnings: Vec<String>,
}

impl TraceLink {
    /// `stated` is what the trace is to be checked against, whatever the `given` link shows.
    pub fn new(given: &Link, stated: Option<Against>) -> Result<Self, Failure> {
        let (mut link, shown) = (given.clone(), VIEW.get(given).ok());
        // The page writes a regulator into every link, so nothing is left over in one without.
        let is_typed = given.get(VIEW.key).is_none() && !given.has_scenario();
        let against = match shown {
            Some(View::Trace) => AGAINST.get(given)?,
            Some(View::Leak) => {
                remove(&mut link, &SLOT_KEYS);
                remove(&mut link, &[CHOOSE.key, MAX_DELAY.key]);
                apply_padding(&mut link);
                Against::Shaper
            }
            _ if is_typed => typed_against(given)?,
            _ => {
                FileStamp::erase(&mut link);
                link.remove(PAD.key);
                remove(&mut link, &OF_THE_FILE);
                remove(&mut link, &SLOT_KEYS);
                Against::Regulator
            }
        };
        if against == Against::Bucket && stated == Some(Against::Regulator) {
            // What is stated then overrides the view's bucket one value at a time.
            move_bucket_to_scenario(&mut link);
        }
        VIEW.set(&mut link, View::Trace);
        AGAINST.set(&mut link, stated.unwrap_or(against));

        let is_named = given.get(AGAINST.key).is_some() && AGAINST.get(given) == Ok(against);
        let is_chosen = stated.is_some() || is_named;
        let is_unused = against != Against::Shaper && !is_chosen && has_any(given, &SHAPER_KEYS);
        Ok(Self { link, warnings: Vec::from_iter(is_unused.then(|| UNUSED_SHAPER.to_owned())) })
    }
}

/// What a link that was typed by hand names or, failing that, describes.
fn typed_against(link: &Link) -> Result<Against, String> {
    match link.get(AGAINST.key) {
        Some(_) => AGAINST.get(link),
        None if has_any(link, &BUCKET_KEYS) => Ok(Against::Bucket),
        None if has_any(link, &SHAPER_KEYS) => Ok(Against::Shaper),
        None => Ok(Against::Regulator),
    }
}

/// Starts the Trace view on the link's shaper and padding, unless it was last used with slots.
pub(crate) fn open_on_shaper(link: &mut Link) {
    if ![&[AGAINST.key][..], &BUCKET_KEYS, &SLOT_KEYS].iter().any(|keys| has_any(link, keys)) {
        AGAINST.set(link, Against::Shaper);
    }
    apply_padding(link);
}

fn apply_padding(link: &mut Link) {
    if padding_rule(&*link).is_some() {
        link.set(PADDED.key, "1");
    }
}

fn has_any(link: &Link, keys: &[&str]) -> bool {
    keys.iter().any(|key| link.get(key).is_some())
}

fn remove(link: &mut Link, keys: &[&str]) {
    keys.iter().for_each(|key| link.remove(key));
}
