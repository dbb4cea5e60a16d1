//! The tuned exact method. docs/method.md explains how the pieces fit.

mod assignment;
mod billing;
mod budget;
#[cfg(feature = "web")]
mod census;
mod choice;
mod clique;
mod counting;
mod dominance;
mod engines;
mod flow;
mod frontier;
mod graph;
mod instance;
mod membership;
mod meter;
mod mip;
mod mixed;
mod neighbourhood;
mod overload;
mod packing;
mod part;
mod parts;
mod patterns;
mod repair;
mod search;
mod shopping;
mod short_links;
#[cfg(test)]
mod tests;
mod trades;
mod trees;
mod turns;
mod uniform;

#[cfg(feature = "web")]
pub use census::{Census, census, counting_bounds};
pub use frontier::Frontier;
pub use search::Search;
