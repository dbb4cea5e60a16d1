//! What every JSON format needs: writing, and errors with a place.

use serde::Serialize;

use crate::Error;

pub fn json_error(error: &serde_json::Error) -> Error {
    let message = error.to_string();
    let place = format!("line {} column {}", error.line(), error.column());
    Error::at(
        place.replace(" column", ", column"),
        message.trim_end_matches(&format!(" at {place}")),
    )
}

pub fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("plain data always serialises")
}

/// Appends `key` and a JSON list with an item on each line.
pub fn push_list(text: &mut String, key: &str, items: impl Iterator<Item = String>) {
    write_list(&mut |piece| text.push_str(piece), key, items);
}

/// As [`push_list`], piece by piece.
pub fn write_list(write: &mut dyn FnMut(&str), key: &str, items: impl Iterator<Item = String>) {
    write(key);
    write("[");
    for (index, item) in items.enumerate() {
        write(if index == 0 { "\n" } else { ",\n" });
        write(&item);
    }
    write("]");
}
