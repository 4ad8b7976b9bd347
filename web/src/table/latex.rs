//! Fits a table to the pages of a plain LaTeX article, with no package.
//!
//! Without packages LaTeX cannot break a table or a cell across pages, so lines are broken here.

use super::latex_text::{UNKNOWN_CHARACTERS, escape, printed_length};

/// An article's line in digits, and the gap between two columns: at full size, and in small type.
const FULL_SIZE: (usize, usize) = (66, 3);
const SMALL: (usize, usize) = (82, 2);
const SMALL_TYPE: &str = "  \\footnotesize\\setlength{\\tabcolsep}{4pt}\n";
const LINES_ON_A_PAGE: usize = 32;
/// A word up to this long is broken only if nothing else helps.
const LONGEST_WORD: usize = 26;
const CAPTION_WIDTH: usize = 55;
const CAPTION_LINES: usize = 8;
/// TeX reads no line of more than 200,000 bytes, not even a comment.
const COMMENT_WIDTH: usize = 100_000;

/// `rows` start with the header.
pub(super) fn table(
    rows: &[Vec<String>],
    alignment: &[char],
    caption: &str,
    note: &str,
    address: &str,
) -> String {
    let (widths, size) = column_widths(rows);
    let header = lines(&rows[0], &widths).concat();
    let (caption, caption_lines) = caption_command(caption);
    // A caption that prints taller than usual takes the place of some lines.
    let mut body = vec![String::new(); caption_lines.saturating_sub(CAPTION_LINES)];
    body.extend(rows[1..].iter().flat_map(|row| lines(row, &widths)));
    let alignment = String::from_iter(alignment);

    let mut tex: String =
        wrap(address, COMMENT_WIDTH).iter().map(|part| format!("% {part}\n")).collect();
    let pages = body.len().div_ceil(LINES_ON_A_PAGE).max(1);
    let mut floats = String::new();
    for page in 0..pages {
        let body = body.chunks(LINES_ON_A_PAGE).nth(page).unwrap_or_default().concat();
        let heading = match page {
            0 => &caption,
            _ => "\\tablename~\\thetable, continued\\par\\smallskip",
        };
        let foot = match page + 1 == pages && !note.is_empty() {
            true => format!("  \\par\\smallskip{{\\footnotesize {}\\par}}\n", escape(note)),
            false => String::new(),
        };
        floats += &format!(
            "\\begin{{table}}\n  \\centering\n  {heading}\n{size}  \\begin{{tabular}}{{{alignment}}}\n    \
             \\hline\n{header}    \\hline\n{body}    \\hline\n  \\end{{tabular}}\n{foot}\\end{{table}}\n"
        );
        // LaTeX can hold only a few dozen tables that wait for their page.
        if page % 10 == 9 {
            floats += "\\clearpage\n";
        }
    }
    if floats.contains("\\gtbrchar") {
        tex += UNKNOWN_CHARACTERS;
    }
    tex + &floats
}

/// The characters in each column, and the commands for the size of type at which they fit.
fn column_widths(rows: &[Vec<String>]) -> (Vec<usize>, &'static str) {
    let count = rows[0].len();
    let widest = |rows: &[Vec<String>], width: fn(&str) -> usize| -> Vec<usize> {
        let of = |column: usize| rows.iter().map(|row| width(&row[column])).fold(1, usize::max);
        (0..count).map(of).collect()
    };
    let longest_word = |text: &str| match text.starts_with('(') {
        // Such as (24, 8, 24), which reads badly in two parts.
        true => length(text),
        false => text.split(' ').map(length).max().unwrap_or(0),
    };
    let fits = |widths: &[usize], (line, gap): (usize, usize)| {
        widths.iter().map(|width| width + gap).sum::<usize>() <= line
    };
    let whole = widest(rows, length);
    if fits(&whole, FULL_SIZE) {
        return (whole, "");
    }
    // Headings are broken first, then cells between their words, and only then words.
    let words: Vec<_> =
        widest(rows, longest_word).iter().map(|&word| word.min(LONGEST_WORD)).collect();
    let cells =
        widest(&rows[1..], length).into_iter().zip(&words).map(|(a, &b)| a.max(b)).collect();
    let cut = |most: usize, floors: &[usize]| -> Vec<usize> {
        whole.iter().zip(floors).map(|(&whole, &floor)| whole.min(most.max(floor))).collect()
    };
    let floors = [cells, words, vec![0; count]];
    let mut narrowing =
        floors.iter().flat_map(|floors| (1..=SMALL.0).rev().map(move |most| cut(most, floors)));
    let widths = narrowing.find(|widths| fits(widths, SMALL));
    (widths.unwrap_or(whole), SMALL_TYPE)
}

/// The width of `text` in digits. A comma and the space after it take a digit and a quarter.
fn length(text: &str) -> usize {
    text.chars().count() - text.matches(", ").count() * 3 / 4
}

/// One row as lines of the tabular, as many as its longest cell needs.
fn lines(row: &[String], widths: &[usize]) -> Vec<String> {
    let cells: Vec<_> = row.iter().zip(widths).map(|(text, &width)| wrap(text, width)).collect();
    let line = |index: usize| {
        let part = |cell: &Vec<String>| cell.get(index).map_or(String::new(), |part| escape(part));
        format!("    {} \\\\\n", cells.iter().map(part).collect::<Vec<_>>().join(" & "))
    };
    (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect()
}

/// Breaks `text` between words, and inside those that are longer than `width`.
fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in text.split_whitespace() {
        for part in word.chars().collect::<Vec<_>>().chunks(width) {
            let part = String::from_iter(part);
            match lines.last_mut().filter(|line| length(&format!("{line} {part}")) <= width) {
                Some(line) => line.extend([" ", &part]),
                None => lines.push(part),
            }
        }
    }
    lines
}

/// The `\caption` command, and about how many lines it prints.
fn caption_command(caption: &str) -> (String, usize) {
    let caption = shortened(caption);
    let lines = printed_length(&caption).div_ceil(CAPTION_WIDTH);
    // A list of tables gets only the name from the end of a long caption.
    let listed = match caption.rsplit_once(": ") {
        Some((_, name)) if lines > 1 => format!("[{}]", escape(name)),
        _ => String::new(),
    };
    (format!("\\caption{listed}{{{}}}", escape(&caption)), lines)
}

/// A caption that leaves room for its table. It ends with the table's name, so its middle goes.
fn shortened(caption: &str) -> String {
    let mut lines = wrap(caption, CAPTION_WIDTH);
    let end = lines.split_off(lines.len().saturating_sub(2));
    let whole = lines.len();
    lines.truncate(CAPTION_LINES - end.len());
    while printed_length(&lines.concat()) > 2 * CAPTION_LINES * CAPTION_WIDTH {
        lines.pop();
    }
    lines.extend((lines.len() < whole).then(|| "…".to_owned()));
    lines.extend(end);
    lines.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_count_keeps_every_digit_over_several_pages() {
        let rows = [["Quantity", "Value"].map(String::from), ["Flows".into(), "7".repeat(10_000)]];
        let tex = table(&rows.map(Vec::from), &['l', 'l'], "Count", "", "#v=1");
        assert_eq!(tex.matches('7').count(), 10_000);
        assert!(tex.lines().all(|line| line.len() < 100));
        assert_eq!(tex.matches("\\caption").count(), 1);
        assert_eq!(tex.matches("Quantity & Value").count(), tex.matches("continued").count() + 1);
    }

    #[test]
    fn lists_and_headers_are_broken_before_numbers() {
        let number = "1,234,567.123456";
        let rows = [vec!["A long name for a number".into(); 4], vec![number.into(); 4]];
        assert_eq!(table(&rows, &['r'; 4], "Wide", "", "#v=1").matches(number).count(), 4);
    }
}
