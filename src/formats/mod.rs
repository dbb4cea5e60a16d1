//! Reading and writing files. docs/formats.md is the reference.

pub mod allocation;
mod built_in;
pub mod csv_text;
mod diagnosis;
pub mod entries;
pub mod frontier;
pub mod import;
pub mod json_text;
pub mod lp;
mod reach;
pub mod scenario_file;
#[cfg(any(feature = "cli", feature = "web"))]
pub mod simulation;
// proptest needs an operating system.
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod tests;
pub mod version;
