//! A regulator slot by slot. Of a long one, the ends are shown and the middle is put in words.

use std::ops::Range;

use gtbr_core::Regulator;

use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::format;
use crate::table::Table;

/// More bars than this would be too thin to read.
const MOST_WHOLE: usize = 48;
/// How many slots are shown at each end of a longer list.
const END: usize = 12;

/// The positions that are left out of a list of `length` values, if any are.
fn left_out(length: usize) -> Option<Range<usize>> {
    (length > MOST_WHOLE).then(|| END..length - END)
}

pub(super) fn list(values: &[u64]) -> String {
    let Some(Range { start, end }) = left_out(values.len()) else {
        return format::whole_list(values);
    };
    format!("{}, …, {}", format::whole_list(&values[..start]), format::whole_list(&values[end..]))
}

/// Bars for the `values` of a standard regulator and of the one called `name`.
pub(super) fn chart(
    pair: &[Regulator; 2],
    values: fn(&Regulator) -> &[u64],
    title: &str,
    name: &str,
) -> Chart {
    let [standard, other] = pair.each_ref().map(values);
    let middle = left_out(standard.len()).unwrap_or_default();
    let shown = || (0..standard.len()).filter(|slot| !middle.contains(slot));
    // The middle shrinks to the width of three bars.
    let place = |slot: usize| match middle.is_empty() || slot < middle.end {
        true => slot as f64,
        false => (slot + 3 - middle.len()) as f64,
    };
    let bars = |name: &str, tone, values: &[u64]| Layer {
        hints: shown().map(|slot| format!("{name}, slot {slot}: {}", values[slot])).collect(),
        ..Layer::new(name, Mark::Bars, tone)
            .through(shown().map(|slot| (place(slot), values[slot] as f64)))
    };
    let mut slots = Scale::whole("Slot k");
    if !middle.is_empty() {
        let ticked = [0, END / 2, standard.len() - 1 - END / 2, standard.len() - 1];
        let ticks = ticked.map(|slot| (place(slot), slot.to_string()));
        slots = slots.with_ticks(ticks.into_iter().chain([(END as f64 + 1.0, "…".to_owned())]));
    }

    let mut table = Table::new(&["Slot k", "Standard", name]);
    for (slot, (&standard, &other)) in (0..).zip(standard.iter().zip(other)) {
        table.push([slot, standard, other].map(Into::into));
    }
    let layers = [bars("Standard", Tone::Standard, standard), bars(name, Tone::Optimal, other)];
    Chart::new(slots, Scale::whole(title).with_zero(), layers).with_table(table)
}

/// What lies between the ends that are shown.
pub(super) fn middle([standard, other]: &[Regulator; 2]) -> Option<String> {
    let describe = |noun, values: fn(&Regulator) -> &[u64]| {
        let hidden = left_out(values(other).len())?.map(|slot| (slot, values(other)[slot]));
        Some(exceptions(noun, hidden, values(standard)[0]))
    };
    let increments = describe("increment", Regulator::increments)?;
    let depths = describe("depth", Regulator::depths).map(|text| format!(" There, {text}."));
    Some(format!(
        "Only the first and the last {END} slots are shown, but the tables and files have them all. \
         In the middle of the regulator drawn, {increments}.{}",
        depths.unwrap_or_default()
    ))
}

/// Which slots do not have the `usual` value, and what they have instead.
fn exceptions(noun: &str, slots: impl Iterator<Item = (usize, u64)>, usual: u64) -> String {
    let (slots, values): (Vec<_>, Vec<_>) = slots.filter(|&(_, value)| value != usual).unzip();
    let (Some(&least), Some(&most)) = (values.iter().min(), values.iter().max()) else {
        return format!("every {noun} is {usual}");
    };
    let place = match slots[..] {
        [first, .., last] => format!("{} of the slots from {first} to {last}", slots.len()),
        _ => format!("slot {}", slots[0]),
    };
    format!("the {noun} is {usual}, except for {} in {place}", format::range(&(least..most + 1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_middle_counts_only_what_the_ends_leave_out() {
        let mut depths = vec![9; 99];
        (depths[0], depths[12], depths[86], depths[87]) = (5, 10, 11, 4);
        let pair = [vec![9; 99], depths].map(|it| Regulator::new(vec![3; 100], it).unwrap());
        let words =
            "is 3. There, the depth is 9, except for 10 to 11 in 2 of the slots from 12 to 86.";
        assert!(middle(&pair).unwrap().contains(words));
        assert!(list(pair[1].depths()).contains("9, …, 4, 9"));
        assert_eq!(chart(&pair, Regulator::depths, "B", "Best").into_table().rows.len(), 99);
    }
}
