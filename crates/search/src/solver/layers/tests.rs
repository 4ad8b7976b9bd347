//! Each link of the layer bound against exact counts, brute force or the planes.

use core::ops::ControlFlow;
use core::time::Duration;

use gtbr_core::BigUint;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::RngSeed;
use web_time::Instant;

use super::base::Base;
use super::completions::Completions;
use super::contexts::EMPTY;
use super::knapsack::Knapsack;
use super::layer::{Change, Lift, UnitLayer, changed};
use super::market::Market;
use super::packing::Packing;
use super::region::Region;
use super::shortlist::{Item, Shortlist};
use super::steps::{FORBIDDEN, MOST_STEP, Steps, UNIT};
use crate::solver::progress::Progress;
use crate::solver::space::{Slot, Space};
use crate::solver::tables::Tables;
use crate::{Problem, Report, optimize};

fn go_on(_: &Report) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn with_progress<T>(space: &Space, work: impl FnOnce(&mut Progress) -> T) -> T {
    let (standard, mut observer) = (Tables::new(space).score(), go_on);
    work(&mut Progress::new(space, standard, Instant::now(), Duration::MAX, &mut observer))
}

fn steps<'a>(space: &'a Space, base: &[Slot], runs: &[Vec<Lift>]) -> Steps<'a> {
    with_progress(space, |progress| {
        let base = Base::new(space, base.to_vec(), progress).unwrap();
        let mut steps = Steps::new(base, progress).unwrap();
        steps.learn(runs, progress).unwrap();
        steps
    })
}

/// The sum of a layer's steps, unless one is forbidden.
fn rating(steps: &Steps, layer: &UnitLayer) -> Option<i64> {
    let mut context = EMPTY;
    let step = |(gains, pair): (&std::rc::Rc<Vec<[i64; 4]>>, &[Lift])| {
        context = steps.contexts.after(context, pair[1]);
        Some(gains[context][pair[0] as usize]).filter(|&gain| gain != FORBIDDEN)
    };
    steps.gains.iter().zip(layer.0.windows(2)).rev().map(step).sum()
}

/// The score of `to` less that of `from`, from exact counts, and so good to the last place.
fn exact_gain(space: &Space, from: &[Slot], to: &[Slot]) -> f64 {
    let tokens = |slots: &[Slot]| slots.iter().map(|slot| slot.increment).sum::<i64>();
    let flows = |slots: &[Slot], other: &[Slot]| -> BigUint {
        let count = space.regulator(slots.iter().copied()).unwrap().count_flows().unwrap();
        count << (i64::from(space.problem.token_bits()) * tokens(other))
    };
    let ratio = (flows(to, from) << 64) / flows(from, to);
    (u128::try_from(ratio).unwrap() as f64 / 2_f64.powi(64)).log2()
}

/// Every layer of so many slots.
fn all_layers(slots: usize) -> impl Iterator<Item = UnitLayer> {
    let lifts = move |code: usize| (0..=slots).map(move |at| Lift::ALL[code >> (2 * at) & 3]);
    let layers = (0..4 << (2 * slots)).map(move |code| UnitLayer(lifts(code).collect()));
    layers.filter(move |layer| layer.0[0].depth() == 0 && layer.0[slots].depth() == 0)
}

fn problems(slots: core::ops::Range<usize>) -> impl Strategy<Value = Problem> {
    let (token_bits, initial) =
        (prop::sample::select(&[0, 1, 1, 3, 8]), prop_oneof![Just(0), 0..9_u64]);
    (slots, 1..5_u64, 0..9_u64, token_bits, initial).prop_map(
        |(slots, rate, more, token_bits, initial)| {
            let problem = Problem::new(slots, rate, rate + more).unwrap();
            problem.with_token_bits(token_bits).unwrap().with_initial_tokens(initial).unwrap()
        },
    )
}

/// A problem, a base that heeds only its cap, and some runs to remember.
fn poor_bases(
    slots: core::ops::Range<usize>,
) -> impl Strategy<Value = (Problem, Vec<Slot>, Vec<Vec<Lift>>)> {
    problems(slots).prop_flat_map(|problem| {
        let slot = (0..=Space::new(problem).cap, 0..=2 * problem.depth() as i64);
        let base =
            vec(slot.prop_map(|(increment, depth)| Slot { increment, depth }), problem.slots());
        let base = base.prop_map(|mut slots| {
            slots.last_mut().unwrap().depth = 0;
            slots
        });
        (Just(problem), base, vec(vec(prop::sample::select(&Lift::ALL), 1..6), 0..30))
    })
}

/// The best score that the planes find, with no help from layers at these sizes. They prove it
/// in all but a few cases with B = r.
fn best_under_planes(problem: &Problem) -> f64 {
    assert!(problem.slots() < 32);
    let report = optimize(problem, Duration::MAX, &mut go_on);
    report.optimal_bits - f64::from(problem.token_bits()) * problem.total_tokens() as f64
}

/// The market's bound, and those of ever longer shortlists.
fn bounds(steps: &Steps, least_price: i64) -> Vec<f64> {
    let mut tables = Tables::new(steps.base.space);
    tables.load_slots(&steps.base.slots);
    let score = tables.score() + steps.base.rounding;
    with_progress(steps.base.space, |progress| {
        let market = Market::settle(steps, least_price, progress).unwrap();
        let losses = [0, 1 << 28, 1 << 34, 1 << 38, 1 << 42].map(|slack| {
            let packing = Packing::within(slack, steps, &market, progress).unwrap().unwrap();
            packing.loss.min(slack)
        });
        losses.map(|loss| score + (market.ceiling() - i128::from(loss)) as f64 * UNIT).into()
    })
}

fn items(most: usize) -> impl Strategy<Value = Vec<Item>> {
    prop::collection::btree_map(-6..=6_i64, 1..20_i64, 0..=most).prop_map(|losses| {
        losses.into_iter().map(|(depth, loss)| Item { depth, loss, turn: 0 }).collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn steps_never_underrate_a_layer_and_forbid_only_what_breaks_a_constraint(
        (problem, base, runs) in poor_bases(2..5),
    ) {
        let space = Space::new(problem);
        let forgetful = steps(&space, &base, &runs);
        let all_runs: Vec<_> = all_layers(base.len()).map(|layer| layer.0).collect();
        let mindful = steps(&space, &base, &all_runs);
        for layer in all_layers(base.len()) {
            let raised = changed(&base, &layer.changes());
            let allowed = |slot: &Slot| (0..=space.cap).contains(&slot.increment) && slot.depth >= 0;
            prop_assert_eq!(rating(&forgetful, &layer).is_some(), raised.iter().all(allowed));
            let Some(units) = rating(&forgetful, &layer) else { continue };
            let exact = exact_gain(&space, &base, &raised);
            prop_assert!(units as f64 * UNIT >= exact);
            let excess = rating(&mindful, &layer).unwrap() as f64 * UNIT - exact;
            prop_assert!((0.0..1e-10).contains(&excess));
        }
    }

    #[test]
    fn each_half_of_a_split_forbids_exactly_the_layers_that_leave_it(
        (problem, base, runs) in poor_bases(2..5),
        (slot, of_depth, step) in (0..3_usize, any::<bool>(), prop::sample::select(&[-1, 1])),
    ) {
        let (space, slot) = (Space::new(problem), slot % (base.len() - 1));
        let (increment, depth) = if of_depth { (0, step) } else { (step, 0) };
        let change = Change { slot, increment, depth };
        let held = |slots: &[Slot]| if of_depth { slots[slot].depth } else { slots[slot].increment };
        let [short, reached] = Region::default().split(&base, change);
        for (region, start, has_change) in [(short, base.clone(), false), (reached, changed(&base, &[change]), true)] {
            if held(&start) < 0 || start[slot].increment > space.cap {
                continue;
            }
            let (free, mut bound) = (steps(&space, &start, &runs), steps(&space, &start, &runs));
            bound.region = region;
            with_progress(&space, |progress| bound.rebase(start.clone(), progress)).unwrap();
            for layer in all_layers(base.len()) {
                let moved = (held(&changed(&start, &layer.changes())) - held(&base)) * step;
                let expected = rating(&free, &layer).filter(|_| (moved > 0) == has_change);
                prop_assert_eq!(rating(&bound, &layer), expected);
            }
        }
    }

    #[test]
    fn a_shortlist_has_the_best_layer_of_every_depth_within_its_slack(
        (problem, base, runs) in poor_bases(2..7),
        price in 0..1_i64 << 39,
        slack in 0..1_i64 << 41,
    ) {
        let space = Space::new(problem);
        let steps = steps(&space, &base, &runs);
        let market = with_progress(&space, |progress| Market::settle(&steps, price, progress)).unwrap();
        for demand in [&market.keeping, &market.mending] {
            let top = demand.top(market.price());
            let loss = |layer: &UnitLayer| Some(top - rating(&steps, layer)? + market.price() * layer.depth());
            let mut expected: Vec<_> = all_layers(base.len())
                .filter(|layer| demand.ends.contains(&(layer.0[0], layer.0[base.len()])))
                .filter_map(|layer| Some((layer.depth(), loss(&layer).filter(|&it| it <= slack)?)))
                .collect();
            expected.sort_unstable();
            expected.dedup_by_key(|&mut (depth, _)| depth);
            prop_assert!(expected.iter().map(|&(_, loss)| loss).min().is_none_or(|least| least == 0));
            let list = with_progress(&space, |progress| {
                Shortlist::new(&steps, &market.completions, demand, slack, progress).unwrap().unwrap()
            });
            let layers = list.items.iter().map(|item| list.layer(item));
            let listed: Vec<_> = list.items.iter().map(|item| (item.depth, item.loss)).collect();
            let rebuilt: Vec<_> = layers.map(|layer| (layer.depth(), loss(&layer).unwrap())).collect();
            prop_assert_eq!((&listed, &rebuilt), (&expected, &expected));
        }
    }

    #[test]
    fn the_knapsack_loses_nothing_by_its_range(
        (mending, keeping) in (items(3), items(4)),
        (count, spare_depth, price) in (0..4_i64, -30..30_i64, 0..30_i64),
    ) {
        // The same by Bellman and Ford, over far more totals than any best pack can need.
        const MIDDLE: i64 = 400;
        let take = |losses: &[i64], items: &[Item], total: usize| {
            let from = |item: &Item| Some(losses.get((total as i64 - item.depth) as usize)?.saturating_add(item.loss));
            items.iter().filter_map(from).min().unwrap_or(i64::MAX)
        };
        let mut losses: Vec<_> = (-MIDDLE..MIDDLE).map(|it| if it == 0 { 0 } else { i64::MAX }).collect();
        for _ in 0..count {
            losses = (0..losses.len()).map(|total| take(&losses, &mending, total)).collect();
        }
        for _ in 0..80 {
            losses = (0..losses.len()).map(|it| losses[it].min(take(&losses, &keeping, it))).collect();
        }
        let within = (-MIDDLE..=spare_depth).zip(losses).filter(|&(_, loss)| loss < i64::MAX);
        let expected = within.map(|(total, loss)| loss + price * (spare_depth - total)).min();

        let knapsack = Knapsack { mending: &mending, count, keeping: &keeping, spare_depth, price };
        let space = Space::new(Problem::new(2, 1, 1).unwrap());
        let pack = with_progress(&space, |progress| knapsack.solve(progress)).unwrap();
        prop_assert_eq!(pack.as_ref().map(|pack| pack.loss), expected);
        if let Some(pack) = pack {
            let taken = || pack.mending.iter().chain(&pack.keeping);
            let unused = spare_depth - taken().map(|item| item.depth).sum::<i64>();
            prop_assert!(unused >= 0 && pack.mending.len() as i64 == count);
            prop_assert_eq!(taken().map(|item| item.loss).sum::<i64>() + price * unused, pack.loss);
        }
    }

    #[test]
    fn a_random_base_never_bounds_below_the_optimum(
        (problem, base, runs) in poor_bases(2..10),
        price in 0..1_i64 << 39,
    ) {
        let (space, optimum) = (Space::new(problem), best_under_planes(&problem));
        for bound in bounds(&steps(&space, &base, &runs), price) {
            prop_assert!(bound >= optimum - 1e-12);
        }
    }

    /// Such a base gives a far closer bound than a random one, so a flaw shows more easily.
    #[test]
    fn a_base_that_is_best_at_the_wrong_prices_never_bounds_below_the_optimum(
        (problem, base, runs) in poor_bases(2..10),
        (token_price, price) in (0..1_i64 << 40, 1_i64 << 32..1 << 38),
    ) {
        let (space, optimum) = (Space::new(problem), best_under_planes(&problem));
        let mut steps = steps(&space, &base, &runs);
        with_progress(&space, |progress| {
            for (origin, last) in [(0, 0), (0, 3), (3, 0), (3, 3)].into_iter().cycle().take(80) {
                let completions = Completions::new(&steps, price, progress).unwrap();
                let ends = (Lift::ALL[origin], Lift::ALL[last]);
                let Some(offer) = completions.best_layer(&steps, ends) else { continue };
                let cost = price * offer.depth + token_price * (ends.1.arrived() - ends.0.arrived());
                if !steps.learn(core::slice::from_ref(&offer.layer.0), progress).unwrap() && offer.gain > cost {
                    steps.rebase(changed(&steps.base.slots, &offer.layer.changes()), progress).unwrap();
                }
            }
        });
        for bound in bounds(&steps, price) {
            prop_assert!(bound >= optimum - 1e-12);
        }
    }
}

#[test]
fn the_whole_search_never_bounds_below_the_planes_and_often_meets_them() {
    let (mut runner, mut proven) = (proptest::test_runner::TestRunner::deterministic(), 0);
    for _ in 0..120 {
        let problem = problems(3..19).new_tree(&mut runner).unwrap().current();
        let (space, optimum) = (Space::new(problem), best_under_planes(&problem));
        let (mut tables, mut observer) = (Tables::new(&space), go_on);
        let mut progress =
            Progress::new(&space, tables.score(), Instant::now(), Duration::MAX, &mut observer);
        progress
            .trial(20_000_000, |progress| super::search(&space, &mut tables, progress))
            .unwrap();
        let best = progress.best;
        let report = progress.finish(vec![space.standard()], false, crate::Stop::Finished);
        assert!(best + report.gap_bits() >= optimum - 1e-11, "{problem:?}");
        proven += usize::from(report.proven);
    }
    assert!(proven >= 30, "only {proven} are proven");
}

#[test]
fn no_sum_of_steps_and_prices_passes_for_a_forbidden_one_at_the_limit_on_slots() {
    let steps = i128::from(gtbr_core::limits::SEARCH_SLOTS.max()) + 1;
    assert!(steps * 2 * i128::from(MOST_STEP) < i128::from(-FORBIDDEN / 2));
}

#[test]
fn the_allowance_covers_the_rounding_of_thousands_of_slots() {
    let space = Space::new(Problem::new(3000, 3, 9).unwrap());
    let base: Vec<_> = space.slots(&space.standard()).collect();
    // One token more, one fewer, and a stretch of more depth that is a thousand slots long.
    let (none, both, deeper) = (Lift::Neither, Lift::Both, Lift::Arrived);
    for (first, inner, length, last) in
        [(none, deeper, 4, both), (both, Lift::Gone, 4, none), (none, deeper, 1000, both)]
    {
        let layer =
            UnitLayer([vec![first; 1500], vec![inner; length], vec![last; 1501 - length]].concat());
        let runs = [1500, 1500 + length].map(|edge| layer.0[edge - 60..edge + 60].to_vec());
        let rated = rating(&steps(&space, &base, &runs), &layer).unwrap() as f64 * UNIT;
        let excess = rated - exact_gain(&space, &base, &changed(&base, &layer.changes()));
        assert!(excess > 0.0 && excess < 2e-10 * (length + 120) as f64, "{excess}");
    }
}
