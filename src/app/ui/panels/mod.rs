//! The side bar and its panels.

mod algorithm;
mod compare;
mod curve;
mod doors;
mod exercise;
mod files;
mod goal;
mod layers;
mod methods;
mod money;
mod practice;
mod question;
mod remarks;
mod report;
mod resources;
mod results;
mod scenario_menu;
mod servers;
mod settings;
mod sidebar;
mod status_line;
mod steps;
mod tasks;
mod why;

pub use algorithm::algorithm_editor;
pub use exercise::Draft;
pub use layers::panel as layer_switches;
pub use question::Question;
pub use report::Report;
pub use results::Results;
pub use scenario_menu::ScenarioMenu;
pub use settings::{CAPACITY_RULES, DEMANDS};
pub use sidebar::Sidebar;
pub use tasks::find_task;
pub use why::proof_in_words;
