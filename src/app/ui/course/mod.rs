//! The side bar of a lesson, a puzzle or an exercise.

mod answers;
mod caption;
mod day;
mod experiment;
mod frame;
mod hand_in;
mod marks;
mod marks_table;
mod stage;
mod tools;
mod variables;

pub use frame::{CourseBar, room};
