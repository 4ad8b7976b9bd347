//! What the Leak view's padding means for the check of a trace. A shaper charges the padded size.

use std::rc::Rc;

use gtbr_input::Link;
use gtbr_traffic::{Padding, SizeRange, Timeline};
use serde::{Deserialize, Serialize};

use super::leak::{PAD, SIZES};
use crate::Failure;
use crate::key::{Flag, Keys};

/// Off by default, since links that were made before it meant the packets as they are.
pub const PADDED: Flag = Flag { key: "padded", label: "Pad the packets as in Leak" };

/// The padding rule that a link sets, if it sets one.
pub fn padding_rule(keys: impl Keys) -> Option<String> {
    PAD.chosen(keys).filter(|rule| !rule.trim().eq_ignore_ascii_case(PAD.default))
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum PaddingUse {
    Unset,
    Unused { rule: String },
    Applied { rule: String, sizes: String },
}

impl PaddingUse {
    pub(super) fn for_packets(link: &Link) -> Self {
        match padding_rule(link) {
            Some(rule) if PADDED.get(link) => Self::Applied { rule, sizes: SIZES.get(link) },
            _ => Self::unused(link),
        }
    }

    pub(super) fn unused(link: &Link) -> Self {
        padding_rule(link).map_or(Self::Unset, |rule| Self::Unused { rule })
    }

    pub(super) fn apply(&self, packets: Rc<Timeline>) -> Result<Rc<Timeline>, Failure> {
        let Self::Applied { rule, sizes } = self else { return Ok(packets) };
        Ok(Rc::new(packets.padded(&Padding::parse(rule)?, SizeRange::parse(sizes)?)?))
    }

    pub(super) fn note(&self) -> Option<String> {
        let Self::Applied { rule, sizes } = self else { return None };
        Some(format!(
            "Packets were first padded by the rule “{rule:.60}”, within {sizes:.60} bytes."
        ))
    }

    pub(super) fn warning(&self) -> Option<String> {
        let Self::Unused { rule } = self else { return None };
        Some(format!(
            "The padding “{rule:.60}” is set, but this verdict is for the packets as they are in the \
             file. Once padded, they may not pass."
        ))
    }
}
