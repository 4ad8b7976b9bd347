//! The standard regulator that a link sets the optimiser.

use gtbr_core::limits;
use gtbr_input::{Field, Link};
use gtbr_search::{Axis, Error, Problem};

use super::{ALONG, IS_RANGE};
use crate::scenario::{self, averaged};
use crate::{Failure, FromLink, VIEW, View};

/// What "optimal" means, for wherever it is claimed.
pub const RULE: &str = "The search keeps to the paper's rules: the same tokens in all, \
    no more depth in all, and at most B tokens arriving in one slot (rₖ ≤ B).";

/// Why a regulator that can be computed cannot be optimised.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct Objection {
    /// The input to change.
    pub field: Field,
    cause: Error,
}

impl Objection {
    /// What keeps the optimiser from the scenario of `link`, if its view optimises that.
    pub fn in_view_of(link: &Link) -> Option<Self> {
        let axis = match VIEW.get(link).ok()? {
            View::Optimum => None,
            View::Paper if IS_RANGE.get(link) == Ok(false) => None,
            View::Curves => Some(ALONG.get(link).ok()?),
            _ => return None,
        };
        varying(link, axis).err()?.downcast().ok().map(|objection| *objection)
    }
}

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
    let blame = |field| move |cause| Objection { field, cause };
    let field = match axis {
        _ if limits::SEARCH_SLOTS.check(slots).is_err() => Field::Slots,
        Some(Axis::Depth) => Field::Rate,
        _ => Field::Depth,
    };
    let problem = problem.map_err(blame(field))?.with_token_bits(standard.token_bits())?;
    Ok(problem.with_initial_tokens(standard.initial_tokens()).map_err(blame(Field::Initial))?)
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
