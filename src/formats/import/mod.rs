//! One reader for the files that people bring, shared by the page and the command line.
//!
//! Bytes become a [`Sheet`] of rows, its first rows give a [`Layout`], and the layout turns every row into a point.

mod cells;
mod choices;
mod decimal_marks;
mod distances;
#[cfg(test)]
pub mod field_tests;
mod geometry;
#[cfg(test)]
pub mod map_tests;
mod open;
mod readers;
#[cfg(test)]
mod rule_tests;
mod schema;
mod sheet;
mod table;
#[cfg(test)]
pub mod tests;
mod times;
mod unpack;

#[cfg(all(feature = "web", target_arch = "wasm32"))]
pub use cells::without_currency;
pub use choices::{Choices, Coordinates, Field, PairOrder, Role, Unit};
#[cfg(feature = "web")]
pub use distances::looks::looks_like_distances;
#[cfg(not(target_arch = "wasm32"))]
pub use distances::reading::Distances;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub use distances::tests as distance_tests;
#[cfg(feature = "web")]
pub use geometry::crs::{Projections, use_projections};
pub use open::{Content, check_size, open};
pub use schema::layout::Layout;
pub use sheet::Sheet;
pub use table::merge::assemble;
#[cfg(not(target_arch = "wasm32"))]
pub use table::refusal::Refusal;
pub use table::refusal::Remedy;
pub use table::rows::Table;
pub use unpack::encoding::decode;
#[cfg(any(feature = "cli", feature = "web"))]
pub use unpack::parts;
