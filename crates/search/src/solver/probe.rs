//! Where to take the next plane.
//!
//! The program's vertex leaps about, and a plane taken there says little about the optimum.
//! So planes are taken close to the best point known, in the mean direction of recent vertices.

use super::dot;

/// The share of the way to the vertex at which a plane is first tried.
const NEAR: f64 = 0.05;
/// The weight of the newest vertex in the mean direction.
const NOVELTY: f64 = 0.06;

pub(super) struct Probe {
    direction: Vec<f64>,
    /// Planes in a row that failed to cut off the vertex.
    misses: usize,
}

impl Probe {
    pub(super) fn new(dimension: usize) -> Self {
        Self { direction: vec![0.0; dimension], misses: 0 }
    }

    /// The next point. After each miss it lies nearer the vertex, and in the end on it.
    pub(super) fn aim(&mut self, centre: &[f64], vertex: &[f64]) -> Vec<f64> {
        let offset: Vec<f64> = vertex.iter().zip(centre).map(|(to, from)| to - from).collect();
        let distance = dot(&offset, &offset).sqrt().max(f64::MIN_POSITIVE);
        let (share, novelty) = self.stride();
        for (mean, offset) in self.direction.iter_mut().zip(offset) {
            *mean += novelty * (offset / distance - *mean);
        }
        centre
            .iter()
            .zip(&self.direction)
            .map(|(from, mean)| from + share * distance * mean)
            .collect()
    }

    /// The share of the way to go, and the weight of the newest vertex in the direction.
    fn stride(&self) -> (f64, f64) {
        match self.misses {
            0 => (NEAR, NOVELTY),
            1 => (NEAR, 4.0 * NOVELTY),
            2 => (2.0 * NEAR, 1.0),
            3 => (8.0 * NEAR, 1.0),
            _ => (1.0, 1.0),
        }
    }

    /// Takes note of whether the last plane cut, and says whether another one still could.
    pub(super) fn record(&mut self, cut: bool) -> bool {
        let was_on_vertex = self.stride().0 == 1.0;
        self.misses = if cut { 0 } else { self.misses + 1 };
        cut || !was_on_vertex
    }
}
