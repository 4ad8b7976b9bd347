//! The standard regulator that a link sets the optimiser.

use gtbr_input::Link;
use gtbr_search::{Axis, Problem};

use crate::scenario::{self, averaged};
use crate::{Failure, FromLink};

impl FromLink for Problem {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        varying(link, None)
    }
}

/// A curve replaces the value on its axis, so that one must not rule the problem out.
pub(super) fn varying(link: &Link, axis: Option<Axis>) -> Result<Problem, Failure> {
    let regulator = link.regulator()?;
    let standard = averaged(&regulator).unwrap_or(regulator);
    let (slots, rate) = (standard.slots(), standard.increments()[0]);
    let depth = scenario::depth(link, &standard).unwrap_or(rate);
    let problem = match axis {
        Some(Axis::Depth) => Problem::new(slots, rate, rate),
        Some(Axis::Rate) => Problem::new(slots, rate.min(depth), depth),
        _ => Problem::new(slots, rate, depth),
    };
    Ok(problem?
        .with_token_bits(standard.token_bits())?
        .with_initial_tokens(standard.initial_tokens())?)
}

/// Says which problem stands in for the link's regulator, if that is a generalized one.
pub fn stand_in_note(link: &Link) -> Option<String> {
    let problem = Problem::from_link(link).ok()?;
    (link.regulator().ok()? != problem.standard()).then(|| {
        format!(
            "The optimiser starts from a standard regulator. \
             The one nearest to your lists is {problem}."
        )
    })
}
