//! The exact search: every beginning of a route that might still be the best, stop by stop.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::successors;
use core::mem::take;

use super::prices::PriceTable;
use super::route::{Route, Stops};
use super::steps::Steps;

/// The steps to find a bound or to sort a beginning, where looking at a stop takes one.
const BOUND_STEPS: u64 = 20;
/// The most beginnings that a pass may hold: under 100 MB, with the room that vectors keep.
const MOST_BEGINNINGS: usize = 1_500_000;

/// The route with the fewest bytes that was found, and the fewest that any can have.
pub(super) fn shortest(stops: &Stops, steps: Steps) -> (Route, u64) {
    let unpadded_rests = stops.unpadded_rests();
    let (mut least, spent) = unpadded_rests[0];
    if spent <= 1.0 {
        return (stops.route(|from| stops.first_after(from)), least);
    }
    let (table, best) = PriceTable::new(stops);
    least = least.max(libm::ceil(table.bound(0, 0.0)) as u64);
    let mut search = RouteSearch { stops, unpadded_rests, table, by_count: None, steps, best };

    // A narrow pass finds a good route quickly, which rules out most beginnings in the next.
    let mut width = 1;
    while least < search.best.bytes
        && let Some(passed_over) = search.pass(width)
    {
        least = least.max(libm::ceil(passed_over) as u64);
        if width == 1 && least < search.best.bytes {
            search.by_count = search.table.by_count(stops, search.best.stops.len() + 2);
        }
        width = width.saturating_mul(8);
    }
    least = least.min(search.best.bytes);
    (search.best, least)
}

struct RouteSearch<'a, 'o> {
    stops: &'a Stops<'a>,
    unpadded_rests: Vec<(u64, f64)>,
    table: PriceTable,
    /// Slower and closer bounds, once the first pass has left a doubt.
    by_count: Option<Vec<PriceTable>>,
    steps: Steps<'o>,
    best: Route,
}

/// A route as far as some stop.
#[derive(Debug, Clone, Copy, Default)]
struct Beginning {
    bytes: u64,
    spent: f64,
    /// No route that begins so has fewer bytes.
    bound: f64,
    /// Where the trail has this route without its last stop.
    parent: usize,
}

impl RouteSearch<'_, '_> {
    /// Follows the `width` most promising beginnings at each stop. Returns the least bound
    /// among those that it passed over, or `None` if it ran out of steps or room.
    fn pass(&mut self, width: usize) -> Option<f64> {
        let mut waiting = vec![Vec::new(); self.stops.last()];
        waiting[0].push(Beginning::default());
        // The stop and the parent of each beginning that was followed.
        let mut trail = Vec::<(usize, usize)>::new();
        let mut passed_over = f64::INFINITY;
        let mut narrow = |search: &mut Self, stop, beginnings: &mut Vec<_>| {
            let mut promising = search.promising(stop, take(beginnings))?;
            passed_over =
                promising.get(width).map_or(passed_over, |next| passed_over.min(next.bound));
            promising.truncate(width);
            promising.shrink_to_fit();
            *beginnings = promising;
            Some(beginnings.len())
        };
        let mut held = 1;
        for from in 0..waiting.len() {
            narrow(self, from, &mut waiting[from])?;
            for beginning in take(&mut waiting[from]) {
                trail.push((from, beginning.parent));
                self.finish(&trail, beginning);
                let beginning = Beginning { parent: trail.len() - 1, ..beginning };
                held += self.extend(from, beginning, &mut waiting)?;
                if held > MOST_BEGINNINGS {
                    let lists = waiting.iter_mut().enumerate();
                    let kept: Option<usize> =
                        lists.map(|(stop, list)| narrow(self, stop, list)).sum();
                    held =
                        Some(trail.len() + kept?).filter(|&held| held < MOST_BEGINNINGS / 4 * 3)?;
                }
            }
        }
        Some(passed_over)
    }

    /// The `beginnings` at `stop` that might beat the best route, least bound first.
    fn promising(&mut self, stop: usize, mut beginnings: Vec<Beginning>) -> Option<Vec<Beginning>> {
        let cap = self.cap();
        beginnings.retain(|beginning| beginning.bound <= cap);
        // Drop those that another matches in both bytes and allowance.
        beginnings.sort_unstable_by(|a, b| a.bytes.cmp(&b.bytes).then(a.spent.total_cmp(&b.spent)));
        beginnings.dedup_by(|later, kept| later.spent >= kept.spent);
        if let Some(tables) = &self.by_count {
            self.steps.take(BOUND_STEPS * (tables.len() * beginnings.len()) as u64)?;
            beginnings.retain_mut(|Beginning { bytes, spent, bound, .. }| {
                let rests = tables.iter().map(|table| table.bound(stop, *spent));
                *bound = bound.max(*bytes as f64 + rests.fold(f64::INFINITY, f64::min));
                *bound <= cap
            });
        }
        beginnings.sort_unstable_by(|a, b| a.bound.total_cmp(&b.bound));
        Some(beginnings)
    }

    /// Ends the route at the end of the `trail`, in case that is the best: without padding if
    /// the allowance is enough, and otherwise by padding the rest to the largest size.
    fn finish(&mut self, trail: &[(usize, usize)], beginning: Beginning) {
        let (stops, end) = (self.stops, trail[trail.len() - 1]);
        let (bytes, spent) = self.unpadded_rests[end.0];
        let unpadded = beginning.spent + spent <= 1.0;
        let rest = if unpadded { bytes } else { stops.bytes(end.0, stops.last()) };
        if beginning.bytes + rest < self.best.bytes {
            let back = successors(Some(end), |&(_, parent)| Some(trail[parent]));
            let mut way: Vec<_> = back.map(|(stop, _)| stop).take_while(|&stop| stop > 0).collect();
            let onward = |from| if unpadded { stops.first_after(from) } else { stops.last() };
            self.best = stops.route(|from| way.pop().unwrap_or_else(|| onward(from)));
        }
    }

    /// Adds each way to go on that might beat the best route, and returns how many there are.
    fn extend(
        &mut self,
        from: usize,
        beginning: Beginning,
        waiting: &mut [Vec<Beginning>],
    ) -> Option<usize> {
        let (stops, cap) = (self.stops, self.cap());
        if (beginning.bytes + self.unpadded_rests[from].0) as f64 > cap {
            return Some(0);
        }
        let priced = self.table.best(from, beginning.spent);
        let first = stops.first_after(from).max(stops.first_affordable(beginning.spent));
        let (mut steps, mut added) = (3 * BOUND_STEPS, 0);
        for (to, waiting) in waiting.iter_mut().enumerate().skip(first) {
            steps += 1;
            let bytes = beginning.bytes + stops.bytes(from, to);
            let spent = beginning.spent + stops.shares[to];
            let rough = bytes as f64 + priced.bound(to, spent);
            if rough <= cap {
                steps += 2 * BOUND_STEPS;
                let bound = bytes as f64 + self.table.bound(to, spent);
                if bound <= cap {
                    waiting.push(Beginning { bytes, spent, bound, ..beginning });
                    added += 1;
                }
            } else if rough - priced.price * stops.shares[to] > cap {
                // Going further instead can save no more than the price of this stop.
                break;
            }
        }
        self.steps.take(steps)?;
        Some(added)
    }

    /// The most bytes that a better route can have.
    fn cap(&self) -> f64 {
        self.best.bytes as f64 - 1.0
    }
}
