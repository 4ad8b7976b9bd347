//! Columns of text, in whatever way they are separated.

use crate::trace::text::grid::Grid;
use crate::trace::text::reader::Reader;
use crate::trace::text::sniff;

pub(super) const READER: Reader = Reader {
    names: &["table", "csv", "tsv", "ffprobe"],
    label: "Columns of text",
    is_own_line: |_| false,
    read: |text| {
        let separator = sniff::separator(&text);
        Grid::new(text, separator)
    },
};
