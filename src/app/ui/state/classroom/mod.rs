//! The lesson, the puzzles or an exercise, while one is open.

mod context;
mod records;

pub use context::{Classroom, Showing, Sitting, use_classroom};
