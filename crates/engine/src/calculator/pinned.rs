//! A second regulator in a link, to compare the first with.

use gtbr_core::Regulator;
use gtbr_input::{Field, Link};

/// Each field of the scenario, with the key that holds it for the pinned regulator.
const KEYS: [(Field, &str); 5] = [
    (Field::Slots, "pn"),
    (Field::Rate, "pr"),
    (Field::Depth, "pb"),
    (Field::TokenBits, "pw"),
    (Field::Initial, "pu0"),
];

/// The link's pinned regulator, if it has one.
///
/// # Errors
///
/// If its keys describe no regulator.
pub fn pinned(link: &Link) -> Result<Option<Regulator>, String> {
    let mut scenario = Link::default();
    for (field, key) in KEYS {
        link.get(key).inspect(|&text| scenario.set(field.key(), text));
    }
    let regulator = scenario.has_scenario().then(|| scenario.regulator()).transpose();
    regulator.map_err(|error| format!("The pinned regulator cannot be read. {error}"))
}

/// Pins `regulator`, or none.
pub fn pin(link: &mut Link, regulator: Option<&Regulator>) {
    let scenario = regulator.map(Link::to).unwrap_or_default();
    for (field, key) in KEYS {
        match scenario.get(field.key()) {
            Some(text) => link.set(key, text),
            None => link.remove(key),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pin_replaces_the_last_one_whole_and_leaves_the_scenario() {
        let mut link: Link = "#v=1&n=4&r=3&b=6&pn=2&pr=1&pb=1&pw=8&pu0=5".parse().unwrap();
        let lists = Regulator::new(vec![6, 3, 3, 0], vec![6; 3]).unwrap();
        pin(&mut link, Some(&lists));
        assert_eq!(pinned(&link), Ok(Some(lists)));
        pin(&mut link, None);
        assert_eq!((pinned(&link), link.to_string()), (Ok(None), "#v=1&n=4&r=3&b=6".to_owned()));
    }
}
