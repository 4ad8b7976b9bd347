//! A plan for a video, in the units of its files.

use std::fmt::Write;

use serde::{Deserialize, Serialize};

use super::columns::Metric;
use crate::distortion::Reshaped;

#[derive(Debug, Serialize, Deserialize)]
pub struct VideoReport {
    pub encodings: Vec<String>,
    /// Their indices, from the smallest encoding to the largest.
    pub by_size: Vec<usize>,
    pub metric: Metric,
    /// "bytes" or "bits".
    pub unit: String,
    /// The first frame of each chunk, and then the number of frames.
    pub edges: Vec<usize>,
    /// The seconds from one frame to the next as a fraction, if they are known.
    pub frame_time: Option<(u64, u64)>,
    /// The bucket in words.
    pub bucket: String,
    pub outcome: Result<Planned, Impasse>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Planned {
    pub is_for_worst: bool,
    /// For each chunk, the index of its encoding.
    pub choices: Vec<usize>,
    /// For each frame.
    pub lengths: Vec<u64>,
    pub qualities: Vec<f64>,
    pub tokens_left: Vec<f64>,
    pub mean: f64,
    pub worst: f64,
    /// No plan has a better mean.
    pub bound: f64,
    pub proven: bool,
    pub single: Option<Single>,
    pub best_regulator: Option<Reshaped<f64>>,
}

/// The best encoding that passes from start to end.
#[derive(Debug, Serialize, Deserialize)]
pub struct Single {
    pub encoding: usize,
    pub qualities: Vec<f64>,
    pub mean: f64,
    pub worst: f64,
    /// How much better the plan does at its goal.
    pub gain: f64,
}

/// Why no choice of encodings passes.
#[derive(Debug, Serialize, Deserialize)]
pub struct Impasse {
    pub frame: u64,
    /// The least depth, or for a shaper the least burst, that would do if it started full.
    pub least_bucket: u64,
    pub explanation: String,
}

impl VideoReport {
    pub fn frames(&self) -> usize {
        self.edges[self.edges.len() - 1]
    }

    /// When `frame` is sent, if the frame rate is known.
    pub fn seconds(&self, frame: usize) -> Option<f64> {
        self.frame_time.map(|(over, under)| frame as f64 * over as f64 / under as f64)
    }

    /// A row for each frame, which the trace readers take as it is.
    pub fn csv(&self, plan: &Planned) -> String {
        let time = if self.frame_time.is_some() { "time (s)," } else { "" };
        let mut csv = format!("frame,{time}chunk,encoding,size ({}),quality\n", self.unit);
        for (chunk, (edges, &choice)) in self.edges.windows(2).zip(&plan.choices).enumerate() {
            let encoding = as_text(&self.encodings[choice]);
            for frame in edges[0]..edges[1] {
                let time = self.seconds(frame).map_or(String::new(), |it| format!("{it:.9},"));
                let (size, quality) = (plan.lengths[frame], plan.qualities[frame]);
                _ = writeln!(csv, "{frame},{time}{chunk},{encoding},{size},{quality}");
            }
        }
        csv
    }
}

/// A cell that a spreadsheet neither splits nor takes for a formula.
fn as_text(name: &str) -> String {
    let guard = if name.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let name = format!("{guard}{}", name.replace(char::is_control, " "));
    match name.contains([',', ';', '|', '"']) {
        true => format!("\"{}\"", name.replace('"', "\"\"")),
        false => name,
    }
}
