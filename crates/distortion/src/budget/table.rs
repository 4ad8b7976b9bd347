//! A table over the tokens carried, the tokens to come and the depth left, from the last slot back.
//!
//! Prices rule out most of its entries. If too many remain, only the most promising are kept, and
//! the best of the others is the bound.

use alloc::{vec, vec::Vec};

use super::prices::Prices;
use super::{Budget, Menu, Solution};
use crate::proving_bound;

/// The entries kept for each slot in the first round, and how many times more in each next one.
const FIRST_WIDTH: usize = 32;
const GROWTH: usize = 8;
/// A round may weigh so many pairs of an entry and a length.
const MOST_STEPS: usize = 8_000_000;
const MOST_WIDTH: usize = 20_000;

/// One way to send the frames from some slot on.
#[derive(Clone, Copy)]
struct Entry {
    carried: u64,
    to_come: u64,
    depth_left: u128,
    cost: f64,
    /// The least that all frames can cost, if these are sent so.
    promise: f64,
    length: u64,
    /// The entry of the next slot that it goes on with.
    next: usize,
}

/// Looks for better lengths than `best`, and for a better bound.
pub(super) fn improve(budget: &Budget, mut menus: Vec<Menu>, best: &mut Solution) {
    keep_useful(&mut menus, best.cost);
    let prices = Prices::best(budget, &menus);
    let most_width = (MOST_STEPS / menus.iter().map(Vec::len).sum::<usize>()).min(MOST_WIDTH);
    let mut width = FIRST_WIDTH;
    while width <= most_width && !best.is_proven() {
        fill(budget, &menus, &prices, width, best);
        width *= GROWTH;
    }
}

/// Sorts each menu by length, and drops what a shorter length beats or what alone exceeds `ceiling`.
fn keep_useful(menus: &mut [Menu], ceiling: f64) {
    let least = |menu: &Menu| menu.iter().map(|offer| offer.1).fold(f64::INFINITY, f64::min);
    let room = (ceiling - menus.iter().map(least).sum::<f64>()).max(0.0);
    for menu in menus {
        let most = least(menu) + room;
        menu.retain(|offer| offer.1 <= most);
        menu.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        menu.dedup_by(|longer, shorter| longer.1 >= shorter.1);
    }
}

fn fill(budget: &Budget, menus: &[Menu], prices: &Prices, width: usize, best: &mut Solution) {
    let (to_come, depth_left) = (budget.tokens, budget.depth);
    let end =
        Entry { carried: 0, to_come, depth_left, cost: 0.0, promise: 0.0, length: 0, next: 0 };
    let mut columns = vec![vec![end]];
    let (ceiling, mut bound) = (proving_bound(best.cost), best.cost);
    for (slot, menu) in menus.iter().enumerate().rev() {
        let mut column = Vec::new();
        for (next, later) in columns[columns.len() - 1].iter().enumerate() {
            let extended = menu.iter().map_while(|&(length, cost)| {
                let (arriving, carried) =
                    budget.arriving_and_carried(length + later.carried, later.to_come);
                let (to_come, cost) = (later.to_come - arriving, later.cost + cost);
                let earlier = to_come.min(budget.most_in_a_slot.saturating_mul(slot as u64));
                let depth_left =
                    later.depth_left.checked_sub(if slot > 0 { carried.into() } else { 0 })?;
                let promise = cost + prices.bound(slot, carried, to_come, depth_left);
                let entry = Entry { carried, to_come, depth_left, cost, promise, length, next };
                (carried <= budget.standard.initial + earlier).then_some(entry)
            });
            column.extend(extended.filter(|entry| entry.promise < ceiling));
        }
        drop_beaten(&mut column);
        if column.len() > width {
            column.select_nth_unstable_by(width, |a, b| a.promise.total_cmp(&b.promise));
            bound = bound.min(column[width].promise);
            column.truncate(width);
        }
        column.shrink_to_fit();
        columns.push(column);
    }

    let firsts = columns[menus.len()].iter();
    if let Some(first) = firsts.min_by(|a, b| a.cost.total_cmp(&b.cost)) {
        let later = columns[1..menus.len()].iter().rev().scan(first, |entry, column| {
            *entry = &column[entry.next];
            Some(entry.length)
        });
        best.lengths = [first.length].into_iter().chain(later).collect();
        best.cost = first.cost;
    }
    best.bound = best.bound.max(bound.min(best.cost));
}

/// Of entries with the same tokens, keeps those that no other beats in both depth and cost.
fn drop_beaten(column: &mut Vec<Entry>) {
    let tokens = |entry: &Entry| (entry.carried, entry.to_come);
    column.sort_unstable_by(|a, b| {
        let by_depth = b.depth_left.cmp(&a.depth_left);
        tokens(a).cmp(&tokens(b)).then(by_depth).then(a.cost.total_cmp(&b.cost))
    });
    column.dedup_by(|entry, kept| tokens(entry) == tokens(kept) && entry.cost >= kept.cost);
}
