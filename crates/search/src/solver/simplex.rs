//! A dense dual simplex that maximises the height under a set of planes.
//!
//! Nothing here has to be exact: [`Simplex::bound`] is valid for any multipliers.

use std::rc::Rc;

use super::dot;
use super::space::Fence;

/// A constraint is met if it is exceeded by no more than this.
const FEASIBLE: f64 = 1e-10;
/// A smaller pivot is taken for zero.
const PIVOT: f64 = 1e-9;
/// How far below zero a multiplier may go for the sake of a larger pivot.
const SLACK: f64 = 1e-13;

/// `normal` · (x, height) ≤ `most`. The height has coefficient 1 in a plane and 0 in the budget.
#[derive(Debug)]
pub(super) struct Dense {
    pub(super) normal: Box<[f64]>,
    pub(super) most: f64,
}

#[derive(Debug, Clone)]
pub(super) enum Constraint {
    Fence(Fence),
    Dense(Rc<Dense>),
}

impl Constraint {
    fn apply(&self, vector: &[f64]) -> f64 {
        match self {
            Self::Fence(fence) => fence.measure(vector),
            Self::Dense(dense) => dot(&dense.normal, vector),
        }
    }

    fn most(&self) -> f64 {
        match self {
            Self::Fence(fence) => fence.most as f64,
            Self::Dense(dense) => dense.most,
        }
    }

    pub(super) fn excess(&self, vertex: &[f64]) -> f64 {
        self.apply(vertex) - self.most()
    }

    fn add_normal(&self, weight: f64, sum: &mut [f64]) {
        match self {
            Self::Fence(fence) => {
                for (index, weight) in [(fence.plus, weight), (fence.minus, -weight)] {
                    if let Some(entry) = sum.get_mut(index) {
                        *entry += weight;
                    }
                }
            }
            Self::Dense(dense) => add_scaled(sum, weight, &dense.normal),
        }
    }
}

/// What became of a pivot.
#[derive(Debug)]
pub(super) enum Pivot {
    /// The constraint entered, and this one left.
    Done(Constraint),
    /// No constraint could leave. The bound is far below zero if they truly contradict it.
    Blocked { bound: f64 },
}

/// A vertex, the constraints that meet in it, and the inverse of their matrix.
#[derive(Debug)]
pub(super) struct Simplex<'a> {
    ranges: &'a [(i64, i64)],
    basis: Vec<Constraint>,
    /// Chunk j is the direction that moves constraint j by one and keeps the others.
    /// Its last entry, the change in height, is the multiplier of constraint j.
    edges: Vec<f64>,
    /// The coordinates, then the height.
    vertex: Vec<f64>,
    /// The entering constraint, applied to each edge.
    rates: Vec<f64>,
}

impl<'a> Simplex<'a> {
    /// The highest corner of the `ranges` under one `plane`.
    pub(super) fn new(ranges: &'a [(i64, i64)], plane: Rc<Dense>) -> Self {
        let size = ranges.len() + 1;
        let mut edges = vec![0.0; size * size];
        let mut basis = Vec::with_capacity(size);
        for (index, &(least, most)) in ranges.iter().enumerate() {
            let slope = -plane.normal[index];
            let (fence, sign) = match slope > 0.0 {
                true => (Fence::at_most(index, most), 1.0),
                false => (Fence::at_least(index, least), -1.0),
            };
            basis.push(Constraint::Fence(fence));
            edges[index * size + index] = sign;
            edges[index * size + size - 1] = sign * slope;
        }
        basis.push(Constraint::Dense(plane));
        edges[size * size - 1] = 1.0;
        let mut simplex =
            Self { ranges, basis, edges, vertex: vec![0.0; size], rates: vec![0.0; size] };
        simplex.refine();
        simplex
    }

    pub(super) fn basis(&self) -> &[Constraint] {
        &self.basis
    }

    pub(super) fn vertex(&self) -> &[f64] {
        &self.vertex
    }

    pub(super) fn multipliers(&self) -> impl Iterator<Item = f64> {
        self.edges.chunks_exact(self.basis.len()).map(|edge| edge[edge.len() - 1].max(0.0))
    }

    /// Moves the vertex back onto its constraints, and says how far off it was.
    pub(super) fn refine(&mut self) -> f64 {
        let mut drift = 0.0;
        for (constraint, edge) in self.basis.iter().zip(self.edges.chunks_exact(self.basis.len())) {
            let excess = constraint.excess(&self.vertex);
            add_scaled(&mut self.vertex, -excess, edge);
            drift += excess.abs();
        }
        drift
    }

    /// Brings in a constraint that the vertex exceeds, keeping the multipliers non-negative.
    pub(super) fn pivot(&mut self, entering: Constraint) -> Pivot {
        self.measure(&entering);
        let candidates = || {
            self.multipliers().zip(&self.rates).enumerate().filter(|(_, (_, rate))| **rate > PIVOT)
        };
        // Harris's test: the largest pivot among the ratios that nearly tie.
        let step = candidates().map(|(_, (y, rate))| (y + SLACK) / rate).fold(f64::MAX, f64::min);
        let leaving = candidates()
            .filter(|(_, (y, rate))| *y <= step * **rate)
            .max_by(|(_, (_, left)), (_, (_, right))| left.total_cmp(right));
        match leaving {
            Some((leaving, _)) => Pivot::Done(self.exchange(leaving, entering)),
            None => {
                const FAR: f64 = 1e6;
                let along_ray = self.multipliers().zip(&self.rates).map(|(y, rate)| y - FAR * rate);
                let weighted = along_ray.zip(&self.basis).chain([(FAR, &entering)]);
                Pivot::Blocked { bound: weak_dual(self.ranges, weighted) }
            }
        }
    }

    /// Puts a constraint of a known basis in one of the places that are not yet `taken`.
    pub(super) fn install(&mut self, entering: Constraint, taken: &mut [bool]) {
        self.measure(&entering);
        let free =
            self.rates.iter().map(|rate| rate.abs()).enumerate().filter(|&(at, _)| !taken[at]);
        if let Some((at, _)) =
            free.filter(|&(_, rate)| rate > 1e-13).max_by(|a, b| a.1.total_cmp(&b.1))
        {
            taken[at] = true;
            self.exchange(at, entering);
        }
    }

    fn measure(&mut self, entering: &Constraint) {
        for (rate, edge) in self.rates.iter_mut().zip(self.edges.chunks_exact(self.basis.len())) {
            *rate = entering.apply(edge);
        }
    }

    fn exchange(&mut self, leaving: usize, entering: Constraint) -> Constraint {
        let size = self.basis.len();
        let (before, rest) = self.edges.split_at_mut(leaving * size);
        let (pivot, after) = rest.split_at_mut(size);
        let scale = 1.0 / self.rates[leaving];
        pivot.iter_mut().for_each(|entry| *entry *= scale);
        let earlier = before.chunks_exact_mut(size).zip(&self.rates);
        for (edge, &rate) in
            earlier.chain(after.chunks_exact_mut(size).zip(&self.rates[leaving + 1..]))
        {
            if rate != 0.0 {
                add_scaled(edge, -rate, pivot);
            }
        }
        let excess = entering.excess(&self.vertex);
        add_scaled(&mut self.vertex, -excess, pivot);
        core::mem::replace(&mut self.basis[leaving], entering)
    }

    /// The constraint that the vertex exceeds most, if any.
    pub(super) fn most_exceeded(&self, constraints: &[Constraint]) -> Option<usize> {
        let excesses = constraints.iter().map(|each| each.excess(&self.vertex)).enumerate();
        excesses
            .filter(|&(_, excess)| excess > FEASIBLE)
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(at, _)| at)
    }

    /// No point within the ranges that meets the basis is higher than this.
    pub(super) fn bound(&self) -> f64 {
        weak_dual(self.ranges, self.multipliers().zip(&self.basis))
    }
}

/// Adds up weighted constraints, and maximises the height under that sum over the ranges.
///
/// Whatever the weights fail to cancel is charged at its worst, so poor weights give a weak
/// bound and never a wrong one.
fn weak_dual<'c>(
    ranges: &[(i64, i64)],
    weighted: impl Iterator<Item = (f64, &'c Constraint)>,
) -> f64 {
    let mut normal = vec![0.0; ranges.len() + 1];
    let (mut most, mut magnitude) = (0.0, 0.0);
    for (weight, constraint) in weighted.filter(|&(weight, _)| weight > 0.0) {
        constraint.add_normal(weight, &mut normal);
        most += weight * constraint.most();
        magnitude += weight * constraint.most().abs();
    }
    for (&left, &(low, high)) in normal.iter().zip(ranges) {
        most -= left * if left > 0.0 { low } else { high } as f64;
    }
    let height = normal[ranges.len()];
    let bound = (most + 16.0 * f64::EPSILON * magnitude) / height;
    if height > 0.0 && bound.is_finite() { bound } else { f64::INFINITY }
}

fn add_scaled(sum: &mut [f64], weight: f64, vector: &[f64]) {
    for (entry, value) in sum.iter_mut().zip(vector) {
        *entry += weight * value;
    }
}
