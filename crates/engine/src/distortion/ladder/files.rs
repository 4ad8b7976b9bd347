//! Which files make a ladder, and what the link says about reading them.

use gtbr_input::Link;
use gtbr_traffic::SizeUnit;
use serde::{Deserialize, Serialize};

use crate::Failure;
use crate::key::{Choice, Text};
use crate::traffic::{FILTERS, SIZE_COLUMN, SIZE_UNIT};

pub const QUALITY_COLUMN: Text = Text::optional("quality", "Quality column", "auto");
pub const ENCODING_COLUMN: Text = Text::optional("encoding", "Encoding column", "auto");
/// Whether a higher number in the quality column is better.
pub static BETTER: Choice<Option<bool>> = Choice {
    key: "better",
    label: "A better frame scores",
    options: &[
        (None, "auto", "Automatic"),
        (Some(true), "higher", "higher"),
        (Some(false), "lower", "lower"),
    ],
};
// A trace keeps its own choices in the same link.
pub const LADDER_COLUMN: Text = Text { key: "vcolumn", ..SIZE_COLUMN };
pub const LADDER_FILTERS: Text = Text { key: "vwhere", ..FILTERS };
pub static LADDER_UNIT: Choice<Option<SizeUnit>> = Choice { key: "vunit", ..SIZE_UNIT };

/// What is chosen for one ladder would be a silent guess for the next.
pub static OF_THE_LADDER: [&str; 6] = [
    QUALITY_COLUMN.key,
    ENCODING_COLUMN.key,
    BETTER.key,
    LADDER_COLUMN.key,
    LADDER_FILTERS.key,
    LADDER_UNIT.key,
];

/// One of a ladder's files. They come with the task as one, each after the other.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub name: String,
    pub bytes: u64,
}

/// All that parsing a ladder depends on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Files {
    pub(super) parts: Vec<Part>,
    pub(super) size_column: Option<String>,
    pub(super) size_unit: Option<SizeUnit>,
    pub(super) filters: Vec<String>,
    pub(super) quality_column: Option<String>,
    pub(super) is_higher_better: Option<bool>,
    pub(super) encoding_column: Option<String>,
}

impl Files {
    pub(super) fn new(link: &Link, parts: Vec<Part>) -> Result<Self, Failure> {
        let filters = LADDER_FILTERS.get(link);
        let filters = filters.split(';').map(str::trim).filter(|filter| !filter.is_empty());
        Ok(Self {
            parts,
            size_column: LADDER_COLUMN.chosen(link),
            size_unit: LADDER_UNIT.get(link)?,
            filters: filters.map(str::to_owned).collect(),
            quality_column: QUALITY_COLUMN.chosen(link),
            is_higher_better: BETTER.get(link)?,
            encoding_column: ENCODING_COLUMN.chosen(link),
        })
    }

    /// What each file is called in a plan: its name without folder and ending, if those differ.
    pub(super) fn labels(&self) -> Vec<&str> {
        let names = self.parts.iter().map(|part| part.name.as_str());
        let stems: Vec<_> = names.clone().map(stem).collect();
        let is_repeated = |index: usize| stems[..index].contains(&stems[index]);
        if (0..stems.len()).any(is_repeated) { names.collect() } else { stems }
    }
}

fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let is_ending = |ending: &str| ending.starts_with(char::is_alphabetic);
    name.rsplit_once('.')
        .filter(|(stem, ending)| !stem.is_empty() && is_ending(ending))
        .map_or(name, |it| it.0)
}
