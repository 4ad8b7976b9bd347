//! Reads the size column, and says what speaks against its being one.

use super::columns::Profile;
use super::records::Separator;
use super::trend::Trend;
use super::values::Cells;
use super::{TextCause, TextTable, names};
use crate::error::Result;
use crate::phrase::Quoted;
use crate::selection::{Provenance, Remarks};
use crate::{Choices, Format, SizeUnit};

/// A sentence on what the sizes count.
pub(super) fn reading(profile: &Profile, chosen: Option<SizeUnit>) -> String {
    if let Some(unit) = profile.larger_unit() {
        return format!("They count {}, as the file says.", Quoted(&unit));
    }
    let (unit, why) = chosen.map_or(profile.size_unit(), |unit| (unit, "as chosen"));
    format!("They count {}, {why}.", unit.name())
}

impl TextTable {
    /// What the sizes in `column` count, by its name and its neighbours.
    pub(super) fn describe_sizes(
        &self,
        column: usize,
        label: &str,
        choices: &Choices,
        mut remarks: Remarks,
    ) -> Result<Provenance> {
        let profile = &self.profiles[column];
        if profile.units_beside.len() > 1 {
            return Err(TextCause::MixedUnits(label.into()).into());
        }
        remarks.note(match self.format {
            Format::Mahimahi => "Each line is the millisecond of one packet of 1,500 bytes.".into(),
            _ => format!("The sizes are in {label}. {}", reading(profile, choices.size_unit)),
        });
        if self.is_size_guessed && choices.size_column.is_none() {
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
        let unit = choices.size_unit.unwrap_or(profile.size_unit().0);
        Ok(Provenance { is_scaled: larger_unit.is_some(), ..Provenance::new(unit, remarks) })
    }

    pub(super) fn sizes(
        &self,
        column: usize,
        label: &str,
        cells: &Cells,
        remarks: &mut Remarks,
    ) -> Result<Vec<u64>> {
        let is_tsharks = names::is_field(&self.grid.names[column]);
        if is_tsharks && self.grid.separator == Separator::Delimited('\t') {
            cells.refuse_repeated_fields()?;
        }
        let sizes = cells.sizes(remarks)?;
        if self.format != Format::Sizes {
            remarks.warnings.extend(counter_warning(&sizes, label, self.profiles.len() == 1));
        }
        Ok(sizes)
    }
}

/// Real sizes go up and down. A counter goes one way, except where it wraps or is reset.
fn counter_warning(sizes: &[u64], label: &str, is_alone: bool) -> Option<String> {
    let trend = Trend::of(sizes, 1);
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
