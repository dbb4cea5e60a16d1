//! What a person works on: a scenario, where it came from, its edits, and its stored form.

pub mod algorithm;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod answer_tests;
pub mod answers;
pub mod backdrop;
mod batches;
mod changes;
mod current;
pub mod dataset;
mod day;
mod direction;
mod edit;
pub mod experiments;
mod framing;
mod goal;
mod history;
pub mod indentation;
pub mod link;
pub mod new_items;
mod origin;
mod placements;
pub mod stored;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod view;

pub use answers::KeptAnswers;
pub use batches::USERS_PER_BATCH;
pub use current::Document;
pub use day::{DayRecipe, DayView, Planner};
pub use direction::Direction;
pub use edit::Edit;
pub use framing::Framing;
pub use history::{Aside, History};
pub use origin::{Credit, Origin, Source};
pub use placements::{Placements, StoredPlacements};
pub use view::{LayerSwitches, TIME_LIMITS_S, View};
