//! A small branch and cut.
//!
//! microlp cannot add or drop rows inside its tree, report duals or pause within a pivot budget, and the search
//! needs all three. No bound here trusts the simplex: each is recomputed from the duals and the original rows.

mod branching;
mod columns;
mod factor;
mod gomory;
mod pivot;
mod pool;
mod program;
mod simplex;
#[cfg(test)]
mod tests;
mod tree;
mod workspace;

pub use pivot::Status;
pub use program::{Column, Model, Program, Row};
pub use simplex::Simplex;
pub use tree::minimise;
