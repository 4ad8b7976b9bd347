//! The linear program of one branch: which constraint enters next, and which planes are kept.

use std::rc::Rc;

use super::progress::Progress;
use super::simplex::{Constraint, Dense, Pivot, Simplex};
use crate::Stop;

/// A constraint is met if it is exceeded by no more than this.
pub(super) const FEASIBLE: f64 = 1e-10;
/// The inverse is built anew once its vertex has drifted this far.
const MOST_DRIFT: f64 = 1e-7;

/// A constraint outside the basis.
struct Waiting {
    constraint: Constraint,
    excess: f64,
    /// Devex's estimate of the squared length of the dual step that would bring it in.
    weight: f64,
}

impl Waiting {
    fn new(constraint: Constraint) -> Self {
        Self { constraint, excess: 0.0, weight: 1.0 }
    }
}

/// The state in which a solve leaves the program. Its bound is valid either way.
pub(super) struct Solution {
    pub(super) bound: f64,
    /// Whether the vertex meets every constraint.
    pub(super) optimal: bool,
}

pub(super) struct Program<'a> {
    simplex: Simplex<'a>,
    /// The fences and the budget, which are never forgotten.
    rules: Vec<Waiting>,
    /// Planes outside the basis, the longest unused first.
    planes: Vec<Waiting>,
}

impl<'a> Program<'a> {
    /// Starts from `basis`, which needs a plane and is otherwise only a hint.
    pub(super) fn new(
        ranges: &'a [(i64, i64)],
        basis: &[Constraint],
        rules: impl Iterator<Item = Constraint>,
        progress: &mut Progress,
    ) -> Result<Self, Stop> {
        let simplex = Simplex::from_basis(ranges, basis, progress)?;
        Ok(Self { simplex, rules: rules.map(Waiting::new).collect(), planes: Vec::new() })
    }

    pub(super) fn simplex(&self) -> &Simplex<'a> {
        &self.simplex
    }

    /// Adds the plane if it cuts off the vertex, and says whether it does.
    pub(super) fn cut(&mut self, plane: Dense) -> bool {
        let plane = Constraint::Dense(Rc::new(plane));
        let cuts = plane.excess(self.simplex.vertex()) > 2.0 * FEASIBLE;
        if cuts {
            // More planes would save some evaluations, but slow down every pivot.
            let kept = self.simplex.vertex().len() / 2 + 20;
            self.planes.drain(..self.planes.len().saturating_sub(kept));
            self.planes.push(Waiting::new(plane));
        }
        cuts
    }

    /// Pivots until the vertex is optimal, or `most_pivots` times.
    pub(super) fn solve(
        &mut self,
        most_pivots: usize,
        progress: &mut Progress,
    ) -> Result<Solution, Stop> {
        if self.simplex.refine() > MOST_DRIFT {
            self.simplex = self.simplex.rebuilt(progress)?;
        }
        for waiting in self.rules.iter_mut().chain(&mut self.planes) {
            waiting.excess = waiting.constraint.excess(self.simplex.vertex());
            waiting.weight = 1.0;
        }
        for _ in 0..most_pivots {
            let Some(entering) = self.choose() else {
                return Ok(Solution { bound: self.simplex.bound(), optimal: true });
            };
            let (left, edge) = match self.simplex.pivot(entering.constraint) {
                Pivot::Done { left, edge } => (left, edge),
                Pivot::Blocked { bound } => return Ok(Solution { bound, optimal: false }),
            };
            if left.is_plane() {
                self.planes.push(Waiting::new(left));
            }
            for waiting in self.rules.iter_mut().chain(&mut self.planes) {
                let rate = waiting.constraint.apply(edge);
                waiting.excess -= entering.excess * rate;
                waiting.weight = waiting.weight.max(rate * rate * entering.weight);
            }
            progress.spend(edge.len().pow(2))?;
        }
        Ok(Solution { bound: self.simplex.bound(), optimal: false })
    }

    /// The constraint that is exceeded most for its weight, if any is exceeded.
    fn choose(&mut self) -> Option<Waiting> {
        let merit = |waiting: &Waiting| waiting.excess.powi(2) / waiting.weight;
        let (at, chosen) = (self.rules.iter().chain(&self.planes).enumerate())
            .filter(|(_, waiting)| waiting.excess > FEASIBLE)
            .max_by(|(_, left), (_, right)| merit(left).total_cmp(&merit(right)))?;
        Some(match at.checked_sub(self.rules.len()) {
            Some(at) => self.planes.remove(at),
            None => Waiting { constraint: chosen.constraint.clone(), ..*chosen },
        })
    }
}
