//! Linux's `tc`: its commands, what it prints, and its JSON.

mod json;
mod surroundings;
mod text;

pub(super) use self::text::{KEYWORDS, NOTATION, place};
use crate::error::Result;
use crate::shaper::draft::Draft;

pub(super) fn find(text: &str, is_stated: bool) -> Result<Vec<Draft>> {
    let (mut drafts, around) = json::find(text, is_stated)?;
    // Some versions of tc print classes as text even with -j.
    drafts.extend(text::find(&around, is_stated));
    Ok(drafts)
}
