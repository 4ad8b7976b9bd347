use std::borrow::Borrow;

use gtbr_core::{Regulator, Sender, Stage, Step, Utility};
use gtbr_input::Link;
use oorandom::Rand64;
use serde::{Deserialize, Serialize};

use super::{kept, stages};
use crate::key::{Choice, Number};
use crate::{Context, Failure, FromLink, Task, limits};

pub const SENDERS: [Sender; 3] = [Sender::Optimal, Sender::Greedy, Sender::Uniform];

/// `None` is the user. The others are in the order of [`SENDERS`].
pub static SENDER: Choice<Option<Sender>> = Choice {
    key: "sender",
    label: "Sender",
    options: &[
        (Some(SENDERS[0]), "optimal", "Optimal"),
        (Some(SENDERS[1]), "greedy", "Greedy"),
        (Some(SENDERS[2]), "uniform", "Uniform"),
        (None, "you", "You"),
    ],
};
pub static FLOWS: Choice<u64> = Choice {
    key: "flows",
    label: "Flows",
    options: &[(1, "1", "1"), (100, "100", "100"), (10_000, "10000", "10,000")],
};
pub const SEED: Number = Number::new("seed", "Random seed", 1);

/// Random flows of one sender. A seed gives the same flows in every release.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SampleFlows {
    pub regulator: Regulator,
    pub sender: Sender,
    pub seed: u64,
    pub flows: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Samples {
    /// The exact entropy of each of [`SENDERS`].
    pub utilities: [Utility; 3],
    pub first: Vec<Step>,
    /// By slot and length: the share of the flows drawn, and the exact probability.
    pub shares: Vec<Vec<f64>>,
    pub pmfs: Vec<Vec<f64>>,
}

/// One random length for each of `stages`, which start at slot 0.
pub(crate) fn draw_lengths(
    regulator: &Regulator,
    sender: Sender,
    stages: impl Iterator<Item = impl Borrow<Stage>>,
    random: &mut Rand64,
) -> Result<Vec<u64>, Failure> {
    let mut tokens = regulator.initial_tokens();
    let mut length = |stage: &Stage| {
        let state = stage.state(tokens)?;
        let length = sender.draw(state, random.rand_float());
        tokens = kept(regulator, stage.index(), state.at_hand() - length);
        Ok(length)
    };
    stages.map(|stage| length(stage.borrow())).collect()
}

impl SampleFlows {
    fn draw(&self, stages: &[Stage], random: &mut Rand64) -> Result<Vec<u64>, Failure> {
        draw_lengths(&self.regulator, self.sender, stages.iter(), random)
    }

    fn pmfs(&self, stages: &[Stage]) -> Vec<Vec<f64>> {
        let mut occupancy = vec![1.0];
        let pmf = |stage: &Stage| {
            let longest = stage.states().next_back().map_or(0, |state| state.at_hand() as usize);
            let (mut pmf, mut next) = (vec![0.0; longest + 1], vec![0.0; longest + 1]);
            for (state, here) in stage.states().zip(&occupancy) {
                for length in 0..=state.at_hand() {
                    let probability = here * self.sender.probability(state, length);
                    let after = kept(&self.regulator, stage.index(), state.at_hand() - length);
                    pmf[length as usize] += probability;
                    next[after as usize] += probability;
                }
            }
            occupancy = next;
            pmf
        };
        stages.iter().map(pmf).collect()
    }
}

impl FromLink for SampleFlows {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let (regulator, sender) = (link.regulator()?, SENDER.get(link)?.unwrap_or(Sender::Optimal));
        Ok(Self { regulator, sender, seed: SEED.get(link)?, flows: FLOWS.get(link)? })
    }
}

impl Task for SampleFlows {
    type Answer = Samples;

    fn run(self, _: &mut Context) -> Result<Samples, Failure> {
        limits::SAMPLED_FLOWS.check(self.flows)?;
        let stages = stages(&self.regulator)?;
        let pmfs = self.pmfs(&stages);
        let mut random = Rand64::new(self.seed.into());
        let first = self.regulator.send(self.draw(&stages, &mut { random })?)?;

        let mut shares: Vec<_> = pmfs.iter().map(|pmf| vec![0.0; pmf.len()]).collect();
        for _ in 0..self.flows {
            for (slot, length) in shares.iter_mut().zip(self.draw(&stages, &mut random)?) {
                slot[length as usize] += 1.0;
            }
        }
        shares.iter_mut().flatten().for_each(|count| *count /= self.flows.max(1) as f64);

        let [optimal, greedy, uniform] = SENDERS.map(|sender| sender.utility(&self.regulator));
        Ok(Samples { utilities: [optimal?, greedy?, uniform?], first, shares, pmfs })
    }
}
