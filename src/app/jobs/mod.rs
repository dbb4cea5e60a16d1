//! What the page's workers do, free of any browser API.

pub mod curve_run;
pub mod day_run;
pub mod ilp_run;
mod import_roles;
pub mod import_session;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod import_tests;
pub mod job;
pub mod live_protocol;
pub mod live_solver;
mod pacing;
pub mod packing;
mod past_answers;
pub mod tree_run;
