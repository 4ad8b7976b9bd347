//! Finds the shapers in a text, with one file for each way of writing them.

mod cisco;
mod foreign;
mod networkd;
pub(super) mod plain;
mod scan;
mod shell;
mod tc;
mod tc_json;

use super::cause::ShaperCause;
use super::dialect::Dialect;
use super::draft::Draft;
use crate::error::Result;

/// The shapers in `text`: at least one.
pub(super) fn find(text: &str, stated: Option<Dialect>) -> Result<Vec<Draft>> {
    let mut other = None;
    for dialect in stated.into_iter().chain([Dialect::Tc, Dialect::Networkd, Dialect::Cisco]) {
        let drafts = marked(text, dialect, stated == Some(dialect))?;
        match stated {
            _ if drafts.is_empty() => continue,
            Some(stated) if stated != dialect => other = Some((stated.label(), dialect.label())),
            _ => return Ok(drafts),
        }
        break;
    }
    let Some((wanted, found)) = other else {
        foreign::refuse(text)?;
        return plain::find(text, stated);
    };
    let readable = |drafts: &Vec<Draft>| drafts.iter().all(|draft| draft.read().is_ok());
    let drafts = plain::find(text, stated).ok().filter(readable);
    let mut drafts = drafts.ok_or(ShaperCause::WrongDialect { stated: wanted, found })?;
    for draft in &mut drafts {
        let warning = format!("The text looks like {found}, but the dialect is set to {wanted}.");
        draft.warnings.push(warning);
        // The other dialect's own words are no news.
        draft.ignored.clear();
    }
    Ok(drafts)
}

/// The shapers that a word of `dialect`'s own marks as such.
fn marked(text: &str, dialect: Dialect, is_stated: bool) -> Result<Vec<Draft>> {
    Ok(match dialect {
        Dialect::Tc => {
            let (mut drafts, around) = tc_json::find(text, is_stated)?;
            // Some versions of tc print classes as text even with -j.
            drafts.extend(tc::find(&around, is_stated));
            drafts
        }
        Dialect::Cisco => cisco::find(text),
        Dialect::Networkd => networkd::find(text, is_stated),
        Dialect::Plain => Vec::new(),
    })
}
