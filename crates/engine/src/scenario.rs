//! What tasks take from a link's regulator: a state of it, or the standard one that it stands for.

use gtbr_core::Regulator;
use gtbr_input::{Field, Link, whole_number};

use crate::Failure;
use crate::key::Text;

pub const SLOT: Text = Text::optional("k", "Slot k", "auto");
pub const TOKENS: Text = Text::optional("u", "Tokens u", "the most");

/// Gives a link without a regulator the paper's first one.
pub fn fill_in_example(link: &mut Link) {
    if !link.has_scenario() {
        for (field, text) in [(Field::Slots, "4"), (Field::Rate, "3"), (Field::Depth, "6")] {
            link.set(field.key(), text);
        }
    }
}

/// The selected slot and tokens: by default the fullest state of the `usual` slot.
pub(crate) fn selection(
    link: &Link,
    regulator: &Regulator,
    usual: usize,
) -> Result<(usize, u64), Failure> {
    let slot = SLOT.number(link)?.map_or(usual, |slot| slot.try_into().unwrap_or(usize::MAX));
    let fullest = *regulator.reachable(slot)?.end();
    let tokens = TOKENS.number(link)?.unwrap_or(fullest);
    regulator.check_state(slot, tokens)?;
    Ok((slot, tokens))
}

/// Moves the selection to the nearest state that `regulator` has.
pub fn fit_selection(link: &mut Link, regulator: &Regulator) {
    let mut fit = |key, least: u64, most: u64| {
        let fitted = link.get(key).map(whole_number)?.unwrap_or(most).clamp(least, most);
        link.set(key, fitted.to_string());
        Some(fitted)
    };
    let slot = fit(SLOT.key, 0, regulator.slots() as u64 - 1);
    match slot.and_then(|slot| regulator.reachable(slot as usize).ok()) {
        Some(levels) => _ = fit(TOKENS.key, *levels.start(), *levels.end()),
        None => link.remove(TOKENS.key),
    }
}

/// The standard regulator nearest to `regulator` in its totals.
pub fn averaged(regulator: &Regulator) -> Option<Regulator> {
    let level = |values: &[u64]| {
        let (total, count) =
            (values.iter().copied().map(u128::from).sum::<u128>(), values.len() as u128);
        vec![((total + count / 2) / count.max(1)) as u64; values.len()]
    };
    regulator.reshaped(level(regulator.increments()), level(regulator.depths())).ok()
}

/// The link's B. One slot keeps nothing, so its regulator has forgotten the B that was given.
pub(crate) fn depth(link: &Link, regulator: &Regulator) -> Option<u64> {
    let given = || whole_number(link.get(Field::Depth.key())?).ok();
    regulator.depths().first().copied().or_else(given)
}
