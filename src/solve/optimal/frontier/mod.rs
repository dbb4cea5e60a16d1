//! The trade-off curve: the most users for each cost.

mod curve;
mod survey;

pub use survey::Frontier;
