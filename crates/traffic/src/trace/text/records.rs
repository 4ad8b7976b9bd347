//! Cuts text into rows and cells, without copying it.

use gtbr_core::limits;

use super::cause::{AtLine, TextCause};
use super::{date, names};
use crate::error::Result;
use crate::phrase::excerpt;
use crate::quantity::is_number;

const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?"];

/// How cells are separated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Separator {
    Delimited(char),
    /// By runs of spaces and tabs.
    Spaces,
    /// One number a line, which may have commas or spaces inside.
    Single,
    /// ffprobe's `key=value`, with a packet on one line or on several.
    Keyed,
}

impl Separator {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Delimited(',') => "commas",
            Self::Delimited(';') => "semicolons",
            Self::Delimited('\t') => "tabs",
            Self::Delimited(_) => "bars",
            Self::Spaces => "spaces",
            Self::Single => "one value a line",
            Self::Keyed => "key=value",
        }
    }

    fn separates(self, letter: u8) -> bool {
        match self {
            Self::Delimited(delimiter) => char::from(letter) == delimiter,
            Self::Spaces => matches!(letter, b' ' | b'\t'),
            Self::Single | Self::Keyed => matches!(letter, b',' | b';' | b'\t'),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineKind {
    Empty,
    Comment,
    Cells,
}

/// A row, or a line that holds none.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Record<'a> {
    pub(crate) kind: LineKind,
    /// Its first line, counted from 1.
    pub(crate) line: u32,
    /// The text of that line.
    pub(crate) text: &'a str,
}

#[derive(Debug)]
pub(crate) struct Records<'a> {
    rest: &'a str,
    line: u32,
    separator: Separator,
    /// The keys of a keyed file, which its first row sets.
    pub(crate) keys: Vec<&'a str>,
    /// The latest row's cells, trimmed and without their quotes.
    pub(crate) cells: Vec<&'a str>,
    /// Which of those are empty because they held the second half of a date.
    pub(crate) spilled: Vec<usize>,
}

impl<'a> Records<'a> {
    pub(crate) fn new(text: &'a str, separator: Separator) -> Self {
        Self {
            rest: text,
            line: 1,
            separator,
            keys: Vec::new(),
            cells: Vec::new(),
            spilled: Vec::new(),
        }
    }

    pub(crate) fn next(&mut self) -> Result<Option<Record<'a>>> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        self.cells.clear();
        self.spilled.clear();
        let (line, text) = (self.line, trim(self.this_line()));
        let mut kind = LineKind::Cells;
        if text.is_empty() || is_comment(text) {
            kind = if text.is_empty() { LineKind::Empty } else { LineKind::Comment };
            self.skip_line();
        } else if self.separator == Separator::Keyed {
            self.read_pairs()?;
        } else if self.separator == Separator::Single && is_number(text) {
            self.cells.push(text);
            self.skip_line();
        } else {
            self.read_cells()?;
        }
        if kind == LineKind::Cells && self.cells.iter().skip(1).all(|cell| cell.is_empty()) {
            // Spreadsheets pad such lines with separators, and may put them in quotes.
            match self.cells.first() {
                None | Some(&"") => kind = LineKind::Empty,
                Some(only) if is_comment(only) => kind = LineKind::Comment,
                Some(_) => {}
            }
        }
        Ok(Some(Record { kind, line, text }))
    }

    fn this_line(&self) -> &'a str {
        &self.rest[..self.rest.bytes().position(|byte| byte == b'\n').unwrap_or(self.rest.len())]
    }

    fn skip_line(&mut self) {
        self.rest = self.rest.get(self.this_line().len() + 1..).unwrap_or("");
        self.line += 1;
    }

    fn read_cells(&mut self) -> Result<()> {
        let row = self.rest;
        loop {
            self.rest = self.after_padding(self.rest);
            let cell = match self.rest.strip_prefix('"') {
                Some(inside) => self.quoted(inside)?,
                None => {
                    let end = self.rest.bytes().position(|byte| self.ends_cell(byte));
                    let cell;
                    (cell, self.rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
                    cell
                }
            };
            self.push_cell(trim(cell), row);
            limits::TRACE_COLUMNS.check(self.cells.len())?;
            if self.separator == Separator::Spaces {
                self.rest = self.after_padding(self.rest);
            }
            if self.rest.is_empty() || self.rest.starts_with('\n') {
                self.skip_line();
                return Ok(());
            }
            if self.separator != Separator::Spaces {
                self.rest = &self.rest[1..];
            }
        }
    }

    /// tshark leaves the comma in `Nov 14, 2023 22:13:00` unquoted. The date is joined again, and
    /// an empty cell follows it, so that a column's number is the same as by counting separators.
    fn push_cell(&mut self, cell: &'a str, row: &'a str) {
        let offset = |part: &str| part.as_ptr().addr() - row.as_ptr().addr();
        match self.cells.last_mut() {
            Some(previous) if date::are_halves(previous, cell) => {
                *previous = &row[offset(previous)..offset(cell) + cell.len()];
                self.spilled.push(self.cells.len());
                self.cells.push("");
            }
            _ => self.cells.push(cell),
        }
    }

    /// A quote closes the cell only before a separator, since Wireshark leaves inner quotes bare.
    fn quoted(&mut self, inside: &'a str) -> Result<&'a str> {
        let mut from = 0;
        while let Some(at) = (from..inside.len()).find(|&at| inside.as_bytes()[at] == b'"') {
            let after = &inside[at + 1..];
            let rest =
                if self.separator == Separator::Spaces { after } else { self.after_padding(after) };
            if rest.bytes().next().is_none_or(|byte| self.ends_cell(byte)) {
                let (cell, breaks) =
                    (&inside[..at], inside[..at].bytes().filter(|&it| it == b'\n').count());
                // Two stray quotes must not swallow the rows between them.
                if breaks > 0 && cell.lines().skip(1).any(|line| self.has_number(line)) {
                    break;
                }
                (self.rest, self.line) = (rest, self.line + breaks as u32);
                return Ok(cell);
            }
            // A doubled quote stands for one, unless the row plainly ends there.
            let doubled = after.starts_with('"') && !ends_row(&after[1..]);
            from = at + 1 + usize::from(doubled);
        }
        Err(TextCause::OpenQuote(AtLine(self.line)).into())
    }

    fn has_number(&self, line: &str) -> bool {
        let separates = |letter: char| letter.is_ascii() && self.separator.separates(letter as u8);
        line.split(separates).any(|cell| is_number(trim(cell).trim_matches('"')))
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == b'\n' || self.separator.separates(byte)
    }

    fn after_padding(&self, text: &'a str) -> &'a str {
        let tab_pads = self.separator == Separator::Spaces || !self.separator.separates(b'\t');
        let padding = text.bytes().take_while(|&byte| byte == b' ' || byte == b'\t' && tab_pads);
        &text[padding.count()..]
    }

    /// Reads lines until the first key comes again.
    fn read_pairs(&mut self) -> Result<()> {
        let (learning, mut started) = (self.keys.is_empty(), false);
        self.cells.resize(self.keys.len(), "");
        while !self.rest.is_empty() {
            let text = trim(self.this_line());
            if !is_keyed(text) && !text.is_empty() && !is_comment(text) {
                return Err(TextCause::NotKeyed(AtLine(self.line), excerpt(text)).into());
            }
            let pairs = text.split('|').filter(|_| !is_comment(text)).filter_map(pair);
            if started && pairs.clone().any(|(key, _)| key == self.keys[0]) {
                break;
            }
            for (key, value) in pairs {
                match self.keys.iter().position(|&known| known == key) {
                    Some(index) if self.cells[index].is_empty() => self.cells[index] = value,
                    Some(_) if names::is_size(key) => {
                        let [key, first] = [key, self.keys[0]].map(excerpt);
                        let at = AtLine(self.line);
                        return Err(TextCause::RepeatedKey { at, key, first }.into());
                    }
                    None if learning && !key.starts_with("side_data") => {
                        self.keys.push(key);
                        self.cells.push(value);
                        limits::TRACE_COLUMNS.check(self.keys.len())?;
                    }
                    _ => continue,
                }
                started = true;
            }
            self.skip_line();
        }
        Ok(())
    }
}

/// Whether `line` is one that ffprobe writes for a packet or a frame.
pub(crate) fn is_keyed(line: &str) -> bool {
    match line.strip_prefix('[').and_then(|line| line.strip_suffix(']')) {
        Some(section) => {
            matches!(section.trim_start_matches('/'), "PACKET" | "FRAME" | "SIDE_DATA")
        }
        None if line.starts_with("stream") && !line.starts_with("stream_") => false,
        None => {
            !line.starts_with("format") && line.split('|').take(2).any(|one| pair(one).is_some())
        }
    }
}

fn pair(text: &str) -> Option<(&str, &str)> {
    let (path, value) = text.split_once('=')?;
    let is_path = path.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.:/".contains(&byte));
    let key = path.rsplit('.').next().filter(|key| is_path && !key.is_empty())?;
    Some((key, trim(value).trim_matches('"')))
}

pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%']) && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error))
        || line.starts_with("```")
}

fn ends_row(text: &str) -> bool {
    let starts_with_digit = |row: &str| row.starts_with(|next: char| next.is_ascii_digit());
    text.trim_start().is_empty() || text.strip_prefix("\n\"").is_some_and(starts_with_digit)
}

/// Also drops a byte-order mark, which joined files have in the middle, and DOS's end-of-file mark.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\u{feff}' | '\x1a')
    })
}
