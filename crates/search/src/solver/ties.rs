//! Exact counts decide between regulators whose scores are too close to call.

use gtbr_core::{BigUint, limits};

use super::progress::Progress;
use super::space::{Point, Space};
use crate::Stop;

/// The leaders that have the most flows, or `None` if they are too large to count.
pub(super) fn settle(space: &Space, progress: &mut Progress) -> Result<Option<Vec<Point>>, Stop> {
    // A mirror has the same count, and the report lists it anyway.
    let mut rivals: Vec<Point> = Vec::new();
    for (_, point) in &progress.leaders {
        if space.mirror(point).is_none_or(|mirror| !rivals.contains(&mirror)) {
            rivals.push(point.clone());
        }
    }
    if rivals.len() == 1 {
        return Ok(Some(rivals));
    }
    let (mut most, mut winners) = (BigUint::ZERO, Vec::new());
    for point in rivals {
        let Some(flows) = count(space, &point) else { return Ok(None) };
        if flows > most {
            (most, winners) = (flows, vec![point]);
        } else if flows == most {
            winners.push(point);
        }
        progress.check_in()?;
    }
    Ok(Some(winners))
}

fn count(space: &Space, point: &[i64]) -> Option<BigUint> {
    let regulator = space.regulator(space.slots(point))?;
    limits::SEARCH_TIE_STEPS.check(regulator.count_steps().ok()?).ok()?;
    regulator.count_flows().ok()
}
