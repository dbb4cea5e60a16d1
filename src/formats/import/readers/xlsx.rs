//! Excel workbooks, read a cell at a time.

use std::borrow::Cow;
use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

use super::sheet_choice::Tables;
use super::xlsx_limits::check_parts;
use crate::Error;
use crate::formats::import::Choices;
use crate::formats::import::sheet::{
    MAX_COLUMNS, Sheet, UNCALCULATED, Visit, number_cell, offer, sample,
};
use crate::formats::import::times;
use crate::formats::import::unpack::archive::{damaged, inflate_member, member_names};

/// Shared strings are copied into each cell that uses them, so a long one is cut short.
pub const MAX_CELL_CHARS: usize = 1000;

pub fn is_workbook(bytes: &[u8]) -> bool {
    let is_its_part =
        |name: &str| name.to_lowercase().starts_with("xl/") || name.ends_with("workbook.xml");
    member_names(bytes).is_ok_and(|names| names.iter().any(|name| is_its_part(name)))
}

pub fn sheet<'a>(bytes: Cow<'a, [u8]>, choices: &Choices) -> Result<Sheet<'a>, Error> {
    let hidden = check_parts(&bytes)?;
    let sample_of = |name: &str| sample(|visit| rows(&bytes, name, visit)).0;
    let sheets = Tables::of_workbook(load(&bytes)?.sheets_metadata(), choices, sample_of)?;
    let name = sheets.name();
    let sheet = Sheet::new(Box::new(move |visit| rows(&bytes, &name, visit)))?;
    Ok(note_hidden_rows(sheets.around(sheet), hidden))
}

pub fn note_hidden_rows(mut sheet: Sheet<'_>, hidden: usize) -> Sheet<'_> {
    let note = "the workbook has hidden or filtered rows, which are read like any other; delete them to leave them out";
    sheet.notes.extend((hidden > 0).then(|| note.into()));
    sheet
}

/// A script that writes formulas cannot work them out. It stores zeros, and asks for them to be replaced on opening.
fn awaits_calculation(bytes: &[u8]) -> bool {
    let workbook = inflate_member(bytes, "xl/workbook.xml").unwrap_or_default();
    let text = String::from_utf8_lossy(&workbook);
    text.contains("fullCalcOnLoad=\"1\"") || text.contains("fullCalcOnLoad=\"true\"")
}

fn load(bytes: &[u8]) -> Result<Xlsx<Cursor<&[u8]>>, Error> {
    Xlsx::new(Cursor::new(bytes)).map_err(damaged)
}

fn rows(bytes: &[u8], sheet: &str, visit: Visit<'_>) -> Result<(), Error> {
    let mut workbook = load(bytes)?;
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let last_row = f64::from(reader.dimensions().end.0) + 1.0;
    let awaits_calculation = awaits_calculation(bytes);
    let mut row = 0;
    let mut texts = Vec::<String>::new();
    loop {
        let cell = reader.next_cell_with_formula_metadata().map_err(damaged)?;
        if cell.as_ref().is_none_or(|cell| cell.pos.0 != row) {
            let progress = (f64::from(row) / last_row).min(1.0);
            if !offer(visit, row as usize + 1, progress, texts.drain(..))? {
                return Ok(());
            }
        }
        let Some(cell) = cell else { return Ok(()) };
        let column = cell.pos.1 as usize;
        row = cell.pos.0;
        let has_formula = cell.formula.is_some();
        let text = match &cell.value {
            DataRef::Empty if has_formula => UNCALCULATED.into(),
            DataRef::Float(0.0) if has_formula && awaits_calculation => UNCALCULATED.into(),
            DataRef::Empty => continue,
            DataRef::SharedString(text) => text.chars().take(MAX_CELL_CHARS).collect(),
            DataRef::Float(number) => number_cell(number.to_string()),
            DataRef::DateTime(date) => times::of_workbook(*date),
            other => calamine::Data::from(other.clone()).to_string(),
        };
        if column >= MAX_COLUMNS {
            return Err(damaged("a cell lies beyond the last column"));
        }
        texts.resize(texts.len().max(column + 1), String::new());
        texts[column] = text;
    }
}
