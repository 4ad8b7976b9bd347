//! Asks each dialect for the shapers in a text.

use super::cause::ShaperCause;
use super::dialects::{Dialect, plain};
use super::draft::Draft;
use super::foreign;
use crate::error::Result;

/// The shapers in `text`: at least one.
pub(super) fn find(text: &str, stated: Option<Dialect>) -> Result<Vec<Draft>> {
    let mut other = None;
    for dialect in stated.into_iter().chain([Dialect::Tc, Dialect::Networkd, Dialect::Cisco]) {
        let drafts = dialect.find(text, stated == Some(dialect))?;
        match stated {
            _ if drafts.is_empty() => continue,
            Some(stated) if stated != dialect => other = Some((stated.label(), dialect.label())),
            _ => return Ok(drafts),
        }
        break;
    }
    let Some((wanted, found)) = other else {
        foreign::refuse(text)?;
        return plain::unmarked(text, stated.map(Dialect::notation));
    };
    let readable = |drafts: &Vec<Draft>| drafts.iter().all(|draft| draft.read().is_ok());
    let drafts = plain::unmarked(text, stated.map(Dialect::notation)).ok().filter(readable);
    let mut drafts = drafts.ok_or(ShaperCause::WrongDialect { stated: wanted, found })?;
    for draft in &mut drafts {
        let warning = format!("The text looks like {found}, but the dialect is set to {wanted}.");
        draft.warnings.push(warning);
        // The other dialect's own words are no news.
        draft.ignored.clear();
    }
    Ok(drafts)
}
