//! Ladders against lists of all choices, and against a table over all levels.

mod common;

use common::*;
use gtbr_core::Regulator;
use gtbr_distortion::{Bucket, Error, Frame, Goal, Ladder};
use proptest::collection::vec;
use proptest::prelude::*;

/// For each encoding, the size and the distortion of each frame. A larger one may be worse.
type Encodings = Vec<Vec<(u64, f64)>>;

fn encodings(frames: usize, largest: u64) -> impl Strategy<Value = Encodings> {
    let frame = (0..=largest, -9..30).prop_map(move |(size, noise)| {
        (size, f64::from(noise) - 30.0 * size as f64 / largest as f64)
    });
    vec(vec(frame, frames), 1..5)
}

fn ladder(encodings: &Encodings, chunk: usize) -> Ladder {
    let frames =
        |encoding: &Vec<(u64, f64)>| encoding.iter().map(|it| Frame::new(it.0, it.1)).collect();
    let starts = (0..encodings[0].len()).step_by(chunk).collect();
    Ladder::in_chunks(encodings.iter().map(frames).collect(), starts).unwrap()
}

/// The lengths, the mean and the worst frame of every choice of encodings.
fn all_plans(encodings: &Encodings, chunk: usize) -> Vec<(Vec<u64>, f64, f64)> {
    let frames = encodings[0].len();
    let plan = |choices: Vec<u64>| {
        let chosen = (0..frames).map(|frame| encodings[choices[frame / chunk] as usize][frame]);
        let (mean, worst) = mean_and_worst(chosen.clone().map(|it| it.1));
        (chosen.map(|it| it.0).collect(), mean, worst)
    };
    rows(frames.div_ceil(chunk), encodings.len() as u64 - 1).into_iter().map(plan).collect()
}

fn small_cases() -> impl Strategy<Value = (Encodings, usize, Regulator)> {
    (1..6_usize, 1..4_usize, 0..3_usize).prop_flat_map(|(chunks, chunk, cut)| {
        let frames = chunks * chunk - cut.min(chunk - 1);
        let regulator = (vec(3..14_u64, frames), vec(0..25_u64, frames - 1), 0..20_u64).prop_map(
            |(increments, depths, initial)| {
                Regulator::new(increments, depths).unwrap().with_initial_tokens(initial).unwrap()
            },
        );
        (encodings(frames, 20), Just(chunk), regulator)
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_choice_that_passes_is_better((encodings, chunk, regulator) in small_cases()) {
        let (ladder, bucket) = (ladder(&encodings, chunk), Bucket::from(&regulator));
        let all = all_plans(&encodings, chunk);
        let passing: Vec<_> = all.iter().filter(|plan| passes(&regulator, &plan.0)).collect();
        let [for_mean, for_worst] = [Goal::Mean, Goal::Worst].map(|it| ladder.plan(&bucket, it, &mut |_| {}));
        if passing.is_empty() {
            let failures = all.iter().map(|plan| regulator.send(plan.0.clone()).unwrap_err().slot);
            let Err(Error::NothingPasses { frame, .. }) = for_mean else { panic!("{for_mean:?}") };
            assert_eq!(Some(frame), failures.max());
            return Ok(());
        }
        let (for_mean, for_worst) = (for_mean.unwrap(), for_worst.unwrap());
        assert!(for_mean.proven && passes(&regulator, &for_mean.lengths));
        assert_close(for_mean.mean, least(passing.iter().map(|plan| plan.1)));
        assert!(for_worst.proven && passes(&regulator, &for_worst.lengths));
        assert_eq!(for_worst.worst, least(passing.iter().map(|plan| plan.2)));
        let as_good = passing.iter().filter(|plan| plan.2 == for_worst.worst);
        assert_close(for_worst.mean, least(as_good.map(|plan| plan.1)));

        let singles = all_plans(&encodings, regulator.slots());
        let singles = singles.iter().filter(|plan| passes(&regulator, &plan.0)).map(|plan| plan.1);
        assert_eq!(ladder.best_single(&bucket, Goal::Mean).map(|it| it.mean), singles.reduce(f64::min));
    }

    #[test]
    fn the_least_depth_passes_and_one_less_does_not((encodings, chunk, regulator) in small_cases()) {
        let all = all_plans(&encodings, chunk);
        let passes_with = |depth: u64| {
            let depths = vec![depth; regulator.slots() - 1];
            let full = regulator.reshaped(regulator.increments().into(), depths).unwrap();
            let full = full.with_initial_tokens(depth).unwrap();
            all.iter().any(|plan| passes(&full, &plan.0))
        };
        let depth = ladder(&encodings, chunk).least_depth(&Bucket::from(&regulator)).unwrap();
        assert!(passes_with(depth) && (depth == 0 || !passes_with(depth - 1)));
    }

    #[test]
    fn no_regulator_within_the_budgets_is_better(
        encodings in encodings(4, 7),
        (rate, more, initial) in (2..4_u64, 0..2_u64, 0..9_u64),
    ) {
        let standard = Regulator::standard(4, rate, rate + more).unwrap();
        let standard = standard.with_initial_tokens(initial).unwrap();
        let (ladder, bucket) = (ladder(&encodings, 1), Bucket::from(&standard));
        let Ok(plan) = ladder.plan(&bucket, Goal::Mean, &mut |_| {}) else { return Ok(()) };
        let best = ladder.best_regulator(&bucket, &plan, &mut |_| {}).unwrap();
        within_budgets(&standard, &best.bucket, &best.lengths);
        let plans = reshapings(&standard).into_iter();
        let plans = plans.filter_map(|it| ladder.plan(&Bucket::from(&it), Goal::Mean, &mut |_| {}).ok());
        assert!(best.proven);
        assert_close(best.mean, least(plans.map(|plan| plan.mean)));
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// These fronts are too wide for the first rounds, so cells and prices have to be right.
    #[test]
    fn a_wide_front_agrees_with_a_table_over_all_levels(
        sizes in vec(vec(1..1_000_u64, 60), 4),
        depth in 500..4_000_usize,
    ) {
        const RATE: usize = 600;
        let frame = |&size: &u64| (size, 2_000.0 - size as f64 + (size as f64).sin());
        let mut encodings: Encodings = sizes.iter().map(|it| it.iter().map(frame).collect()).collect();
        encodings.push(vec![frame(&0); 60]);

        let mut onward = vec![0.0; depth + 1];
        for frame in (0..60).rev() {
            let from = |level: usize| least(encodings.iter().filter_map(|encoding| {
                let (size, cost) = encoding[frame];
                Some(cost + onward[(level + RATE).checked_sub(size as usize)?.min(depth)])
            }));
            onward = (0..=depth).map(from).collect();
        }
        let bucket = Bucket::from(&Regulator::standard(60, RATE as u64, depth as u64).unwrap());
        let plan = ladder(&encodings, 1).plan(&bucket, Goal::Mean, &mut |_| {}).unwrap();
        assert!(plan.proven);
        assert_close(plan.mean, onward[0] / 60.0);
    }
}

#[test]
fn a_ladder_that_makes_no_sense_is_refused() {
    let frames = |count| vec![Frame::new(1, 1.0); count];
    let unequal = Error::UnequalEncodings { encoding: 1, frames: 2, expected: 3 };
    assert_eq!(Ladder::new(vec![frames(3), frames(2)]), Err(unequal));
    assert_eq!(Ladder::new(vec![]), Err(Error::NoFrames));
    let unusable = Error::Distortion { encoding: 0, frame: 0 };
    assert_eq!(Ladder::new(vec![vec![Frame::new(1, f64::NAN)]]), Err(unusable));
    for starts in [vec![], vec![1], vec![0, 3], vec![0, 2, 1]] {
        assert_eq!(Ladder::in_chunks(vec![frames(3)], starts), Err(Error::ChunkStarts));
    }
    assert!(matches!(Ladder::new(vec![frames(100_001)]), Err(Error::TooLarge(_))));
}
