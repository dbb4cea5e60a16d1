//! The page: the only code that uses Leptos or a browser API.

mod app;
mod browser;
mod controls;
mod editing;
mod experiments;
mod files;
mod header;
mod help;
mod icons;
mod keeping;
mod map;
mod notices;
mod panels;
mod solver;
mod state;
mod workers;

pub use workers::{start_helper, start_solving_worker};

/// Mounts the page.
pub fn start_app() {
    std::panic::set_hook(Box::new(|panic| {
        web_sys::console::error_1(&panic.to_string().into());
        browser::set_root_attribute("data-crashed", "");
    }));
    leptos::mount::mount_to_body(app::App);
}
