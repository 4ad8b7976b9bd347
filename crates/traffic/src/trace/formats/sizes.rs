//! One size a line, as the user vouches.

use crate::trace::text::grid::Grid;
use crate::trace::text::reader::Reader;
use crate::trace::text::records::Separator;

pub(super) const READER: Reader = Reader {
    names: &["sizes"],
    label: "One size a line",
    is_own_line: |_| false,
    read: |text| Ok(Grid::new(text, Separator::Single)?.vouched_for()),
};
