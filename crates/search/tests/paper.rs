//! Table I and the paper's claims.

mod common;

use std::ops::ControlFlow;
use std::time::Duration;

use common::{go_on, known, problem, regulator};
use gtbr_search::paper::{self, Cases, Claim, Counterexample, Finding, Survey, Verdict};
use gtbr_search::{Problem, Stop};

fn survey(cases: &Cases) -> Survey {
    Survey::run(cases, Duration::MAX, &mut go_on)
}

fn finding(survey: &Survey, claim: Claim) -> &Finding {
    survey.findings.iter().find(|finding| finding.claim == claim).unwrap()
}

fn verdict(claim: Claim, problem: Problem) -> Verdict {
    finding(&survey(&Cases::one(problem)), claim).verdict.clone()
}

#[track_caller]
fn counterexample(claim: Claim, problem: Problem) -> Counterexample {
    match verdict(claim, problem) {
        Verdict::Fails(counterexample) => *counterexample,
        other => panic!("{claim:?} at {problem}: {other:?}"),
    }
}

#[test]
fn the_table_has_the_right_optima_and_three_rounding_slips() {
    let mut slips = Vec::new();
    assert_eq!(paper::table().len(), 15);
    for (row, known) in paper::table().zip(known::table_one()) {
        known.assert_matches(&row.report);
        assert!(row.optima_agree());
        let printed = known.printed.unwrap();
        for (name, figure, printed) in [
            ("standard", row.standard_bits, printed.standard_bits),
            ("optimal", row.optimal_bits, printed.optimal_bits),
            ("gain", row.gain_percent, printed.gain_percent),
        ] {
            assert_eq!(figure.printed, printed);
            slips.extend(figure.is_slip().then(|| format!("{name} {}", row.report.problem)));
        }
        assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&row).unwrap()), Ok(row));
    }
    assert_eq!(slips, ["optimal (4, 3, 12)", "standard (5, 3, 12)", "standard (5, 3, 15)"]);
}

#[test]
fn a_gain_taken_from_the_rounded_utilities_is_no_slip() {
    let row = paper::table().find(|row| row.report.problem == problem(4, 6, 12)).unwrap();
    let gain = row.gain_percent;
    assert_eq!((gain.printed, format!("{:.4}", gain.computed).as_str()), (3.1, "3.0497"));
    assert!(!gain.is_slip());
}

#[test]
fn increments_can_rise() {
    let found = counterexample(Claim::DecreasingIncrements, problem(5, 5, 12));
    assert_eq!(found.regulator, regulator(&found.problem, &[11, 5, 6, 3, 0], &[11, 13, 13, 11]));
    assert_eq!(found.regulator.count_flows().unwrap().to_string(), "862564917247");
    assert_eq!(
        found.explanation,
        "At (N, r, B) = (5, 5, 12), the only optimum, r = (11, 5, 6, 3, 0) with \
         B = (11, 13, 13, 11), has increments that do not fall throughout."
    );
}

#[test]
fn each_counterexample_gives_its_numbers() {
    for (claim, problem, numbers) in [
        (
            Claim::LeastDepthNearStandard,
            problem(6, 3, 9),
            "each of the 2 optima has a depth below 8",
        ),
        (Claim::UniformAtTwiceRate, problem(4, 6, 12), "B = (11, 13, 12)"),
        (Claim::GainAsInTable, problem(3, 1, 5), "gains 12.0%"),
        (Claim::NearUniformDepths, problem(4, 1, 3), "B = (2, 4, 3)"),
        (Claim::NoEmptyPacket, problem(4, 3, 6), "an increment of 3 and a depth of 2"),
        (Claim::DepthsSpreadWithDepth, problem(4, 3, 12), "is 0.000, down from"),
    ] {
        let explanation = counterexample(claim, problem).explanation;
        assert!(explanation.contains(numbers), "{explanation}");
    }
}

#[test]
fn one_tied_optimum_is_enough_to_bear_a_claim_out() {
    // The optima have the increments (7, 3, 3, 3, 2, 0) and (7, 3, 4, 3, 1, 0).
    assert_eq!(verdict(Claim::DecreasingIncrements, problem(6, 3, 8)), Verdict::Holds);
}

#[test]
fn a_shape_is_not_refuted_while_ties_are_unknown() {
    assert_eq!(verdict(Claim::LeastDepthNearStandard, problem(9, 3, 9)), Verdict::Undecided);
}

#[test]
fn claims_do_not_apply_outside_their_conditions() {
    assert_eq!(verdict(Claim::UniformAtTwiceRate, problem(4, 3, 7)), Verdict::DoesNotApply);
    assert_eq!(verdict(Claim::AllDepthUsed, problem(4, 3, 15)), Verdict::DoesNotApply);
    let base = problem(4, 3, 6);
    let other_models = [base.with_token_bits(8).unwrap(), base.with_initial_tokens(1).unwrap()];
    for problem in other_models.into_iter().chain([problem(4, 3, 5), problem(1, 3, 6)]) {
        let findings = survey(&Cases::one(problem)).findings;
        assert!(findings.iter().all(|finding| finding.verdict == Verdict::DoesNotApply));
    }
}

#[test]
fn a_range_counts_the_cases_that_the_paper_covers() {
    let survey = survey(&Cases::ranges(1..=6, 0..=3, 0..=20).unwrap());
    let cases = 5 * (4 + 7 + 10);
    assert_eq!((survey.checked, survey.total, survey.stop), (cases, cases, Some(Stop::Finished)));
    for claim in [Claim::BeatsStandard, Claim::GainGrowsWithDepth] {
        let found = finding(&survey, claim);
        assert_eq!((&found.verdict, found.holds), (&Verdict::Holds, cases));
    }
    for claim in [Claim::AllDepthUsed, Claim::RateAddsABitPerSlot, Claim::IncrementsWithinDepths] {
        assert_eq!(finding(&survey, claim).verdict, Verdict::Holds);
    }
    assert_eq!(finding(&survey, Claim::UniformAtTwiceRate).holds, 5 * 3);
    assert!(survey.findings.iter().all(|finding| finding.undecided == 0));
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&survey).unwrap()), Ok(survey));
}

#[test]
fn an_unproven_optimum_refutes_nothing() {
    // The second report comes from within the first solve, which is cancelled unproven.
    let mut reports = 0;
    let survey = Survey::run(&Cases::one(problem(5, 5, 12)), Duration::MAX, &mut |_| {
        reports += 1;
        if reports < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!(survey.stop, Some(Stop::Cancelled));
    for finding in survey.findings.iter().filter(|it| it.claim != Claim::NoEmptyPacket) {
        assert_eq!((finding.holds, finding.fails), (0, 0));
    }
    assert_eq!(finding(&survey, Claim::DecreasingIncrements).undecided, 1);
}

#[test]
fn without_time_every_claim_is_undecided() {
    let cases = Cases::ranges(2..=6, 1..=3, 2..=15).unwrap();
    let survey = Survey::run(&cases, Duration::ZERO, &mut go_on);
    assert_eq!((survey.checked, survey.stop), (0, Some(Stop::TimeLimit)));
    assert!(survey.findings.iter().all(|finding| finding.verdict == Verdict::Undecided));
}

#[test]
fn bad_ranges_are_refused_with_the_cause() {
    let message =
        |slots, rates, depths| Cases::ranges(slots, rates, depths).unwrap_err().to_string();
    let (all, last) = (0..=u64::MAX, u64::MAX..=u64::MAX);
    assert!(message(all.clone(), all.clone(), all).starts_with("Too many combinations"));
    assert!(message(last.clone(), 1..=1, 2..=2).starts_with("Too many slots"));
    assert!(message(2..=2, last.clone(), last).starts_with("Too many tokens"));
}
