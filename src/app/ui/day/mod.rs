//! The views of a day: the time bar, the comparison of policies, and the day's own task.

mod policies;
mod price;
mod status;
mod task;
mod time_bar;

pub use policies::policies;
pub use status::status;
pub use task::{freeze_offer, panel, steps_button};
pub use time_bar::time_bar;
