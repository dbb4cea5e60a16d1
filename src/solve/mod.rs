//! The methods, behind one entry point.

pub(crate) mod baselines;
#[cfg(test)]
mod count_tests;
mod entry;
mod fuzzy;
#[cfg(test)]
mod goal_tests;
pub(crate) mod ilp;
#[cfg(test)]
mod later_baseline_tests;
mod log;
mod method;
pub(crate) mod optimal;
mod options;
pub(crate) mod pause;
#[cfg(test)]
pub(crate) mod priced_tests;
mod prices;
mod run;
mod solution;
mod stats;
pub(crate) mod support;
#[cfg(test)]
pub(crate) mod tests;
mod water_filling;

#[cfg(not(target_arch = "wasm32"))]
pub use entry::solve_from;
#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
pub(crate) use entry::{Listener, solve_with};
pub use entry::{
    distance_frontier, distance_frontier_until, frontier, frontier_until, solve, solve_logged,
    solve_until,
};
pub use log::Progress;
pub use method::Method;
pub use options::Options;
pub(crate) use prices::Prices;
pub(crate) use run::Run;
pub(crate) use solution::Bounds;
pub use solution::Solution;
pub use stats::{EngineStats, SeparatorStats, Stats, Stop};
