//! The side bar and its panels.

mod compare;
mod files;
mod layers;
mod methods;
mod practice;
mod presets;
mod results;
mod servers;
mod settings;
mod sidebar;
mod steps;
mod walk;
mod why;

pub use settings::{CAPACITY_RULES, DEMANDS};
pub use sidebar::Sidebar;
