//! One reader for the files that people bring, shared by the page and the command line.
//!
//! Bytes become a [`Sheet`] of rows, its first rows give a [`Layout`], and the layout turns every row into a point.

mod archive;
mod assemble;
mod cells;
mod choices;
mod coordinates;
mod crs;
mod decode;
mod delimited;
mod detect;
mod features;
#[cfg(test)]
pub mod field_tests;
mod headers;
mod ids;
mod json_table;
mod layout;
mod open;
mod records;
mod rows;
mod sheet;
mod skipped;
#[cfg(test)]
pub mod tests;
mod units;
mod workbook;
mod xml_points;

pub use assemble::assemble;
pub use choices::{Choices, Coordinates, Field, PairOrder, Role, Unit};
pub use decode::decode;
pub use layout::Layout;
pub use open::{Content, check_size, open};
pub use rows::Table;
