//! The page and its workers. Each folder uses only the library and the folders listed before it.

mod document;

mod explain;

mod course;

mod scene;

mod textbook;

mod jobs;

mod browser;

mod ui;

pub use browser::{start_job_runner, start_live_solver};
pub use ui::start_page;
