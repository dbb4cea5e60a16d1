//! The line over the map that says what to notice.

use leptos::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct Tip(RwSignal<Option<&'static str>>);

pub fn use_tip() -> Tip {
    expect_context()
}

impl Tip {
    pub fn text(self) -> Option<&'static str> {
        self.0.get()
    }

    pub fn show(self, text: &'static str) {
        self.0.set(Some(text));
    }

    pub fn hide(self) {
        self.0.set(None);
    }
}
