//! Prints the synthetic ladder that the project ships:
//!
//!     cargo run -p gtbr-distortion --example synthetic_ladder > examples/synthetic-ladder.csv

const SEED: u64 = 2006;
const FRAMES_PER_SECOND: u32 = 10;
/// The mean bytes of a predicted frame in each second, in the smallest encoding.
const SECONDS: [u32; 16] =
    [300, 300, 350, 1200, 1400, 500, 300, 250, 250, 900, 1700, 1500, 400, 300, 700, 400];
const ENCODINGS: [&str; 5] = ["lowest", "low", "middle", "high", "highest"];

fn ladder() -> String {
    let mut random = oorandom::Rand32::new(SEED);
    let mut text = String::from(
        "# Synthetic, not measured: a video in five encodings, from a seeded generator.\n\
         frame,time (s),encoding,type,size (bytes),psnr\n",
    );
    for frame in 0..SECONDS.len() as u32 * FRAMES_PER_SECOND {
        let (second, tenth) = (frame / FRAMES_PER_SECOND, frame % FRAMES_PER_SECOND);
        let busy = SECONDS[second as usize];
        let (kind, mean) = if tenth == 0 { ('I', 1500 + 2 * busy) } else { ('P', busy) };
        let mut size = mean * random.rand_range(80..121) / 100;
        // In hundredths of a decibel. A busy scene looks worse, and each step up helps a bit less.
        let mut psnr = 3500 - busy / 4 + random.rand_range(0..40);
        for (step, encoding) in (0..).zip(ENCODINGS) {
            let (whole, hundredths) = (psnr / 100, psnr % 100);
            text += &format!(
                "{frame},{second}.{tenth},{encoding},{kind},{size},{whole}.{hundredths:02}\n"
            );
            size = size * random.rand_range(145..156) / 100;
            psnr += 280 - 20 * step;
        }
    }
    text
}

fn main() {
    print!("{}", ladder());
}

#[test]
fn the_shipped_ladder_is_what_the_generator_gives() {
    let shipped = include_str!("../../../examples/synthetic-ladder.csv");
    assert_eq!(shipped.replace("\r\n", "\n"), ladder());
}
