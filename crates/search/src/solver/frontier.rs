//! The best trades of depth for score among the whole points seen in a branch.

use std::rc::Rc;

use super::space::{Fence, total_depth};

#[derive(Debug, Clone)]
struct Tradeoff {
    depth: i64,
    score: f64,
    point: Rc<[i64]>,
}

impl Tradeoff {
    /// The score at `depth` on the line from this sample to `other`.
    fn towards(&self, other: &Self, depth: i64) -> f64 {
        self.score
            + (other.score - self.score) * (depth - self.depth) as f64
                / (other.depth - self.depth) as f64
    }
}

/// The upper concave hull of score against total depth, on both sides of the budget.
#[derive(Debug, Clone, Default)]
pub(super) struct Frontier(Vec<Tradeoff>);

impl Frontier {
    /// Adds the point if it is above the hull and `admitted`, which is asked only then.
    pub(super) fn offer(&mut self, point: &[i64], score: f64, admitted: impl FnOnce() -> bool) {
        let (hull, depth) = (&mut self.0, total_depth(point));
        let mut at = hull.partition_point(|sample| sample.depth < depth);
        let (beaten, replaces) = match hull.split_at(at) {
            (_, [same, ..]) if same.depth == depth => (score <= same.score, true),
            ([.., left], [right, ..]) => (score <= left.towards(right, depth), false),
            _ => (false, false),
        };
        if beaten || !admitted() {
            return;
        }
        if replaces {
            hull.remove(at);
        }
        hull.insert(at, Tradeoff { depth, score, point: point.into() });
        let sags =
            |three: &[Tradeoff]| three[1].score <= three[0].towards(&three[2], three[1].depth);
        while hull.get(at..at + 3).is_some_and(sags) {
            hull.remove(at + 1);
        }
        while at >= 2 && sags(&hull[at - 2..=at]) {
            at -= 1;
            hull.remove(at);
        }
    }

    /// The best mixture of two samples that spends the `budget`, and a floor under its score.
    pub(super) fn mixture(&self, budget: i64) -> Option<(Vec<f64>, f64)> {
        let at = self.0.partition_point(|sample| sample.depth <= budget);
        let ([.., under], [over, ..]) = self.0.split_at(at) else { return None };
        let share = (budget - under.depth) as f64 / (over.depth - under.depth) as f64;
        let mix = |(&from, &to): (&i64, &i64)| from as f64 + share * (to - from) as f64;
        Some((
            under.point.iter().zip(over.point.iter()).map(mix).collect(),
            under.towards(over, budget),
        ))
    }

    /// The best sample when a unit of depth costs `price`.
    pub(super) fn best_at(&self, price: f64) -> Option<&[i64]> {
        let profit = |sample: &Tradeoff| sample.score - price * sample.depth as f64;
        let best = self.0.iter().max_by(|left, right| profit(left).total_cmp(&profit(right)))?;
        Some(&best.point)
    }

    /// The samples that a fence admits.
    pub(super) fn within(&self, fence: Fence) -> Self {
        Self(self.0.iter().filter(|sample| fence.admits(&sample.point)).cloned().collect())
    }
}
