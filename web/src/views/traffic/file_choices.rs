//! Keeps a link's filter and columns with the file that they were chosen for.
//!
//! A link that came from elsewhere keeps naming its file, whichever is loaded. One that was made
//! here follows the user from file to file, and each file gets its own choices back.

use std::cell::RefCell;

use gtbr_engine::traffic::{FileStamp, OF_THE_FILE, OWN};
use gtbr_input::Link;

/// The name that all pasted texts share, though they have nothing to do with each other.
pub(super) const PASTED: &str = "Pasted text";

thread_local! {
    /// The files that this page has named in a link, each with its latest choices.
    static KNOWN: RefCell<Vec<(FileStamp, Link)>> = RefCell::default();
}

pub(super) fn has_choices(link: &Link) -> bool {
    OF_THE_FILE.iter().any(|key| link.get(key).is_some())
}

/// What becomes of `link` when `file` is loaded.
pub(super) fn load(link: &mut Link, file: &FileStamp) {
    let is_made_here = |named| KNOWN.with_borrow(|known| known.iter().any(|it| it.0 == named));
    let stays = match FileStamp::named_by(&*link) {
        Some(named) => named.is_same_as(file) || !is_made_here(named),
        None => has_choices(link),
    };
    if !stays || link.get(OWN).is_none() {
        switch(link, Some(file));
    }
}

/// Makes `link` one for `file` or else for the example, with the choices that were made for it.
pub(super) fn switch(link: &mut Link, file: Option<&FileStamp>) {
    remember(link);
    copy_choices(&file.and_then(choices_for).unwrap_or_default(), link);
    match file {
        Some(file) => adopt(link, file),
        None => FileStamp::erase(link),
    }
}

/// Makes `link` one for `file`, with the choices that it has.
pub(super) fn adopt(link: &mut Link, file: &FileStamp) {
    file.write(link);
    remember(link);
}

fn remember(link: &Link) {
    let Some(file) = FileStamp::named_by(link) else { return };
    let mut choices = Link::default();
    copy_choices(link, &mut choices);
    KNOWN.with_borrow_mut(|known| {
        known.retain(|(other, _)| !is_version_of(other, &file));
        known.push((file, choices));
    });
}

fn choices_for(file: &FileStamp) -> Option<Link> {
    KNOWN.with_borrow(|known| Some(known.iter().rfind(|it| is_version_of(&it.0, file))?.1.clone()))
}

/// A capture that was taken again under the same name needs the same filter.
fn is_version_of(file: &FileStamp, other: &FileStamp) -> bool {
    file.is_same_as(other) || (file.name == other.name && file.name != PASTED)
}

fn copy_choices(from: &Link, to: &mut Link) {
    for key in OF_THE_FILE {
        match from.get(key) {
            Some(text) => to.set(key, text),
            None => to.remove(key),
        }
    }
}
