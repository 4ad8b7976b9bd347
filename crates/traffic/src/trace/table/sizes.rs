//! Reads the size column, and says what speaks against its being one.

use super::read::TextTable;
use super::trend::Trend;
use super::values::Cells;
use crate::error::Result;
use crate::packets::{Provenance, Remarks, TimedRow};
use crate::phrase::Quoted;
use crate::trace::options::RowOptions;
use crate::trace::text::cause::TextCause;
use crate::trace::text::names;
use crate::trace::text::records::Separator;

impl TextTable {
    /// What the sizes in `column` count, by its name and its neighbours.
    pub(super) fn describe_sizes(
        &self,
        column: usize,
        label: &str,
        options: &RowOptions,
        mut remarks: Remarks,
    ) -> Result<Provenance> {
        let profile = &self.profiles[column];
        if profile.units_beside.len() > 1 {
            return Err(TextCause::MixedUnits(label.into()).into());
        }
        let is_as_laid_out =
            options.size_unit.is_none() && names::is_size(&self.grid.names[column]);
        remarks.note(self.grid.meaning.clone().filter(|_| is_as_laid_out).unwrap_or_else(|| {
            format!("The sizes are in {label}. {}", profile.size_reading(options.size_unit))
        }));
        if self.is_size_guessed && options.size_column.is_none() {
            remarks.warn(format!(
                "Nothing says that {label} holds the sizes: it is only the one with whole numbers. \
                 Choose the size column, or name it in a header."
            ));
        }
        let larger_unit = profile.larger_unit();
        if let Some(unit) = &larger_unit {
            remarks.warn(format!(
                "The sizes count {}, a larger unit than bytes or bits. \
                 Take every amount here to be in that unit.",
                Quoted(unit)
            ));
        } else if names::has_factor(&self.grid.names[column]) {
            remarks.warn(format!(
                "The name of {label} seems to hold a factor, which was not applied to the sizes."
            ));
        }
        let unit = options.size_unit.unwrap_or(profile.size_unit().0);
        Ok(Provenance { is_scaled: larger_unit.is_some(), ..Provenance::new(unit, remarks) })
    }

    /// Fills in the sizes of the `rows` whose cells were `irregular`, such as 1,500.
    pub(super) fn finish_sizes(
        &self,
        column: usize,
        label: &str,
        rows: &mut [TimedRow],
        irregular: Cells,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let is_tsharks = names::is_field(&self.grid.names[column]);
        if is_tsharks && self.grid.separator == Separator::Delimited('\t') {
            irregular.refuse_repeated_fields()?;
        }
        let sizes = irregular.sizes(irregular.lines.len() < rows.len(), remarks)?;
        let mut unread = rows.iter_mut();
        for (&line, size) in irregular.lines.iter().zip(sizes) {
            unread.find(|row| row.line == line).expect("each cell has its row").size = size;
        }
        if !self.grid.is_vouched_for {
            remarks.warnings.extend(counter_warning(rows, label, self.profiles.len() == 1));
        }
        Ok(())
    }
}

/// Real sizes go up and down. A counter goes one way, except where it wraps or is reset.
fn counter_warning(rows: &[TimedRow], label: &str, is_alone: bool) -> Option<String> {
    let trend = Trend::of_pairs(rows.windows(2).map(|pair| (pair[0].size, pair[1].size)));
    let (with, against) = trend.with_and_against();
    let how_often = match against {
        0 if with >= 4 => "never",
        1.. if with >= 20 * against => "hardly ever",
        _ => return None,
    };
    let turn = if trend.rises > trend.falls { "fall" } else { "rise" };
    let advice = match is_alone {
        true => "Set the format to mahimahi for a Mahimahi trace, or to sizes if they are sizes.",
        false => "Check the size column, and turn a running total into its differences.",
    };
    Some(format!(
        "The numbers in {label} {how_often} {turn}, so they may be times or a counter, \
         and not sizes. {advice}"
    ))
}
