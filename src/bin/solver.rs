//! The workers that solve. They are apart from the page, so that each can be built for what it needs: speed or size.

fn main() {
    #[cfg(target_arch = "wasm32")]
    eua::app::start_worker()
}
