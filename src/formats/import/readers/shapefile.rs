//! A shapefile: its shapes, with the table and the projection that lie beside them.

use std::io::Cursor;

use geo::{Geometry, LineString};
use shapefile::{Shape, ShapeReader};

use super::dbase::Dbase;
use super::records::{self, Record};
use crate::Error;
use crate::formats::import::Choices;
use crate::formats::import::geometry::crs::Crs;
use crate::formats::import::geometry::shapes::places;
use crate::formats::import::sheet::Sheet;

const ROW_WORD: &str = "shape";
const START: &[u8] = b"\0\0\x27\x0a";
const HEADER_BYTES: usize = 100;
const MULTIPATCH: u64 = 31;
/// A record's number and length come before its content.
const RECORD_HEADER_BYTES: usize = 8;

pub fn is_shapefile(bytes: &[u8]) -> bool {
    bytes.starts_with(START)
}

/// Gives the part with an ending such as "dbf", if there is one.
type Beside<'a> = &'a dyn Fn(&str) -> Result<Option<Vec<u8>>, Error>;

pub fn sheet<'a>(
    shapes: Vec<u8>,
    beside: Beside<'_>,
    choices: &Choices,
) -> Result<Sheet<'a>, Error> {
    let text_beside = |ending| {
        Ok::<_, Error>(beside(ending)?.map(|bytes| {
            String::from_utf8_lossy(&bytes)
                .trim_start_matches('\u{feff}')
                .to_string()
        }))
    };
    let code_page = choices.encoding.clone().or(text_beside("cpg")?);
    let table = beside("dbf")?
        .map(|bytes| Dbase::new(bytes, code_page.as_deref()))
        .transpose()?;
    let projection = text_beside("prj")?.filter(|text| !text.trim().is_empty());
    let count = count_records(&shapes)?;
    if let Some(rows) = table.as_ref().map(Dbase::len).filter(|&rows| rows != count) {
        return Err(Error::at(
            "its .dbf file",
            format!("has {rows} rows for {count} shapes"),
        ));
    }

    let mut notes = Vec::from_iter(
        table
            .is_none()
            .then(|| "its .dbf file is missing, so it has positions alone".to_string()),
    );
    let mut crs = Crs::default();
    match projection.filter(|_| choices.leaves_crs_to_the_file()) {
        Some(text) => crs = Crs::named(&text)?,
        None if choices.leaves_crs_to_the_file() => {
            notes.push("its .prj file is missing, so its coordinates are taken as degrees".into())
        }
        None => (),
    }
    notes.extend(crs.note.clone());

    let mut sheet = records::sheet(ROW_WORD, move |take| {
        let mut reader = ShapeReader::new(Cursor::new(&shapes)).map_err(damaged)?;
        for (number, shape) in (1..=count).zip(reader.iter_shapes()) {
            let shape = shape.map_err(|error| Error::at(format!("{ROW_WORD} {number}"), error))?;
            let Some(values) = table
                .as_ref()
                .map_or(Some(Vec::new()), |table| table.values(number - 1))
            else {
                continue;
            };
            let record = Record {
                number,
                progress: number as f64 / count as f64,
                values,
                remark: None,
            };
            if !record.at_each(places(geometry(shape)), &crs, ROW_WORD, take)? {
                break;
            }
        }
        Ok(())
    })?;
    sheet.notes.extend(notes);
    Ok(sheet)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::at("the file", format!("is a damaged shapefile ({cause})"))
}

fn geometry(shape: Shape) -> Option<Geometry> {
    match shape {
        Shape::NullShape => None,
        // A solid stands for no one place.
        Shape::Multipatch(_) => Some(LineString::new(Vec::new()).into()),
        other => Geometry::try_from(other).ok(),
    }
}

/// The reader makes room for as many parts and points as a shape declares, so each must be shown to have them.
fn count_records(bytes: &[u8]) -> Result<usize, Error> {
    let word = |at: usize| <[u8; 4]>::try_from(bytes.get(at..at + 4)?).ok();
    let (mut at, mut count) = (HEADER_BYTES, 0);
    while at + RECORD_HEADER_BYTES < bytes.len() {
        count += 1;
        let length = 2 * u64::from(word(at + 4).map_or(0, u32::from_be_bytes));
        let content = at + RECORD_HEADER_BYTES;
        let number = |offset| u64::from(word(content + offset).map_or(0, u32::from_le_bytes));
        // After the kind and the bounds come the counts of parts and of points, or of points alone.
        let needed = match number(0) % 10 {
            3 | 5 => 4 * number(36) + 16 * number(40),
            8 => 16 * number(36),
            _ if number(0) == MULTIPATCH => 4 * number(36) + 16 * number(40),
            _ => 0,
        };
        if needed > length || length > (bytes.len() - content) as u64 {
            return Err(damaged(format!("shape {count} is cut short")));
        }
        at = content + length as usize;
    }
    Ok(count)
}
