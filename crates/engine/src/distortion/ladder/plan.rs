//! The task: an encoding for each chunk.

use gtbr_core::limits::Grouped;
use gtbr_distortion::{Error, Frame, Goal, Ladder, Plan};
use gtbr_input::Link;
use gtbr_traffic::{RowOptions, Shaper, Trace};
use serde::{Deserialize, Serialize};

use super::clock::Clock;
use super::files::{Files, Part};
use super::report::{Impasse, Planned, Single, VideoReport};
use super::supply::Supply;
use super::table::Encoding;
use super::tokens::{Mint, Tokens};
use super::video::Video;
use crate::distortion::Reshaped;
use crate::key::{Choice, Text};
use crate::{Context, Failure, FromLink, Task};

pub static GOAL: Choice<Goal> = Choice {
    key: "goal",
    label: "Aim for the best",
    options: &[(Goal::Mean, "mean", "Mean"), (Goal::Worst, "worst", "Worst frame")],
};
pub const CHUNK: Text = Text::optional("chunk", "Frames in a chunk", "auto");

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PlanVideo {
    files: Files,
    supply: Supply,
    clock: Clock,
    chunk: Option<usize>,
    is_for_worst: bool,
}

impl PlanVideo {
    /// What `link` asks about the ladder in these files.
    pub fn new(link: &Link, parts: Vec<Part>) -> Result<Self, Failure> {
        let chunk = CHUNK.number(link)?.map(|frames| frames.try_into().unwrap_or(usize::MAX));
        if chunk == Some(0) {
            return Err(format!("{}: A chunk needs at least one frame.", CHUNK.label).into());
        }
        Ok(Self {
            files: Files::new(link, parts)?,
            supply: Supply::from_link(link)?,
            clock: Clock::from_link(link)?,
            chunk,
            is_for_worst: GOAL.get(link)? == Goal::Worst,
        })
    }
}

impl Task for PlanVideo {
    type Answer = VideoReport;

    fn run(self, context: &mut Context) -> Result<VideoReport, Failure> {
        let video = context.video(&self.files)?;
        let frame_time = self.clock.frame_time(&video)?;
        let tokens = Mint { video: &video, frame_time }.tokens(self.supply)?;
        let (starts, chunk_note) = video.chunk_starts(self.chunk);
        let frames = |encoding: &Encoding| {
            let rows = encoding.rows.iter();
            rows.map(|row| {
                Frame::new(row.size.saturating_mul(tokens.price), video.metric.flip(row.quality))
            })
            .collect()
        };
        let ladder =
            Ladder::in_chunks(video.encodings.iter().map(frames).collect(), starts.clone())?;
        let goal = if self.is_for_worst { Goal::Worst } else { Goal::Mean };
        let planner = Planner { video: &video, tokens: &tokens, ladder: &ladder, goal };

        let progress = &mut |share| context.progress(share);
        let outcome = match ladder.plan(&tokens.bucket, goal, progress) {
            Err(Error::NothingPasses { frame, length, available }) => {
                Err(planner.impasse(frame as u64, length, available)?)
            }
            plan => Ok(planner.planned(plan?, progress)),
        };
        let mut warnings = [&video.warnings[..], &tokens.warnings].concat();
        if starts.len() == 1 && self.chunk.is_none() && video.frames() > 1 {
            warnings.push(
                "The encodings share no key frame after the start, so the plan cannot switch \
                 between them. Encode with a fixed distance between key frames."
                    .into(),
            );
        }
        warnings.extend(
            outcome.as_ref().ok().and_then(|it| bad_switches(&video, &starts, &it.choices)),
        );
        let mut report = VideoReport {
            encodings: video.encodings.iter().map(|it| it.name.clone()).collect(),
            by_size: video.by_size(),
            metric: video.metric.clone(),
            unit: video.unit.name().into(),
            edges: [starts, vec![video.frames()]].concat(),
            frame_time,
            bucket: tokens.description,
            outcome,
            notes: [&tokens.notes[..], &[chunk_note.into()], &video.notes].concat(),
            warnings,
        };
        if let (Some(shaper), Ok(plan)) = (&tokens.shaper, &report.outcome) {
            report.warnings.extend(held_back(&report.csv(plan), shaper)?);
        }
        Ok(report)
    }
}

/// Turns the solver's tokens and distortions back into the files' sizes and qualities.
struct Planner<'a> {
    video: &'a Video,
    tokens: &'a Tokens,
    ladder: &'a Ladder,
    goal: Goal,
}

impl Planner<'_> {
    fn planned(&self, plan: Plan, progress: &mut dyn FnMut(f64)) -> Planned {
        let Self { video, tokens, ladder, goal } = *self;
        let (bucket, is_for_worst) = (&tokens.bucket, goal == Goal::Worst);
        let quality = |distortion| video.metric.flip(distortion);
        let rows = |choices: &[usize]| -> Vec<_> {
            let chunks = ladder.chunks().zip(choices);
            chunks.flat_map(|(frames, &choice)| &video.encodings[choice].rows[frames]).collect()
        };
        let qualities = |plan: &Plan| rows(&plan.choices).iter().map(|row| row.quality).collect();
        let single = ladder.best_single(bucket, goal).map(|single| Single {
            encoding: single.choices[0],
            qualities: qualities(&single),
            mean: quality(single.mean),
            worst: quality(single.worst),
            gain: if is_for_worst { single.worst - plan.worst } else { single.mean - plan.mean },
        });
        let best_regulator = (!is_for_worst && tokens.is_the_papers())
            .then(|| ladder.best_regulator(bucket, &plan, progress));
        let at_hand = bucket.tokens_at_hand(&plan.lengths);
        let left = at_hand.iter().zip(&plan.lengths).map(|(at_hand, length)| at_hand - length);
        Planned {
            is_for_worst,
            lengths: rows(&plan.choices).iter().map(|row| row.size).collect(),
            qualities: qualities(&plan),
            tokens_left: left.map(|left| left as f64 / tokens.price as f64).collect(),
            mean: quality(plan.mean),
            worst: quality(plan.worst),
            bound: quality(plan.bound),
            proven: plan.proven,
            single,
            best_regulator: best_regulator.flatten().map(|best| Reshaped::new(best, quality)),
            choices: plan.choices,
        }
    }

    fn impasse(&self, frame: u64, length: u64, available: u64) -> Result<Impasse, Failure> {
        let (unit, price) = (self.video.unit.name(), self.tokens.price);
        let (least_bucket, remedy) = self.tokens.remedy(self.ladder, self.video)?;
        let explanation = format!(
            "At best, frame {} (counted from 0) needs {} {unit} \
             with {} at hand. {remedy}",
            Grouped(frame),
            Grouped(length / price),
            Grouped(available / price),
        );
        Ok(Impasse { frame, least_bucket, explanation })
    }
}

/// A plan keeps to a rate and a burst, but a device may also have a peak rate, an overhead or a
/// largest packet. So the plan's file is checked as its user would check it.
fn held_back(csv: &str, shaper: &Shaper) -> Result<Option<String>, Failure> {
    let check = Trace::read(csv.as_bytes())?.packets(&RowOptions::default())?.check(shaper)?;
    Ok((!check.conforms).then(|| {
        format!(
            "The plan keeps to the shaper's rate and burst, but the device's other settings still \
             hold it back, if each frame is one packet. {}",
            check.verdict
        )
    }))
}

/// Says where a plan enters an encoding at a frame that depends on earlier ones.
fn bad_switches(video: &Video, starts: &[usize], choices: &[usize]) -> Option<String> {
    const MOST_LISTED: usize = 5;
    let switches =
        starts[1..].iter().zip(choices.windows(2)).filter(|(_, pair)| pair[0] != pair[1]);
    let bad = switches
        .filter(|&(&frame, pair)| video.encodings[pair[1]].rows[frame].is_key == Some(false));
    let frames: Vec<_> = bad.map(|(frame, _)| frame.to_string()).collect();
    let place = match frames.len() {
        0 => return None,
        1 => format!("frame {}", frames[0]),
        2..=MOST_LISTED => format!("frames {}", frames.join(", ")),
        all => {
            format!("frames {} and {} more", frames[..MOST_LISTED].join(", "), all - MOST_LISTED)
        }
    };
    Some(format!(
        "The plan switches away from a key frame, at {place}. A stream that is joined there cannot \
         be decoded. Take the chunks from the key frames to avoid that."
    ))
}
