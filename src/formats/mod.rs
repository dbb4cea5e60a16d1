//! Reading and writing files and links. docs/formats.md is the reference.

pub mod allocation;
pub mod backdrop;
pub mod dataset;
pub mod import;
pub mod lp;
pub mod scenario_file;
pub mod stored;
// proptest needs an operating system.
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use crate::Error;

/// The place and cause of a JSON error.
fn json_error(error: &serde_json::Error) -> Error {
    let (message, place) = (error.to_string(), format!("line {} column {}", error.line(), error.column()));
    Error::at(place.replace(" column", ", column"), message.trim_end_matches(&format!(" at {place}")))
}

/// One line of CSV.
pub fn csv_line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted = |cell: &str| {
        if cell.contains([',', '"', '\n', '\r', ';', '\t']) {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell.into()
        }
    };
    cells.into_iter().map(|cell| quoted(cell.as_ref())).collect::<Vec<String>>().join(",") + "\n"
}

/// Text that a spreadsheet shows instead of running it as a formula.
fn inert(text: &str) -> String {
    let is_formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}") } else { text.into() }
}
