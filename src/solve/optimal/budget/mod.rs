//! A budget, which makes the first objective a choice of servers too.

mod rows;
mod scout;
mod tree;

pub use scout::Scout;
pub use tree::search;
