//! Seeded scenarios. The same settings give the same scenario on every platform and in every release.

mod capacity;
pub mod cbd;
mod dealt;
mod demands;
mod draw;
mod itinerary;
pub mod metro;
mod pool;
mod presets;
mod prices;
mod settings;
#[cfg(test)]
mod tests;
mod waypoints;
mod weekday;

#[cfg(feature = "web")]
pub use demands::standard_demand;
pub use pool::{Links, Points, Pool, SLOTS};
pub use presets::Preset;
pub use settings::{CapacityRule, Demands, Reading, Settings};
pub use weekday::{Event, weekday};
#[cfg(feature = "web")]
pub use weekday::{check_people, servers as weekday_servers};
