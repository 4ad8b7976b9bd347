//! Exact counts decide between regulators whose scores are too close to call.

use gtbr_core::{BigUint, limits};

use super::progress::Progress;
use super::space::{GridPoint, Space};
use crate::Stop;

/// The leaders that have the most flows, or `None` if they are too large to count.
pub(super) fn settle(
    space: &Space,
    progress: &mut Progress,
) -> Result<Option<Vec<GridPoint>>, Stop> {
    // A mirror has the same count, and the report lists it anyway.
    let mut rivals: Vec<GridPoint> = Vec::new();
    for (_, point) in &progress.leaders {
        if space.mirror(point).is_none_or(|mirror| !rivals.contains(&mirror)) {
            rivals.push(point.clone());
        }
    }
    if rivals.len() == 1 {
        return Ok(Some(rivals));
    }
    let regulator = |point: &GridPoint| space.regulator(space.slots(point));
    let steps =
        rivals.iter().map(|point| regulator(point)?.count_steps().ok()).sum::<Option<u64>>();
    if steps.is_none_or(|steps| limits::SEARCH_TIE_STEPS.check(steps).is_err()) {
        return Ok(None);
    }
    let (mut most, mut winners) = (BigUint::ZERO, Vec::new());
    for point in rivals {
        let Some(flows) = regulator(&point).and_then(|it| it.count_flows().ok()) else {
            return Ok(None);
        };
        if flows > most {
            (most, winners) = (flows, vec![point]);
        } else if flows == most {
            winners.push(point);
        }
        progress.check_in()?;
    }
    Ok(Some(winners))
}
