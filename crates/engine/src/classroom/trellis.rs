use gtbr_core::{Code, Packet, Regulator};
use gtbr_input::Link;
use serde::{Deserialize, Serialize};

use super::{kept, stages};
use crate::key::Text;
use crate::scenario::selection;
use crate::{Context, Failure, FromLink, Task, limits};

/// The earliest slot of the trellis that is filled in.
pub const FILLED: Text = Text::optional("filled", "The first filled slot", "the last");

/// Every state's entropy, and the sum behind one of them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Unfold {
    pub regulator: Regulator,
    pub stage: usize,
    pub tokens: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Trellis {
    /// The reachable states of stages 0 to N, each from its lowest level up.
    pub stages: Vec<Vec<TrellisCell>>,
    pub selected: TrellisCell,
    /// One for each length that the selected state allows.
    pub terms: Vec<SumTerm>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct TrellisCell {
    pub tokens: u64,
    pub bits: f64,
    /// 2^`bits`, where the counts are short enough to print.
    pub flows: Option<u64>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct SumTerm {
    pub length: u64,
    pub content_bits: u64,
    pub next: TrellisCell,
    pub probability: f64,
}

impl Unfold {
    /// The slot that is selected while the link names none: the earliest that is filled in.
    pub fn usual_slot(link: &Link, regulator: &Regulator) -> Result<usize, String> {
        let last = regulator.slots() as u64 - 1;
        Ok(FILLED.number(link)?.unwrap_or(last).min(last) as usize)
    }
}

impl FromLink for Unfold {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let regulator = link.regulator()?;
        let (stage, tokens) = selection(link, &regulator, Self::usual_slot(link, &regulator)?)?;
        Ok(Self { regulator, stage, tokens })
    }
}

impl Task for Unfold {
    type Answer = Trellis;

    fn run(self, _: &mut Context) -> Result<Trellis, Failure> {
        const PRINTABLE_BITS: f64 = 30.0;

        let Self { regulator, stage, tokens } = self;
        let policy = stages(&regulator)?;
        regulator.check_state(stage, tokens)?;
        let is_printable = regulator.utility()?.bits < PRINTABLE_BITS;
        let code = is_printable.then(|| Code::new(&regulator)).transpose()?;
        let cell = |stage, state: gtbr_core::State| TrellisCell {
            tokens: state.tokens(),
            bits: state.utility().bits,
            flows: code
                .as_ref()
                .and_then(|code| code.count_from(stage, state.tokens()).ok()?.try_into().ok()),
        };

        let columns = policy.iter().map(|at| at.states().map(|u| cell(at.index(), u)).collect());
        let end = vec![TrellisCell { tokens: 0, bits: 0.0, flows: is_printable.then_some(1) }];
        let stages: Vec<Vec<TrellisCell>> = columns.chain([end]).collect();

        let state = policy[stage].state(tokens)?;
        let term = |(length, probability)| SumTerm {
            length,
            content_bits: length * u64::from(regulator.token_bits()),
            next: stages[stage + 1][kept(&regulator, stage, state.at_hand() - length) as usize],
            probability,
        };
        let terms = (0..).zip(state.pmf()?).map(term).collect();
        Ok(Trellis { selected: cell(stage, state), stages, terms })
    }
}

/// All conforming flows and the utility, or nothing if there are too many to list.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ListFlows(pub Regulator);

impl Task for ListFlows {
    type Answer = Option<(Vec<Vec<Packet>>, f64)>;

    fn run(self, _: &mut Context) -> Result<Self::Answer, Failure> {
        let Self(regulator) = self;
        let most_bits = (limits::LISTED_FLOWS.max() as f64).log2();
        let bits = stages(&regulator).ok().map(|_| regulator.utility()).transpose()?;
        let Some(bits) = bits.map(|utility| utility.bits).filter(|&bits| bits <= most_bits) else {
            return Ok(None);
        };
        let code = Code::new(&regulator)?;
        Ok(Some(((0_u32..).map_while(|number| code.flow(number.into())).collect(), bits)))
    }
}
