//! From a text to the shapers in it, and to the one that is meant.

use gtbr_core::limits;

use super::cause::ShaperCause;
use super::dialects::{Dialect, plain};
use super::draft::Draft;
use super::find;
use super::parsed::Shaper;
use crate::error::Result;
use crate::phrase::Quoted;

/// The shapers in a text, such as a script or a router's configuration. There is at least one.
///
/// ```
/// use gtbr_traffic::ShaperList;
///
/// let script = "tc qdisc add dev eth0 root tbf rate 1mbit burst 5kb latency 50ms
///               tc qdisc add dev eth1 root tbf rate 2mbit burst 5kb latency 50ms";
/// let list = ShaperList::find(script, None)?;
/// assert_eq!(list.labels(), ["tbf on eth0, rate 1mbit", "tbf on eth1, rate 2mbit"]);
/// assert_eq!(list.pick(Some(2))?.rate_bytes_per_second, 250_000);
/// # Ok::<(), gtbr_traffic::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ShaperList {
    drafts: Vec<Draft>,
    /// How many of them, from the first, are in the dialect that the text is mainly in.
    foremost: usize,
}

impl ShaperList {
    /// Finds the shapers in `text`, in the `dialect` stated or else in the one that it shows.
    ///
    /// # Errors
    ///
    /// If the text is too long, has no shaper, or is in a format that is not read.
    pub fn find(text: &str, dialect: Option<Dialect>) -> Result<Self> {
        limits::SHAPER_TEXT_BYTES.check(text.len())?;
        let text = without_colours(text);
        let mut drafts = find::foremost(&text, dialect)?;
        let foremost = drafts.len();
        drafts.extend(find::further(&text, dialect, &drafts));
        Ok(Self { drafts, foremost })
    }

    /// A short label for each shaper, in the order written, a dialect at a time.
    pub fn labels(&self) -> Vec<String> {
        self.drafts.iter().map(Draft::label).collect()
    }

    /// Reads the shaper with this `number`, counted from 1, or else the only one.
    ///
    /// One that is alone in the first dialect counts as the only one, with a warning of the others.
    ///
    /// # Errors
    ///
    /// If there is no such shaper, or there are several and no number. Also if a value that the
    /// model needs is missing, repeated, unreadable, under one byte or past a limit.
    pub fn pick(&self, number: Option<usize>) -> Result<Shaper> {
        let count = self.drafts.len();
        let has_unseen_others = number.is_none() && count > 1;
        let number = match number {
            None if self.foremost > 1 => {
                return Err(ShaperCause::Several { count, list: self.list() }.into());
            }
            number => number.unwrap_or(1),
        };
        let draft = number.checked_sub(1).and_then(|index| self.drafts.get(index));
        let mut shaper = Shaper::of_draft(
            draft.ok_or(ShaperCause::NoSuchShaper { number, count })?,
            &self.drafts,
        )?;
        if has_unseen_others {
            shaper.warn(format!(
                "The text has {count} shapers, and the first was taken. The second is {}. \
                 Pick one by its number.",
                Quoted(&self.drafts[1].label())
            ));
        }
        Ok(shaper)
    }

    fn list(&self) -> String {
        const MOST_SHOWN: usize = 50;
        let line = |(draft, number): (&Draft, usize)| format!("{number}. {}", draft.label());
        let mut lines: Vec<_> = self.drafts.iter().zip(1..=MOST_SHOWN).map(line).collect();
        lines.extend(self.drafts.get(MOST_SHOWN).map(|_| "…".into()));
        lines.join("\n")
    }
}

impl Shaper {
    /// Reads the one shaper in `text`, in whichever [`Dialect`] it is written.
    ///
    /// ```
    /// let shaper = gtbr_traffic::Shaper::parse("police cir 8000000 bc 250000")?;
    /// assert_eq!((shaper.rate_bytes_per_second, shaper.burst_bytes), (1_000_000, 250_000));
    /// assert_eq!(shaper.dialect, gtbr_traffic::Dialect::Cisco);
    /// # Ok::<(), gtbr_traffic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`ShaperList::find`] and [`ShaperList::pick`], which also read a text with several.
    pub fn parse(text: &str) -> Result<Self> {
        ShaperList::find(text, None)?.pick(None)
    }

    /// Reads a rate such as `10 Mbps` and a burst such as `15 kB`, in [`Dialect::Plain`].
    ///
    /// # Errors
    ///
    /// If either is missing, has no known unit, is under one byte or is past a limit.
    pub fn from_rate_and_burst(rate: &str, burst: &str) -> Result<Self> {
        limits::SHAPER_TEXT_BYTES.check(rate.len().max(burst.len()))?;
        Self::of_draft(&plain::of_fields(rate, burst), &[])
    }
}

/// A terminal's log keeps the codes with which `grep` or a prompt coloured a word.
fn without_colours(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let first = parts.next();
    let is_parameter = |letter: char| letter.is_ascii_digit() || matches!(letter, ';' | '?');
    let rest = parts.map(|part| {
        let part = part.trim_start_matches(is_parameter);
        part.strip_prefix(|letter: char| letter.is_ascii_alphabetic()).unwrap_or(part)
    });
    first.into_iter().chain(rest).collect()
}
