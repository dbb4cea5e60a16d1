//! The worker that follows the page's edits.

fn main() {
    eua::app::start_live_solver();
}
