//! Files in and out, and links.

mod dialog;
mod export;
mod importer;
mod picker;
mod share;

pub use dialog::Import;
pub use export::ExportButtons;
pub use importer::Importer;
pub use picker::file_button;
pub use share::Share;
