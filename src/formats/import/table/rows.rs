//! Every row of a sheet as a point.

use super::ids::settle_ids;
use super::refusal::Refusal;
use super::repeats;
use super::row_reader::{BY_REACH, RowReader};
use super::skipped::Skipped;
use super::units::{Measure, measure_in};
use crate::Error;
use crate::formats::import::sheet::Sheet;
use crate::formats::import::{Field, Layout, Role};
use crate::generate::Points;
use crate::model::limits::{MAX_RESOURCES, MAX_SERVERS, MAX_USERS};
use crate::text::counted;

/// Rows between reports of progress.
const PROGRESS_ROWS: usize = 20_000;

/// The servers or the users of one file.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// On a plane, `lat` holds metres north and `lon` metres east.
    pub points: Points,
    pub is_plane: bool,
    /// The unit of each of the points' amounts, where its column names one.
    pub measures: Vec<Option<Measure>>,
    /// Whether some rows seem to be one mast or one vehicle, and were not merged.
    pub could_merge: bool,
    pub notes: Vec<String>,
}

impl Sheet<'_> {
    pub fn read(&self, layout: &Layout, progress: &dyn Fn(f64)) -> Result<Table, Error> {
        self.read_or_advise(layout, progress)
            .map_err(|refusal| refusal.error)
    }

    /// As [`Self::read`], for a caller that can tell its user how to make a choice.
    pub fn read_or_advise(
        &self,
        layout: &Layout,
        progress: &dyn Fn(f64),
    ) -> Result<Table, Refusal> {
        let reader = RowReader::new(self, layout)?;
        if layout.resources.len() > MAX_RESOURCES {
            return Err(Error::too_many("resources", MAX_RESOURCES).into());
        }
        let (what, limit) = match layout.role {
            Role::Servers => ("servers", MAX_SERVERS),
            Role::Users => ("users", MAX_USERS),
        };
        let mut skipped = Skipped::default();
        let amounts = layout
            .resources
            .iter()
            .map(|resource| (resource.0.clone(), Vec::new()))
            .collect();
        let mut points = Points {
            amounts,
            ..Points::default()
        };
        let mut movers = Vec::new();
        let mut row_numbers = Vec::new();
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
                row_numbers.resize(points.counts.len(), row.number);
                if let Some(column) = layout.mover {
                    movers.resize(
                        points.len(),
                        row.cells
                            .get(column)
                            .map_or(String::new(), ToString::to_string),
                    );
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
        notes.extend(
            skipped
                .notes(self.row_word)
                .chain(layout.note_on_unused(&self.sample))
                .chain(layout.note_on_count()),
        );
        notes.extend(repeats::share_counts(
            &mut points.counts,
            &row_numbers,
            self.row_word,
        ));
        if layout.column(Field::Count).is_some() {
            let people = (0..points.len())
                .map(|row| points.count_of(row) as usize)
                .fold(0, usize::saturating_add);
            notes.insert(
                0,
                format!("the rows stand for {}", counted(people, "person")),
            );
        }
        let on_repeats = repeats::settle(&mut points, &movers, layout);
        let could_merge = on_repeats.is_some() && !layout.merges;
        notes.extend(on_repeats);
        notes.extend(settle_ids(&mut points.ids, &what[..1]));
        let measures = layout
            .resources
            .iter()
            .map(|(resource, column)| measure_in(&layout.names[*column], resource))
            .collect();
        Ok(Table {
            points,
            is_plane: layout.is_plane(),
            measures,
            could_merge,
            notes,
        })
    }
}
