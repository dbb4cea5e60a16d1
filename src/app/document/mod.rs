//! What a person works on: a scenario, where it came from, its edits, and its stored form.

mod current;
pub mod dataset;
mod edit;
mod history;
pub mod new_items;
mod origin;
pub mod stored;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod walk;

pub use current::Document;
pub use edit::Edit;
pub use history::History;
pub use origin::{Credit, Origin, Source};
pub use walk::Walk;
