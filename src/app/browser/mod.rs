//! The browser's services, with no views.

mod canvas;
pub mod database;
mod downloads;
mod page;
mod sandbox;
mod storage;
mod timer;
mod workers;

pub use canvas::{blank_canvas, context_of, make_opaque, sized_canvas};
pub use downloads::{fetch, save_png, save_text, text_url};
pub use page::{
    create, full_page_address, go_to, hash, is_embedded, keep_links_out_of_history, listen,
    media_matches, redirect_to, set_root_attribute, site_setting,
};
pub use sandbox::{Failure, Sandbox};
pub use storage::store;
pub use timer::{Timer, every};
pub use workers::{
    GRACE, JobSlot, Packer, WorkerHandle, WorkerKind, start_file_reader, start_packer, start_worker,
};
