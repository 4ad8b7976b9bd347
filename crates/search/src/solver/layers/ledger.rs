//! Prices for tokens and depth at which the best regulator comes close to the budgets.
//!
//! This is the Lagrangian dual, by cutting planes. It only guides the choice of a base, so
//! nothing here needs to be exact.

use crate::solver::space::Slot;

/// Every change of the middle loses at least this share of the room. A base with a bump in the
/// middle would nearly tie with all those that have the bump elsewhere.
const MARGIN: f64 = 0.1;
/// How many times over a change of the middle counts, once it is within the margin.
const REPEATS: f64 = 1e3;
/// No token, and no unit of depth, is worth more bits than this.
const MOST_PRICE: f64 = 16.0;
const MOST_REGULATORS: usize = 64;

/// What one token and one unit of depth cost, in bits.
#[derive(Debug, Clone, Copy)]
pub(super) struct Prices {
    pub(super) token: f64,
    pub(super) depth: f64,
}

/// Bits that are had for some tokens and depth.
#[derive(Debug, Clone, Copy)]
pub(super) struct Deal {
    pub(super) bits: f64,
    pub(super) tokens: i64,
    pub(super) depth: i64,
}

impl Deal {
    pub(super) fn profit(&self, prices: Prices) -> f64 {
        self.bits - prices.token * self.tokens as f64 - prices.depth * self.depth as f64
    }

    pub(super) fn beyond(&self, other: &Self) -> Self {
        let (tokens, depth) = (self.tokens - other.tokens, self.depth - other.depth);
        Self { bits: self.bits - other.bits, tokens, depth }
    }
}

/// A regulator, with its score and what it uses beyond the budgets.
#[derive(Debug, Clone)]
pub(super) struct Scored {
    pub(super) slots: Vec<Slot>,
    pub(super) deal: Deal,
}

pub(super) struct Ledger {
    regulators: Vec<Scored>,
    /// Changes in the middle, which are worth the same whatever the ends are.
    pub(super) bumps: Vec<Deal>,
    /// Changes that reach from the middle to an end, and hold only while the ends stay.
    pub(super) stretches: Vec<Deal>,
}

impl Ledger {
    pub(super) fn new(start: Scored, bumps: Vec<Deal>) -> Self {
        Self { regulators: vec![start], bumps, stretches: Vec::new() }
    }

    /// Adds a regulator, and forgets the one that is worst at `prices` if there are many.
    pub(super) fn enter(&mut self, regulator: Scored, prices: Prices) {
        let profit = |scored: &Scored| scored.deal.profit(prices);
        self.regulators.sort_by(|one, other| profit(other).total_cmp(&profit(one)));
        self.regulators.truncate(MOST_REGULATORS - 1);
        self.regulators.push(regulator);
        self.stretches.clear();
    }

    pub(super) fn best(&self, prices: Prices) -> &Scored {
        let better = |best: &&Scored, other: &&Scored| {
            best.deal.profit(prices).total_cmp(&other.deal.profit(prices))
        };
        self.regulators.iter().max_by(better).expect("a ledger starts with a regulator")
    }

    /// The most that a known change of the middle gains.
    pub(super) fn temptation(&self, prices: Prices) -> f64 {
        let changes = self.bumps.iter().chain(&self.stretches);
        changes.map(|deal| deal.profit(prices)).fold(f64::MIN, f64::max)
    }

    /// The prices at which the middle is flat most safely, and the *room*: what any change loses.
    pub(super) fn safest(&self) -> (Prices, f64) {
        let (depth, least) = lowest(0.0, MOST_PRICE, |depth| self.safest_token(depth).1);
        (Prices { token: self.safest_token(depth).0, depth }, (-least).max(0.0))
    }

    fn safest_token(&self, depth: f64) -> (f64, f64) {
        lowest(0.0, MOST_PRICE, |token| self.temptation(Prices { token, depth }))
    }

    /// The prices at which the regulators come closest to the budgets.
    ///
    /// The price of depth keeps the share `caution` of the room. Nearer its limits, stretches of
    /// any length almost pay, and it takes many contexts to show that they do not.
    pub(super) fn prices(&self, caution: f64) -> Prices {
        let (safest, room) = self.safest();
        let off_limit = |depth| (self.safest_token(depth).1 + caution * room).abs();
        let (low, _) = lowest(0.0, safest.depth, off_limit);
        let (high, _) = lowest(safest.depth, MOST_PRICE, off_limit);
        let dual = |prices| {
            let tempted = (self.temptation(prices) + MARGIN * room).max(0.0);
            let profits = self.regulators.iter().map(|scored| scored.deal.profit(prices));
            profits.fold(f64::MIN, f64::max) + REPEATS * tempted
        };
        let best_token = |depth| lowest(0.0, MOST_PRICE, |token| dual(Prices { token, depth }));
        let (depth, _) = lowest(low, high, |depth| best_token(depth).1);
        // Regulators tie at the lowest point itself, so step off it in no special direction.
        Prices { token: best_token(depth).0 * (1.0 + 1e-6), depth: depth * (1.0 + 2.7e-6) }
    }

    /// The rough arithmetic steps that [`prices`](Self::prices) takes.
    pub(super) fn work(&self) -> usize {
        4 * SECTIONS.pow(2) * (self.bumps.len() + self.stretches.len() + self.regulators.len())
    }
}

const SECTIONS: usize = 48;

/// Where a function with one valley is lowest, and its value there, by golden section.
fn lowest(low: f64, high: f64, function: impl Fn(f64) -> f64) -> (f64, f64) {
    const SHORTER: f64 = 0.381_966_011_250_105;
    let probe = |from: f64, to: f64| {
        let at = from + SHORTER * (to - from);
        (at, function(at))
    };
    let (mut near, mut far, mut best) = (low, high, probe(low, high));
    for _ in 0..SECTIONS {
        let trial = probe(best.0, far);
        if trial.1 < best.1 {
            (near, best) = (best.0, trial);
        } else {
            (near, far) = (trial.0, near);
        }
    }
    best
}
