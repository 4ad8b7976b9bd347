//! What the names of a ladder's columns say.

use gtbr_traffic::Preview;
use serde::{Deserialize, Serialize};

use super::files::Files;
use super::question::Topic;
use crate::Failure;

const HIGHER_IS_BETTER: &[&str] =
    &["vmaf", "psnr", "ssim", "msssim", "xpsnr", "wpsnr", "snr", "vif", "mos", "ssimulacra"];
const LOWER_IS_BETTER: &[&str] =
    &["mse", "rmse", "sse", "ssd", "sad", "mae", "distortion", "dssim", "lpips", "butteraugli"];
const EITHER_WAY: &[&str] = &["quality", "score", "metric"];
/// Beside the name of a metric, these may turn it round.
const REVERSING: &[&str] = &["loss", "error", "drop", "delta", "diff", "negative", "inverse", "1"];
const CHROMA: &[&str] = &["u", "v", "cb", "cr", "psnru", "psnrv"];

pub(super) const ENCODING: &[&str] =
    &["encoding", "encode", "rung", "rendition", "representation", "variant", "version"];
/// These may also change from frame to frame within one encoding.
pub(super) const SETTING: &[&str] = &[
    "crf",
    "qp",
    "bitrate",
    "kbps",
    "rate",
    "resolution",
    "height",
    "level",
    "layer",
    "profile",
    "preset",
    "quality",
    "name",
    "label",
    "file",
    "stream",
    "id",
];
pub(super) const FRAME: &[&str] = &["frame", "nframe", "framenum", "picture", "index", "n"];
pub(super) const CHUNK: &[&str] = &["chunk", "segment", "gop"];
pub(super) const KEY_FLAG: &[&str] = &["key", "keyframe", "iskey", "iskeyframe", "idr", "flags"];
pub(super) const FRAME_TYPE: &[&str] = &["type", "frametype", "picttype", "slicetype"];

/// The column that says how good each frame is.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Metric {
    pub name: String,
    pub is_higher_better: bool,
}

impl Metric {
    /// Turns a quality into a distortion, of which less is better, and back.
    pub(super) fn flip(&self, number: f64) -> f64 {
        if self.is_higher_better { 0.0 - number } else { number }
    }

    pub fn is_psnr(&self) -> bool {
        has_word(&self.name, &["psnr", "psnry", "xpsnr", "wpsnr"])
    }
}

/// The columns of one file, with those set aside that have a role already.
pub(super) struct Columns<'a> {
    preview: &'a Preview,
    taken: Vec<usize>,
}

impl<'a> Columns<'a> {
    pub(super) fn new(preview: &'a Preview, taken: impl IntoIterator<Item = usize>) -> Self {
        Self { preview, taken: taken.into_iter().collect() }
    }

    pub(super) fn label(&self, column: usize) -> &'a str {
        &self.preview.columns[column].label
    }

    /// The first column whose whole name is one of `names`, as in "Key frame" or "chunk_id".
    pub(super) fn take_named(&mut self, names: &[&str]) -> Option<usize> {
        let is_named = |name: &str| {
            let mut words = words(name);
            if words.len() > 1 {
                words.retain(|word| {
                    !["id", "no", "num", "number", "idx", "index", "name"].contains(&&**word)
                });
            }
            names.contains(&words.concat().as_str())
        };
        let column = self.free().find(|&(_, name)| is_named(name))?.0;
        self.taken.push(column);
        Some(column)
    }

    /// The columns with one of these `words` in their names.
    pub(super) fn mentioning(&self, words: &[&str]) -> Vec<usize> {
        self.free().filter(|(_, name)| has_word(name, words)).map(|(column, _)| column).collect()
    }

    /// The quality column. If there are several to choose from, `warnings` says so.
    pub(super) fn take_quality(
        &mut self,
        files: &Files,
        warnings: &mut Vec<String>,
    ) -> Result<(usize, Metric), Failure> {
        let column = match &files.quality_column {
            Some(name) => self.preview.find_column(name)?,
            None => self.guess_quality(warnings)?,
        };
        self.taken.push(column);
        let (name, label) = (&self.preview.columns[column].name, self.label(column));
        let is_higher_better = files.is_higher_better.or(direction(name)).ok_or_else(|| {
            Topic::Direction.ask(format!(
                "The name of {label} does not say whether a better frame scores higher or lower. \
                 Choose one of the two."
            ))
        })?;
        let name = if name.is_empty() { "quality" } else { name };
        Ok((column, Metric { name: name.into(), is_higher_better }))
    }

    fn guess_quality(&self, warnings: &mut Vec<String>) -> Result<usize, Failure> {
        let mut found = self.mentioning(&[HIGHER_IS_BETTER, LOWER_IS_BETTER, &["psnry"]].concat());
        found.retain(|&column| !has_word(&self.preview.columns[column].name, CHROMA));
        if found.is_empty() {
            found = self.mentioning(EITHER_WAY);
        }
        let Some((&first, others)) = found.split_first() else {
            return Err(Topic::QualityColumn.ask(format!(
                "No column is named for a quality, such as PSNR, SSIM, VMAF or MSE. x264 prints one \
                 with --psnr or --ssim. If it is in {}, choose that column.",
                self.either(self.free().map(|(column, _)| column))
            )));
        };
        if !others.is_empty() {
            warnings.push(format!(
                "The quality was taken from {}. With {}, the plan could differ.",
                self.label(first),
                self.either(others.iter().copied())
            ));
        }
        Ok(first)
    }

    /// The names of the columns that have no role yet and are not empty.
    fn free(&self) -> impl Iterator<Item = (usize, &'a str)> {
        let Preview { columns, first_rows, .. } = self.preview;
        let is_filled = |column: usize| first_rows.iter().any(|row| !row.cells[column].is_empty());
        let names = columns.iter().map(|column| column.name.as_str()).enumerate();
        names.filter(move |&(column, _)| !self.taken.contains(&column) && is_filled(column))
    }

    fn either(&self, columns: impl Iterator<Item = usize>) -> String {
        const MOST_LISTED: usize = 8;
        let labels: Vec<_> = columns.take(MOST_LISTED).map(|column| self.label(column)).collect();
        if labels.is_empty() { "another column".into() } else { labels.join(" or ") }
    }
}

/// Whether a higher number is better, if the name leaves no doubt.
fn direction(name: &str) -> Option<bool> {
    let is_higher = has_word(name, HIGHER_IS_BETTER) || has_word(name, &["psnry"]);
    let is_lower = has_word(name, LOWER_IS_BETTER) || has_word(name, &["error"]) && !is_higher;
    let is_reversed = is_higher && has_word(name, REVERSING);
    (is_higher != is_lower && !is_reversed).then_some(is_higher)
}

fn has_word(name: &str, wanted: &[&str]) -> bool {
    words(name).iter().any(|word| wanted.contains(&word.as_str()))
}

fn words(name: &str) -> Vec<String> {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_ascii_lowercase).collect()
}
