//! Which row is the header and which column holds what, from a file's first rows and the user's choices.

use serde::{Deserialize, Serialize};

use super::cells::{self, Decimals};
use super::headers::Words;
use super::sheet::Sample;
use super::{Choices, Coordinates, Field, Role, Unit};
use crate::Error;
use crate::text::listed;

const OPENCELLID: [&str; 9] = ["radio", "mcc", "net", "area", "cell", "unit", "lon", "lat", "range"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    pub role: Role,
    /// Empty where a column has no name.
    pub names: Vec<String>,
    pub header_row: Option<usize>,
    /// Rows with a lower number are titles or the header.
    pub first_row: usize,
    /// The column of each [`Field`]. Latitude and longitude may share one.
    pub columns: [Option<usize>; 5],
    pub resources: Vec<(String, usize)>,
    pub longitude_first: bool,
    /// `None` until the user says what x and y are.
    pub coordinates: Option<Coordinates>,
    pub radius_unit: Unit,
    pub decimals: Decimals,
    /// Assumptions that the user should hear of.
    pub notes: Vec<String>,
}

fn best(words: &[Words], rank: impl Fn(usize, &Words) -> Option<usize>) -> Option<usize> {
    words.iter().enumerate().filter_map(|(column, name)| Some((rank(column, name)?, column))).min().map(|found| found.1)
}

/// The latitude and longitude columns that `names` announce, and whether they are surely degrees.
fn named_coordinates(names: &[String], below: &[(usize, Vec<String>)]) -> Option<(usize, usize, bool)> {
    let words: Vec<Words> = names.iter().map(|name| Words::of(name)).collect();
    let holds_pairs =
        |column: usize| below.iter().any(|row| row.1.get(column).is_some_and(|cell| cells::pair(cell).is_some()));
    let both = |rank: fn(&Words, Field) -> Option<usize>| {
        let [lat, lon] = [Field::Lat, Field::Lon].map(|field| best(&words, |_, name| rank(name, field)));
        lat.zip(lon).filter(|(lat, lon)| lat != lon)
    };
    let point = || {
        best(&words, |column, name| name.rank_as_point().filter(|_| holds_pairs(column))).map(|column| (column, column))
    };
    let degrees = both(Words::rank_as).or_else(point).map(|(lat, lon)| (lat, lon, true));
    degrees.or_else(|| both(Words::rank_as_plane).map(|(lat, lon)| (lat, lon, false)))
}

/// The first two neighbouring cells that look like coordinates, or one cell with both.
fn unnamed_coordinates(cells: &[String]) -> Option<(usize, usize)> {
    let is_number = |column: usize| cells::angle(&cells[column]).is_some();
    let has_decimals = |column: usize| is_number(column) && cells[column].contains(['.', ',', '°']);
    let neighbours = (1..cells.len()).find(|&second| has_decimals(second - 1) && has_decimals(second));
    let neighbours = neighbours.or((cells.len() == 2 && is_number(0) && is_number(1)).then_some(1));
    neighbours
        .map(|second| (second - 1, second))
        .or_else(|| cells.iter().position(|c| cells::pair(c).is_some()).map(|c| (c, c)))
}

impl Layout {
    /// Fails only on a choice that names no column; a layout without coordinates fails when it is used.
    pub fn detect(sample: &Sample, file_name: &str, choices: &Choices) -> Result<Self, Error> {
        let (header, first) = find_header(sample, choices)?;
        let rows = &sample[first..];
        let width = rows.iter().map(|row| row.1.len()).max().unwrap_or(0);
        let first_cells = rows.first().map_or(&[][..], |row| &row.1);
        let is_opencellid = width >= 9
            && first_cells.first().is_some_and(|cell| ["GSM", "UMTS", "CDMA", "LTE", "NR"].contains(&&**cell));
        let mut names = header.map(|header| sample[header].1.clone()).unwrap_or_default();
        if header.is_none() {
            names.extend(OPENCELLID.iter().filter(|_| is_opencellid).map(ToString::to_string));
            names.resize(width, String::new());
        }
        let hinted = Role::named_in(file_name).or_else(|| names.iter().find_map(|name| Role::named_in(name)));
        let words: Vec<Words> = names.iter().map(|name| Words::of(name)).collect();
        let has_radius = words.iter().any(|name| name.rank_as(Field::Radius).is_some());
        let mut layout = Self {
            role: choices.role.or(hinted).unwrap_or(if has_radius { Role::Servers } else { Role::Users }),
            header_row: header.map(|header| sample[header].0),
            first_row: header.map_or_else(|| rows.first().map_or(0, |row| row.0), |header| sample[header].0 + 1),
            columns: Field::ALL.map(|field| best(&words, |_, name| name.rank_as(field))),
            names,
            resources: Vec::new(),
            longitude_first: false,
            coordinates: Some(Coordinates::Degrees),
            radius_unit: Unit::M,
            decimals: Decimals::default(),
            notes: Vec::new(),
        };
        layout.find_coordinates(rows, &words);
        layout.find_resources(rows, &words);
        choices.columns.iter().try_for_each(|(field, column)| layout.assign(field, column))?;
        if choices.columns.iter().any(|choice| choice.0 == "lat") {
            layout.notes.clear();
        }
        if layout.role == Role::Users {
            layout.columns[Field::Radius as usize] = None;
        }
        layout.coordinates = choices.coordinates.or(layout.coordinates);
        let named_unit = layout.column(Field::Radius).and_then(|column| words[column].unit());
        layout.radius_unit = choices.radius_unit.or(named_unit).unwrap_or(Unit::M);
        let mut latitudes = rows.iter().filter_map(|row| row.1.get(layout.column(Field::Lat)?));
        layout.decimals = Decimals { are_commas: latitudes.any(|cell| cell.contains(',') && !cell.contains('.')) };
        Ok(layout)
    }

    pub fn column(&self, field: Field) -> Option<usize> {
        self.columns[field as usize]
    }

    /// The column of a field or a resource, by the name that [`Choices::columns`] gives it.
    #[cfg(feature = "web")]
    pub fn column_named(&self, name: &str) -> Option<usize> {
        let resource = || self.resources.iter().find(|resource| resource.0 == name).map(|resource| resource.1);
        Field::ALL
            .into_iter()
            .find(|field| field.name(self.role) == name)
            .map_or_else(resource, |field| self.column(field))
    }

    /// A column as messages name it.
    pub fn label(&self, column: usize) -> String {
        match self.names.get(column).filter(|name| !name.is_empty()) {
            Some(name) => format!("column {} ({name})", column + 1),
            None => format!("column {}", column + 1),
        }
    }

    /// Whether some row of the sample has coordinates where this layout expects them.
    pub fn fits(&self, sample: &Sample) -> bool {
        let (Some(lat), Some(lon)) = (self.column(Field::Lat), self.column(Field::Lon)) else { return false };
        let reads = |cell: Option<&String>| {
            cell.is_some_and(|c| if lat == lon { cells::pair(c).is_some() } else { cells::angle(c).is_some() })
        };
        let mut rows = sample.iter().filter(|row| row.0 >= self.first_row).peekable();
        rows.peek().is_none() || rows.any(|row| reads(row.1.get(lat)) && reads(row.1.get(lon)))
    }

    fn find_coordinates(&mut self, rows: &[(usize, Vec<String>)], words: &[Words]) {
        let first_cells = rows.first().map_or(&[][..], |row| &row.1);
        let named = named_coordinates(&self.names, rows);
        let unnamed = || unnamed_coordinates(first_cells).filter(|_| self.header_row.is_none());
        let found = named.map(|(lat, lon, _)| (lat, lon)).or_else(unnamed);
        (self.columns[0], self.columns[1]) = found.unzip();
        let Some((lat, lon)) = found else { return };
        if named.is_some_and(|(.., are_degrees)| !are_degrees) {
            self.coordinates = None;
        }
        if named.is_some() && lat != lon {
            return;
        }
        let written = |row: &(usize, Vec<String>)| {
            if lat == lon {
                cells::pair(row.1.get(lat)?)
            } else {
                cells::angle(row.1.get(lat)?).zip(cells::angle(row.1.get(lon)?))
            }
        };
        let cannot_be_latitude =
            rows.iter().filter_map(written).any(|(first, second)| first.abs() > 90.0 && second.abs() <= 90.0);
        let is_stated = lat == lon
            && (words[lat].puts_longitude_first() || first_cells.get(lat).is_some_and(|cell| cells::is_wkt(cell)));
        self.longitude_first = is_stated || cannot_be_latitude;
        if self.longitude_first {
            self.columns.swap(0, 1);
        }
        let order = if self.longitude_first { "longitude, then latitude" } else { "latitude, then longitude" };
        let place = if lat == lon { self.label(lat) } else { format!("columns {} and {}", lat + 1, lon + 1) };
        self.notes.push(format!("{place} read as {order}"));
        if self.header_row.is_none() && lat == 1 {
            self.columns[Field::Id as usize] = Some(0);
        }
    }

    fn find_resources(&mut self, rows: &[(usize, Vec<String>)], words: &[Words]) {
        for (column, name) in words.iter().enumerate() {
            // "CPU" may as well hold a model's name.
            let holds_numbers =
                rows.iter().filter_map(|row| row.1.get(column)).any(|cell| self.decimals.number(cell).is_some());
            if let Some(resource) =
                name.resource().filter(|name| holds_numbers && self.resources.iter().all(|known| known.0 != *name))
            {
                self.resources.push((resource, column));
            }
        }
    }

    fn assign(&mut self, field: &str, wanted: &str) -> Result<(), Error> {
        let by_number = wanted
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.names.len()).contains(number))
            .map(|number| number - 1);
        let column =
            by_number.or_else(|| self.names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase()));
        if column.is_none() && wanted != "none" {
            return Err(Error::at(
                format!("column {wanted:?}"),
                format!("not found among {}", self.described_columns()),
            ));
        }
        match Field::ALL.into_iter().find(|known| known.name(self.role) == field) {
            Some(field) => self.columns[field as usize] = column,
            None => {
                self.resources.retain(|known| known.0 != field);
                self.resources.extend(column.map(|column| (field.to_string(), column)));
            }
        }
        Ok(())
    }

    pub fn described_columns(&self) -> String {
        let named: Vec<String> =
            self.names.iter().filter(|name| !name.is_empty()).map(|name| format!("{name:?}")).collect();
        if named.is_empty() { format!("{} unnamed columns", self.names.len()) } else { listed(&named, 12) }
    }
}

/// Indices in the sample of the header, if there is one, and of the first row of data.
fn find_header(sample: &Sample, choices: &Choices) -> Result<(Option<usize>, usize), Error> {
    let first_data = sample.iter().position(|row| unnamed_coordinates(&row.1).is_some());
    let header = match choices.header_row {
        Some(0) => None,
        Some(number) => {
            let missing = || Error::at(format!("row {number}"), "is blank or too far down to be the header");
            Some(sample.iter().position(|row| row.0 == number).ok_or_else(missing)?)
        }
        None => {
            // A title may mention latitude and longitude too, so the last such row above the data is the header.
            let above = 0..first_data.map_or(sample.len(), |first| first.max(1));
            let names_coordinates =
                |&index: &usize| named_coordinates(&sample[index].1, &sample[index + 1..]).is_some();
            let named = above.filter(|&index| index < sample.len()).rfind(names_coordinates);
            named.or_else(|| (0..sample.len()).find(names_coordinates)).or(match first_data {
                Some(first) => first.checked_sub(1).filter(|&above| sample[above].1.len() == sample[first].1.len()),
                None => (!sample.is_empty()).then_some(0),
            })
        }
    };
    Ok((header, header.map_or(first_data.unwrap_or(0), |header| header + 1)))
}
