//! The paper's three experiment sets, and sweeps like them.

pub mod paper;
mod record;
pub mod statistics;
mod summary;
mod sweep;

pub use record::{Metric, Record, csv_header};
pub use summary::{Comparison, Point, compare, series};
pub use sweep::{Factor, Sweep, Trial};
