//! Rules that round a packet's size up, and the sizes that they leave.

use std::fmt;

use gtbr_core::leak::SizeSet;
use gtbr_core::limits::Grouped;

use super::cause::{LISTED_SIZES, LeakCause};
use super::options::{SizeRange, packet_bytes};
use crate::error::Result;
use crate::packets::{Selection, TimedRow, Timeline};
use crate::phrase::Count;
use crate::quantity::{Quantity, as_text};

/// How packets are padded before they reach the shaper. The default is not at all.
///
/// No packet is padded beyond the largest size of its range, which is always allowed.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Padding(PaddingRule);

as_text!(Padding);

#[derive(Debug, Clone, Default, PartialEq, Eq)]
enum PaddingRule {
    #[default]
    None,
    Multiple(u32),
    PowerOfTwo,
    Padme,
    Largest,
    /// Ascending, without repeats.
    List(Vec<u32>),
}

impl Padding {
    /// Reads `none`, `pow2`, `padme`, `max`, a number to round up to a multiple of,
    /// or a list of sizes such as `576,1514`. A list of one size ends in a comma.
    ///
    /// # Errors
    ///
    /// If the text is none of these, or a size or the list is past its limit.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim();
        let unknown = || LeakCause::UnknownPadding(text.into());
        let size = |item| packet_bytes(Quantity::parse(item, "size").map_err(|_| unknown())?, item);
        let has_unit = text.ends_with(char::is_alphabetic);
        let separates = |letter: char| letter == ',' || letter.is_whitespace() && !has_unit;
        Ok(Self(match text.to_lowercase().as_str() {
            "none" => PaddingRule::None,
            "pow2" => PaddingRule::PowerOfTwo,
            "padme" | "padmé" => PaddingRule::Padme,
            "max" => PaddingRule::Largest,
            _ if !text.contains(separates) => PaddingRule::Multiple(size(text)?),
            _ => {
                let items = text.split(separates).filter(|item| !item.trim().is_empty());
                LISTED_SIZES.check(items.clone().count())?;
                let mut sizes = items.map(size).collect::<Result<Vec<_>>>()?;
                sizes.sort_unstable();
                sizes.dedup();
                sizes.first().ok_or_else(unknown)?;
                PaddingRule::List(sizes)
            }
        }))
    }

    /// Six rules to compare, from the one that leaks most on Ethernet to the one that leaks least.
    pub fn usual() -> Vec<Self> {
        use PaddingRule::{Largest, Multiple, None, Padme, PowerOfTwo};
        [None, Padme, Multiple(16), PowerOfTwo, Multiple(128), Largest].map(Self).into()
    }

    /// A few words for a legend: "multiples of 16".
    pub fn label(&self) -> String {
        match &self.0 {
            PaddingRule::None => "no padding".into(),
            PaddingRule::Multiple(step) => format!("multiples of {}", Grouped(*step)),
            PaddingRule::PowerOfTwo => "powers of two".into(),
            PaddingRule::Padme => "Padmé".into(),
            PaddingRule::Largest => "largest size".into(),
            PaddingRule::List(sizes) => Count(sizes.len() as u64, "listed size").to_string(),
        }
    }

    /// The padded sizes that can pass a `burst`, with warnings on any that were added or dropped.
    pub(super) fn sizes(&self, range: SizeRange, burst: u64) -> Result<(SizeSet, Vec<String>)> {
        let SizeRange { smallest, largest } = range;
        let mut warnings = Vec::new();
        if let PaddingRule::List(sizes) = &self.0 {
            if let Some(&size) = sizes.iter().find(|size| !(smallest..=largest).contains(size)) {
                return Err(LeakCause::ListBeyondRange { size, smallest, largest }.into());
            }
            if !sizes.contains(&largest) {
                warnings.push(format!(
                    "The largest size, {}, was added to the list, since every packet needs a size \
                     to be padded to.",
                    Count(largest.into(), "byte")
                ));
            }
        }
        let mut sizes: Vec<_> =
            (smallest..=largest).map(|size| self.pad(size).min(largest)).collect();
        sizes.dedup();
        let (passing, stuck) =
            sizes.split_at(sizes.partition_point(|&size| u64::from(size) <= burst));
        let set = SizeSet::new(passing.iter().copied()).ok_or(LeakCause::NothingPasses {
            burst,
            smallest: sizes[0],
            padded: u64::from(smallest) <= burst,
        })?;
        if !stuck.is_empty() {
            warnings.push(format!(
                "A packet above the burst of {} never passes, so the figures leave out {} of the {}.",
                Count(burst, "byte"),
                Grouped(stuck.len() as u64),
                Count(sizes.len() as u64, "size")
            ));
        }
        Ok((set, warnings))
    }

    fn pad(&self, size: u32) -> u32 {
        match &self.0 {
            PaddingRule::None => size,
            PaddingRule::Multiple(step) => size.next_multiple_of(*step),
            PaddingRule::PowerOfTwo => size.next_power_of_two(),
            PaddingRule::Padme => {
                // Keep as many bits after the leading one as it takes to write the exponent.
                let exponent = size.ilog2();
                size.next_multiple_of(1 << (exponent - (u32::BITS - exponent.leading_zeros())))
            }
            PaddingRule::Largest => u32::MAX,
            PaddingRule::List(sizes) => {
                *sizes.get(sizes.partition_point(|&listed| listed < size)).unwrap_or(&u32::MAX)
            }
        }
    }
}

impl Timeline {
    /// The same packets, each padded by the rule. One above the largest of `sizes` stays as it is.
    ///
    /// ```
    /// use gtbr_traffic::{Padding, RowOptions, SizeRange, Trace};
    ///
    /// let packets = Trace::read(b"time,size\n0.0,40\n0.1,1400\n")?.packets(&RowOptions::default())?;
    /// let padded = packets.padded(&Padding::parse("pow2")?, SizeRange::default())?;
    /// assert_eq!(padded.summary().total, 64 + 1514);
    /// # Ok::<(), gtbr_traffic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file counts its sizes in kilobytes or the like, or the padding lists a size outside
    /// `sizes`.
    pub fn padded(&self, padding: &Padding, sizes: SizeRange) -> Result<Self> {
        self.provenance.require_bytes()?;
        let (_, warnings) = padding.sizes(sizes, u64::MAX)?;
        let SizeRange { smallest, largest } = sizes;
        let mut provenance = self.provenance.clone();
        provenance.remarks.warnings.extend(warnings);
        let pad = |packet: &TimedRow| match u32::try_from(provenance.bytes(packet.size)) {
            Ok(bytes @ 1..) if bytes <= largest && padding.0 != PaddingRule::None => {
                let bytes = padding.pad(bytes.max(smallest)).min(largest);
                TimedRow { size: u64::from(bytes) * 8 / provenance.unit.bits(), ..*packet }
            }
            _ => *packet,
        };
        Self::new(Selection { rows: self.packets.iter().map(pad).collect(), provenance })
    }
}

impl fmt::Display for Padding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            PaddingRule::None => f.write_str("none"),
            PaddingRule::Multiple(step) => write!(f, "{step}"),
            PaddingRule::PowerOfTwo => f.write_str("pow2"),
            PaddingRule::Padme => f.write_str("padme"),
            PaddingRule::Largest => f.write_str("max"),
            PaddingRule::List(sizes) => {
                let items: Vec<_> = sizes.iter().map(u32::to_string).collect();
                write!(f, "{}{}", items.join(","), if sizes.len() == 1 { "," } else { "" })
            }
        }
    }
}
