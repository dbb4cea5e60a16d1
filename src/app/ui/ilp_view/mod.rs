//! The ILP view: the scenario's integer program, and branch and bound on it.

mod chart;
mod excerpts;
mod on_map;
mod panel;
mod record;
mod rows;
mod scrolling;
mod state;
mod story;
mod switches;
mod transport;
mod trees;

pub use excerpts::{relaxation, second_tree};
pub use panel::panel;
