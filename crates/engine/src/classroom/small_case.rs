//! The recursion's tab opens on a case that is small enough to list, and sets the user's aside.

use gtbr_core::Regulator;
use gtbr_input::Link;

use crate::limits::LISTED_FLOWS;

/// The regulator that was set aside, as a link of its own.
const ASIDE: &str = "aside";

fn small_case() -> Regulator {
    Regulator::standard(3, 1, 2).expect("it is within every limit")
}

/// A quick test that errs towards no: each token doubles the contents w times at most.
fn is_listable(regulator: &Regulator) -> bool {
    let at_hand = regulator.reach().into_iter().zip(regulator.increments());
    let lengths: f64 = at_hand.map(|(saved, new)| ((saved + new + 1) as f64).log2()).sum();
    let contents = f64::from(regulator.token_bits()) * regulator.total_tokens() as f64;
    lengths + contents <= (LISTED_FLOWS.max() as f64).log2()
}

pub(crate) fn open_on_small_case(link: &mut Link) {
    if let Some(own) = link.regulator().ok().filter(|own| !is_listable(own)) {
        link.set(ASIDE, Link::to(&own).to_string());
        link.set_regulator(&small_case());
    }
}

/// Gives the user's regulator back, unless the small case has become their own by being changed.
pub(crate) fn leave_small_case(link: &mut Link) {
    match with_own_regulator(link) {
        Some(own) if link.regulator() == Ok(small_case()) => *link = own,
        _ => link.remove(ASIDE),
    }
}

/// `link` with the regulator that was set aside, if one was.
pub fn with_own_regulator(link: &Link) -> Option<Link> {
    let own = link.get(ASIDE)?.parse::<Link>().ok()?.regulator().ok()?;
    let mut link = link.clone();
    link.remove(ASIDE);
    link.set_regulator(&own);
    Some(link)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_is_kept_as_listable_can_be_listed() {
        for (slots, rate, depth) in (1..6).flat_map(|n| (0..16).map(move |i| (n, i / 4, i % 4))) {
            let mut link = Link::to(&Regulator::standard(slots, rate, depth).unwrap());
            let before = link.regulator();
            open_on_small_case(&mut link);
            assert!(link.regulator().unwrap().count_flows().unwrap() <= LISTED_FLOWS.max().into());
            leave_small_case(&mut link);
            assert_eq!((link.regulator(), link.get(ASIDE)), (before, None));
        }
    }
}
