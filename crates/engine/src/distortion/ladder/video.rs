//! The encodings of all files together, and where a stream can switch between them.

use std::io::Read;
use std::rc::Rc;

use gtbr_core::limits::{FILE_BYTES, Grouped, TRACE_ROWS};
use gtbr_distortion::limits::ENCODINGS;
use gtbr_traffic::{SizeUnit, Trace};

use super::columns::Metric;
use super::files::Files;
use super::question::in_file;
use super::table::{Encoding, Table};
use crate::{Context, Failure, FileId, UserFile};

/// The latest video, so that no edit of the bucket parses its files again.
#[derive(Default)]
pub(crate) struct VideoCache(Option<(FileId, Files, Rc<Video>)>);

pub(super) struct Video {
    /// At least one, and all of the same length.
    pub(super) encodings: Vec<Encoding>,
    pub(super) metric: Metric,
    pub(super) unit: SizeUnit,
    /// The seconds from the first frame to the last, if the files have times.
    pub(super) seconds: Option<f64>,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
}

impl Context<'_> {
    pub(super) fn video(&mut self, files: &Files) -> Result<Rc<Video>, Failure> {
        let file = self.file()?;
        let kept = self.videos().0.take().filter(|kept| (kept.0, &kept.1) == (file.id(), files));
        let video = match kept {
            Some((.., video)) => video,
            None => Rc::new(Video::read(file, files)?),
        };
        self.videos().0 = Some((file.id(), files.clone(), video.clone()));
        Ok(video)
    }
}

impl Video {
    fn read(file: &dyn UserFile, files: &Files) -> Result<Self, Failure> {
        ENCODINGS.check(files.parts.len())?;
        FILE_BYTES.check(files.parts.iter().map(|part| u128::from(part.bytes)).sum::<u128>())?;
        let (mut source, mut video) = (file.open()?, None::<Self>);
        for (part, label) in files.parts.iter().zip(files.labels()) {
            let mut add = || {
                let mut bytes = Vec::new();
                source.by_ref().take(part.bytes).read_to_end(&mut bytes)?;
                let table = Table::read(&Trace::read(&bytes)?, label, files)?;
                video.get_or_insert_with(|| Self::like(&table)).add(table)
            };
            add().map_err(|failure| in_file(&part.name, failure))?;
        }
        let mut video = video.ok_or("Choose the files of a ladder first.")?;
        video.warnings.extend(video.doubt());
        Ok(video)
    }

    fn like(Table { metric, unit, seconds, .. }: &Table) -> Self {
        let (notes, warnings) = (Vec::new(), Vec::new());
        Self {
            encodings: Vec::new(),
            metric: metric.clone(),
            unit: *unit,
            seconds: *seconds,
            notes,
            warnings,
        }
    }

    fn add(&mut self, table: Table) -> Result<(), Failure> {
        let measures =
            |metric: &Metric, unit: SizeUnit| format!("{} and “{}”", unit.name(), metric.name);
        let [here, before] =
            [measures(&table.metric, table.unit), measures(&self.metric, self.unit)];
        if !here.eq_ignore_ascii_case(&before) {
            return Err(format!(
                "This file has {here}, but the first has {before}. All must measure the same."
            )
            .into());
        }
        self.encodings.extend(table.encodings);
        let first = &self.encodings[0];
        if let Some(other) = self.encodings.iter().find(|it| it.rows.len() != first.rows.len()) {
            let [frames, expected] = [other, first].map(|it| Grouped(it.rows.len() as u64));
            return Err(format!(
                "The encodings differ in length: “{}” has a frame count of {frames}, and “{}” of {expected}. \
                 Each must hold the same frames of one video.",
                other.name, first.name
            )
            .into());
        }
        TRACE_ROWS.check(self.encodings.len() * self.frames())?;
        // Most files of a ladder have the same to say.
        for (all, more) in [(&mut self.notes, table.notes), (&mut self.warnings, table.warnings)] {
            for sentence in more {
                if !all.contains(&sentence) {
                    all.push(sentence);
                }
            }
        }
        Ok(())
    }

    pub(super) fn frames(&self) -> usize {
        self.encodings[0].rows.len()
    }

    /// The indices of the encodings, from the smallest to the largest.
    pub(super) fn by_size(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.encodings.len()).collect();
        order.sort_by_cached_key(|&it| {
            self.encodings[it].rows.iter().map(|row| row.size).sum::<u64>()
        });
        order
    }

    /// What suggests that the files were not read as they were meant.
    fn doubt(&self) -> Option<String> {
        let order = self.by_size();
        let [smallest, largest] = [order[0], order[order.len() - 1]].map(|index| {
            self.encodings[index].rows.iter().map(|row| self.metric.flip(row.quality)).sum::<f64>()
        });
        let direction = if self.metric.is_higher_better { "higher" } else { "lower" };
        match order.len() {
            1 => Some(
                "Only one encoding was found, so there is nothing to choose. Give a file for each \
                 encoding, or a table with a column named “encoding”."
                    .into(),
            ),
            _ if largest > smallest => Some(format!(
                "A {direction} “{}” was taken to be better, but then the largest encoding is worse \
                 than the smallest. Check the column and its direction.",
                self.metric.name
            )),
            _ => None,
        }
    }

    /// The first frame of each chunk, and a sentence on how they were found.
    pub(super) fn chunk_starts(&self, length: Option<usize>) -> (Vec<usize>, &'static str) {
        let (frames, rows) = (0..self.frames(), &self.encodings[0].rows);
        let marking = || self.encodings.iter().filter(|it| it.rows[0].is_key.is_some());
        let starts = |is_start: &dyn Fn(usize) -> bool| {
            frames.clone().filter(|&frame| frame == 0 || is_start(frame)).collect()
        };
        match length {
            Some(length) => (
                starts(&|frame| frame % length == 0),
                "The chunks have the length that was asked for.",
            ),
            None if marking().next().is_some() => (
                starts(&|frame| marking().all(|it| it.rows[frame].is_key == Some(true))),
                "A chunk starts wherever all encodings have a key frame.",
            ),
            None if rows[0].place[0].is_some() => (
                starts(&|frame| rows[frame].place[0] != rows[frame - 1].place[0]),
                "The chunks are those that the file numbers.",
            ),
            None => (
                starts(&|_| true),
                "The files mark no key frames, so the plan may switch at any row. A real stream \
                 can switch only at a key frame.",
            ),
        }
    }
}
