//! Every tolerance and tuning constant of the solver, each with its reason, in a file for each role.
//!
//! Work is counted in units of about one memory access; see `portfolio/meter.rs`. The estimates that code passes to
//! `Meter::add` describe that code and are not tuned, so they stay beside it.

pub mod benders;
pub mod bounds;
pub mod column_generation;
pub mod constraint_weighting;
pub mod covering;
pub mod cuts;
pub mod distance;
pub mod facets;
pub mod gomory;
pub mod head_counts;
pub mod heuristics;
pub mod hindsight;
pub mod location;
pub mod lp;
pub mod mip;
pub mod network;
pub mod pareto;
pub mod portfolio;
pub mod tie_breaking;
pub mod tolerances;
