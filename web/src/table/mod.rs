//! Numbers in rows, and their CSV and LaTeX forms, in which text stays text.

use crate::format;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Cell {
    Number(f64),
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
    pub(crate) fn text(&self) -> String {
        match self {
            Self::Number(number) => format::short(*number),
            Self::Text(text) => text.clone(),
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Table {
    pub(crate) columns: Vec<String>,
    pub(crate) rows: Vec<Vec<Cell>>,
}

impl Table {
    pub(crate) fn new(columns: &[&str]) -> Self {
        Self { columns: columns.iter().map(|&name| name.to_owned()).collect(), rows: Vec::new() }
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

    /// Numbers keep every digit. The byte-order mark tells spreadsheets that it is UTF-8.
    pub(crate) fn csv(&self) -> String {
        let cell = |cell: &Cell| match cell {
            Cell::Number(tiny) if *tiny != 0.0 && tiny.abs() < 1e-6 => format!("{tiny:e}"),
            Cell::Number(number) => number.to_string(),
            Cell::Text(text) => csv_text(text),
        };
        let lines = self.lines(&|name| csv_text(name), &cell, ",");
        format!("\u{feff}{}\n", lines.join("\n"))
    }

    pub(crate) fn latex(&self, caption: &str) -> String {
        let lines = self.lines(&latex_text, &|cell| latex_text(&cell.text()), " & ");
        let is_number =
            |column| matches!(self.rows.first().map(|row| &row[column]), Some(Cell::Number(_)));
        let alignment: String = (0..self.columns.len())
            .map(|column| if is_number(column) { 'r' } else { 'l' })
            .collect();
        let body: String = lines[1..].iter().map(|line| format!("    {line} \\\\\n")).collect();
        format!(
            "\\begin{{table}}\n  \\centering\n  \\caption{{{}}}\n  \\begin{{tabular}}{{{alignment}}}\n    \
             \\hline\n    {} \\\\\n    \\hline\n{body}    \\hline\n  \\end{{tabular}}\n\\end{{table}}\n",
            latex_text(caption),
            lines[0],
        )
    }

    /// The header, then each row.
    fn lines(
        &self,
        name: &dyn Fn(&str) -> String,
        cell: &dyn Fn(&Cell) -> String,
        between: &str,
    ) -> Vec<String> {
        let header = self.columns.iter().map(|column| name(column)).collect::<Vec<_>>();
        let rows = self.rows.iter().map(|row| row.iter().map(cell).collect());
        std::iter::once(header).chain(rows).map(|cells| cells.join(between)).collect()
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

fn latex_text(text: &str) -> String {
    let escaped = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        // In braces, as after a line break LaTeX takes them for arguments.
        '[' | ']' | '*' => format!("{{{c}}}"),
        '₀'..='₉' => format!("$_{}$", u32::from(c) - u32::from('₀')),
        _ => match c {
            '\\' => "\\textbackslash{}",
            '^' => "\\textasciicircum{}",
            '~' => "\\textasciitilde{}",
            '<' => "\\textless{}",
            '>' => "\\textgreater{}",
            '|' => "\\textbar{}",
            'ℓ' => "$\\ell$",
            '−' => "$-$",
            '≤' => "$\\le$",
            _ if c.is_control() => " ",
            _ => return c.to_string(),
        }
        .to_owned(),
    };
    text.chars().map(escaped).collect()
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
    fn latex_commands_stay_text() {
        let mut table = Table::new(&["u₀", "share"]);
        table.push([1234.5.into(), "5% & more".into()]);
        let latex = table.latex("\\input{x}\n\n$");
        assert!(latex.contains("\\caption{\\textbackslash{}input\\{x\\}  \\$}"), "{latex}");
        assert!(latex.contains("{rl}\n    \\hline\n    u$_0$ & share \\\\"), "{latex}");
        assert!(latex.contains("1,234.5 & 5\\% \\& more \\\\"), "{latex}");
    }
}
