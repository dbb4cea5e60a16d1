//! OpenDocument's sheets and Excel's old `.xls`, which can only be loaded whole, and so have a limit on their cells.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, Ods, Range, Reader, Xls, XlsError, XlsOptions};

use super::sheet_choice::Tables;
use super::xls_limits;
use super::xlsx::{MAX_CELL_CHARS, note_hidden_rows};
use super::xml_elements::{Element, Found, each_element};
use crate::Error;
use crate::formats::import::Choices;
use crate::formats::import::sheet::{
    Sheet, UNCALCULATED, Visit, number_cell, offer, sample, unreadable,
};
use crate::formats::import::times;
use crate::formats::import::unpack::archive::{damaged, inflate_member, member_names};

/// In all sheets, with the empty ones among them. A cell takes 32 bytes, and another 24 for its formula.
const MAX_CELLS: usize = 3_000_000;
/// Of all cells, each repeat counted.
const MAX_TEXT_BYTES: usize = 64 << 20;
const MAX_XLS_BYTES: usize = 32 << 20;

pub fn is_open_document(bytes: &[u8]) -> bool {
    let names = member_names(bytes).unwrap_or_default();
    names.contains(&"content.xml".into()) && names.contains(&"mimetype".into())
}

fn too_many(what: &str, ending: &str, limit: usize) -> Error {
    Error::too_many(
        &format!("{what} in an {ending} file; save it as .xlsx or CSV"),
        limit,
    )
}

pub fn open_document<'a>(bytes: &[u8], choices: &Choices) -> Result<Sheet<'a>, Error> {
    inflate_member(bytes, "META-INF/manifest.xml")?;
    let hidden = check_cells(&String::from_utf8_lossy(&inflate_member(
        bytes,
        "content.xml",
    )?))?;
    let workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    Ok(note_hidden_rows(sheet(workbook, choices)?, hidden))
}

pub fn old_excel<'a>(bytes: &[u8], choices: &Choices) -> Result<Sheet<'a>, Error> {
    if bytes.len() > MAX_XLS_BYTES {
        return Err(too_many("MiB", ".xls", MAX_XLS_BYTES >> 20));
    }
    let (letters, hidden) = xls_limits::measure(bytes).unwrap_or_default();
    if letters > MAX_TEXT_BYTES {
        return Err(too_many("MiB of text", ".xls", MAX_TEXT_BYTES >> 20));
    }
    let mut options = XlsOptions::default();
    options.max_cells = MAX_CELLS;
    let refusal = |error| match error {
        XlsError::CellLimitExceeded { .. } => too_many("cells", ".xls", MAX_CELLS),
        _ => unreadable(format!(
            "is an Office file that is protected by a password, damaged or no workbook ({error}); save it as .xlsx or CSV"
        )),
    };
    let workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(refusal)?;
    Ok(note_hidden_rows(sheet(workbook, choices)?, hidden))
}

fn sheet<'a, 'b>(
    mut workbook: impl Reader<Cursor<&'b [u8]>>,
    choices: &Choices,
) -> Result<Sheet<'a>, Error> {
    let mut ranges = HashMap::<_, _>::from_iter(workbook.worksheets());
    let sample_of = |name: &str| {
        sample(|visit| {
            ranges
                .get(name)
                .map_or(Ok(()), |it| rows(it, &Range::empty(), visit))
        })
        .0
    };
    let sheets = Tables::of_workbook(workbook.sheets_metadata(), choices, sample_of)?;
    let range = ranges.remove(&sheets.name()).unwrap_or_default();
    // A formula may well give an empty text, but not every formula of a sheet that was worked out.
    let mut pending = workbook
        .worksheet_formula(&sheets.name())
        .unwrap_or_default();
    let (top, left) = pending.start().unwrap_or_default();
    let result = |(row, column, _)| range.get_value((top + row as u32, left + column as u32));
    if pending
        .used_cells()
        .filter_map(result)
        .any(|it| !it.to_string().is_empty())
    {
        pending = Range::empty();
    }
    let sheet = Sheet::new(Box::new(move |visit| rows(&range, &pending, visit)))?;
    Ok(sheets.around(sheet))
}

/// `pending` has the formulas that were never worked out.
fn rows(range: &Range<Data>, pending: &Range<String>, visit: Visit<'_>) -> Result<(), Error> {
    let Some(((top, _), (bottom, right))) = range.start().zip(range.end()) else {
        return Ok(());
    };
    let text = |at| match range.get_value(at) {
        _ if pending.get_value(at).is_some_and(|it| !it.is_empty()) => UNCALCULATED.into(),
        Some(Data::Float(number)) => number_cell(number.to_string()),
        Some(Data::DateTime(date)) => times::of_workbook(*date),
        Some(other) => other.to_string().chars().take(MAX_CELL_CHARS).collect(),
        None => String::new(),
    };
    for row in top..=bottom {
        let mut texts = Vec::from_iter((0..=right).map(|column| text((row, column))));
        while texts.pop_if(|last| last.is_empty()).is_some() {}
        let progress = f64::from(row - top) / range.height() as f64;
        if !offer(visit, row as usize + 1, progress, texts)? {
            break;
        }
    }
    Ok(())
}

/// A row or a cell may say that it repeats a million times, so the sheets are measured before they are loaded.
/// Returns the number of hidden rows.
fn check_cells(content: &str) -> Result<usize, Error> {
    let repeats = |element: &Element, name| {
        let count = element.attribute(name).and_then(|count| count.parse().ok());
        count.unwrap_or(1.0_f64).max(1.0)
    };
    let mut hidden = 0;
    // As floats, which cannot overflow.
    let (mut cells, mut text_bytes, mut rows, mut height, mut width) =
        (0.0, 0.0, 0.0, 0.0, 0.0_f64);
    each_element(content, &["table-row"], &mut |found| {
        match found {
            Found::Whole(row, ..) => {
                let copies = repeats(&row, "number-rows-repeated");
                rows += copies;
                hidden += usize::from(
                    row.attribute("visibility")
                        .is_some_and(|it| it != "visible"),
                );
                let mut columns = 0.0;
                for cell in &row.children {
                    let across = repeats(cell, "number-columns-repeated");
                    columns += across;
                    let value = cell.attribute("value-type").or(cell.attribute("formula"));
                    if !cell.children.is_empty() || value.is_some() {
                        (height, width) = (rows, width.max(columns));
                        text_bytes += copies * across * bytes_in(cell);
                    }
                }
            }
            Found::End("table") => {
                (cells, rows, height, width) = (cells + height * width, 0.0, 0.0, 0.0)
            }
            Found::End(_) => (),
        }
        if cells + height * width > MAX_CELLS as f64 {
            return Err(too_many("cells", ".ods", MAX_CELLS));
        }
        if text_bytes > MAX_TEXT_BYTES as f64 {
            return Err(too_many("MiB of text", ".ods", MAX_TEXT_BYTES >> 20));
        }
        Ok(true)
    })?;
    Ok(hidden)
}

/// Runs of spaces are written as a count.
fn bytes_in(element: &Element) -> f64 {
    let spaces = element.attribute("c").and_then(|it| it.parse::<u32>().ok());
    let attributes = ["string-value", "formula", "date-value", "time-value"]
        .map(|name| element.attribute(name).map_or(0, str::len));
    let own = element.text.len() + attributes.iter().sum::<usize>();
    own as f64 + f64::from(spaces.unwrap_or(0)) + element.children.iter().map(bytes_in).sum::<f64>()
}
