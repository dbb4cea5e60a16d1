//! The paper's three experiment sets, and sweeps like them.

mod interval;
pub mod paper;
mod record;
mod summary;
mod sweep;

#[cfg(feature = "web")]
pub use interval::mean_and_margin;
pub use record::{Metric, Record, csv_header};
pub use summary::series;
#[cfg(feature = "web")]
pub use summary::{Point, runs};
pub use sweep::{Factor, Sweep, Trial};
