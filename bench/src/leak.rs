//! The leak of real packets, and the best padding.

use gtbr_traffic::{Clock, LeakBudget, LeakEffort, Padding, Shaper, SizeRange};

use crate::measure::{Table, megabytes, timed};

const RATES: [&str; 7] = ["64kbit", "1mbit", "9876543bit", "100mbit", "1gbit", "10gbit", "100gbit"];
const BURSTS: [&str; 7] = ["1600b", "3028b", "15kb", "64kb", "1mb", "16mb", "256mb"];
const CLOCKS: [&str; 7] = ["1us", "10us", "100us", "1ms", "10ms", "100ms", "1s"];
const LISTS: [&str; 2] = ["576,1514", "1513,1514"];

/// The greatest of some figure so far, and where it was.
#[derive(Default)]
struct Worst {
    figure: f64,
    place: String,
}

impl Worst {
    fn note(&mut self, figure: f64, place: &str) {
        if figure > self.figure {
            *self = Self { figure, place: place.into() };
        }
    }

    fn report(&self, table: &mut Table, work: &str, limit: f64, unit: &str) {
        let measured = format!("{:.2}{unit}, at {}", self.figure, self.place);
        table.row(work, &format!("under {limit}{unit}"), &measured, self.figure < limit);
    }
}

pub(crate) fn measure(table: &mut Table) {
    let shapers = RATES.map(|rate| BURSTS.map(|burst| format!("tbf rate {rate} burst {burst}")));
    grid(table, shapers.as_flattened());
    plots(table, shapers.as_flattened());
    padding(table);
}

fn grid(table: &mut Table, shapers: &[String]) {
    let rules = [Padding::usual(), LISTS.map(|list| list.parse().unwrap()).into()].concat();
    let [mut width, mut time, mut memory] = <[Worst; 3]>::default();
    for text in shapers {
        let shaper = Shaper::parse(text).unwrap();
        for (clock, rule) in
            CLOCKS.iter().flat_map(|clock| rules.iter().map(move |rule| (clock, rule)))
        {
            let place = format!("`{text}`, padding {rule}, clock {clock}");
            let peak = megabytes(|| {
                let (sizes, clock) = (SizeRange::default(), clock.parse().unwrap());
                let (leak, seconds) =
                    timed(|| shaper.leak(sizes, rule, clock, LeakEffort::Thorough));
                width.note(100.0 * leak.unwrap().timed_bits_per_second.width(), &place);
                time.note(seconds, &place);
            });
            memory.note(peak, &place);
        }
    }
    let points = shapers.len() * CLOCKS.len() * rules.len();
    width.report(table, &format!("the widest timed leak, of {points} on a grid"), 1.0, "%");
    time.report(table, "the slowest of them", 1.0, " s");
    memory.report(table, "the largest of them in memory", 100.0, " MB");
}

fn plots(table: &mut Table, shapers: &[String]) {
    let mut time = Worst::default();
    for text in shapers {
        let shaper = Shaper::parse(text).unwrap();
        let curve = |rule: &Padding| {
            let at = |clock| shaper.leak(SizeRange::default(), rule, clock, LeakEffort::Quick);
            Clock::usual().into_iter().map(|clock| at(clock).unwrap()).collect::<Vec<_>>()
        };
        let (_, seconds) = timed(|| Padding::usual().iter().map(curve).collect::<Vec<_>>());
        time.note(seconds, &format!("`{text}`"));
    }
    time.report(table, "the slowest plot of 6 rules by 13 clocks", 0.5, " s");
}

fn padding(table: &mut Table) {
    let mut random = oorandom::Rand32::new(3);
    let mut trace = |count: fn(u64, u64) -> u64| -> Vec<_> {
        (60..=1514).map(|size| (size, count(size, random.rand_range(0..1000).into()))).collect()
    };
    let traces = [
        ("even sizes", trace(|_, chance| 650 + chance / 10)),
        ("uneven sizes", trace(|_, chance| 1 << (chance / 60))),
        ("a few sizes", trace(|_, chance| if chance < 30 { 1 << (chance / 2) } else { 0 })),
        (
            "two peaks",
            trace(
                |size, chance| if matches!(size, 66 | 1514) { 400_000 } else { 30 * chance / size },
            ),
        ),
    ];
    let (shaper, sizes) =
        (Shaper::parse("tbf rate 1mbit burst 1600b").unwrap(), SizeRange::default());
    let [mut best, mut frontier] = <[Worst; 2]>::default();
    for (name, packets) in &traces {
        for budget in (0..40).map(|step| format!("{:.0}bit/s", 9000.0 * 0.9_f64.powi(step))) {
            let parsed = LeakBudget::parse(&budget).unwrap();
            let (found, seconds) = timed(|| shaper.best_padding(sizes, packets, parsed).unwrap());
            best.note(
                if found.proven { seconds } else { f64::INFINITY },
                &format!("{name}, {budget}"),
            );
        }
        frontier.note(timed(|| shaper.padding_frontier(sizes, packets).unwrap()).1, name);
    }
    best.report(
        table,
        "the slowest proven padding, of 40 budgets on 4 generated traces",
        1.0,
        " s",
    );
    frontier.report(table, "the slowest of their frontiers", 2.0, " s");
}
