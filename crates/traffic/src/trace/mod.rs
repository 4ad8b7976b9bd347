//! A file of packet or frame sizes.

mod columns;
mod date;
mod decode;
mod names;
mod preview;
mod records;
mod sniff;
mod table;
mod values;

use gtbr_core::limits::{self, Grouped};

use self::columns::{Choice, Profile};
pub use self::preview::{Column, Preview, Row, Skipped};
use self::records::Format;
use self::table::Table;
use self::values::Cells;
use crate::error::{Count, Error, Result, excerpt, fail};
use crate::flow::Packet;
use crate::number::Mark;
use crate::ratio::Ratio;
use crate::{Choices, Flow, SizeUnit, units};

const PREVIEW_ROWS: usize = 6;
/// The rows from which a column's kind is judged.
const PROFILE_ROWS: usize = 400;

/// A file read as a table, before any column is chosen.
#[derive(Debug, Clone)]
pub struct Trace {
    table: Table,
    profiles: Vec<Profile>,
    preview: Preview,
}

impl Trace {
    /// Reads a file, or pasted text, in any of the usual encodings and formats.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        limits::FILE_BYTES.check(bytes.len())?;
        let (text, encoding) = decode::decode(bytes)?;
        let table = Table::new(text)?;

        let (mut rows, mut first_rows) = (0, Vec::new());
        let mut samples = vec![Vec::new(); table.names.len()];
        let skipped = table.rows(&mut |line, cells| {
            if rows < PREVIEW_ROWS {
                let cells = cells.iter().map(|cell| excerpt(cell)).collect();
                first_rows.push(Row { line: line.into(), cells });
            }
            if rows < PROFILE_ROWS {
                samples.iter_mut().zip(cells).for_each(|(sample, &cell)| sample.push(cell));
            }
            rows += 1;
        })?;
        let profiles: Vec<Profile> = table
            .names
            .iter()
            .zip(&samples)
            .map(|(name, cells)| Profile::new(name, cells))
            .collect();
        let columns: Vec<Column> =
            profiles.iter().enumerate().map(|(index, profile)| profile.column(index)).collect();

        let size = columns::size(&profiles);
        let time = columns::time(&profiles, size.column());
        let (rows, delimiter) = (rows as u64, table.format.name());
        let preview = Preview {
            encoding: encoding.into(),
            delimiter: delimiter.into(),
            description: format!(
                "{} in {} ({encoding}, {delimiter}).{}",
                Count(rows, "row"),
                Count(columns.len() as u64, "column"),
                skipped.sentence()
            ),
            size_column: size.column(),
            size_reason: reason("sizes", &size, &columns, &|at| size_reading(&profiles[at], None)),
            size_candidates: size.candidates,
            time_column: time.column(),
            time_reason: reason("times", &time, &columns, &|at| time_reading(&profiles[at], None)),
            time_candidates: time.candidates,
            columns,
            first_rows,
            rows,
            skipped,
        };
        Ok(Self { table, profiles, preview })
    }

    /// How the file was read, and which columns were chosen.
    pub fn preview(&self) -> &Preview {
        &self.preview
    }

    /// Reads the sizes and puts them in slots, by the columns, units and `slot` of `choices`.
    pub fn flow(&self, choices: &Choices) -> Result<Flow> {
        let Preview { size_column, size_reason, time_column, time_reason, .. } = &self.preview;
        let size_column = self.chosen(choices.size_column.or(*size_column), size_reason)?;
        let slot = Some(choices.slot.trim()).filter(|slot| !slot.is_empty());
        let seconds = slot.map(units::slot_seconds).transpose()?;
        let time_column = seconds
            .map(|_| self.chosen(choices.time_column.or(*time_column), time_reason))
            .transpose()?;
        if time_column == Some(size_column) {
            fail!("The sizes and the times cannot be the same column. Choose another for one.");
        }
        let day_column = time_column.and_then(|time| self.day_column(time));

        let mut lines = Vec::with_capacity(self.preview.rows as usize);
        let mut wanted = [Some(size_column), time_column, day_column]
            .map(|column| (column, Vec::with_capacity(column.map_or(0, |_| lines.capacity()))));
        let mut last_row = Vec::new();
        self.table.rows(&mut |line, cells| {
            lines.push(line);
            cells.clone_into(&mut last_row);
            for (column, texts) in &mut wanted {
                texts.extend(column.map(|column| cells[column]));
            }
        })?;
        let [sizes, times, days] =
            wanted.map(|(_, texts)| Cells { lines: &lines, texts, usual_mark: self.usual_mark() });

        let (unit, mut notes) = self.size_unit(size_column, choices);
        if names::is_field(&self.table.names[size_column])
            && self.table.format == Format::Delimited('\t')
        {
            sizes.refuse_repeated_fields()?;
        }
        let sizes = { sizes }.sizes(&mut notes)?;
        let mut packets: Vec<Packet> = (0..)
            .zip(lines.iter().zip(sizes))
            .map(|(slot, (&line, size))| Packet { slot, line, size })
            .collect();
        notes.extend(unlabelled_total(&packets, self.table.is_complete(&last_row))?);
        if let Some((column, seconds)) = time_column.zip(seconds) {
            let times = self.times(column, times, &days.texts, choices, &mut notes)?;
            packets = bin(&packets, times, seconds, &mut notes)?;
        }
        Flow::new(packets, unit, self.profiles[size_column].is_multiple(), seconds, notes)
    }

    fn chosen(&self, column: Option<usize>, question: &str) -> Result<usize> {
        let column = column.ok_or_else(|| Error(question.to_owned()))?;
        if column >= self.profiles.len() {
            fail!("The file has only {}. Choose one.", Count(self.profiles.len() as u64, "column"));
        }
        Ok(column)
    }

    /// The column of dates that goes with a column of times of day.
    fn day_column(&self, time: usize) -> Option<usize> {
        let only_days = self.profiles.iter().position(|column| column.days && !column.clocks);
        only_days.filter(|_| self.profiles[time].clocks && !self.profiles[time].days)
    }

    /// Where cells are separated by semicolons, it is because commas are taken.
    fn usual_mark(&self) -> Option<Mark> {
        let shown = self.profiles.iter().find_map(|profile| profile.mark);
        shown.or((self.table.format == Format::Delimited(';')).then_some(Mark::Comma))
    }

    fn size_unit(&self, column: usize, choices: &Choices) -> (SizeUnit, Vec<String>) {
        let (profile, label) = (&self.profiles[column], &self.preview.columns[column].label);
        let unit = choices.size_unit.unwrap_or(profile.size_unit().0);
        let reading = size_reading(profile, choices.size_unit.map(SizeUnit::name));
        let mut notes = vec![format!("The sizes are in {label}. {reading}")];
        if profile.is_multiple() {
            notes.push(format!(
                "The header names a larger unit than {}: take every amount here to be in it.",
                unit.name()
            ));
        }
        (unit, notes)
    }

    fn times(
        &self,
        column: usize,
        cells: Cells,
        days: &[&str],
        choices: &Choices,
        notes: &mut Vec<String>,
    ) -> Result<Vec<i64>> {
        let (profile, label) = (&self.profiles[column], &self.preview.columns[column].label);
        let reading = time_reading(profile, choices.time_unit.map(crate::TimeUnit::name));
        notes.push(format!("The times are in {label}. {reading} Slot 0 starts at the earliest."));
        if profile.is_gap() {
            notes
                .push("Its name suggests gaps between packets, but it was read as a clock.".into());
        }
        if profile.is_dates() {
            return cells.dates(days, notes);
        }
        if let Some(doubt) = profile.time_doubt().filter(|_| choices.time_unit.is_none()) {
            fail!("The times in {label} {doubt}. If not, choose their time unit.");
        }
        cells.numeric_times(choices.time_unit.unwrap_or(profile.time_unit().0), notes)
    }
}

/// A last size that is the sum of the others is a total if its row has gaps, and else worth a note.
fn unlabelled_total(packets: &[Packet], is_complete: bool) -> Result<Option<String>> {
    let [others @ .., last] = packets else { return Ok(None) };
    let sum: u128 = others.iter().map(|packet| u128::from(packet.size)).sum();
    if others.len() < 2 || sum == 0 || sum != last.size.into() {
        return Ok(None);
    }
    let remark = format!("Line {}: the size is the sum of all above it.", Grouped(last.line));
    if !is_complete {
        fail!("{remark} Label the row Total or remove it; if it is a packet, complete it.");
    }
    Ok(Some(format!("{remark} It was counted as a packet.")))
}

/// Puts `packets` in order of their `times`, each in its slot.
fn bin(
    packets: &[Packet],
    times: Vec<i64>,
    seconds: Ratio,
    notes: &mut Vec<String>,
) -> Result<Vec<Packet>> {
    let early = times.windows(2).filter(|pair| pair[1] < pair[0]).count();
    if early > 0 {
        notes.push(format!(
            "The rows were put in order of time, which steps back at {} of them.",
            Grouped(early as u64)
        ));
    }
    let mut order: Vec<(i64, u32)> = times.into_iter().zip(0..).collect();
    order.sort_unstable();
    let (over, under) = seconds.parts();
    let slot = |time: i64| u128::from(time.abs_diff(order[0].0)) * under / (over * 1_000_000_000);
    limits::TRACE_SLOTS.check(slot(order[order.len() - 1].0) + 1)?;
    let in_slot =
        |&(time, row): &(i64, u32)| Packet { slot: slot(time) as u32, ..packets[row as usize] };
    Ok(order.iter().map(in_slot).collect())
}

fn reason(
    what: &str,
    choice: &Choice,
    columns: &[Column],
    reading: &dyn Fn(usize) -> String,
) -> String {
    match (choice.column().zip(choice.reason), preview::list(columns, &choice.candidates)) {
        (Some((column, why)), _) => {
            format!("The {what} are in {}, {why}. {}", columns[column].label, reading(column))
        }
        (_, list) if list.is_empty() => {
            format!("No column looks like {what}. If one is, choose it.")
        }
        (_, list) => format!("The {what} could be in {list}. Choose the column that holds them."),
    }
}

fn size_reading(profile: &Profile, chosen: Option<&str>) -> String {
    let (unit, why) = profile.size_unit();
    unit_sentence(chosen, unit.name(), why)
}

fn time_reading(profile: &Profile, chosen: Option<&str>) -> String {
    if profile.is_dates() {
        return "They are dates or times of day.".into();
    }
    let (unit, why) = profile.time_unit();
    unit_sentence(chosen, unit.name(), why)
}

fn unit_sentence(chosen: Option<&str>, unit: &str, why: &str) -> String {
    let (unit, why) = chosen.map_or((unit, why), |unit| (unit, "as chosen"));
    format!("They count {unit}, {why}.")
}
