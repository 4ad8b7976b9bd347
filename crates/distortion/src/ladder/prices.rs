//! What a token is worth before each chunk, and the bound that follows.
//!
//! If each chunk may buy its tokens and sell what it leaves, the chunks no longer depend on each
//! other, and the least that each can cost adds up to a bound. That holds at any prices. The best
//! are the water levels of the chunks' convex hulls.

use alloc::{vec, vec::Vec};

use super::offer::{Course, Offer};
use crate::water;

/// Above any price at which a choice could still change.
const HIGHEST: f64 = 1e150;

pub(super) struct Prices {
    prices: Vec<f64>,
    /// The least that each chunk and all later ones cost, with their tokens bought.
    onward: Vec<f64>,
}

impl Prices {
    pub(super) fn new(Course { chunks, lowest, highest }: &Course) -> Self {
        // Positive doubles are in the order of their bits.
        let price = |level: i128| f64::from_bits(level as u64);
        let room = |chunk: usize| i128::from(highest[chunk] - lowest[chunk]);
        let gain = |chunk: usize, level| {
            let net = |offer: &&Offer| offer.cost - price(level) * offer.gain as f64;
            let cheapest = chunks[chunk].iter().min_by(|a, b| net(a).total_cmp(&net(b)));
            i128::from(cheapest.map_or(0, |offer| offer.gain) + lowest[chunk] - lowest[chunk + 1])
        };
        let range = 0..=HIGHEST.to_bits().into();
        let levels = water::levels(chunks.len(), room(0), range, |chunk| room(chunk + 1), gain);
        let prices: Vec<f64> = levels.into_iter().map(price).chain([0.0]).collect();

        let mut onward = vec![0.0; prices.len()];
        for (chunk, offers) in chunks.iter().enumerate().rev() {
            let least = |offer: &Offer| {
                let net = |level: i64| {
                    let left = (level + offer.gain).min(offer.cap);
                    offer.cost + prices[chunk] * level as f64 - prices[chunk + 1] * left as f64
                };
                // It is linear up to the level that fills the bucket, and rises from there.
                let filling = (offer.cap - offer.gain).clamp(offer.need, highest[chunk]);
                net(offer.need).min(net(filling))
            };
            onward[chunk] =
                onward[chunk + 1] + offers.iter().map(least).fold(f64::INFINITY, f64::min);
        }
        Self { prices, onward }
    }

    /// The least that `chunk` and all later ones can cost, from `level`.
    pub(super) fn bound(&self, chunk: usize, level: i64) -> f64 {
        self.onward[chunk] - self.prices[chunk] * level as f64
    }
}
