//! Vector packing over patterns: sets of users that one server reaches and holds.

mod ascent;
mod audit;
mod certificate;
mod dive;
mod fleet;
mod generation;
mod knapsack;
mod listing;
mod master;
mod pricing;
mod shares;
mod sketch;
mod stage;
#[cfg(test)]
mod tests;

pub use audit::Audit;
pub use fleet::Fleet;
pub use stage::{is_tractable, prove};
