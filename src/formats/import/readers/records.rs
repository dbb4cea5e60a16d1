//! Formats whose rows are records of named values: JSON, GeoJSON, KML, GPX, OpenStreetMap and shapefiles.

use std::collections::{BTreeMap, HashMap};

use crate::Error;
use crate::formats::import::geometry::crs::Crs;
use crate::formats::import::geometry::shapes::Places;
use crate::formats::import::sheet::{Row, Sheet, number_cell};
use crate::text::counted;

/// Every row has a cell for each key, so records that all differ would take quadratic time.
const MAX_KEYS: usize = 500;

pub type Values = Vec<(String, String)>;

#[derive(Clone, Default)]
pub struct Record {
    pub number: usize,
    /// How much of the file is read, from 0 to 1.
    pub progress: f64,
    pub values: Values,
    pub remark: Option<Remark>,
}

/// What a record is, if not simply a row at a point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    Centre,
    OneOfSeveralPoints,
    Line,
    PartOfAShape,
    TrackPoint,
}

impl Remark {
    fn is_a_row(self) -> bool {
        matches!(self, Self::Centre | Self::OneOfSeveralPoints)
    }

    fn note(self, count: usize) -> String {
        match self {
            Self::Centre => format!("took the centre of {}", counted(count, "area")),
            Self::OneOfSeveralPoints => format!(
                "made {} of features with several points",
                counted(count, "row")
            ),
            Self::Line => format!(
                "passed over {}, since a line is no place",
                counted(count, "line")
            ),
            Self::PartOfAShape => format!(
                "passed over {} of lines and outlines",
                counted(count, "untagged part")
            ),
            Self::TrackPoint => format!("passed over {}", counted(count, "track point")),
        }
    }
}

impl Record {
    /// Gives `take` the record once for each of its places, with the position first.
    pub fn at_each(
        self,
        places: Places,
        crs: &Crs,
        row_word: &str,
        take: Take<'_>,
    ) -> Result<bool, Error> {
        let (points, remark) = match places {
            Places::Points(points) if points.len() > 1 => {
                (points, Some(Remark::OneOfSeveralPoints))
            }
            Places::Points(points) => (points, None),
            Places::Centre(centre) => (vec![centre], Some(Remark::Centre)),
            Places::Line => (Vec::new(), Some(Remark::Line)),
        };
        if points.is_empty() {
            return take(Self { remark, ..self });
        }
        for point in points {
            let at = crs
                .position(point)
                .map_err(|cause| Error::at(format!("{row_word} {}", self.number), cause))?;
            let position = [("longitude", at.lon), ("latitude", at.lat)];
            let position =
                position.map(|(name, degrees)| (name.into(), number_cell(degrees.to_string())));
            let values = position
                .into_iter()
                .chain(self.values.iter().cloned())
                .collect();
            if !take(Self {
                values,
                remark,
                ..self
            })? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_a_row(&self) -> bool {
        self.remark.is_none_or(Remark::is_a_row)
    }
}

/// Takes a record and says whether it wants more.
pub type Take<'a> = &'a mut dyn FnMut(Record) -> Result<bool, Error>;

/// A sheet with a column for each name that any record has. Its header is row 0.
pub fn sheet<'a>(
    row_word: &'static str,
    each: impl Fn(Take<'_>) -> Result<(), Error> + 'a,
) -> Result<Sheet<'a>, Error> {
    let mut keys = Vec::new();
    let mut column_of = HashMap::new();
    let mut remarks = BTreeMap::<Remark, usize>::new();
    let mut has_rows = false;
    let mut has_too_many_keys = false;
    each(&mut |record| {
        if let Some(remark) = record.remark {
            *remarks.entry(remark).or_default() += 1;
        }
        if !record.is_a_row() {
            return Ok(true);
        }
        has_rows = true;
        for (key, _) in record.values {
            if column_of.contains_key(&key) {
                continue;
            }
            has_too_many_keys = keys.len() == MAX_KEYS;
            if !has_too_many_keys {
                column_of.insert(key.clone(), keys.len());
                keys.push(key);
            }
        }
        Ok(true)
    })?;
    if !has_rows && remarks.contains_key(&Remark::Line) {
        return Err(Error::at(
            "the file",
            "holds only lines; servers and users must be points or areas",
        ));
    }
    let mut notes: Vec<String> = remarks
        .into_iter()
        .map(|(remark, count)| remark.note(count))
        .collect();
    if has_too_many_keys {
        notes.push(format!(
            "passed over the values of all but the first {MAX_KEYS} names"
        ));
    }
    if keys.is_empty() {
        keys = vec!["longitude".into(), "latitude".into()];
    }
    let sheet = Sheet::new(Box::new(move |visit| {
        visit(Row {
            number: 0,
            cells: &keys.iter().map(String::as_str).collect::<Vec<_>>(),
            progress: 0.0,
        })?;
        each(&mut |record| {
            if !record.is_a_row() {
                return Ok(true);
            }
            let Record {
                number,
                progress,
                values,
                ..
            } = record;
            let mut cells = vec![""; keys.len()];
            // Of two values with one name, the first stands.
            for (key, value) in values.iter().rev() {
                if let Some(&column) = column_of.get(key) {
                    cells[column] = value.trim();
                }
            }
            visit(Row {
                number,
                cells: &cells,
                progress,
            })
        })
    }))?;
    Ok(Sheet {
        row_word,
        notes,
        ..sheet
    })
}
