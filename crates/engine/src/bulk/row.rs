//! One row of a table, and its form as a line of CSV.

use std::fmt;

use serde::Serialize;

/// A cell. It serializes as the plain value.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Value {
    Missing,
    Flag(bool),
    Whole(u64),
    Real(f64),
    List(Vec<u64>),
    Text(String),
}

/// A value for each column, in their order. It displays as CSV, without the end of the line.
#[derive(Debug, Clone, PartialEq)]
pub struct Row(pub Vec<Value>);

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => Ok(()),
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::Whole(number) => write!(f, "{number}"),
            // This form has every digit, and an exponent in place of many zeros.
            Self::Real(number) => write!(f, "{number:?}"),
            Self::List(values) => {
                let values: Vec<_> = values.iter().map(u64::to_string).collect();
                write!(f, "\"{}\"", values.join(","))
            }
            Self::Text(text) => {
                let text = text.replace('"', "\"\"").replace(char::is_control, " ");
                // An apostrophe keeps a spreadsheet from running the cell as a formula.
                let could_run = text.trim_start().starts_with(['=', '+', '-', '@']);
                write!(f, "\"{}{text}\"", if could_run { "'" } else { "" })
            }
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, value) in self.0.iter().enumerate() {
            write!(f, "{}{value}", if index == 0 { "" } else { "," })?;
        }
        Ok(())
    }
}
