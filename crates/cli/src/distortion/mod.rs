//! `gtbr distortion`, for Gaussian frames or for the files of a ladder.

mod gaussian;
mod ladder;

use gtbr_engine::distortion::{IS_LADDER, Reshaped};
use gtbr_input::List;
use serde_json::{Value, json};

use crate::Outcome;
use crate::flags::Scenario;
use crate::output::Output;

const HELP: &str = "\
Each frame leaves in a slot of its own. Give Gaussian frames with --variances, or a real video as a
ladder: one table with a row for each frame and encoding, or one file for each encoding, such as the
logs of x264 --psnr -v.

For a ladder, the bucket is given as for `gtbr check`: a token pays for one byte, and the bucket
starts empty unless --initial full is given. If no choice of encodings passes, the command exits 1.

Examples:
  gtbr distortion --variances 20,800,40,10 --rate 3 --depth 6 --allow 20
  gtbr distortion ladder.csv --rate 1500 --depth 36000 --initial full
  gtbr distortion crf*.log --vbv-maxrate 300 --vbv-bufsize 600 --fps 25 --csv > plan.csv";

/// Find the frame lengths, or the encoding for each chunk, that give a video its best picture
#[derive(clap::Args)]
#[command(after_help = HELP)]
pub(crate) struct Args {
    #[command(flatten)]
    gaussian: gaussian::Frames,
    #[command(flatten)]
    ladder: ladder::Video,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let link = self.scenario.given.parse()?;
        if self.ladder.has_files() {
            return self.ladder.run(link, &self.scenario, output);
        }
        if IS_LADDER.get(&link)? && !self.gaussian.has_variances() {
            return Err(
                "The link is for a real video, which no link holds. Give its files too.".into()
            );
        }
        self.gaussian.run(link, &self.scenario, output)
    }
}

fn reshaped_json<Mean: Copy>(best: &Reshaped<Mean>, number: fn(Mean) -> f64) -> Value {
    json!({
        "rate": best.increments,
        "depth": best.depths,
        "lengths": best.lengths,
        "mean": number(best.mean),
        "bound": number(best.bound),
        "proven": best.proven,
    })
}

/// A list for a line of text, whose end is left to the JSON if it is long.
fn list(values: &[u64]) -> String {
    const MOST_WRITTEN_OUT: usize = 16;
    const MOST_LETTERS: usize = 200;
    let text = match values.len() {
        ..=MOST_WRITTEN_OUT => values.iter().map(u64::to_string).collect::<Vec<_>>().join(","),
        _ => List(values.to_vec()).to_string(),
    };
    match text.get(..MOST_LETTERS).and_then(|start| start.rsplit_once(',')) {
        Some((start, _)) => format!("{start},… (--json has all)"),
        None => text,
    }
}
