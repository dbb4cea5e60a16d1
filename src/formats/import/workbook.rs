//! Excel workbooks, read a cell at a time.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};

use super::sheet::{MAX_COLUMNS, Row, Visit, sample};
use super::{Choices, Layout, Role};
use crate::Error;
use crate::model::limits::MAX_BYTES;
use crate::text::listed;

/// A sheet is streamed, so it may inflate further than the parts that are held in memory.
const MAX_SHEET_BYTES: usize = 2 * MAX_BYTES;

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::at("the file", format!("is not a readable .xlsx workbook ({cause})"))
}

fn load(bytes: &[u8]) -> Result<Xlsx<Cursor<&[u8]>>, Error> {
    Xlsx::new(Cursor::new(bytes)).map_err(damaged)
}

/// Also refuses a workbook that inflates beyond the limits, whatever sizes it declares.
pub fn sheet_names(bytes: &[u8]) -> Result<Vec<String>, Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut used = [0, 0];
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let is_sheet = part.name().is_ok_and(|name| name.starts_with("xl/worksheets/"));
        let (limit, used) = (if is_sheet { MAX_SHEET_BYTES } else { MAX_BYTES / 2 }, &mut used[usize::from(is_sheet)]);
        let allowed = limit as u64 - *used;
        let size = if part.size() > allowed {
            part.size()
        } else {
            io::copy(&mut part.take(allowed + 1), &mut io::sink()).map_err(damaged)?
        };
        if size > allowed {
            return Err(Error::too_many("MiB when inflated", limit >> 20));
        }
        *used += size;
    }
    Ok(load(bytes)?.sheet_names())
}

/// The sheet asked for; else one with coordinates, preferably named after the role.
pub fn choose_sheet(bytes: &[u8], names: &[String], choices: &Choices) -> Result<String, Error> {
    if let Some(wanted) = &choices.sheet {
        let missing = || Error::at(format!("sheet {wanted:?}"), format!("not found; there is {}", listed(names, 10)));
        return names.iter().find(|name| name.eq_ignore_ascii_case(wanted)).cloned().ok_or_else(missing);
    }
    let has_coordinates = |name: &&String| {
        let sample = sample(|visit| rows(bytes, name, visit)).0;
        Layout::detect(&sample, name, choices).is_ok_and(|layout| layout.fits(&sample))
    };
    let mut ranked: Vec<&String> = names.iter().take(20).collect();
    ranked.sort_by_key(|name| choices.role.is_some() && Role::named_in(name) != choices.role);
    let found = if names.len() > 1 { ranked.into_iter().find(has_coordinates) } else { None };
    found.or(names.first()).cloned().ok_or_else(|| damaged("it has no sheet"))
}

pub fn rows(bytes: &[u8], sheet: &str, visit: Visit<'_>) -> Result<(), Error> {
    let mut workbook = load(bytes)?;
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let last_row = f64::from(reader.dimensions().end.0) + 1.0;
    let (mut row, mut texts) = (0, Vec::<String>::new());
    loop {
        let cell = reader.next_cell().map_err(damaged)?;
        if cell.as_ref().is_none_or(|cell| cell.get_position().0 != row) {
            let cells: Vec<&str> = texts.iter().map(|text| text.trim()).collect();
            let whole = Row { number: row as usize + 1, cells: &cells, progress: (f64::from(row) / last_row).min(1.0) };
            if cells.iter().any(|cell| !cell.is_empty()) && !visit(whole)? {
                return Ok(());
            }
            texts.clear();
        }
        let Some(cell) = cell else { return Ok(()) };
        let column = cell.get_position().1 as usize;
        row = cell.get_position().0;
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::SharedString(text) => text.to_string(),
            DataRef::DateTime(_) => "(a date)".into(),
            other => calamine::Data::from(other.clone()).to_string(),
        };
        if column >= MAX_COLUMNS {
            return Err(damaged("a cell lies beyond the last column"));
        }
        texts.resize(texts.len().max(column + 1), String::new());
        texts[column] = text;
    }
}
