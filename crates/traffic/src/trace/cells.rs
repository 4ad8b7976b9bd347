//! A trace's columns as they stand in the file, for a reader that needs more than sizes and times.

use super::cause::TraceCause;
use super::file::{Contents, Trace};
use super::filter::Filters;
use super::options::RowOptions;
use super::table::values::Cells;
use crate::error::{Error, ErrorKind, Result};
use crate::packets::{Provenance, Remarks};
use crate::phrase::excerpt;
use crate::quantity::SizeUnit;

/// The sizes of a trace, in the file's order.
#[doc(hidden)]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowSizes {
    pub sizes: Vec<u64>,
    /// The line of each, or its number in a capture.
    pub lines: Vec<u32>,
    pub unit: SizeUnit,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

#[doc(hidden)]
impl Trace {
    /// The sizes of the rows that `options` keep.
    ///
    /// # Errors
    ///
    /// As [`row_by_row`](Self::row_by_row), or if the sizes are in kilobytes or the like.
    pub fn row_sizes(&self, options: &RowOptions) -> Result<RowSizes> {
        let selection = self.select(options, false)?;
        selection.total_and_max()?;
        selection.provenance.require_bytes()?;
        let (sizes, lines) = selection.rows.iter().map(|row| (row.size, row.line)).unzip();
        let Provenance { unit, remarks: Remarks { notes, warnings }, .. } = selection.provenance;
        Ok(RowSizes { sizes, lines, unit, notes, warnings })
    }

    /// The cells of `column` in the same rows.
    ///
    /// # Errors
    ///
    /// If there is no such column, or the file is a capture.
    pub fn texts(&self, column: usize, options: &RowOptions) -> Result<Vec<String>> {
        Ok(self.cells(column, options)?.texts.into_iter().map(excerpt).collect())
    }

    /// Those cells as numbers, which may be negative, or `inf`.
    ///
    /// # Errors
    ///
    /// As [`texts`](Self::texts), or if a cell is no number.
    pub fn numbers(&self, column: usize, options: &RowOptions) -> Result<Vec<f64>> {
        self.cells(column, options)?.numbers()
    }

    fn cells(&self, column: usize, options: &RowOptions) -> Result<Cells<'_>> {
        let columns = self.preview().columns.len();
        match &self.contents {
            Contents::Capture(_) => {
                let message =
                    "This file is a packet capture. Give a table with a row for each frame.";
                Err(Error::new(ErrorKind::Trace, message))
            }
            _ if column >= columns => Err(TraceCause::FewerColumns(columns).into()),
            Contents::Text(table) => {
                table.cells(column, &Filters::new(&options.filters, self.preview())?)
            }
        }
    }
}
