//! The speed and memory targets for traces, as rows of a Markdown table.

use std::fmt::Write;
use std::hint::black_box;
use std::time::Instant;

use gtbr_traffic::{Choices, Shaper, Trace};

const MILLION: u32 = 1_000_000;

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn sizes(rows: u32) -> String {
    let mut random = oorandom::Rand32::new(1);
    (0..rows).map(|_| format!("{}\n", random.rand_range(60..1515))).collect()
}

/// Wireshark's export, with times that repeat and are a little out of order.
fn wireshark(rows: u32) -> String {
    let mut random = oorandom::Rand32::new(2);
    let mut text =
        String::from(r#""No.","Time","Source","Destination","Protocol","Length","Info""#);
    for row in 0..rows {
        let (micros, size) = (row * 500 + random.rand_range(0..900), random.rand_range(60..1515));
        let time = format!("{}.{:06}", micros / MILLION, micros % MILLION);
        let info = "443 > 51000 [PSH, ACK] Seq=1 Ack=1";
        write!(
            text,
            "\n\"{row}\",\"{time}\",\"10.0.0.1\",\"10.0.0.2\",\"TCP\",\"{size}\",\"{info}\""
        )
        .unwrap();
    }
    text
}

/// The fastest of three runs, in seconds.
fn seconds<T>(work: impl Fn() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..3).map(once).fold(f64::INFINITY, f64::min)
}

/// The most bytes that `work` has allocated at once.
fn memory<T>(work: impl Fn() -> T) -> f64 {
    MEMORY.reset_peak_usage();
    let before = MEMORY.current_usage();
    black_box(work());
    (MEMORY.peak_usage() - before) as f64
}

fn row(work: &str, target: &str, measured: &str, met: bool) {
    println!("| {work} | {target} | {measured} | {} |", if met { "yes" } else { "**no**" });
}

fn timed<T>(work: &str, limit: f64, run: impl Fn() -> T) {
    let seconds = seconds(run);
    row(work, &format!("under {limit} s"), &format!("{seconds:.2} s"), seconds < limit);
}

fn main() {
    let mut choices = Choices::default();
    (choices.rate, choices.depth) = ("1600".into(), "20000".into());
    let flow = |text: &str, choices: &Choices| Trace::read(text.as_bytes())?.flow(choices);
    let check =
        |text: &str, choices: &Choices| flow(text, choices).unwrap().check(choices).unwrap();

    let plain = sizes(MILLION);
    timed("read and check a million sizes, one a line", 2.0, || check(&plain, &choices));

    choices.slot = "1ms".into();
    let (tenth, export) = (wireshark(MILLION / 10), wireshark(MILLION));
    let megabytes = export.len() / 1_000_000;
    let work = format!("read, bin and check a million rows of Wireshark CSV ({megabytes} MB)");
    timed(&work, 2.0, || check(&export, &choices));

    let [small, large] = [&tenth, &export].map(|text| memory(|| check(text, &choices)));
    let measured = format!("{:.0} MB, {:.1} times", large / 1e6, large / small);
    let met = large < 11.0 * small;
    row("its peak memory, against a tenth of the rows", "linear: under 11 times", &measured, met);

    let flow = flow(&export, &choices).unwrap();
    timed("its depth curve and fit", 1.0, || (flow.depth_curve(), flow.fit(&choices).unwrap()));

    let shaper = Shaper::parse("tbf rate 10Mbit burst 256Mb").unwrap();
    timed("a 256 MB burst over 1,000 slots, in the suggested tokens", 1.0, || {
        let token_bytes = shaper.quick_token_bytes("1ms", 1000).unwrap();
        shaper.model("1ms", 1000, token_bytes).unwrap().capacity(&mut |_| {}).unwrap()
    });
}
