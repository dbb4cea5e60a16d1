//! Makes a layout of a file's first rows and the user's choices.

use std::collections::HashSet;

use super::coordinates::{self, best};
use super::header_row::find_header;
use super::headers::Words;
use super::layout::Layout;
use super::sample::{Rows, cells_in, given_in, is_mostly_numbers};
use crate::Error;
use crate::formats::import::cells::{self, Decimals};
use crate::formats::import::decimal_marks::DecimalMarks;
use crate::formats::import::sheet::Sample;
use crate::formats::import::times;
use crate::formats::import::{Choices, Coordinates, Field, Role, Unit};
use crate::model::check_amount;

/// Room for a unit such as "(°N)", and not for a sentence with a degree sign.
const MOST_UNIT_BYTES: usize = 7;
/// The first columns of OpenCelliD's exports, which may come without a header.
const OPENCELLID: &str = "radio mcc net area cell unit lon lat range";
/// Names that leave no doubt, so that a bad cell under one is the file's fault and not a guess's.
const PLAIN_NAMES: &str = "radius capacity demand price cost cpu memory ram vram bandwidth storage";
const COORDINATE_UNITS: &str =
    "deg degree degrees degs dd decimal grad degrés degres wgs rad radians m metres meters km ft";

impl Layout {
    /// Fails only on a choice that names no column; a layout without coordinates fails when it is used.
    pub fn detect(sample: &Sample, file_name: &str, choices: &Choices) -> Result<Self, Error> {
        let (header, first) = find_header(sample, choices)?;
        let mut rows = &sample[first..];
        let mut notes = Vec::new();
        let mut names = header.map_or_else(
            || names_without_a_header(rows),
            |header| sample[header].1.clone(),
        );
        let mut first_row = header.map_or_else(
            || rows.first().map_or(0, |row| row.0),
            |header| sample[header].0 + 1,
        );
        if let Some(((number, units), below)) = rows
            .split_first()
            .filter(|((_, units), below)| header.is_some() && are_units(&names, units, below))
        {
            let with_unit = names
                .iter_mut()
                .zip(units)
                .filter(|(_, unit)| unit.contains(char::is_alphabetic) && !cells::is_blank(unit));
            for (name, unit) in with_unit {
                *name += &format!(" ({})", unit.trim_matches(['(', ')', '[', ']']));
            }
            notes.push(format!("row {number} read as the columns’ units"));
            rows = below;
            first_row = number + 1;
        }
        let words: Vec<Words> = names.iter().map(|name| Words::of(name)).collect();
        let hinted = Role::named_in(file_name)
            .or_else(|| names.iter().find_map(|name| Role::named_in(name)));
        let has_radius = best(&words, |_, name| name.rank_as(Field::Radius)).is_some();
        let hinted = hinted.or(has_radius.then_some(Role::Servers));
        let mut layout = Self {
            role: choices.role.or(hinted).unwrap_or(Role::Users),
            header_row: header.map(|header| sample[header].0),
            has_distances: choices.has_distances,
            required_value: choices.required_value.clone(),
            required_values: Vec::new(),
            distance_unit: String::new(),
            first_row,
            columns: Default::default(),
            parts: Default::default(),
            names,
            resources: Vec::new(),
            guessed: Vec::new(),
            longitude_first: false,
            coordinates: Some(Coordinates::Degrees),
            multiplier: 1.0,
            skips_origin: false,
            radius_unit: Unit::M,
            decimals: Decimals::default(),
            likely_count: None,
            clock: None,
            mover: None,
            calendar: None,
            crs: choices.crs.clone(),
            merges: choices.merges,
            rounds_counts: choices.rounds_counts,
            step_s: choices.step_s,
            silence_s: choices.silence_s,
            notes: Vec::new(),
        };
        layout.step_s = layout.step_s.filter(|_| layout.role == Role::Users);
        // Outside a trace, "time" may name a resource.
        let mut choices = choices.clone();
        let is_the_clock =
            |choice: &mut (String, String)| layout.step_s.is_some() && choice.0 == "time";
        let clock = choices.columns.extract_if(.., is_the_clock).last();
        let choices = &choices;
        layout.set_column(Field::Id, find_id(rows, &words));
        layout.find_coordinates(rows, &words, choices);
        layout.find_amounts_and_obey(choices, rows, &words)?;
        layout.find_parts(rows, &words);
        layout.find_system(rows, &words, choices);
        if layout.role == Role::Users && choices.columns.iter().all(|(field, _)| field != "count") {
            let is_free =
                |column| !layout.is_used(column) || layout.column(Field::Heads) == Some(column);
            layout.likely_count = layout.find_amount(rows, &words, Field::Count, is_free);
        }
        layout.find_log(rows, &words);
        if layout.step_s.is_some() {
            layout.settle_trace(rows, &words, choices, clock)?;
        }
        let named_unit = layout
            .column(Field::Radius)
            .and_then(|column| words[column].unit());
        layout.radius_unit = choices.radius_unit.or(named_unit).unwrap_or(Unit::M);
        let telling = [layout.column(Field::Lat), layout.parts[0][1]]
            .into_iter()
            .flatten();
        layout.decimals = Decimals {
            are_commas: telling
                .flat_map(|column| cells_in(rows, column))
                .any(|cell| cell.contains(',') && !cell.contains('.')),
        };
        if choices.has_distances {
            layout.do_without_circles(rows, choices);
        }
        layout.notes.extend(notes);
        Ok(layout)
    }

    /// Beside a table of distances the ids matter, and positions only help to draw.
    fn do_without_circles(&mut self, rows: Rows<'_>, choices: &Choices) {
        self.set_column(Field::Radius, None);
        if self.coordinates.is_none() && self.position_columns().is_some() {
            self.set_column(Field::Lat, None);
            self.set_column(Field::Lon, None);
            let note = "passed over the coordinates, which may be metres or degrees; to use them, say which";
            self.notes.push(note.into());
        }
        let is_chosen = choices.columns.iter().any(|(field, _)| field == "id");
        if self.column(Field::Id).is_none() && !is_chosen {
            let holds_ids = |&column: &usize| {
                let is_named = self.header_row.is_none() || !self.names[column].is_empty();
                is_named && !self.is_used(column) && given_in(rows, column).next().is_some()
            };
            self.set_column(Field::Id, (0..self.names.len()).find(holds_ids));
        }
        if self.position_columns().is_none() {
            self.find_decimals(rows);
        }
    }

    fn find_decimals(&mut self, rows: Rows<'_>) {
        let capacity = self
            .column(Field::Heads)
            .filter(|_| self.role == Role::Servers);
        let mut marks = DecimalMarks::default();
        for column in capacity.into_iter().chain(self.column(Field::Count)) {
            cells_in(rows, column).for_each(|cell| marks.see_people(cell));
        }
        let others = [Field::Heads, Field::Price].map(|field| self.column(field));
        let resources = self.resources.iter().map(|resource| resource.1);
        for column in others.into_iter().flatten().chain(resources) {
            cells_in(rows, column).for_each(|cell| marks.see(cells::without_currency(cell)));
        }
        self.decimals = marks.decimals();
        self.notes.extend(marks.note());
    }

    /// Guesses only among the columns that were not chosen for something.
    fn find_amounts_and_obey(
        &mut self,
        choices: &Choices,
        rows: Rows<'_>,
        words: &[Words],
    ) -> Result<(), Error> {
        let mut chosen: Vec<(&str, Option<usize>)> = Vec::new();
        for (field, wanted) in &choices.columns {
            chosen.retain(|(earlier, _)| earlier != field);
            chosen.push((field, self.column_called(wanted)?));
        }
        let is_free = |column| chosen.iter().all(|choice| choice.1 != Some(column));
        for field in [Field::Radius, Field::Heads, Field::Price] {
            self.set_column(field, self.find_amount(rows, words, field, is_free));
        }
        self.find_resources(rows, words, is_free);
        let is_a_guess =
            |&column: &usize| is_free(column) && !words[column].is_plainly(PLAIN_NAMES);
        self.guessed = (0..words.len()).filter(is_a_guess).collect();
        let guess = self.position_columns();
        for &(field, column) in &chosen {
            self.assign(field, column);
        }
        if chosen
            .iter()
            .any(|choice| matches!(choice.0, "lat" | "lon"))
        {
            self.notes.clear();
            // The unit of the columns that were guessed says nothing of others.
            let is_another = |&lat: &usize| guess.is_some_and(|(a, b)| a != lat && b != lat);
            if let Some(lat) = self.column(Field::Lat).filter(is_another) {
                let usual = self.coordinates.and(Some(Coordinates::Degrees));
                self.coordinates = coordinates::stated_kind(&words[lat]).or(usual);
            }
            if self.column(Field::Lat) == self.column(Field::Lon) {
                self.settle_order(rows, words, choices.order);
            }
        }
        for field in Field::ALL {
            if !field.suits(self.role) {
                self.set_column(field, None);
            }
        }
        let of_a_crs = choices.crs.as_ref().map(|_| Coordinates::Metres);
        self.coordinates = of_a_crs.or(choices.coordinates).or(self.coordinates);
        Ok(())
    }

    fn find_log(&mut self, rows: Rows<'_>, words: &[Words]) {
        let is_a_time = |column: usize| {
            words[column].has("time timestamp datetime date epoch t ts hour snapshot")
                || cells_in(rows, column).take(1).any(cells::is_time)
        };
        self.clock = (0..words.len()).find(|&column| is_a_time(column));
        let first_of_no_name = (self.header_row.is_none() && self.clock != Some(0)).then_some(0);
        let named_id = best(words, |_, name| name.rank_as(Field::Id));
        let mover = best(words, |_, name| name.rank_as_mover()).or(named_id);
        self.mover = self.clock.and(mover.or(first_of_no_name));
    }

    /// Once the rows are known to be a trace, more names can mean a time, and choices count.
    fn settle_trace(
        &mut self,
        rows: Rows<'_>,
        words: &[Words],
        choices: &Choices,
        clock: Option<(String, String)>,
    ) -> Result<(), Error> {
        if let Some(silence_s) = self.silence_s {
            check_amount(silence_s).map_err(|cause| Error::at("silence", cause))?;
        }
        let rank = |column: usize, name: &Words| {
            let is_named = name
                .has("time timestamp datetime date epoch t ts second seconds sec s unix utc when");
            let first = cells_in(rows, column).next().unwrap_or_default();
            let is_written = first.contains(':') && times::read(first, None).is_some();
            // Of a date and a time in two columns, the time is the one that moves.
            ((is_named || is_written) && !self.columns.contains(&Some(column))).then_some((
                !is_written,
                !cells::is_time(first),
                name.has("date"),
            ))
        };
        self.clock = match clock {
            Some((_, column)) => self.column_called(&column)?,
            None => best(words, rank).or(self.clock),
        };
        let is_a_day = |&column: &usize| {
            Some(column) != self.clock
                && cells_in(rows, column)
                    .take(1)
                    .any(|cell| cell.len() == 10 && cells::is_time(cell))
        };
        let lacks_a_day = self.clock.is_some_and(|clock| {
            cells_in(rows, clock)
                .take(1)
                .any(|cell| cell.contains(':') && !cells::is_time(cell))
        });
        self.calendar = (0..words.len()).find(is_a_day).filter(|_| lacks_a_day);
        let named = best(words, |_, name| name.rank_as_mover())
            .or(best(words, |_, name| name.rank_as(Field::Id)));
        let unnamed = (0..words.len()).find(|&column| {
            self.header_row.is_none()
                && Some(column) != self.clock
                && !self.columns[..2].contains(&Some(column))
        });
        let is_chosen = choices.columns.iter().any(|choice| choice.0 == "id");
        self.mover = if is_chosen {
            self.column(Field::Id)
        } else {
            named.or(unnamed)
        };
        self.set_column(Field::Id, self.mover);
        Ok(())
    }

    /// A "range" of "long" and "short" is no radius. A column called just that is one, whatever is wrong with it.
    fn find_amount(
        &self,
        rows: Rows<'_>,
        words: &[Words],
        field: Field,
        is_free: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        best(words, |column, name| {
            let rank = name.rank_as(field).filter(|_| is_free(column))?;
            let noun = cells::common_noun(cells_in(rows, column));
            let fits = name.is_plainly("radius") || is_mostly_numbers(rows, column, noun);
            fits.then_some((!name.is_plainly(field.name(self.role)), rank))
        })
    }

    fn find_resources(&mut self, rows: Rows<'_>, words: &[Words], is_free: impl Fn(usize) -> bool) {
        // "CPU" may as well hold a model's name, or a share.
        let holds_amounts = |column: usize| {
            given_in(rows, column).next().is_some()
                && is_mostly_numbers(rows, column, "")
                && !self.names[column].contains('%')
        };
        let resource = |column: usize| {
            words[column]
                .resource()
                .filter(|_| is_free(column) && holds_amounts(column))
        };
        let resources = Vec::from_iter((0..words.len()).map(resource));
        for resource in resources.iter().flatten() {
            if self.resources.iter().all(|(known, _)| known != resource) {
                let column = best(words, |column, name| {
                    resources[column].as_ref().filter(|own| *own == resource)?;
                    name.rank_as_amount(self.role)
                });
                self.resources
                    .extend(column.map(|at| (resource.clone(), at)));
            }
        }
    }

    fn assign(&mut self, name: &str, column: Option<usize>) {
        let Some(field) = Field::named(name, self.role) else {
            self.resources.retain(|(known, _)| known != name);
            return self.resources.extend(column.map(|at| (name.into(), at)));
        };
        // A population that was taken for a demand must not count twice.
        if field == Field::Count && self.column(Field::Heads) == column {
            self.set_column(Field::Heads, None);
        }
        self.set_column(field, column);
    }
}

fn names_without_a_header(rows: Rows<'_>) -> Vec<String> {
    let width = rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
    let mut names = Vec::from_iter(OPENCELLID.split(' ').map(String::from));
    let radio = cells_in(rows, 0).next().unwrap_or_default();
    if width < names.len() || !["GSM", "UMTS", "CDMA", "LTE", "NR"].contains(&radio) {
        names.clear();
    }
    names.resize(width, String::new());
    names
}

/// Whether the row under the header gives units where the coordinates should be.
fn are_units(names: &[String], row: &[String], below: Rows<'_>) -> bool {
    let is_unit = |column: usize| {
        row.get(column).is_some_and(|cell| {
            cells::angle(cell).is_none()
                && (cell.contains('°') && cell.len() <= MOST_UNIT_BYTES
                    || Words::of(cell).has(COORDINATE_UNITS))
        })
    };
    coordinates::named(names, below).is_some_and(|(lat, lon)| is_unit(lat) && is_unit(lon))
}

/// A column that is full and unique beats a better name.
fn find_id(rows: Rows<'_>, words: &[Words]) -> Option<usize> {
    let distinct = |column: usize| given_in(rows, column).collect::<HashSet<_>>().len();
    best(words, |column, name| {
        let rank = name.rank_as(Field::Id)?;
        Some((rows.len() - distinct(column), rank))
    })
}
