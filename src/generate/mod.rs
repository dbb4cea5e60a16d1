//! Seeded scenarios. The same settings give the same scenario on every platform and in every release.

pub mod cbd;
mod dealt;
mod draw;
pub mod metro;
mod pool;
mod presets;
mod prices;
mod settings;
#[cfg(test)]
mod tests;

#[cfg(feature = "web")]
pub use draw::standard_demand;
pub use pool::{Points, Pool};
pub use presets::Preset;
pub use settings::{CapacityRule, Demands, Reading, Settings};
