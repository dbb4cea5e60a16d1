//! What the page keeps in the browser.

use leptos::prelude::window;
use web_sys::Storage;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stored {
    Work,
    Dataset,
    Theme,
    /// For this tab alone: a link, a space, and the visitor's edits to it.
    Visit,
}

impl Stored {
    fn key(self) -> &'static str {
        match self {
            Self::Work => "eua-explorer/work",
            Self::Dataset => "eua-explorer/dataset",
            Self::Theme => "eua-explorer/theme",
            Self::Visit => "eua-explorer/visit",
        }
    }

    /// `None` where the browser blocks it.
    fn storage(self) -> Option<Storage> {
        let storage = if self == Self::Visit { window().session_storage() } else { window().local_storage() };
        storage.ok()?
    }

    pub fn read(self) -> Option<String> {
        self.storage()?.get_item(self.key()).ok()?
    }

    /// Says whether the browser took it.
    pub fn write(self, value: &str) -> bool {
        self.storage().is_some_and(|storage| storage.set_item(self.key(), value).is_ok())
    }

    /// Moves an unreadable value to where it will not be overwritten: a newer release may have written it.
    pub fn set_aside(self) {
        let (Some(storage), Some(value)) = (self.storage(), self.read()) else { return };
        let is_copied = storage.set_item(&format!("{}-unreadable", self.key()), &value).is_ok();
        if is_copied {
            let _ = storage.remove_item(self.key());
        }
    }
}
