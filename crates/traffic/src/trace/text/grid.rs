//! Tells a file's rows of data from its titles, header and comments.

use gtbr_core::limits;

use super::cause::{AtLine, TextCause};
use super::records::{LineKind, Record, Records, Separator};
use super::sniff::Opening;
use super::{date, names};
use crate::error::Result;
use crate::phrase::excerpt;
use crate::quantity::is_number;
use crate::trace::skipped::Skipped;

const MISSING: [&str; 8] = ["n/a", "na", "nan", "null", "none", "inf", "infinity", "error"];

/// A file's text, and where its rows are. Cells are cut again when needed, to save memory.
#[derive(Debug, Clone)]
pub(crate) struct Grid {
    text: String,
    pub(crate) separator: Separator,
    /// A name for each column, which may be empty.
    pub(crate) names: Vec<String>,
    /// Whether each column is mostly numbers or dates.
    valued: Vec<bool>,
    /// The column that is named as the size.
    size: Option<usize>,
    /// Whether each column is nameless and mostly empty, as those are that part a table from a
    /// spreadsheet's own figures.
    margin: Vec<bool>,
    /// The usual number of cells, with any empty ones at the end.
    width: usize,
    first_line: u32,
    /// The header's line and text.
    header: Option<(u32, String)>,
    /// What separates the cells, in words, or the program that wrote them.
    pub(crate) layout: &'static str,
    /// The format's own sentence on its sizes and times, where it fixes them.
    pub(crate) meaning: Option<String>,
    /// Whether the sizes are known to be sizes, however they run.
    pub(crate) is_vouched_for: bool,
    /// What the format saw that could change an answer.
    pub(crate) warnings: Vec<String>,
}

impl Grid {
    pub(crate) fn new(text: String, separator: Separator) -> Result<Self> {
        let sample = Opening::new(&text, separator);
        let Some(width) = usual_width(&sample) else { return no_numbers(&text, separator) };
        let rows: Vec<_> = sample.numeric_rows().collect();
        let count = |column: usize, test: fn(&str) -> bool| {
            rows.iter().filter(|cells| cells.get(column).is_some_and(|cell| test(cell))).count()
        };
        let mut valued: Vec<bool> =
            (0..width).map(|column| 2 * count(column, is_value) > rows.len()).collect();

        let (first_line, header) = find_start(&sample, &valued);
        let mut names = match &header {
            _ if separator == Separator::Keyed => {
                sample.keys.iter().map(|&key| key.into()).collect()
            }
            Some((_, names)) => names.clone(),
            None => names_in_comments(&sample, first_line, &valued).unwrap_or_default(),
        };
        names.resize(width, String::new());
        let is_used = |&column: &usize| {
            !names[column].is_empty() || count(column, |cell| !cell.is_empty()) > 0
        };
        let columns = (0..width).rfind(is_used).map_or(1, |last| last + 1);
        names.truncate(columns);
        valued.truncate(columns);
        let is_margin = |column: usize| {
            names[column].is_empty() && 2 * count(column, |cell| !cell.is_empty()) < rows.len()
        };
        let size = names.iter().position(|name| names::is_size(name));
        let margin = (0..columns).map(is_margin).collect();
        let header = header.map(|(record, _)| (record.line, record.text.to_owned()));
        let (layout, meaning, is_vouched_for) = (separator.name(), None, false);
        Ok(Self {
            text,
            separator,
            names,
            valued,
            size,
            margin,
            width,
            first_line,
            header,
            layout,
            meaning,
            is_vouched_for,
            warnings: Vec::new(),
        })
    }

    /// A table that a format has written out itself, with tabs and no header.
    pub(crate) fn laid_out(
        text: String,
        names: &[&str],
        layout: &'static str,
        meaning: String,
    ) -> Self {
        Self {
            text,
            separator: Separator::Delimited('\t'),
            names: names.iter().map(|&name| name.into()).collect(),
            valued: vec![false; names.len()],
            size: None,
            margin: Vec::new(),
            width: names.len(),
            first_line: 1,
            header: None,
            layout,
            meaning: Some(meaning),
            is_vouched_for: true,
            warnings: Vec::new(),
        }
    }

    pub(crate) fn vouched_for(self) -> Self {
        Self { is_vouched_for: true, ..self }
    }

    /// Shows every row of data to `visit`, with its line, and counts the other lines.
    pub(crate) fn rows<'a>(
        &'a self,
        visit: &mut dyn FnMut(u32, &[&'a str]) -> Result<()>,
    ) -> Result<Skipped> {
        let mut records = Records::new(&self.text, self.separator);
        let (mut skipped, mut rows) = (Skipped::default(), 0_u64);
        while let Some(record) = records.next()? {
            let header = self.header.as_ref();
            let counter = match record.kind {
                LineKind::Empty => &mut skipped.empty,
                LineKind::Comment => &mut skipped.comments,
                // Joined files repeat their header.
                _ if header.is_some_and(|(_, text)| text == record.text) => &mut skipped.headers,
                _ if record.line >= self.first_line && !self.is_total(&records.cells) => {
                    self.check_width(record, &records.cells)?;
                    records.cells.resize(self.names.len(), "");
                    visit(record.line, &records.cells)?;
                    &mut rows
                }
                _ if record.line >= self.first_line => &mut skipped.totals,
                _ if header.is_some_and(|&(line, _)| line < record.line) => &mut skipped.headers,
                _ => &mut skipped.titles,
            };
            *counter += 1;
            limits::TRACE_ROWS.check(rows)?;
        }
        if rows == 0 {
            return Err(TextCause::NoData.into());
        }
        Ok(skipped)
    }

    /// Whether a label, or its place beside the table, marks the row as a statistic of the rest.
    fn is_total(&self, cells: &[&str]) -> bool {
        if self.is_beside(cells) {
            return true;
        }
        let mut filled = cells.iter().zip(&self.valued).filter(|(cell, _)| !cell.is_empty());
        filled.next().is_some_and(|(label, &valued)| match valued {
            true => label.starts_with(char::is_alphabetic) && names::is_statistic(label),
            // Among other texts, "Max" may be a name.
            false => names::is_total(label),
        })
    }

    /// Whether the row is empty from margin to margin around its size.
    fn is_beside(&self, cells: &[&str]) -> bool {
        let is_empty = |column: usize| cells.get(column).is_none_or(|cell| cell.is_empty());
        let Some(size) = self.size.filter(|&size| is_empty(size)) else { return false };
        let is_own = |&column: &usize| !self.margin[column];
        let left = (0..size).rev().take_while(is_own);
        let mut own = (size..self.margin.len()).take_while(is_own).chain(left);
        // Two tabs also make a margin, so a size that stands alone may just be missing.
        own.clone().filter(|&column| self.valued[column]).count() > 1 && own.all(is_empty)
    }

    /// Whether a row has a value wherever the others do.
    pub(crate) fn is_complete(&self, cells: &[&str]) -> bool {
        cells.iter().zip(&self.valued).all(|(cell, &valued)| !valued || is_value(cell))
    }

    /// A row with cells missing or added may have its size in the wrong column.
    fn check_width(&self, record: Record, cells: &[&str]) -> Result<()> {
        let columns = self.names.len();
        let fits = if cells.len() < columns {
            self.separator != Separator::Spaces && !self.valued[cells.len()..].contains(&true)
        } else {
            let extra = cells[columns..].iter().find(|cell| !cell.is_empty());
            // Words after a final number are a remark, or ffprobe's side data.
            let is_remark = |extra: &&str| {
                *extra == "side_data"
                    || !extra.starts_with(|first: char| first.is_ascii_digit())
                        && self.valued[columns - 1]
                        && is_value(cells[columns - 1])
            };
            cells.len() <= self.width || extra.is_none_or(is_remark)
        };
        if fits {
            return Ok(());
        }
        let (at, text) = (AtLine(record.line), excerpt(record.text));
        Err(TextCause::Width { at, text, cells: cells.len(), usual: columns }.into())
    }
}

fn is_value(cell: &str) -> bool {
    is_number(cell) || date::is_date(cell)
}

/// Whether `cell` could be a column's name, rather than a damaged value.
fn is_name(cell: &str) -> bool {
    !cell.starts_with(|first: char| first.is_ascii_digit() || "#+-−.,~<>".contains(first))
        && !MISSING.iter().any(|missing| missing.eq_ignore_ascii_case(cell))
        && !is_value(cell.trim_matches(['(', ')']))
}

fn usual_width(sample: &Opening) -> Option<usize> {
    let widths: Vec<usize> = sample.numeric_rows().map(<[_]>::len).collect();
    // Of two as common the later wins, since titles come first.
    widths.iter().copied().max_by_key(|width| widths.iter().filter(|&other| other == width).count())
}

fn no_numbers<T>(text: &str, separator: Separator) -> Result<T> {
    let mut records = Records::new(text, separator);
    let mut last = None;
    while let Some(record) = records.next()? {
        last = Some(record).filter(|record| record.kind == LineKind::Cells).or(last);
        if last.is_some_and(|record| record.line > 10) {
            break;
        }
    }
    let Some(Record { line, text, .. }) = last else {
        return Err(TextCause::NoRows.into());
    };
    Err(TextCause::NoNumbers { line, text: excerpt(text) }.into())
}

type Header<'a> = (Record<'a>, Vec<String>);

/// The first line of data, and the header above it.
fn find_start<'a>(sample: &Opening<'a>, valued: &[bool]) -> (u32, Option<Header<'a>>) {
    if !sample.keys.is_empty() {
        return (1, None);
    }
    let values = |cells: &[&str]| {
        cells.iter().zip(valued).filter(|&(cell, &valued)| valued && is_value(cell)).count()
    };
    let all = valued.iter().filter(|&&valued| valued).count();
    let first_whole = sample.rows.iter().position(|(_, cells)| values(cells) == all);
    let above = &sample.rows[..first_whole.unwrap_or(sample.rows.len())];

    let header_at = |index: usize| {
        let (record, cells) = &above[index];
        Some((*record, as_names(cells, valued).or_else(|| names_in(record.text, valued))?))
    };
    let is_units =
        |index: usize| above[index].1.iter().all(|cell| is_name(cell) && names::is_unit(cell));
    for index in (0..above.len()).rev() {
        let with_units = (index > 0 && is_units(index)).then(|| header_at(index - 1)).flatten();
        let with_units = with_units.filter(|_| valued.len() > 1).map(|(record, mut names)| {
            for (name, unit) in names.iter_mut().zip(&above[index].1) {
                *name = format!("{name} {unit}").trim().to_owned();
            }
            (record, names)
        });
        if let Some(header) = with_units.or_else(|| header_at(index)) {
            return (above[index].0.line + 1, Some(header));
        }
    }
    // A damaged first row is data, so that it gets an error and is not passed over as a title.
    let is_damaged = |cells: &[&str]| {
        cells.len() == valued.len()
            && (values(cells) > 0 || !is_name(cells[0]) || cells.contains(&"N/A"))
            || values(cells) > 1
    };
    let first = above.iter().position(|(_, cells)| is_damaged(cells)).unwrap_or(above.len());
    (sample.rows.get(first).map_or(1, |(record, _)| record.line), None)
}

/// `cells` as one name for each column, if they can be that.
fn as_names(cells: &[&str], valued: &[bool]) -> Option<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    for cell in cells {
        match names.last_mut() {
            // Splitting at spaces parts "size (bytes)".
            Some(name) if cells.len() > valued.len() && cell.starts_with(['(', '[']) => {
                *name = format!("{name} {cell}");
            }
            _ => names.push((*cell).to_owned()),
        }
    }
    let named = names.iter().rposition(|name| !name.is_empty())? + 1;
    let fits = named <= valued.len() && !valued[named..].contains(&true);
    (fits && names.iter().zip(valued).all(|(name, &valued)| !valued || is_name(name)))
        .then_some(names)
}

/// Names from a line that separates them in its own way.
fn names_in(text: &str, valued: &[bool]) -> Option<Vec<String>> {
    let separators =
        ['|', '\t', ';', ','].map(Separator::Delimited).into_iter().chain([Separator::Spaces]);
    separators
        .filter(|&separator| separator != Separator::Spaces || !names::is_prose(text))
        .find_map(|separator| {
            let (_, cells) = Opening::new(text, separator).rows.pop()?;
            let names = as_names(&cells, valued).filter(|names| names.len() >= valued.len())?;
            names
                .iter()
                .zip(valued)
                .any(|(name, &valued)| valued && names::is_size(name))
                .then_some(names)
        })
}

fn names_in_comments(sample: &Opening, first_line: u32, valued: &[bool]) -> Option<Vec<String>> {
    let above = sample.comments.iter().rev().filter(|comment| comment.line < first_line);
    above
        .map(|comment| comment.text.trim_start_matches(['#', '%']))
        .find_map(|text| names_in(text, valued))
}
