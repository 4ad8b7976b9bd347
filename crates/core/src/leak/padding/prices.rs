//! Lower bounds on the rest of a route, from putting a price in bytes on the allowance.
//!
//! With a price the limit is gone, and the cheapest route from every stop takes one pass. No
//! route within the limit has fewer bytes than that cost, less the price of the allowance left.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::successors;

use libm::{exp2, sinh};

use super::route::{Route, Stops};

/// The most costs to keep in one table, and in all the tables by count: 32 MB.
const MOST_COSTS: usize = 4_000_000;
const MOST_PRICES: usize = 241;

/// The cheapest cost from each stop, at one price.
pub(super) struct PricedCosts {
    pub(super) price: f64,
    costs: Vec<f64>,
}

/// The costs at many prices, lowest price first.
pub(super) struct PriceTable(Vec<PricedCosts>);

impl PricedCosts {
    /// Rounds the `costs` down by more than [`cheapest`] can have rounded them up.
    fn new(stops: &Stops, price: f64, mut costs: Vec<f64>) -> Self {
        let scale = stops.bytes(0, stops.last()) as f64 + price;
        let error = 4.0 * f64::EPSILON * costs.len() as f64 * scale;
        costs.iter_mut().for_each(|cost| *cost -= error);
        Self { price, costs }
    }

    /// No route from `stop` has fewer bytes, if `spent` of the allowance is gone.
    pub(super) fn bound(&self, stop: usize, spent: f64) -> f64 {
        self.costs[stop] - self.price * (1.0 - spent)
    }
}

impl PriceTable {
    /// The table for all routes, and one route that is within the limit.
    pub(super) fn new(stops: &Stops) -> (Self, Route) {
        // Find the price, as a power of two, at which the cheapest route just keeps the limit.
        let (mut low, mut high) = (-8.0, 80.0);
        let mut within = stops.route(|_| stops.last());
        for _ in 0..20 {
            let middle = f64::midpoint(low, high);
            let (_, next) = cheapest(stops, exp2(middle), None);
            match stops.route(|from| next[from]) {
                route if route.spent <= 1.0 => (high, within) = (middle, route),
                _ => low = middle,
            }
        }

        // Good routes need prices near that one, so they lie closest there.
        let each_way = ((MOST_COSTS / stops.packets.len()).clamp(9, MOST_PRICES) / 2) as i32;
        let table = (-each_way..=each_way).map(|place| {
            let price =
                exp2(high + 40.0 * sinh(7.0 * f64::from(place) / f64::from(each_way)) / sinh(7.0));
            PricedCosts::new(stops, price, cheapest(stops, price, None).0)
        });
        (Self(table.collect()), within)
    }

    /// Tables for the routes of 1 stop, of 2, and so on to `most`, and one for all longer routes.
    /// `None` if they would be too large.
    ///
    /// A price alone in effect allows four and a half stops, which leaves the bound for a short
    /// route several percent low. With the count fixed it is nearly exact.
    pub(super) fn by_count(&self, stops: &Stops, most: usize) -> Option<Vec<Self>> {
        let room = MOST_COSTS / stops.packets.len() / (most + 1);
        let thinned = [4, 8].map(|step| self.0.iter().step_by(step));
        let fewer = thinned.into_iter().find(|prices| prices.len() <= room)?;
        let (last, never) = (stops.last(), f64::INFINITY);
        let no_stop = fewer.clone().map(|&PricedCosts { price, .. }| PricedCosts {
            price,
            costs: [vec![never; last], vec![0.0]].concat(),
        });
        let some_stops = fewer.map(|PricedCosts { price, costs }| PricedCosts {
            price: *price,
            costs: [&costs[..last], &[never]].concat(),
        });
        let longer = |table| successors(Some(Self(table)), |table| Some(table.after_a_stop(stops)));
        let exact = longer(no_stop.collect()).skip(1).take(most);
        Some(exact.chain(longer(some_stops.collect()).nth(most)).collect())
    }

    /// The table for one stop followed by a route of this table.
    fn after_a_stop(&self, stops: &Stops) -> Self {
        let longer = self.0.iter().map(|rest| {
            PricedCosts::new(stops, rest.price, cheapest(stops, rest.price, Some(&rest.costs)).0)
        });
        Self(longer.collect())
    }

    /// The price that gives the best bound, which is concave in the price.
    pub(super) fn best(&self, stop: usize, spent: f64) -> &PricedCosts {
        let bound = |index: u64| self.0[index as usize].bound(stop, spent);
        let rises = |index| bound(index) > bound(index - 1);
        &self.0[crate::bisect(0, self.0.len() as u64 - 1, rises) as usize]
    }

    pub(super) fn bound(&self, stop: usize, spent: f64) -> f64 {
        self.best(stop, spent).bound(stop, spent)
    }
}

/// The cost of going to a stop, as a straight line in the packets that are already padded.
#[derive(Clone, Copy)]
struct CostLine {
    stop: usize,
    size: f64,
    from_start: f64,
}

impl CostLine {
    fn at(self, packets: f64) -> f64 {
        self.from_start - self.size * packets
    }

    /// Whether one of a `smaller` and a `larger` stop is always as cheap.
    fn is_hidden_by(self, smaller: Self, larger: Self) -> bool {
        (self.from_start - smaller.from_start) * (larger.size - self.size)
            >= (larger.from_start - self.from_start) * (self.size - smaller.size)
    }
}

/// For each stop, the least cost from it at this `price`, and the stop to go to. After that
/// stop the costs are those in `rest`, or else the least again.
fn cheapest(stops: &Stops, price: f64, rest: Option<&[f64]>) -> (Vec<f64>, Vec<usize>) {
    let last = stops.last();
    let (mut costs, mut next) = (vec![f64::INFINITY; last + 1], vec![last; last + 1]);
    if rest.is_none() {
        costs[last] = 0.0;
    }
    // The lower envelope of the lines, largest stop first. Those before `best` are outrun.
    let (mut lines, mut best) = (Vec::<CostLine>::with_capacity(last), 0);
    for stop in (1..=last).rev() {
        let after = rest.unwrap_or(&costs)[stop];
        if after.is_finite() {
            let from_start = stops.bytes(0, stop) as f64 + price * stops.shares[stop] + after;
            let new = CostLine { stop, size: stops.size(stop).into(), from_start };
            while let [.., larger, line] = lines[best..]
                && line.is_hidden_by(new, larger)
            {
                lines.pop();
            }
            lines.push(new);
        }
        let packets = stops.packets[stop - 1] as f64;
        while let [line, smaller, ..] = lines[best..]
            && smaller.at(packets) < line.at(packets)
        {
            best += 1;
        }
        if let Some(line) = lines.get(best) {
            (costs[stop - 1], next[stop - 1]) = (line.at(packets), line.stop);
        }
    }
    (costs, next)
}
