//! The part of the world that the maps show.

use leptos::prelude::*;

use crate::app::document::Document;
use crate::app::scene::hit::{Item, points_to_fit};
use crate::app::scene::viewport::{Viewport, Xy};

/// An item closer than this to the edge, in pixels, counts as out of view.
const EDGE: f64 = 20.0;

#[derive(Clone, Copy)]
pub struct Camera {
    document: ReadSignal<Document>,
    viewport: RwSignal<Viewport>,
    /// Set until the user moves the map, so that it is fitted again when its size changes.
    is_fitted: StoredValue<bool>,
}

pub fn use_camera() -> Camera {
    expect_context()
}

impl Camera {
    pub(super) fn new(document: ReadSignal<Document>) -> Self {
        let viewport = RwSignal::new(Viewport { centre: (0.5, 0.5), scale: 1e3, size: (800.0, 600.0) });
        Self { document, viewport, is_fitted: StoredValue::new(true) }
    }

    pub fn view(self) -> Viewport {
        self.viewport.get()
    }

    pub fn fit(self) {
        let points = points_to_fit(&self.document.read_untracked().scenario);
        self.viewport.update(|viewport| *viewport = viewport.fitted(&points));
        self.is_fitted.set_value(true);
    }

    pub fn change(self, change: impl FnOnce(Viewport) -> Viewport) {
        self.viewport.update(|viewport| *viewport = change(*viewport));
        self.stay_put();
    }

    /// From now on a change of size does not fit the map again.
    pub fn stay_put(self) {
        self.is_fitted.set_value(false);
    }

    pub fn resize(self, size: Xy) {
        self.viewport.write().size = size;
        if self.is_fitted.get_value() {
            self.fit();
        }
    }

    /// Where an item is on the screen.
    pub fn locate(self, item: Item) -> Option<Xy> {
        let (_, at) = item.find(&self.document.read_untracked().scenario)?;
        Some(self.viewport.get_untracked().locate(at))
    }

    pub fn bring_into_view(self, item: Item) {
        let Some((x, y)) = self.locate(item) else { return };
        if !self.viewport.get_untracked().shows((x, y), -EDGE) {
            self.change(|view| view.panned((view.middle().0 - x, view.middle().1 - y)));
        }
    }
}
