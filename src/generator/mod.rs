//! The generator and the table reader, for other programs.

mod names;
mod recipe;
mod table;

pub use recipe::Generator;
pub use table::Table;
