//! A local search, which finds a good regulator long before the bound is tight.

use core::iter;

use super::progress::Progress;
use super::space::{GridPoint, Slot, Space};
use super::tables::Tables;
use crate::Stop;

/// How many of the best moves of each kind are paired up.
const SHORTLIST: usize = 3;
/// How many of the most promising pairs are scored before the step is halved.
const TRIALS: usize = 24;
/// A smaller gain may be rounding, and could lead in circles.
const LEAST_GAIN: f64 = 1e-10;

/// What is added to the increment and the depth of a slot, and to the next increment.
#[derive(Debug, Clone, Copy, Default)]
struct Move {
    slot: usize,
    increment: i64,
    depth: i64,
    next_increment: i64,
    /// What this move alone adds to the score.
    gain: f64,
}

impl Move {
    fn tokens(&self) -> i64 {
        self.increment + self.next_increment
    }

    fn apply(&self, tables: &mut Tables, times: i64) {
        tables.change(self.slot + 1, times * self.next_increment, 0);
        tables.change(self.slot, times * self.increment, times * self.depth);
    }
}

/// Improves the best regulator by pairs of moves that keep the totals, in ever smaller steps.
pub(super) fn climb(
    space: &Space,
    tables: &mut Tables,
    progress: &mut Progress,
) -> Result<(), Stop> {
    for quarters in 1..=4 {
        let point = front_loaded(space, quarters);
        tables.load(&point);
        progress.offer(&point, tables.score());
        progress.spend(tables.take_work())?;
    }
    tables.load(progress.leader());
    let mut step = (space.cap / 8).max(1);
    // More rounds than this would cost more than the planes that prove the optimum.
    for _ in 0..space.problem.slots().pow(2) / 16 {
        let moves = best_moves(step, tables, progress)?;
        if !take_a_pair(&moves, space, tables, progress)? {
            step /= 2;
        }
        if step == 0 {
            break;
        }
    }
    Ok(())
}

/// The standard regulator with its last tokens moved to slot 0, some `quarters` of what fits.
fn front_loaded(space: &Space, quarters: i64) -> GridPoint {
    let (rate, depth) = (space.problem.rate() as i64, space.problem.depth() as i64);
    let first = rate + (space.cap - rate) * quarters / 4;
    let mut left = space.tokens;
    space.point(iter::once(first).chain(iter::repeat(rate)).map(|wanted| {
        let increment = wanted.min(left);
        left -= increment;
        Slot { increment, depth }
    }))
}

/// The best few moves for each change in the totals, and the move that does nothing.
fn best_moves(step: i64, tables: &mut Tables, progress: &mut Progress) -> Result<Vec<Move>, Stop> {
    let score = tables.score();
    let mut shortlists = vec![Vec::<Move>::new(); 15];
    for slot in 0..tables.slots().len() - 1 {
        for code in 0..27 {
            let [increment, depth, next_increment] =
                [code % 3, code / 3 % 3, code / 9].map(|digit| digit - 1);
            let repeats_the_slot_before = slot > 0 && (depth, next_increment) == (0, 0);
            if repeats_the_slot_before || (increment, depth, next_increment) == (0, 0, 0) {
                continue;
            }
            let shortlist =
                &mut shortlists[((increment + next_increment + 2) * 3 + depth + 1) as usize];
            let [increment, depth, next_increment] =
                [increment, depth, next_increment].map(|sign| sign * step);
            let mut trial = Move { slot, increment, depth, next_increment, gain: 0.0 };
            if let Some(moved) = score_after(&[trial], tables, progress)? {
                trial.gain = moved - score;
                shortlist
                    .insert(shortlist.partition_point(|other| other.gain >= trial.gain), trial);
                shortlist.truncate(SHORTLIST);
            }
        }
    }
    Ok(shortlists.into_iter().flatten().chain([Move::default()]).collect())
}

/// Makes the first pair that is a true gain. Moves near each other are not worth their sum.
fn take_a_pair(
    moves: &[Move],
    space: &Space,
    tables: &mut Tables,
    progress: &mut Progress,
) -> Result<bool, Stop> {
    let spare = space.budget - tables.slots().iter().map(|slot| slot.depth).sum::<i64>();
    let promise = |pair: &[Move; 2]| pair[0].gain + pair[1].gain;
    let mut pairs: Vec<[Move; 2]> = Vec::new();
    for (index, &first) in moves.iter().enumerate() {
        for &second in &moves[..index] {
            let pair = [first, second];
            if first.tokens() == -second.tokens() && first.depth + second.depth <= spare {
                pairs.insert(pairs.partition_point(|other| promise(other) >= promise(&pair)), pair);
                pairs.truncate(TRIALS);
            }
        }
    }
    let to_beat = tables.score() + LEAST_GAIN;
    for pair in pairs {
        if let Some(score) = score_after(&pair, tables, progress)?.filter(|&score| score > to_beat)
        {
            pair.iter().for_each(|each| each.apply(tables, 1));
            progress.offer(&space.point(tables.slots().iter().copied()), score);
            return Ok(true);
        }
    }
    Ok(false)
}

/// The score with `moves` made, unless they break a slot. The tables are left as they were.
fn score_after(
    moves: &[Move],
    tables: &mut Tables,
    progress: &mut Progress,
) -> Result<Option<f64>, Stop> {
    moves.iter().for_each(|each| each.apply(tables, 1));
    let allowed = moves.iter().all(|each| tables.allows(each.slot) && tables.allows(each.slot + 1));
    let score = allowed.then(|| tables.score());
    moves.iter().for_each(|each| each.apply(tables, -1));
    progress.spend(tables.take_work())?;
    Ok(score.filter(|score| score.is_finite()))
}
