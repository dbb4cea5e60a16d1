//! One reader for the files that people bring, shared by the page and the command line.
//!
//! Bytes become a [`Sheet`] of rows, its first rows give a [`Layout`], and the layout turns every row into a point.

mod assemble;
mod cells;
mod choices;
mod decode;
pub mod delimited;
mod features;
mod headers;
mod layout;
mod open;
mod rows;
mod sheet;
#[cfg(test)]
pub mod tests;
mod workbook;

pub use assemble::assemble;
pub use choices::{Choices, Coordinates, Field, Role, Unit};
pub use decode::decode;
pub use layout::Layout;
pub use open::{Content, check_size, open};
pub use rows::Table;
pub use sheet::Sheet;
