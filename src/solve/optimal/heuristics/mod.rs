//! Primal heuristics: they find answers, and prove nothing.

mod backoff;
pub mod constraint_weighting;
pub mod covering;
pub mod ejection_chains;
pub mod hall_search;
pub mod lns;
mod neighbourhood;
pub mod repair;
pub mod ruin_and_recreate;
pub mod tie_breaking;
