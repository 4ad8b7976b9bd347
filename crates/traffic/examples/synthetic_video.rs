//! Prints the synthetic trace that the project ships:
//!
//!     cargo run -p gtbr-traffic --example synthetic_video > examples/synthetic-video.csv

const SEED: u64 = 2006;
const FRAMES_PER_SECOND: u32 = 25;
/// Each scene's seconds, and the mean bytes of its predicted frames.
const SCENES: [(u32, u32); 6] = [(4, 500), (3, 1800), (5, 700), (2, 2600), (4, 400), (2, 1200)];

fn trace() -> String {
    let mut random = oorandom::Rand32::new(SEED);
    let mut text = String::from(
        "# Synthetic, not measured: video frames from a seeded generator.\n\
         time (s),type,size (bytes)\n",
    );
    let means = SCENES
        .iter()
        .flat_map(|&(seconds, mean)| (0..seconds * FRAMES_PER_SECOND).map(move |_| mean));
    for (frame, mean) in (0..).zip(means) {
        let (kind, mean) =
            if frame % FRAMES_PER_SECOND == 0 { ('I', 2500 + 2 * mean) } else { ('P', mean) };
        let size = mean * random.rand_range(70..131) / 100;
        let hundredths = frame * 100 / FRAMES_PER_SECOND;
        text += &format!("{}.{:02},{kind},{size}\n", hundredths / 100, hundredths % 100);
    }
    text
}

fn main() {
    print!("{}", trace());
}

#[test]
fn the_shipped_trace_is_what_the_generator_gives() {
    let shipped = include_str!("../../../examples/synthetic-video.csv");
    assert_eq!(shipped.replace("\r\n", "\n"), trace());
}

#[test]
fn the_shipped_trace_needs_no_choices() {
    let trace = gtbr_traffic::Trace::read(trace().as_bytes()).unwrap();
    let preview = trace.preview();
    assert_eq!((preview.rows, preview.size_column, preview.time_column), (500, Some(2), Some(0)));
}
