//! Finds out from the first rows how a file separates its cells.

use super::names;
use super::records::{LineKind, Record, Records, Separator, is_comment, is_keyed, trim};
use crate::quantity::is_number;

const SAMPLE_ROWS: usize = 400;

/// The first rows of a file, and the comments among them.
pub(crate) struct Opening<'a> {
    pub(crate) rows: Vec<(Record<'a>, Vec<&'a str>)>,
    pub(crate) comments: Vec<Record<'a>>,
    pub(crate) keys: Vec<&'a str>,
}

impl<'a> Opening<'a> {
    /// Stops at the first error, which the full reading reports if this separator is the one.
    pub(crate) fn new(text: &'a str, separator: Separator) -> Self {
        let mut records = Records::new(text, separator);
        let (mut rows, mut comments) = (Vec::new(), Vec::new());
        let mut spilled = Vec::new();
        while let Ok(Some(record)) = records.next() {
            match record.kind {
                LineKind::Cells => rows.push((record, records.cells.clone())),
                LineKind::Comment if comments.len() < SAMPLE_ROWS => comments.push(record),
                _ => {}
            }
            if spilled.is_empty() {
                spilled.clone_from(&records.spilled);
            }
            if rows.len() == SAMPLE_ROWS {
                break;
            }
        }
        // A header has one name for a date that takes two cells.
        let width = rows.last().map_or(0, |(_, cells)| cells.len());
        for (_, cells) in &mut rows {
            let names = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            if names + spilled.len() <= width && !cells.iter().any(|cell| is_number(cell)) {
                spilled.iter().for_each(|&column| cells.insert(column.min(cells.len()), ""));
            }
        }
        Self { rows, comments, keys: records.keys }
    }

    /// The rows with a number in them.
    pub(crate) fn numeric_rows(&self) -> impl Iterator<Item = &[&'a str]> {
        let rows = self.rows.iter().map(|(_, cells)| &cells[..]);
        rows.filter(|cells| cells.iter().any(|cell| is_number(cell)))
    }

    /// How many of those have a second cell.
    fn split_rows(&self) -> usize {
        self.numeric_rows().filter(|cells| cells[1..].iter().any(|cell| !cell.is_empty())).count()
    }
}

pub(crate) fn separator(text: &str) -> Separator {
    let lines = text.lines().map(trim).filter(|line| !line.is_empty() && !is_comment(line));
    let lines: Vec<&str> = lines.take(SAMPLE_ROWS).collect();
    if lines.first().is_some_and(|first| is_keyed(first))
        && 2 * lines.iter().filter(|line| is_keyed(line)).count() > lines.len()
    {
        return Separator::Keyed;
    }

    let [tab, semicolon, bar, comma] = ['\t', ';', '|', ','].map(Separator::Delimited);
    let separators = [tab, semicolon, bar, comma, Separator::Spaces];
    let samples = separators.map(|separator| Opening::new(text, separator));
    let most = samples.iter().map(|sample| sample.numeric_rows().count()).max().unwrap_or(0);
    let [by_tab, by_semicolon, by_bar, by_comma, by_spaces] =
        samples.each_ref().map(|sample| 2 * sample.split_rows() > most);
    let [tabs, .., spaces] = &samples;
    let is_whole_cell =
        |cell: &&str| !cell.contains(',') || is_number(cell) && !cell.ends_with(',');
    let commas_are_in_numbers = spaces.numeric_rows().flatten().all(is_whole_cell);
    // Tabs that only line columns up come in runs of differing length.
    let tabs_only_align = !has_one_width(tabs) && has_one_width(spaces) && by_spaces;

    match () {
        () if by_tab && !tabs_only_align => tab,
        () if by_semicolon => semicolon,
        () if by_bar => bar,
        () if is_one_grouped_column(&lines) => Separator::Single,
        () if by_spaces && (commas_are_in_numbers || !by_comma) => Separator::Spaces,
        () if by_comma => comma,
        () => Separator::Single,
    }
}

fn has_one_width(sample: &Opening) -> bool {
    let mut widths = sample.numeric_rows().map(<[_]>::len);
    widths.next().is_some_and(|first| widths.all(|width| width == first))
}

/// `1,500` is one number rather than two if one name heads the lines, or some are bare numbers.
fn is_one_grouped_column(lines: &[&str]) -> bool {
    let is_bare = |line: &str| !line.contains([',', ' ']);
    let numbers = lines.iter().filter(|line| is_number(line));
    let header = lines.iter().take_while(|line| !is_number(line)).last();
    let is_one_name = |header: &&str| is_bare(&without_brackets(header));
    let has_bare_numbers = match numbers.clone().filter(|line| is_bare(line)).count() {
        0 => false,
        // It may be a row of several columns that was cut short.
        1 => header.is_none_or(is_one_name) && lines.last().is_some_and(|last| !is_bare(last)),
        _ => true,
    };
    2 * numbers.count() >= lines.len()
        && (has_bare_numbers || header.is_some_and(|it| names::is_size(it) && is_one_name(it)))
}

/// `size` for `size (in bytes)`.
fn without_brackets(name: &str) -> String {
    name.split(['(', ')']).step_by(2).map(str::trim_end).collect()
}
