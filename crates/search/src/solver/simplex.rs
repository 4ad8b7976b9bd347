//! The basis of a dense dual simplex that maximises the height under a set of planes.
//!
//! Nothing here has to be exact: [`Simplex::bound`] is valid for any multipliers.

use std::rc::Rc;

use super::dot;
use super::progress::Progress;
use super::space::Fence;
use crate::Stop;

/// A pivot below this share of its edge's largest entry may be mere rounding.
const LEAST_PIVOT: f64 = 1e-11;
/// How far below zero a multiplier may go for the sake of a larger pivot.
const SLACK: f64 = 1e-14;
/// How far to follow a dual ray, along which the bound falls without end.
const FAR: f64 = 1e6;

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
    pub(super) fn is_plane(&self) -> bool {
        matches!(self, Self::Dense(dense) if dense.normal.last() == Some(&1.0))
    }

    pub(super) fn apply(&self, vector: &[f64]) -> f64 {
        match self {
            Self::Fence(fence) => fence.measure(vector),
            Self::Dense(dense) => dot(&dense.normal, vector),
        }
    }

    pub(super) fn excess(&self, vertex: &[f64]) -> f64 {
        self.apply(vertex) - self.most()
    }

    fn most(&self) -> f64 {
        match self {
            Self::Fence(fence) => fence.most as f64,
            Self::Dense(dense) => dense.most,
        }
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
pub(super) enum Pivot<'a> {
    /// One constraint `left`, and the vertex went back along the new one's `edge`.
    Done { left: Constraint, edge: &'a [f64] },
    /// No constraint could leave. If they truly contradict the new one, the bound is very low.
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
    /// The highest corner of the `ranges` under the first plane, with the rest of `basis` swapped in.
    pub(super) fn from_basis(
        ranges: &'a [(i64, i64)],
        basis: &[Constraint],
        progress: &mut Progress,
    ) -> Result<Self, Stop> {
        let size = ranges.len() + 1;
        let first = basis.iter().position(Constraint::is_plane).ok_or(Stop::SolverFailed)?;
        let mut simplex = Self::corner(ranges, basis[first].clone());
        let mut free: Vec<usize> = (0..ranges.len()).collect();
        for entering in basis[..first].iter().chain(&basis[first + 1..]) {
            simplex.measure(entering);
            let pivot = |at: &usize| simplex.rates[free[*at]].abs();
            let largest =
                (0..free.len()).max_by(|left, right| pivot(left).total_cmp(&pivot(right)));
            if let Some(at) = largest.filter(|at| pivot(at) > f64::EPSILON) {
                simplex.exchange(free.swap_remove(at), entering.clone());
            }
            progress.spend(size * size)?;
        }
        simplex.refine();
        Ok(simplex)
    }

    /// The same basis with a fresh inverse.
    pub(super) fn rebuilt(&self, progress: &mut Progress) -> Result<Self, Stop> {
        Self::from_basis(self.ranges, &self.basis, progress)
    }

    fn corner(ranges: &'a [(i64, i64)], plane: Constraint) -> Self {
        let size = ranges.len() + 1;
        let mut slopes = vec![0.0; size];
        plane.add_normal(-1.0, &mut slopes);
        let mut edges = vec![0.0; size * size];
        let mut basis = Vec::with_capacity(size);
        for (index, (&(least, most), slope)) in ranges.iter().zip(slopes).enumerate() {
            let (fence, sign) = match slope > 0.0 {
                true => (Fence::at_most(index, most), 1.0),
                false => (Fence::at_least(index, least), -1.0),
            };
            basis.push(Constraint::Fence(fence));
            edges[index * size + index] = sign;
            edges[index * size + size - 1] = sign * slope;
        }
        basis.push(plane);
        edges[size * size - 1] = 1.0;
        Self { ranges, basis, edges, vertex: vec![0.0; size], rates: vec![0.0; size] }
    }

    pub(super) fn basis(&self) -> &[Constraint] {
        &self.basis
    }

    pub(super) fn vertex(&self) -> &[f64] {
        &self.vertex
    }

    /// The multiplier of the budget: what one more unit of depth would add to the height.
    pub(super) fn price_of_depth(&self) -> f64 {
        let is_budget =
            |each: &Constraint| matches!(each, Constraint::Dense(_)) && !each.is_plane();
        self.basis
            .iter()
            .position(is_budget)
            .and_then(|at| self.multipliers().nth(at))
            .unwrap_or(0.0)
    }

    fn multipliers(&self) -> impl Iterator<Item = f64> {
        self.edges.chunks_exact(self.basis.len()).map(|edge| edge[edge.len() - 1].max(0.0))
    }

    /// Corrects the vertex and the multipliers for rounding, and says how far off the vertex was.
    pub(super) fn refine(&mut self) -> f64 {
        let size = self.basis.len();
        let mut drift = 0.0;
        // What the weighted normals lack of pointing straight up.
        let mut lacking = vec![0.0; size];
        lacking[size - 1] = 1.0;
        for (constraint, edge) in self.basis.iter().zip(self.edges.chunks_exact(size)) {
            let excess = constraint.excess(&self.vertex);
            add_scaled(&mut self.vertex, -excess, edge);
            drift += excess.abs();
            constraint.add_normal(-edge[size - 1], &mut lacking);
        }
        for edge in self.edges.chunks_exact_mut(size) {
            edge[size - 1] += dot(&lacking, edge);
        }
        drift
    }

    /// Brings in a constraint that the vertex exceeds, keeping the multipliers non-negative.
    pub(super) fn pivot(&mut self, entering: Constraint) -> Pivot<'_> {
        let size = self.basis.len();
        self.measure(&entering);
        while let Some(leaving) = self.ratio_test() {
            let edge = leaving * size..(leaving + 1) * size;
            if self.edges[edge.clone()]
                .iter()
                .all(|entry| LEAST_PIVOT * entry.abs() < self.rates[leaving])
            {
                let left = self.exchange(leaving, entering);
                return Pivot::Done { left, edge: &self.edges[edge] };
            }
            self.rates[leaving] = 0.0;
        }
        let along_ray = self.multipliers().zip(&self.rates).map(|(y, rate)| y - FAR * rate);
        let weights: Vec<f64> = along_ray.chain([FAR]).collect();
        let constraints = [&self.basis[..], &[entering]].concat();
        Pivot::Blocked { bound: weak_dual(self.ranges, &constraints, &weights) }
    }

    /// Harris's test: the largest pivot among those whose multipliers reach zero about first.
    fn ratio_test(&self) -> Option<usize> {
        let falling = || {
            self.multipliers()
                .zip(self.rates.iter().copied())
                .enumerate()
                .filter(|(_, (_, rate))| *rate > 0.0)
        };
        let step = falling().map(|(_, (y, rate))| (y + SLACK) / rate).fold(f64::MAX, f64::min);
        falling()
            .filter(|(_, (y, rate))| y / rate <= step)
            .max_by(|(_, (_, left)), (_, (_, right))| left.total_cmp(right))
            .map(|(leaving, _)| leaving)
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
        let later = after.chunks_exact_mut(size).zip(&self.rates[leaving + 1..]);
        for (edge, rate) in earlier.chain(later).filter(|(_, rate)| **rate != 0.0) {
            add_scaled(edge, -rate, pivot);
        }
        let excess = entering.excess(&self.vertex);
        add_scaled(&mut self.vertex, -excess, pivot);
        core::mem::replace(&mut self.basis[leaving], entering)
    }

    /// No point within the ranges that meets the basis is higher than this.
    pub(super) fn bound(&self) -> f64 {
        weak_dual(self.ranges, &self.basis, &self.multipliers().collect::<Vec<_>>())
    }
}

/// Adds up weighted constraints, and maximises the height under that sum over the ranges.
///
/// Whatever the weights fail to cancel is charged at its worst, so poor weights give a weak
/// bound and never a wrong one.
pub(super) fn weak_dual(ranges: &[(i64, i64)], constraints: &[Constraint], weights: &[f64]) -> f64 {
    let mut normal = vec![0.0; ranges.len() + 1];
    let (mut most, mut magnitude) = (0.0, 0.0);
    for (constraint, &weight) in
        constraints.iter().zip(weights).filter(|(_, weight)| **weight > 0.0)
    {
        constraint.add_normal(weight, &mut normal);
        most += weight * constraint.most();
        magnitude += weight * (1.0 + constraint.most().abs());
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
