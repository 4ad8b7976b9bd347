use std::ops::Range;

use gtbr_core::{Occupancy, Regulator, Utility};
use gtbr_input::Link;
use serde::{Deserialize, Serialize};

use super::{EntropyCurve, deepest, seconds_for};
use crate::bins::spread;
use crate::{Bins, Context, Failure, FromLink, Task};

/// The most stages that are drawn one by one, and the most points along a time axis.
const DRAWN_STAGES: u64 = 32;
const STRETCHES: u64 = 128;
const LENGTH_BINS: u64 = 64;

/// The optimal sender from the first slot to the last.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FollowSender(pub Regulator);

#[derive(Debug, Serialize, Deserialize)]
pub struct Overview {
    pub length_bins: Bins,
    pub lengths: Vec<LengthPmf>,
    pub curves: Vec<EntropyCurve>,
    pub stretches: Vec<Stretch>,
}

/// The distribution of one slot's length, over all states.
#[derive(Debug, Serialize, Deserialize)]
pub struct LengthPmf {
    pub stage: usize,
    pub probabilities: Vec<f64>,
}

/// One slot, or several in a row where there are too many to draw.
#[derive(Debug, Serialize, Deserialize)]
pub struct Stretch {
    pub slots: Range<u64>,
    /// The tokens at its start: their mean, and their 10th and 90th percentiles.
    pub mean_tokens: f64,
    pub usual_tokens: [u64; 2],
    /// The depth that caps them, which the first stage does not have.
    pub depth: Option<u64>,
    /// The mean of its slots.
    pub overt_bits: f64,
    pub covert_bits: f64,
}

impl FromLink for FollowSender {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self(link.regulator()?))
    }
}

impl Task for FollowSender {
    type Answer = Overview;

    fn seconds(&self) -> f64 {
        let drawn_states = DRAWN_STAGES.min(self.0.slots() as u64) * deepest(&self.0);
        match seconds_for(10.0, &self.0) {
            0.0 => 0.0,
            passes => passes + drawn_states as f64 * 3e-7,
        }
    }

    fn run(self, context: &mut Context) -> Result<Overview, Failure> {
        let Self(regulator) = &self;
        let last = regulator.slots() as u64 - 1;
        let at_hand = regulator.reach().into_iter().zip(regulator.increments());
        let longest = at_hand.map(|(tokens, increment)| tokens + increment).max().unwrap_or(0);
        let length_bins = Bins::nested(longest, LENGTH_BINS);
        let drawn: Vec<_> = spread(0..=last, DRAWN_STAGES).collect();
        let stretches = Bins::covering(last, STRETCHES);
        let mut spans = stretches.ranges().peekable();
        let is_wanted =
            |stage: u64| stage.is_multiple_of(stretches.width) || drawn.contains(&stage);

        let mut overview =
            Overview { length_bins, lengths: vec![], curves: vec![], stretches: vec![] };
        let mut remaining = Vec::new();
        for occupancy in context.policy(regulator)?.walk_where(|stage| is_wanted(stage as u64)) {
            let stage = occupancy.stage().index() as u64;
            if drawn.contains(&stage) {
                let probabilities =
                    occupancy.length_probabilities(length_bins.width, length_bins.count());
                overview.lengths.push(LengthPmf { stage: stage as usize, probabilities });
                overview.curves.push(EntropyCurve::of(occupancy.stage()));
            }
            if let Some(slots) = spans.next_if(|slots| slots.start == stage) {
                overview.stretches.push(Stretch::starting(regulator, slots, &occupancy));
                remaining.push(occupancy.remaining());
            }
            context.progress(stage as f64 / regulator.slots() as f64);
        }

        remaining.push(Utility::default());
        for (stretch, ends) in overview.stretches.iter_mut().zip(remaining.windows(2)) {
            let slots = (stretch.slots.end - stretch.slots.start) as f64;
            stretch.overt_bits = (ends[0].overt_bits - ends[1].overt_bits).max(0.0) / slots;
            stretch.covert_bits = (ends[0].covert_bits - ends[1].covert_bits).max(0.0) / slots;
        }
        Ok(overview)
    }
}

impl Stretch {
    /// Its bits follow once the next stretch is known.
    fn starting(regulator: &Regulator, slots: Range<u64>, occupancy: &Occupancy) -> Self {
        // In one plain loop, as this crate is built for size and a stage can have millions of levels.
        let least = *occupancy.stage().levels().start();
        let (mut tokens, mut share, mut mean_tokens) = (least as f64, 0.0, 0.0);
        let (mut low, mut high) = (least, least);
        for probability in occupancy.token_probabilities() {
            share += probability;
            mean_tokens += tokens * probability;
            tokens += 1.0;
            low += u64::from(share < 0.1);
            high += u64::from(share < 0.9);
        }
        Self {
            mean_tokens,
            usual_tokens: [low, high],
            depth: slots.start.checked_sub(1).map(|slot| regulator.depths()[slot as usize]),
            slots,
            overt_bits: 0.0,
            covert_bits: 0.0,
        }
    }
}
