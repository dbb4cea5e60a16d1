//! The side bar of a lesson, a puzzle or an exercise.

mod answers;
mod caption;
mod experiment;
mod stage;
mod tools;
mod variables;

