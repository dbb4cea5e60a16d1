//! The page.

fn main() {
    eua::app::start_page();
}
