//! One file of a ladder, which holds one encoding or a row for each frame and encoding.

use gtbr_distortion::limits::{ENCODINGS, FRAMES};
use gtbr_traffic::{Filter, RowOptions, RowSizes, SizeUnit, Trace};

use super::columns::{CHUNK, Columns, ENCODING, FRAME, FRAME_TYPE, KEY_FLAG, Metric, SETTING};
use super::files::Files;
use super::question::Topic;
use crate::Failure;

/// What x264 prints for a frame without any error.
const PERFECT_PSNR: f64 = 100.0;

/// One frame of one encoding.
#[derive(Debug, Clone, Copy)]
pub(super) struct Row {
    pub(super) size: u64,
    pub(super) quality: f64,
    /// Whether it is a key frame, if the file says.
    pub(super) is_key: Option<bool>,
    /// The numbers of its chunk and of its frame, where the file has them.
    pub(super) place: [Option<f64>; 2],
    line: u32,
}

#[derive(Debug)]
pub(super) struct Encoding {
    pub(super) name: String,
    pub(super) rows: Vec<Row>,
}

pub(super) struct Table {
    pub(super) encodings: Vec<Encoding>,
    pub(super) metric: Metric,
    pub(super) unit: SizeUnit,
    /// The seconds from the first frame to the last, if the file has times.
    pub(super) seconds: Option<f64>,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
}

impl Table {
    /// If the file does not name its encodings, it holds one, with the `name` given.
    pub(super) fn read(trace: &Trace, name: &str, files: &Files) -> Result<Self, Failure> {
        let (preview, options) = (trace.preview(), row_options(trace, files)?);
        let RowSizes { sizes, lines, unit, notes, mut warnings, .. } = trace.row_sizes(&options)?;
        let mut columns = Columns::new(preview, options.size_column.or(preview.size_column));
        let (quality, metric) = columns.take_quality(files, &mut warnings)?;
        let qualities = trace.numbers(quality, &options)?;

        let mut numbers = |names| trace.numbers(columns.take_named(names)?, &options).ok();
        let places = [numbers(CHUNK), numbers(FRAME)];
        let marks = columns.take_named(KEY_FLAG).or_else(|| columns.take_named(FRAME_TYPE));
        let keys =
            marks.map(|column| trace.texts(column, &options)).transpose()?.and_then(key_frames);
        let row = |index: usize| Row {
            size: sizes[index],
            quality: qualities[index],
            is_key: keys.as_ref().map(|keys| keys[index]),
            place: places.each_ref().map(|numbers| numbers.as_ref().map(|numbers| numbers[index])),
            line: lines[index],
        };
        let mut rows: Vec<_> = (0..sizes.len()).map(row).collect();
        warnings.extend(cap_infinities(&mut rows, &metric)?);

        let named = match &files.encoding_column {
            Some(name) => Some(preview.find_column(name)?),
            None => columns.take_named(ENCODING),
        };
        let by = |column| grouped(&rows, trace.texts(column, &options)?);
        let mut encodings = match named {
            Some(column) => by(column)?,
            None if files.parts.len() > 1 => vec![Encoding { name: name.into(), rows }],
            None => {
                let tried = columns.mentioning(SETTING).into_iter().filter_map(|it| by(it).ok());
                let found = tried.into_iter().find(|encodings| is_ladder(encodings));
                found.unwrap_or_else(|| vec![Encoding { name: name.into(), rows }])
            }
        };
        for encoding in &mut encodings {
            FRAMES.check(encoding.rows.len())?;
            warnings.extend(encoding.put_in_order()?);
        }
        check_same_frames(&encodings)?;

        let timeline = preview.time_column.and_then(|_| trace.packets(&options).ok());
        let seconds = timeline.map(|timeline| timeline.summary().seconds);
        Ok(Self { encodings, metric, unit, seconds, notes, warnings })
    }
}

fn row_options(trace: &Trace, files: &Files) -> Result<RowOptions, Failure> {
    let (preview, mut options) = (trace.preview(), RowOptions::default());
    options.size_column =
        files.size_column.as_ref().map(|it| preview.find_column(it)).transpose()?;
    options.size_unit = files.size_unit;
    options.filters = files.filters.iter().map(|it| Filter::parse(it)).collect::<Result<_, _>>()?;
    match options.size_column.or(preview.size_column) {
        Some(_) => Ok(options),
        None => Err(Topic::SizeColumn.ask(&preview.size_reason)),
    }
}

/// Which rows are key frames, unless none is. Where some say IDR, a plain I frame is not one.
fn key_frames(marks: Vec<String>) -> Option<Vec<bool>> {
    let tiers: [&[&str]; 2] =
        [&["idr"], &["1", "i", "i-slice", "true", "yes", "key", "k", "k_", "k__"]];
    tiers.iter().find_map(|words| {
        let is_key = |mark: &String| words.iter().any(|word| word.eq_ignore_ascii_case(mark));
        Some(marks.iter().map(is_key).collect::<Vec<_>>()).filter(|keys| keys.contains(&true))
    })
}

/// A perfect frame has an infinite PSNR, which would swamp any mean.
fn cap_infinities(rows: &mut [Row], metric: &Metric) -> Result<Option<String>, Failure> {
    let mut first = None;
    for row in rows.iter_mut().filter(|row| !row.quality.is_finite()) {
        if !metric.is_psnr() || row.quality != f64::INFINITY {
            return Err(format!("Line {}: the quality is not a finite number.", row.line).into());
        }
        row.quality = PERFECT_PSNR;
        first.get_or_insert(row.line);
    }
    Ok(first.map(|line| {
        format!("An infinite PSNR, as on line {line}, was counted as {PERFECT_PSNR} dB.")
    }))
}

/// An encoding for each of the `names`, in the order in which they first appear.
fn grouped(rows: &[Row], names: Vec<String>) -> Result<Vec<Encoding>, Failure> {
    let mut encodings: Vec<Encoding> = Vec::new();
    for (&row, name) in rows.iter().zip(names) {
        match encodings.iter_mut().find(|encoding| encoding.name == name) {
            Some(encoding) => encoding.rows.push(row),
            None if name.is_empty() => {
                return Err(format!("Line {}: the encoding has no name.", row.line).into());
            }
            None => encodings.push(Encoding { name, rows: vec![row] }),
        }
        if encodings.len() as u64 > ENCODINGS.max() {
            let most = ENCODINGS.max();
            return Err(Topic::EncodingColumn.ask(format!(
                "The column of encodings has more than {most} different values, and the limit is \
                 {most} encodings. Leave some out, or choose another column."
            )));
        }
    }
    Ok(encodings)
}

/// Whether these are the same frames several times over.
fn is_ladder(encodings: &[Encoding]) -> bool {
    let [first, second, ..] = encodings else { return false };
    let starts_alike = second.rows.iter().any(|row| row.place == first.rows[0].place);
    let is_numbered = first.rows[0].place != [None; 2];
    starts_alike && (is_numbered || encodings.iter().all(|it| it.rows.len() == first.rows.len()))
}

/// In one table, every encoding must number its frames alike.
fn check_same_frames(encodings: &[Encoding]) -> Result<(), Failure> {
    let first = &encodings[0];
    for other in encodings {
        if let Some((a, b)) = first.rows.iter().zip(&other.rows).find(|(a, b)| a.place != b.place) {
            let (having, row, lacking) =
                if a.place < b.place { (first, a, other) } else { (other, b, first) };
            return Err(format!(
                "Line {}: the encoding “{}” has this frame, but “{}” has no row for it. Add the \
                 row, or mend the name.",
                row.line, having.name, lacking.name
            )
            .into());
        }
    }
    Ok(())
}

impl Encoding {
    /// Sorts the rows by their numbers. That could change the answer, so it brings a warning.
    fn put_in_order(&mut self) -> Result<Option<String>, Failure> {
        let was_sorted = self.rows.is_sorted_by_key(|row| row.place);
        self.rows
            .sort_by(|a, b| a.place.partial_cmp(&b.place).unwrap_or(std::cmp::Ordering::Equal));
        // A chunk's number alone may stand on each of its frames, which then come one after another.
        let is_twice = |pair: &&[Row]| {
            let is_next_frame = pair[0].is_key.is_some() && pair[0].place[1].is_none();
            pair[0].place == pair[1].place && pair[0].place != [None; 2] && !is_next_frame
        };
        if let Some([first, second]) = self.rows.windows(2).find(is_twice) {
            return Err(Topic::EncodingColumn.ask(format!(
                "Lines {} and {} are about the same frame, and nothing says that their encodings \
                 differ. Remove one, or choose the column that names the encodings.",
                first.line, second.line
            )));
        }
        let sentence = "The rows are not in the order of their frame numbers, and were sorted. \
            If the frames are sent in the order of the file, number them so.";
        Ok((!was_sorted).then(|| sentence.into()))
    }
}
