//! The best plan for a whole day: facility location at every step, joined by a price on handovers.

mod annealing;
mod compact;
mod incumbent;
mod moves;
mod paths;
mod problem;
mod relaxation;
mod search;

pub use problem::{Problem, Spell};
pub use search::DaySearch;
