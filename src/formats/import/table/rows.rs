//! Every row of a sheet as a point.

use super::ids::settle_ids;
use super::refusal::{Refusal, Remedy};
use super::repeats;
use super::required;
use super::row_reader::{BY_REACH, RowReader, cell};
use super::skipped::Skipped;
use super::trace::{self, Trace};
use super::units::{Measure, measure_in};
use crate::Error;
use crate::formats::import::sheet::Sheet;
use crate::formats::import::{Field, Layout, Role};
use crate::generate::Points;
use crate::model::limits::{MAX_RESOURCES, MAX_SAMPLES, MAX_SERVERS, MAX_USERS};
use crate::text::counted;

/// Rows between reports of progress.
const PROGRESS_ROWS: usize = 20_000;

/// The servers or the users of one file.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// On a plane, `lat` holds metres north and `lon` metres east.
    pub points: Points,
    pub is_plane: bool,
    pub trace: Option<Trace>,
    /// Beside a table of distances, the number of each point's row, unless rows were merged.
    pub row_numbers: Vec<usize>,
    /// The unit of each of the points' amounts, where its column names one.
    pub measures: Vec<Option<Measure>>,
    /// Resources that the other file must bear out, each with its column's name.
    pub tentative: Vec<(String, String)>,
    /// Whether some rows are at 0, 0, far from all others.
    pub has_stray_zeros: bool,
    /// Whether some rows seem to be one mast or one vehicle, and were not merged.
    pub could_merge: bool,
    /// As in [`Sheet`].
    pub sheet_names: Vec<String>,
    pub is_a_guess: bool,
    pub notes: Vec<String>,
}

impl Sheet<'_> {
    /// Leaves in `layout` what was really used.
    pub fn read(&self, layout: &mut Layout, progress: &dyn Fn(f64)) -> Result<Table, Refusal> {
        if let Some(question) = &self.question {
            return Err(Refusal::with(Remedy::Sheet, question.clone()));
        }
        layout.required_values = required::values(self, layout)?;
        loop {
            match self.read_once(layout, progress) {
                Err(Refusal {
                    error,
                    remedy: Some(Remedy::PassOver(column)),
                }) => layout.pass_over(column, &error),
                Ok(table) if !layout.skips_origin && table.has_stray_zeros => {
                    layout.skips_origin = true
                }
                outcome => return outcome,
            }
        }
    }

    fn read_once(&self, layout: &Layout, progress: &dyn Fn(f64)) -> Result<Table, Refusal> {
        let reader = RowReader::new(self, layout)?;
        if layout.resources.len() > MAX_RESOURCES {
            return Err(Error::too_many("resources", MAX_RESOURCES).into());
        }
        let (what, limit) = match layout.role {
            Role::Servers => ("servers", MAX_SERVERS),
            _ if layout.step_s.is_some() => ("samples in a trace", MAX_SAMPLES),
            _ => ("users", MAX_USERS),
        };
        let mut skipped = Skipped::default();
        let mut points = Points::default();
        let mut measures = Vec::new();
        for (resource, column) in &layout.resources {
            points.amounts.push((resource.clone(), Vec::new()));
            measures.push(measure_in(&layout.names[*column], resource));
        }
        let (mut movers, mut times) = (Vec::new(), Vec::new());
        let (mut row_numbers, mut stamps) = (Vec::new(), Vec::new());
        let mut remedy = None;
        let outcome = (self.rows)(&mut |row| {
            if row.number >= layout.first_row && !reader.is_comment(&row) {
                if points.len() == limit {
                    return Err(Error::too_many(what, limit));
                }
                if let Err(refusal) = reader.add(&row, &mut points, &mut skipped) {
                    remedy = refusal.remedy;
                    return Err(refusal.error);
                }
                if layout.has_distances || !points.counts.is_empty() {
                    row_numbers.resize(points.len(), row.number);
                }
                let text =
                    |column: Option<usize>| column.map_or("", |at| cell(&row, at)).to_string();
                if layout.step_s.is_some() && stamps.len() < points.len() {
                    stamps.push(trace::time_in(&row, self.row_word, layout, stamps.first())?);
                    movers.push(trace::mover_in(&row, self.row_word, layout)?);
                } else if layout.step_s.is_none() && layout.clock.is_some() {
                    movers.resize(points.len(), text(layout.mover));
                    times.resize(points.len(), text(layout.clock));
                }
                if row.number.is_multiple_of(PROGRESS_ROWS) {
                    progress(row.progress);
                }
            }
            Ok(true)
        });
        outcome.map_err(|error| Refusal { error, remedy })?;
        if layout.header_row.is_none() && skipped.is_most_of_the_file() {
            let cause = format!(
                "most rows hold no position, so the numbers in the others are probably none either; {BY_REACH}"
            );
            return Err(Error::at("the file", cause).into());
        }
        let mut notes = [&self.notes[..], &layout.notes].concat();
        notes.extend(reader.notes());
        notes.extend(skipped.notes(self.row_word));
        notes.extend(layout.note_on_unused(&self.sample));
        notes.extend(layout.note_on_count());
        notes.extend(required::note(&points.required, layout)?);
        let gather = |step_s| trace::gather(&mut points, &movers, &stamps, layout, step_s);
        let (trace, on_trace) = layout.step_s.map(gather).transpose()?.unzip();
        notes.splice(..0, on_trace.unwrap_or_default());
        let counted_rows = &row_numbers[..points.counts.len()];
        let shared = repeats::share_counts(&mut points.counts, counted_rows, self.row_word);
        notes.extend(shared);
        if layout.column(Field::Count).is_some() {
            let people = (0..points.len())
                .map(|row| points.count_of(row) as usize)
                .fold(0, usize::saturating_add);
            let people = counted(people, "person");
            notes.insert(0, format!("the rows stand for {people}"));
        }
        let on_repeats = trace
            .is_none()
            .then(|| repeats::settle(&mut points, &movers, &times, layout))
            .flatten();
        let could_merge = on_repeats.is_some() && !layout.merges;
        notes.extend(on_repeats);
        notes.extend(settle_ids(&mut points.ids, &layout.role.noun()[..1]));
        if !layout.has_distances || row_numbers.len() != points.len() {
            row_numbers = Vec::new();
        }
        let tentative = layout.resources.iter().filter(|it| layout.is_tentative(it));
        let named =
            |(name, column): &(String, usize)| (name.clone(), layout.names[*column].clone());
        Ok(Table {
            has_stray_zeros: !layout.is_plane() && skipped.has_stray_zeros(),
            tentative: tentative.map(named).collect(),
            points,
            trace,
            is_plane: layout.is_plane(),
            row_numbers,
            measures,
            could_merge,
            sheet_names: self.sheet_names.clone(),
            is_a_guess: self.is_a_guess,
            notes,
        })
    }
}
