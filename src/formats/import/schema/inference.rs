//! Makes a layout of a file's first rows and the user's choices.

use std::collections::HashSet;

use super::coordinates::{self, Rows, best, cells_in};
use super::header_row::find_header;
use super::headers::Words;
use super::layout::Layout;
use crate::Error;
use crate::formats::import::cells::{self, Decimals};
use crate::formats::import::sheet::Sample;
use crate::formats::import::{Choices, Coordinates, Field, Role, Unit};

/// Room for a unit such as "(°N)", and not for a sentence with a degree sign.
const MOST_UNIT_BYTES: usize = 7;
/// What a blank or repeated cell adds to the rank of a column of ids: more than any name does.
const RANK_PER_BAD_ID: usize = 10_000;
/// The first columns of OpenCelliD's exports, which may come without a header.
const OPENCELLID: [&str; 9] = [
    "radio", "mcc", "net", "area", "cell", "unit", "lon", "lat", "range",
];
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
        let has_radius = words
            .iter()
            .any(|name| name.rank_as(Field::Radius).is_some());
        let mut layout = Self {
            role: choices.role.or(hinted).unwrap_or(if has_radius {
                Role::Servers
            } else {
                Role::Users
            }),
            header_row: header.map(|header| sample[header].0),
            first_row,
            columns: Default::default(),
            parts: Default::default(),
            names,
            resources: Vec::new(),
            longitude_first: false,
            coordinates: Some(Coordinates::Degrees),
            radius_unit: Unit::M,
            decimals: Decimals::default(),
            likely_count: None,
            mover: None,
            crs: choices.crs.clone(),
            merges: choices.merges,
            notes: Vec::new(),
        };
        layout.set_column(Field::Id, find_id(rows, &words));
        for field in [Field::Radius, Field::Heads, Field::Price] {
            layout.set_column(field, find_amount(rows, &words, field));
        }
        layout.find_coordinates(rows, &words, choices.order);
        layout.find_resources(rows, &words);
        layout.obey(choices, rows, &words)?;
        layout.find_parts(rows, &words);
        if layout.role == Role::Users && choices.columns.iter().all(|(field, _)| field != "count") {
            let is_free = |&column: &usize| {
                !layout.is_used(column) || layout.column(Field::Heads) == Some(column)
            };
            layout.likely_count = find_amount(rows, &words, Field::Count).filter(is_free);
        }
        layout.mover = layout.find_mover(rows, &words);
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
        layout.notes.extend(notes);
        Ok(layout)
    }

    fn obey(&mut self, choices: &Choices, rows: Rows<'_>, words: &[Words]) -> Result<(), Error> {
        for (field, column) in &choices.columns {
            self.assign(field, column)?;
        }
        if choices
            .columns
            .iter()
            .any(|(field, _)| field == "lat" || field == "lon")
        {
            self.notes.clear();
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

    fn find_mover(&self, rows: Rows<'_>, words: &[Words]) -> Option<usize> {
        let is_a_time = |column: usize| {
            words[column].has("time timestamp datetime date epoch t ts")
                || cells_in(rows, column).take(1).any(cells::is_time)
        };
        (0..words.len()).find(|&column| is_a_time(column))?;
        let first_of_no_name = self
            .header_row
            .is_none()
            .then_some(0)
            .filter(|&first| !is_a_time(first));
        let named_id = best(words, |_, name| name.rank_as(Field::Id));
        best(words, |_, name| name.rank_as_mover())
            .or(named_id)
            .or(first_of_no_name)
    }

    fn find_resources(&mut self, rows: Rows<'_>, words: &[Words]) {
        let role = self.role;
        // "CPU" may as well hold a model's name.
        let holds_numbers =
            |column: usize| cells_in(rows, column).any(|cell| self.decimals.number(cell).is_some());
        let is_a_share = |column: usize| self.names[column].contains('%');
        let resources: Vec<Option<String>> = (0..words.len())
            .map(|column| {
                words[column]
                    .resource()
                    .filter(|_| holds_numbers(column) && !is_a_share(column))
            })
            .collect();
        for resource in resources.iter().flatten() {
            let column = best(words, |column, name| {
                name.rank_as_amount(role)
                    .filter(|_| resources[column].as_ref() == Some(resource))
            });
            if let Some(column) =
                column.filter(|_| self.resources.iter().all(|(known, _)| known != resource))
            {
                self.resources.push((resource.clone(), column));
            }
        }
    }

    fn assign(&mut self, field: &str, wanted: &str) -> Result<(), Error> {
        let by_number = wanted
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.names.len()).contains(number))
            .map(|number| number - 1);
        let column = by_number.or_else(|| {
            self.names
                .iter()
                .position(|name| name.to_lowercase() == wanted.to_lowercase())
        });
        if column.is_none() && wanted != "none" {
            return Err(Error::at(
                format!("column {wanted:?}"),
                format!("not found among {}", self.described_columns()),
            ));
        }
        match Field::named(field, self.role) {
            // A population that was taken for a demand must not count twice.
            Some(Field::Count) => {
                self.set_column(
                    Field::Heads,
                    self.column(Field::Heads)
                        .filter(|&heads| Some(heads) != column),
                );
                self.set_column(Field::Count, column);
            }
            Some(field) => self.set_column(field, column),
            None => {
                self.resources.retain(|(known, _)| known != field);
                self.resources
                    .extend(column.map(|column| (field.to_string(), column)));
            }
        }
        Ok(())
    }
}

fn names_without_a_header(rows: Rows<'_>) -> Vec<String> {
    let width = rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
    let is_opencellid = width >= OPENCELLID.len()
        && cells_in(rows, 0)
            .take(1)
            .any(|cell| ["GSM", "UMTS", "CDMA", "LTE", "NR"].contains(&cell));
    (0..width)
        .map(|column| {
            OPENCELLID
                .get(column)
                .filter(|_| is_opencellid)
                .map_or(String::new(), ToString::to_string)
        })
        .collect()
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
    let distinct = |column: usize| {
        cells_in(rows, column)
            .filter(|cell| !cells::is_blank(cell))
            .collect::<HashSet<_>>()
            .len()
    };
    best(words, |column, name| {
        name.rank_as(Field::Id)
            .map(|rank| rank + RANK_PER_BAD_ID * (rows.len() - distinct(column)))
    })
}

/// A "range" of "long" and "short" is no radius. A column called just that is one, whatever is wrong with it.
fn find_amount(rows: Rows<'_>, words: &[Words], field: Field) -> Option<usize> {
    let is_words = |column: usize| {
        let mut given = cells_in(rows, column)
            .filter(|cell| !cells::is_blank(cell))
            .peekable();
        given.peek().is_some() && given.all(|cell| !cell.contains(char::is_numeric))
    };
    best(words, |column, name| {
        name.rank_as(field)
            .filter(|_| !is_words(column) || name.has("radius"))
    })
}
