//! JSON with a list for each column or, as pandas writes it by default, an object.

use serde_json::value::RawValue;

use super::json_values::{cell, items, members, starts};
use super::records::{self, Record};
use crate::Error;
use crate::formats::import::sheet::Sheet;
use crate::formats::import::{Choices, Layout};

/// The first rows may lack a position.
const ROWS_SAMPLED: usize = 20;

struct Column<'a> {
    name: String,
    /// Empty for a list.
    keys: Vec<String>,
    values: Vec<&'a RawValue>,
}

/// `None` if `whole` has another shape.
pub fn sheet<'a>(whole: &RawValue) -> Option<Result<Sheet<'a>, Error>> {
    let mut columns: Vec<Column<'_>> = Vec::new();
    for (name, written) in members(whole) {
        let (keys, mut values): (Vec<_>, Vec<_>) = members(written).into_iter().unzip();
        values.extend(items(written));
        let is_even = columns
            .first()
            .is_none_or(|first| first.values.len() == values.len() && first.keys == keys);
        if values.is_empty() || !is_even || values.iter().any(|value| starts(value, '{')) {
            return None;
        }
        columns.push(Column { name, keys, values });
    }

    let text = |value: &&RawValue| {
        serde_json::from_str(value.get()).map_or(String::new(), |value| cell(&value))
    };
    let row = |index: usize| {
        (
            index + 1,
            columns
                .iter()
                .map(|column| text(&column.values[index]))
                .collect(),
        )
    };
    let mut sample = vec![(
        0,
        columns.iter().map(|column| column.name.clone()).collect(),
    )];
    sample.extend((0..columns.first()?.values.len().min(ROWS_SAMPLED)).map(row));
    let has_coordinates =
        Layout::detect(&sample, "", &Choices::default()).is_ok_and(|layout| layout.fits(&sample));
    let index = &columns.get(1)?.keys;
    let is_numbered = index.iter().all(|key| key.parse::<i64>().is_ok());
    let is_flat = columns.iter().all(|column| !starts(column.values[0], '['));
    // Records by key have this shape too, so keys that are not numbers need surer evidence.
    let names_a_latitude = columns
        .iter()
        .any(|column| column.name.to_lowercase().contains("lat") || column.name == "y");
    if !(has_coordinates || (is_numbered && is_flat && names_a_latitude)) {
        return None;
    }

    let mut cells: Vec<(String, Vec<String>)> = columns
        .iter()
        .map(|column| {
            (
                column.name.clone(),
                column.values.iter().map(text).collect(),
            )
        })
        .collect();
    if !is_numbered {
        cells.push(("id".into(), index.clone()));
    }
    let rows = cells[0].1.len();
    Some(records::sheet("record", move |take| {
        for row in 0..rows {
            let values = cells
                .iter()
                .map(|(name, cells)| (name.clone(), cells[row].clone()))
                .collect();
            if !take(Record {
                number: row + 1,
                progress: row as f64 / rows as f64,
                values,
                remark: None,
            })? {
                break;
            }
        }
        Ok(())
    }))
}
