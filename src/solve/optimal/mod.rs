//! The tuned exact method. docs/method.md explains how the pieces fit.

mod assignment;
mod census;
mod counting;
mod flow;
mod graph;
mod instance;
mod membership;
mod meter;
mod mip;
mod mixed;
mod neighbourhood;
mod packing;
mod part;
mod repair;
mod search;
mod short_links;
#[cfg(test)]
mod tests;
mod uniform;

pub use census::counting_bounds;
#[cfg(feature = "web")]
pub use census::{Census, census};
pub use search::Search;
