//! What a format has to say for itself.

use super::grid::Grid;
use crate::error::Result;

pub(crate) struct Reader {
    /// Its name in flags and links, and then any others that it goes by.
    pub(crate) names: &'static [&'static str],
    /// What a menu calls it.
    pub(crate) label: &'static str,
    /// Whether no other format would have this line.
    pub(crate) is_own_line: fn(&str) -> bool,
    /// Finds the rows of a text.
    pub(crate) read: fn(String) -> Result<Grid>,
}
