//! Branch and bound.

use std::rc::Rc;

use super::frontier::Frontier;
use super::plane;
use super::progress::{NEAR_TIE, Progress};
use super::simplex::{Constraint, Dense, Pivot, Simplex};
use super::space::{Fence, Space};
use super::tables::Tables;
use crate::{PROOF_TOLERANCE_BITS, Stop};

pub(super) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Proof,
    Ties,
}

#[derive(Clone)]
struct Node {
    bound: f64,
    fences: Vec<Fence>,
    basis: Rc<[Constraint]>,
    frontier: Frontier,
}

enum Outcome {
    Closed,
    Split(Vec<f64>),
    Failed,
}

pub(super) struct Tree<'a, 'p> {
    space: &'a Space,
    tables: &'p mut Tables<'a>,
    progress: &'p mut Progress<'a>,
    goal: Goal,
    open: Vec<Node>,
    elsewhere: f64,
    budget: Rc<Dense>,
    first: Rc<Dense>,
    stats: [usize; 4],
    k: [f64; 6],
}

impl<'a, 'p> Tree<'a, 'p> {
    pub(super) fn search(
        space: &'a Space,
        tables: &'p mut Tables<'a>,
        progress: &'p mut Progress<'a>,
        goal: Goal,
    ) -> Result<(), Stop> {
        let mut normal: Vec<f64> = [1.0, -1.0].repeat(space.dimension() / 2);
        normal.push(0.0);
        let budget = Rc::new(Dense { normal: normal.into(), most: space.budget as f64 });
        let x: Vec<f64> = progress.leaders[0].1.iter().map(|&x| x as f64).collect();
        let mut frontier = Frontier::default();
        frontier.offer(&progress.leaders[0].1, progress.best, || true);
        let first = Rc::new(plane::touching(&x, space, tables, progress, &mut |_, _| {})?);
        let root = Node { bound: f64::INFINITY, fences: Vec::new(), basis: Rc::new([]), frontier };
        let k = [
            knob("STEP", 0.2),
            knob("MIX", 1.0),
            knob("KAPPA", 0.5),
            knob("POOL", 1.0),
            knob("BR", 0.0),
            knob("V", 0.0),
        ];
        let mut tree = Self {
            space,
            tables,
            progress,
            goal,
            open: vec![root],
            elsewhere: 0.0,
            budget,
            first,
            stats: [0; 4],
            k,
        };
        let result = tree.run();
        if k[5] > 0.0 {
            eprintln!("nodes, planes, pivots, fails {:?} open {}", tree.stats, tree.open.len());
        }
        result
    }

    fn cutoff(&self) -> f64 {
        self.progress.best
            + if self.goal == Goal::Proof { 0.9 * PROOF_TOLERANCE_BITS } else { -NEAR_TIE }
    }

    fn run(&mut self) -> Result<(), Stop> {
        let mut settled = f64::NEG_INFINITY;
        let mut failed = false;
        while let Some(mut node) = self.open.pop() {
            self.elsewhere = self.open.last().map_or(settled, |next| next.bound.max(settled));
            self.stats[0] += 1;
            let mut outcome = self.relax(&mut node)?;
            if let Outcome::Failed = outcome {
                self.stats[3] += 1;
                node.basis = Rc::new([]);
                outcome = self.relax(&mut node)?;
            }
            if self.k[5] > 1.0 {
                eprintln!(
                    "{:?} gap {:.2e} best {:.8} fences {}",
                    self.stats,
                    node.bound - self.progress.best,
                    self.progress.best,
                    node.fences.len()
                );
            }
            match outcome {
                Outcome::Closed => settled = settled.max(node.bound),
                Outcome::Failed => {
                    failed = true;
                    settled = settled.max(node.bound)
                }
                Outcome::Split(x) => self.split(node, &x),
            }
            if self.goal == Goal::Ties && self.progress.crowded {
                return Ok(());
            }
        }
        if self.goal == Goal::Proof {
            self.progress.tighten(settled);
        }
        if failed { Err(Stop::SolverFailed) } else { Ok(()) }
    }

    fn push(&mut self, parent: &Node, fence: Fence) {
        let mut node = parent.clone();
        node.fences.push(fence);
        node.frontier.0.retain(|sample| fence.admits(&sample.point));
        let at = self.open.partition_point(|other| other.bound <= node.bound);
        self.open.insert(at, node);
    }

    fn split(&mut self, mut node: Node, x: &[f64]) {
        let n = x.len();
        let frac = |f: &Fence| {
            let v = f.measure(x);
            (v - v.round()).abs()
        };
        let depths: Vec<Fence> = (0..n)
            .step_by(2)
            .map(|r| Fence { plus: r, minus: r + 1, most: 0 })
            .filter(|f| frac(f) > 1e-6)
            .collect();
        if self.k[5] > 2.0 {
            eprintln!(
                "B {:.2?}\nR {:.2?}",
                x.chunks(2).map(|p| p[0] - p[1]).collect::<Vec<_>>(),
                x.chunks(2)
                    .enumerate()
                    .map(|(k, p)| p[0] - (k as f64 + 1.0) * self.space.problem.rate() as f64)
                    .collect::<Vec<_>>()
            );
        }
        let choice = if depths.is_empty() {
            (0..n)
                .map(|i| Fence::at_most(i, 0))
                .filter(|f| frac(f) > 1e-6)
                .max_by(|a, b| frac(a).total_cmp(&frac(b)))
        } else {
            Some(depths[depths.len() / 2])
        };
        if let Some(mut fence) = choice {
            fence.most = fence.measure(x).floor() as i64;
            self.push(&node, fence);
            self.push(&node, fence.opposite());
        } else {
            for (i, v) in x.iter().enumerate() {
                let v = v.round() as i64;
                for fence in [Fence::at_most(i, v), Fence::at_least(i, v)] {
                    self.push(&node, fence.opposite());
                    node.fences.push(fence);
                }
            }
        }
    }

    fn relax(&mut self, node: &mut Node) -> Result<Outcome, Stop> {
        if node.bound < self.cutoff() {
            return Ok(Outcome::Closed);
        }
        let space = self.space;
        let n = space.dimension();
        let mut simplex = Simplex::new(&space.ranges, self.first.clone());
        let mut taken = vec![false; n + 1];
        for c in node.basis.iter() {
            simplex.install(c.clone(), &mut taken);
            self.progress.spend(n * n)?;
        }
        let ranges = space
            .ranges
            .iter()
            .enumerate()
            .flat_map(|(i, &(lo, hi))| [Fence::at_least(i, lo), Fence::at_most(i, hi)]);
        let mut fixed: Vec<Constraint> = space
            .fences()
            .into_iter()
            .chain(ranges)
            .chain(node.fences.iter().copied())
            .map(Constraint::Fence)
            .collect();
        fixed.push(Constraint::Dense(self.budget.clone()));
        let mut pool: Vec<Constraint> = Vec::new();
        let mut step = self.k[0];
        for _ in 0..2000 * n {
            let mut pivots = 0;
            simplex.refine();
            loop {
                let entering = match simplex.most_exceeded(&fixed) {
                    Some(at) => fixed[at].clone(),
                    None => match simplex.most_exceeded(&pool) {
                        Some(at) => pool.remove(at),
                        None => break,
                    },
                };
                match simplex.pivot(entering) {
                    Pivot::Done(Constraint::Dense(left)) if left.normal[n] > 0.0 => {
                        pool.push(Constraint::Dense(left));
                        if pool.len() as f64 > self.k[3] * n as f64 + 20.0 {
                            pool.remove(0);
                        }
                    }
                    Pivot::Done(_) => {}
                    Pivot::Blocked { bound } => {
                        node.bound = node.bound.min(bound);
                        return Ok(if node.bound < self.cutoff() {
                            Outcome::Closed
                        } else {
                            Outcome::Failed
                        });
                    }
                }
                self.stats[2] += 1;
                pivots += 1;
                if pivots > 100 * n {
                    return Ok(Outcome::Failed);
                }
                self.progress.spend(n * n)?;
            }
            node.bound = node.bound.min(simplex.bound());
            if self.goal == Goal::Proof {
                self.progress.tighten(node.bound.max(self.elsewhere));
            }
            if node.bound < self.cutoff() {
                return Ok(Outcome::Closed);
            }
            let vertex = simplex.vertex().to_vec();
            let price = simplex
                .multipliers()
                .zip(simplex.basis())
                .find(|(_, c)| matches!(c, Constraint::Dense(d) if d.normal[n] == 0.0))
                .map_or(0.0, |(y, _)| y);
            let mixture = node.frontier.mixture(space.budget);
            if let Some((x, floor)) = &mixture
                && *floor > self.cutoff()
                && node.bound - floor < self.k[2] * (floor - self.cutoff())
            {
                node.basis = simplex.basis().into();
                return Ok(Outcome::Split(x.clone()));
            }
            let centre: Vec<f64> = match (mixture, node.frontier.best_at(price)) {
                (Some((x, _)), _) if self.k[1] > 0.0 => x,
                (_, Some(sample)) => sample.point.iter().map(|&x| x as f64).collect(),
                _ => vertex[..n].to_vec(),
            };
            let x: Vec<f64> = centre.iter().zip(&vertex).map(|(c, v)| c + step * (v - c)).collect();
            let (frontier, fences) = (&mut node.frontier, &node.fences);
            let plane =
                plane::touching(&x, space, self.tables, self.progress, &mut |point, score| {
                    frontier.offer(point, score, || {
                        fences.iter().all(|f| f.admits(point)) && space.allows_increments(point)
                    });
                })?;
            self.stats[1] += 1;
            let plane = Constraint::Dense(Rc::new(plane));
            if plane.excess(&vertex) > 2e-10 {
                step = self.k[0];
                pool.push(plane);
            } else if step < 1.0 {
                step = (step * 3.0).min(1.0);
            } else {
                if node.bound > vertex[n] + 1e-8 {
                    return Ok(Outcome::Failed);
                }
                if node.bound < self.cutoff() {
                    return Ok(Outcome::Closed);
                }
                node.basis = simplex.basis().into();
                return Ok(Outcome::Split(x));
            }
        }
        Ok(Outcome::Failed)
    }
}
