//! The part of the world that the maps show.

use leptos::prelude::*;

use crate::app::document::{Document, Framing};
use crate::app::scene::hit::{Item, points_to_fit};
use crate::picture::viewport::{Viewport, Xy};

/// An item closer than this to the edge, in pixels, counts as out of view.
const EDGE: f64 = 20.0;

#[derive(Clone, Copy)]
pub struct Camera {
    document: ReadSignal<Document>,
    viewport: RwSignal<Viewport>,
    /// Kept to when the map's size changes, until the user moves the map.
    kept: StoredValue<Option<Framing>>,
}

pub fn use_camera() -> Camera {
    expect_context()
}

impl Camera {
    pub(super) fn new(document: ReadSignal<Document>) -> Self {
        let viewport = RwSignal::new(Viewport {
            centre: (0.5, 0.5),
            scale: 1e3,
            size: (800.0, 600.0),
        });
        Self {
            document,
            viewport,
            kept: StoredValue::new(Some(Framing::Fitted)),
        }
    }

    pub fn view(self) -> Viewport {
        self.viewport.get()
    }

    pub fn framing(self) -> Framing {
        let Viewport {
            centre,
            scale,
            size,
        } = self.viewport.get_untracked();
        self.kept.get_value().unwrap_or(Framing::Window {
            centre,
            extent: (size.0 / scale, size.1 / scale),
        })
    }

    pub fn frame(self, framing: Framing) {
        let view = self.viewport.get_untracked();
        self.viewport.set(match framing {
            Framing::Fitted => {
                view.fitted(&points_to_fit(&self.document.read_untracked().scenario))
            }
            Framing::Window { centre, extent } => view.showing(centre, extent),
        });
        self.kept.set_value(Some(framing));
    }

    pub fn fit(self) {
        self.frame(Framing::Fitted);
    }

    pub fn change(self, change: impl FnOnce(Viewport) -> Viewport) {
        self.viewport
            .update(|viewport| *viewport = change(*viewport));
        self.stay_put();
    }

    /// From now on a change of size leaves the centre and the scale alone.
    pub fn stay_put(self) {
        self.kept.set_value(None);
    }

    pub fn resize(self, size: Xy) {
        self.viewport.write().size = size;
        if let Some(framing) = self.kept.get_value() {
            self.frame(framing);
        }
    }

    /// Where an item is on the screen.
    pub fn locate(self, item: Item) -> Option<Xy> {
        let (_, at) = item.find(&self.document.read_untracked().scenario)?;
        Some(self.viewport.get_untracked().locate(at))
    }

    pub fn bring_into_view(self, item: Item) {
        let Some((x, y)) = self.locate(item) else {
            return;
        };
        if !self.viewport.get_untracked().shows((x, y), -EDGE) {
            self.change(|view| view.panned((view.middle().0 - x, view.middle().1 - y)));
        }
    }
}
