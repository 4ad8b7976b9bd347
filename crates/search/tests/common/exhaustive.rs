//! The paper's method: score every regulator with its formula. It assumes no concavity.

use gtbr_core::Regulator;
use gtbr_search::Problem;

/// H₀(u₀) by the paper's equation, as printed but for w:
/// Hₖ(u) = log₂ Σ 2^(wℓ + Hₖ₊₁(min(u + rₖ − ℓ, Bₖ))), over ℓ from 0 to u + rₖ.
fn printed_utility(problem: &Problem, increments: &[u64], depths: &[u64]) -> f64 {
    let token_bits = f64::from(problem.token_bits());
    let mut next = vec![0.0];
    for (slot, increment) in increments.iter().enumerate().rev() {
        let depth = depths.get(slot).copied().unwrap_or(0);
        let entropy = |tokens: u64| {
            let term = |length: u64| {
                let left = (tokens + increment - length).min(depth);
                (token_bits * length as f64 + next[left as usize]).exp2()
            };
            (0..=tokens + increment).map(term).sum::<f64>().log2()
        };
        next = match slot {
            0 => vec![entropy(problem.initial_tokens())],
            _ => (0..=depths[slot - 1]).map(entropy).collect(),
        };
    }
    next[0]
}

/// The optimal utility and every optimum, in order of their increments.
///
/// Two savings, both from the paper, keep this a fair baseline: no depth exceeds what tokens
/// can reach, and by the proposition a bucket that can overflow leaves no depth unused.
pub(crate) fn search(problem: &Problem) -> (f64, Vec<Regulator>) {
    let slots = problem.slots() as u64;
    let mut search = Search {
        problem,
        increments: Vec::new(),
        depths: Vec::new(),
        best: 0.0,
        leaders: Vec::new(),
    };
    search.extend(slots * problem.rate(), (slots - 1) * problem.depth(), false);

    let flows = |leader: &Regulator| leader.count_flows().unwrap();
    let most = search.leaders.iter().map(flows).max().unwrap();
    search.leaders.retain(|leader| flows(leader) == most);
    search.leaders.sort_by(|left, right| left.increments().cmp(right.increments()));
    (search.best, search.leaders)
}

struct Search<'a> {
    problem: &'a Problem,
    increments: Vec<u64>,
    depths: Vec<u64>,
    best: f64,
    leaders: Vec<Regulator>,
}

impl Search<'_> {
    fn extend(&mut self, tokens_left: u64, depth_left: u64, overflows: bool) {
        let cap = self.problem.depth();
        if self.increments.len() + 1 == self.problem.slots() {
            if tokens_left <= cap && (depth_left == 0 || !overflows) {
                self.increments.push(tokens_left);
                self.score();
                self.increments.pop();
            }
            return;
        }
        let kept = self.depths.last().copied().unwrap_or(self.problem.initial_tokens());
        for increment in 0..=tokens_left.min(cap) {
            self.increments.push(increment);
            let reach = kept + increment;
            for depth in (0..=depth_left.min(reach)).rev() {
                self.depths.push(depth);
                self.extend(
                    tokens_left - increment,
                    depth_left - depth,
                    overflows || depth < reach,
                );
                self.depths.pop();
            }
            self.increments.pop();
        }
    }

    fn score(&mut self) {
        const ROUNDING: f64 = 1e-9;
        let bits = printed_utility(self.problem, &self.increments, &self.depths);
        if bits > self.best + ROUNDING {
            self.leaders.clear();
        }
        if bits >= self.best - ROUNDING {
            self.leaders.push(super::regulator(self.problem, &self.increments, &self.depths));
        }
        self.best = self.best.max(bits);
    }
}
