//! Numbers in rows, and their CSV and LaTeX forms, in which text stays text.

mod latex;
mod latex_text;

pub(crate) use self::latex_text::escape as latex_text;
use crate::format;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Cell {
    Number(f64),
    /// A number with the decimals that are shown of it. A CSV file has them all.
    Rounded(f64, usize),
    List(Vec<u64>),
    Text(String),
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<u64> for Cell {
    fn from(number: u64) -> Self {
        Self::Number(number as f64)
    }
}

impl From<&[u64]> for Cell {
    fn from(values: &[u64]) -> Self {
        Self::List(values.to_vec())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl Cell {
    pub(crate) fn is_number(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Rounded(..))
    }

    pub(crate) fn text(&self) -> String {
        match self {
            Self::Number(number) => format::short(*number),
            Self::Rounded(number, decimals) => format::fixed(*number, *decimals),
            Self::List(values) => format::list(values),
            Self::Text(text) => text.clone(),
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Table {
    pub(crate) columns: Vec<String>,
    pub(crate) rows: Vec<Vec<Cell>>,
    /// Another layout for LaTeX, and a note to go under it.
    printed: Option<(Box<Table>, String)>,
}

impl Table {
    pub(crate) fn new(columns: &[&str]) -> Self {
        Self { columns: columns.iter().map(|&name| name.to_owned()).collect(), ..Self::default() }
    }

    /// A row for each quantity that has a value.
    pub(crate) fn of_quantities<'a>(
        rows: impl IntoIterator<Item = (&'a str, Option<Cell>)>,
    ) -> Self {
        let rows = rows.into_iter().filter_map(|(name, value)| Some(vec![name.into(), value?]));
        Self { rows: rows.collect(), ..Self::new(&["Quantity", "Value"]) }
    }

    pub(crate) fn push<const N: usize>(&mut self, row: [Cell; N]) {
        self.rows.push(row.into());
    }

    /// For a table that suits a spreadsheet, but is too wide for paper.
    pub(crate) fn printed_as(self, printed: Self, note: impl Into<String>) -> Self {
        Self { printed: Some((Box::new(printed), note.into())), ..self }
    }

    /// Adds a column for `note`, unless that is empty.
    pub(crate) fn noted(self, note: &str) -> Self {
        if note.is_empty() { self } else { self.with_remark("Note", note) }
    }

    /// Adds a column for the `address` by which a file can be traced to its inputs.
    pub(crate) fn with_source(self, address: &str) -> Self {
        self.with_remark("Link", address)
    }

    /// A last column with `text` in its first row, so that the file still reads as plain CSV.
    fn with_remark(mut self, column: &str, text: &str) -> Self {
        self.columns.push(column.to_owned());
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.push(if index == 0 { text } else { "" }.into());
        }
        self
    }

    /// Numbers keep every digit. The byte-order mark tells spreadsheets that it is UTF-8.
    pub(crate) fn csv(&self) -> String {
        let cell = |cell: &Cell| match cell {
            Cell::Number(tiny) if *tiny != 0.0 && tiny.abs() < 1e-6 => format!("{tiny:e}"),
            Cell::Number(number) | Cell::Rounded(number, _) => number.to_string(),
            Cell::List(values) => csv_text(&format::whole_list(values)),
            Cell::Text(text) => csv_text(text),
        };
        let lines: Vec<_> = self.texts(&csv_text, &cell).iter().map(|row| row.join(",")).collect();
        format!("\u{feff}{}\n", lines.join("\n"))
    }

    /// A table for `\input`, with `note` below it and the `address` that it came from in a comment.
    pub(crate) fn latex(&self, caption: &str, note: &str, address: &str) -> String {
        if let Some((printed, own_note)) = &self.printed {
            return printed.latex(caption, &format!("{own_note} {note}"), address);
        }
        let first_row = self.rows.first().into_iter().flatten();
        let mut alignment: Vec<_> =
            first_row.map(|cell| if cell.is_number() { 'r' } else { 'l' }).collect();
        alignment.resize(self.columns.len(), 'l');
        let has_runs = |cell: &Cell| matches!(cell, Cell::List(_)) && cell.text().contains('x');
        let note = match self.rows.iter().flatten().any(has_runs) {
            true => format!("In a list, 3x4 is short for 3, 3, 3, 3. {note}"),
            false => note.to_owned(),
        };
        let rows = self.texts(&str::to_owned, &Cell::text);
        latex::table(&rows, &alignment, caption, note.trim(), address)
    }

    /// The header, then each row.
    fn texts(
        &self,
        name: &dyn Fn(&str) -> String,
        cell: &dyn Fn(&Cell) -> String,
    ) -> Vec<Vec<String>> {
        let header = self.columns.iter().map(|column| name(column)).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(cell).collect());
        std::iter::once(header).chain(rows).collect()
    }
}

fn csv_text(text: &str) -> String {
    // An apostrophe keeps a spreadsheet from running the cell as a formula.
    let could_run =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let text = if could_run { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', ';', '\t', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_csv_cell_can_start_a_formula() {
        let mut table = Table::new(&["=1+1", "a;=b"]);
        table.push([" @SUM(\"x\")".into(), (-0.1).into()]);
        assert_eq!(table.csv(), "\u{feff}'=1+1,\"a;=b\"\n\"' @SUM(\"\"x\"\")\",-0.1\n");
    }

    #[test]
    fn the_source_is_one_more_column() {
        let table = Table::of_quantities([("N", Some(4_u64.into())), ("r", Some(3_u64.into()))]);
        let csv = table.with_source("https://example.org/#v=1&r=6,3").csv();
        assert_eq!(
            csv,
            "\u{feff}Quantity,Value,Link\nN,4,\"https://example.org/#v=1&r=6,3\"\nr,3,\n"
        );
    }

    #[test]
    fn latex_commands_stay_text() {
        let mut table = Table::new(&["u₀", "share"]);
        table.push([1234.5.into(), "5% & more".into()]);
        let latex = table.latex("\\input{x}\n\n$", "", "#v=1");
        assert!(latex.contains("\\caption{\\textbackslash{}input\\{x\\} \\$}"), "{latex}");
        assert!(latex.contains("{rl}\n    \\hline\n    u$_0$ & share \\\\"), "{latex}");
        assert!(latex.contains("1,234.5 & 5\\% \\& more \\\\"), "{latex}");
    }
}
