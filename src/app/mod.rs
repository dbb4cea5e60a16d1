//! The page and its workers. Each folder uses only the library and the folders listed before it.

mod document;

mod explain;

mod course;

mod session;

mod scene;

mod textbook;

mod jobs;

#[cfg(target_arch = "wasm32")]
mod browser;

#[cfg(target_arch = "wasm32")]
mod ui;

#[cfg(target_arch = "wasm32")]
pub use browser::{start_file_reader, start_packer, start_worker};
#[cfg(target_arch = "wasm32")]
pub use ui::start_page;
