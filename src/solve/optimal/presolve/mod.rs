//! What is decided, or ruled out, before any search.

pub mod reductions;
pub mod trivial;
