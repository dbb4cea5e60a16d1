//! The app, in the browser.

fn main() {
    #[cfg(target_arch = "wasm32")]
    eua::web::start_app();
}
