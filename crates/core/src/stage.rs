//! The optimal policy at one stage.

use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use crate::overflow::Overflow;
use crate::recursion::Recursion;
use crate::row::{Flows, Row};
use crate::scaled::{Scaled, pow2};
use crate::{Error, Regulator, Utility, limits};

/// The flows from the levels 0 to j of the next stage.
#[derive(Debug, Clone, Copy)]
struct Term {
    sum: Flows,
    exponent: i64,
}

/// The entropy Hₖ(u) and the optimal pmf pₖ(ℓ | u) at every reachable state u of a stage k.
///
/// Any one entropy or probability takes constant time.
#[derive(Debug, Clone)]
pub struct Stage {
    index: usize,
    levels: RangeInclusive<u64>,
    increment: u64,
    tokens_to_come: u64,
    token_bits: u32,
    overflow: Overflow,
    terms: Vec<Term>,
    /// The flows from the highest level of the next stage.
    full: Flows,
}

/// One reachable state of a [`Stage`].
#[derive(Debug, Clone, Copy)]
pub struct State<'a> {
    stage: &'a Stage,
    tokens: u64,
}

impl Regulator {
    /// The optimal policy at one stage, with memory for that stage alone.
    /// For several stages, use a [`Policy`](crate::Policy).
    ///
    /// ```
    /// let last = gtbr_core::Regulator::standard(4, 1, 6)?.stage(3)?;
    /// // With one token left and one arriving, there are 1 + 2 + 4 packets to choose from.
    /// let pmf = last.state(1)?.pmf()?;
    /// assert!((pmf[2] - 4.0 / 7.0).abs() < 1e-15);
    /// # Ok::<(), gtbr_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// There is no such slot, or the regulator is too large for its [`utility`](Self::utility).
    pub fn stage(&self, index: usize) -> Result<Stage, Error> {
        self.reachable(index)?;
        let recursion = Recursion::new(self)?;
        Ok(Stage::new(&recursion, index, &recursion.row(index + 1, &mut |_| {})))
    }
}

impl Stage {
    pub(crate) fn new(recursion: &Recursion, index: usize, next: &Row) -> Self {
        let mut terms = Vec::with_capacity(next.len());
        let (mut sum, mut below) = (Flows::default(), i64::MIN / 2);
        for (cells, exponent) in next.bands() {
            sum = sum * pow2(below - exponent);
            below = exponent;
            terms.extend(cells.map(|&flows| {
                sum = sum + flows;
                Term { sum, exponent }
            }));
        }
        Self {
            index,
            levels: recursion.levels(index),
            increment: recursion.regulator.increments()[index],
            tokens_to_come: recursion.tokens_to_come(index),
            token_bits: recursion.regulator.token_bits(),
            overflow: recursion.overflow,
            terms,
            full: next.full(),
        }
    }

    /// The stage's number, k.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The reachable token levels.
    pub fn levels(&self) -> RangeInclusive<u64> {
        self.levels.clone()
    }

    /// The state with `tokens` in the bucket.
    ///
    /// # Errors
    ///
    /// The bucket cannot hold that many tokens at this stage.
    pub fn state(&self, tokens: u64) -> Result<State<'_>, Error> {
        Error::unless_reachable(self.index, tokens, self.levels())?;
        Ok(State { stage: self, tokens })
    }

    /// Every reachable state, the emptiest first.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = State<'_>> {
        self.levels().map(|tokens| State { stage: self, tokens })
    }

    /// The highest level of the next stage. Tokens above it overflow.
    fn rim(&self) -> u64 {
        self.terms.len() as u64 - 1
    }

    /// The flows that leave at most `left` tokens unspent, and their exponent.
    #[inline(always)]
    fn flows(&self, left: u64) -> (Flows, i64) {
        let Term { sum, exponent, .. } = self.terms[left.min(self.rim()) as usize];
        match left.saturating_sub(self.rim()) {
            0 => (sum, exponent),
            lost => (sum + self.full.overflowing(lost, self.overflow), exponent),
        }
    }

    /// The weight of the flows that leave at most `left` tokens unspent.
    #[inline(always)]
    pub(crate) fn weight(&self, left: u64) -> Scaled {
        let (flows, exponent) = self.flows(left);
        Scaled { mantissa: flows.weight, exponent }
    }

    /// The sum of `factors` times the weights from `least` up, where no product is large.
    pub(crate) fn weighted_sum(&self, least: u64, factors: &[Scaled]) -> f64 {
        let product = |factor: &Scaled, weight: f64, exponent: i64| {
            factor.mantissa * weight * pow2(factor.exponent + exponent)
        };
        // Nearly all lie below the rim, where a weight is only looked up.
        let terms = &self.terms[least.min(self.rim() + 1) as usize..];
        let mut sum = 0.0;
        for (factor, term) in factors.iter().zip(terms) {
            sum += product(factor, term.sum.weight, term.exponent);
        }
        let above = factors.get(terms.len()..).unwrap_or_default();
        for (left, factor) in (least + terms.len() as u64..).zip(above) {
            let weight = self.weight(left);
            sum += product(factor, weight.mantissa, weight.exponent);
        }
        sum
    }

    /// The tokens at hand in the emptiest state.
    pub(crate) fn least_at_hand(&self) -> u64 {
        self.levels.start() + self.increment
    }

    /// What can still be carried from the reachable level `tokens`.
    #[inline(always)]
    pub(crate) fn utility(&self, tokens: u64) -> Utility {
        let (flows, exponent) = self.flows(tokens + self.increment);
        Utility::of_state(flows, exponent, tokens + self.tokens_to_come, self.token_bits)
    }
}

impl State<'_> {
    /// The tokens in the bucket, u.
    pub fn tokens(&self) -> u64 {
        self.tokens
    }

    /// The longest packet that conforms, u + rₖ.
    pub fn at_hand(&self) -> u64 {
        self.tokens + self.stage.increment
    }

    /// What can still be carried from here: Hₖ(u) and its parts.
    pub fn utility(&self) -> Utility {
        self.stage.utility(self.tokens)
    }

    /// Hₖ(u) without its linear part, w · (u + rₖ + … + r_{N−1}).
    pub fn excess_bits(&self) -> f64 {
        self.stage.weight(self.at_hand()).log2()
    }

    /// The probability that the optimal sender picks one of `lengths`.
    pub fn probability(&self, lengths: Range<u64>) -> f64 {
        let Self { stage, .. } = self;
        let at_hand = self.at_hand();
        if lengths.is_empty() || lengths.start > at_hand {
            return 0.0;
        }
        let (least, most) = (at_hand.saturating_sub(lengths.end - 1), at_hand - lengths.start);
        let whole = stage.weight(at_hand);
        let share_up_to = |left| stage.weight(left).share_of(whole);

        let rim = stage.rim();
        let kept = match least {
            0 => share_up_to(most.min(rim)),
            _ if least <= rim => share_up_to(most.min(rim)) - share_up_to(least - 1),
            _ => 0.0,
        };
        // In closed form, as a difference of sums would lose these small probabilities.
        let lost = |left: u64| left.saturating_sub(rim);
        let (skipped, last) = (lost(least.saturating_sub(1)), lost(most));
        let series = stage.overflow.power(skipped) * stage.overflow.sum(last - skipped);
        kept + stage.full.weight / whole.mantissa * series
    }

    /// The optimal pmf, indexed by length.
    ///
    /// # Errors
    ///
    /// There are too many lengths to list.
    pub fn pmf(&self) -> Result<Vec<f64>, Error> {
        limits::PMF_LENGTHS.check(self.at_hand() + 1)?;
        Ok((0..=self.at_hand()).map(|length| self.probability(length..length + 1)).collect())
    }
}
