//! The page, and the worker that packs its work for storage.

fn main() {
    #[cfg(target_arch = "wasm32")]
    if web_sys::window().is_some() {
        eua::app::start_page()
    } else {
        eua::app::start_packer()
    }
}
