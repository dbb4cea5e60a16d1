//! The worker for files and one-off jobs, which the page loads only when it needs it.

fn main() {
    #[cfg(target_arch = "wasm32")]
    eua::web::start_helper();
}
