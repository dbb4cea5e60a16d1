//! Every row of a sheet as a point.

use std::collections::{HashMap, HashSet};

use super::sheet::Row;
use super::{Coordinates, Field, Layout, Role, Sheet, cells};
use crate::Error;
use crate::generate::Points;
use crate::model::limits::{MAX_RESOURCES, MAX_SERVERS, MAX_USERS};
use crate::model::{Position, check_amount, check_latitude, check_longitude};
use crate::text::counted;

/// Rows between reports of progress.
const PROGRESS_ROWS: usize = 20_000;

/// The servers or the users of one file.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// On a plane, `lat` holds metres north and `lon` metres east.
    pub points: Points,
    pub is_plane: bool,
    pub notes: Vec<String>,
}

impl Sheet<'_> {
    pub fn read(&self, layout: &Layout, progress: &dyn Fn(f64)) -> Result<Table, Error> {
        let header = format!("{} {}", self.row_word, layout.header_row.unwrap_or(layout.first_row));
        let (Some(lat), Some(lon)) = (layout.column(Field::Lat), layout.column(Field::Lon)) else {
            let cause = format!(
                "found no coordinates among {}; say which columns are latitude and longitude",
                layout.described_columns()
            );
            return Err(Error::at(header, cause));
        };
        let Some(coordinates) = layout.coordinates else {
            let place = format!("{header}, {} and {}", layout.label(lon), layout.label(lat));
            return Err(Error::at(place, "these coordinates may be metres or degrees; say which"));
        };
        if layout.resources.len() > MAX_RESOURCES {
            return Err(Error::too_many("resources", MAX_RESOURCES));
        }
        let (what, limit) = if layout.role == Role::Servers { ("servers", MAX_SERVERS) } else { ("users", MAX_USERS) };
        let reader = RowReader { sheet: self, layout, lat, lon, is_plane: coordinates == Coordinates::Metres };
        let amounts = layout.resources.iter().map(|resource| (resource.0.clone(), Vec::new())).collect();
        let mut points = Points { amounts, ..Points::default() };
        (self.rows)(&mut |row| {
            let is_comment =
                row.cells[0].starts_with('#') && row.cells.get(lat.max(1)).is_none_or(|cell| cell.is_empty());
            if row.number >= layout.first_row && !is_comment {
                if points.len() == limit {
                    return Err(Error::too_many(what, limit));
                }
                reader.add(&row, &mut points)?;
                if points.len().is_multiple_of(PROGRESS_ROWS) {
                    progress(row.progress);
                }
            }
            Ok(true)
        })?;
        let mut notes = [&self.notes[..], &layout.notes].concat();
        notes.extend(settle_ids(&mut points.ids, &what[..1]));
        Ok(Table { points, is_plane: reader.is_plane, notes })
    }
}

struct RowReader<'a> {
    sheet: &'a Sheet<'a>,
    layout: &'a Layout,
    lat: usize,
    lon: usize,
    is_plane: bool,
}

impl RowReader<'_> {
    fn refuse(&self, row: &Row<'_>, column: usize, cause: impl ToString) -> Error {
        Error::at(format!("{} {}, {}", self.sheet.row_word, row.number, self.layout.label(column)), cause)
    }

    fn parse<T>(
        &self,
        row: &Row<'_>,
        column: usize,
        what: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<T, Error> {
        let cell = cell(row, column);
        parse(cell).ok_or_else(|| {
            let shown: String = cell.chars().take(40).collect();
            self.refuse(
                row,
                column,
                if cell.is_empty() { format!("the {what} is missing") } else { format!("{shown:?} is not a {what}") },
            )
        })
    }

    fn add(&self, row: &Row<'_>, points: &mut Points) -> Result<(), Error> {
        let layout = self.layout;
        let extra = (layout.names.len()..row.cells.len()).find(|&column| !row.cells[column].is_empty());
        if let Some(column) = extra.filter(|_| self.sheet.can_shift && layout.header_row.is_some()) {
            return Err(self.refuse(
                row,
                column,
                "more cells than the header has; a cell with a separator in it needs quotes",
            ));
        }
        points.at.push(self.position(row)?);
        points.ids.push(layout.column(Field::Id).map_or("", |column| cell(row, column)).into());
        let amount = |column: usize, what: &str, parse: &dyn Fn(&str) -> Option<f64>| {
            if ["", "na", "n/a", "nan", "null", "none", "-"]
                .iter()
                .any(|blank| cell(row, column).eq_ignore_ascii_case(blank))
            {
                return Ok(None);
            }
            let value = self.parse(row, column, what, parse)?;
            check_amount(value)
                .map(|()| Some(value))
                .map_err(|cause| self.refuse(row, column, format!("the {what} {cause}")))
        };
        if let Some(column) = layout.column(Field::Radius) {
            points.radius_m.push(amount(column, "radius", &|cell| layout.decimals.length(cell, layout.radius_unit))?);
        }
        let (what, number) = (Field::Heads.name(layout.role), |cell: &str| layout.decimals.number(cell));
        if let Some(column) = layout.column(Field::Heads) {
            points.heads.push(amount(column, what, &number)?);
        }
        for ((_, column), (_, values)) in layout.resources.iter().zip(&mut points.amounts) {
            values.push(amount(*column, what, &number)?);
        }
        Ok(())
    }

    fn position(&self, row: &Row<'_>) -> Result<Position, Error> {
        let (lat, lon) = if self.lat == self.lon {
            let (first, second) = self.parse(row, self.lat, "pair of coordinates", cells::pair)?;
            if self.layout.longitude_first { (second, first) } else { (first, second) }
        } else if self.is_plane {
            let metres = |column| {
                self.parse(row, column, "number of metres", |cell| {
                    cell.parse().ok().or(self.layout.decimals.number(cell)).filter(|m: &f64| m.is_finite())
                })
            };
            (metres(self.lat)?, metres(self.lon)?)
        } else {
            (
                self.parse(row, self.lat, "latitude", cells::angle)?,
                self.parse(row, self.lon, "longitude", cells::angle)?,
            )
        };
        let (column, what, cause) = match (check_latitude(lat), check_longitude(lon)) {
            (Err(cause), _) if !self.is_plane => (self.lat, "latitude", cause),
            (_, Err(cause)) if !self.is_plane => (self.lon, "longitude", cause),
            _ => return Ok(Position::new(lat, lon)),
        };
        let hint = if check_latitude(lon).and(check_longitude(lat)).is_ok() {
            "; latitude and longitude look swapped"
        } else if lat.abs().max(lon.abs()) > 360.0 {
            "; if these coordinates are metres on a plane, say so"
        } else {
            ""
        };
        Err(self.refuse(row, column, format!("the {what} {cause}{hint}")))
    }
}

fn cell<'a>(row: &Row<'a>, column: usize) -> &'a str {
    row.cells.get(column).copied().unwrap_or("")
}

/// Makes up missing ids and makes repeated ones unique, never taking an id that the file uses. Returns notes.
fn settle_ids(ids: &mut [String], prefix: &str) -> Vec<String> {
    let mut given: HashSet<&str> = HashSet::new();
    let unsettled: Vec<usize> = (0..ids.len()).filter(|&row| ids[row].is_empty() || !given.insert(&ids[row])).collect();
    let mut copies: HashMap<&str, usize> = HashMap::new();
    let mut fresh = |row: usize| {
        let id = if ids[row].is_empty() { format!("{prefix}{}", row + 1) } else { String::new() };
        if !id.is_empty() && !given.contains(&*id) {
            return id;
        }
        // Made-up ids have no dash, and each stem counts on its own, so no two results collide.
        let stem = if ids[row].is_empty() { prefix } else { &ids[row] };
        let copy = copies.entry(stem).or_insert(1);
        loop {
            *copy += 1;
            let numbered = format!("{stem}-{copy}");
            if !given.contains(&*numbered) {
                return numbered;
            }
        }
    };
    let settled: Vec<String> = unsettled.iter().map(|&row| fresh(row)).collect();
    let missing = unsettled.iter().filter(|&&row| ids[row].is_empty()).count();
    let example = unsettled.iter().zip(&settled).find(|(row, _)| !ids[**row].is_empty()).map(|(_, id)| id.clone());
    unsettled.iter().zip(settled).for_each(|(&row, id)| ids[row] = id);
    let repeats =
        example.map(|id| format!("made {} unique, as in {id:?}", counted(unsettled.len() - missing, "repeated id")));
    (missing > 0).then(|| format!("made up {}", counted(missing, "id"))).into_iter().chain(repeats).collect()
}
