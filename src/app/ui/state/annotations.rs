//! What the open views add to the first map: marks, a relaxation in place of the allocation, or a chart over it all.

use leptos::prelude::*;

use crate::app::scene::fractions::Fractions;
use crate::app::scene::marks::Marks;

/// The signals of the views that are open, each with a number to take it away by.
type Sources<T> = RwSignal<Vec<(u64, Signal<T>)>>;

#[derive(Clone, Copy, Default)]
pub struct Annotations {
    marks: Sources<Marks>,
    fractions: Sources<Option<Fractions>>,
    charts: Sources<String>,
    sources_so_far: StoredValue<u64>,
}

pub fn use_annotations() -> Annotations {
    expect_context()
}

impl Annotations {
    /// Draws `marks` for as long as the calling component lives.
    pub fn mark_while_shown(self, marks: Signal<Marks>) {
        self.follow(self.marks, marks);
    }

    /// Draws `fractions`, whenever there are any, for as long as the calling component lives.
    pub fn relax_while_shown(self, fractions: Signal<Option<Fractions>>) {
        self.follow(self.fractions, fractions);
    }

    /// Covers the map with an SVG for as long as the calling component lives.
    pub fn cover_while_shown(self, svg: Signal<String>) {
        self.follow(self.charts, svg);
    }

    pub fn cover(self) -> Option<String> {
        self.charts.get().last()?.1.try_get()
    }

    fn follow<T: Send + Sync + 'static>(self, sources: Sources<T>, source: Signal<T>) {
        let number = self.sources_so_far.get_value();
        self.sources_so_far.set_value(number + 1);
        sources.write().push((number, source));
        on_cleanup(move || {
            sources.try_update(|sources| sources.retain(|source| source.0 != number));
        });
    }

    /// Those of the newest view that has any, since two explanations at once cannot be read.
    pub fn marks(self) -> Marks {
        let sources = self.marks.get();
        let mut newest_first = sources.iter().rev().filter_map(|source| source.1.try_get());
        newest_first
            .find(|marks| *marks != Marks::default())
            .unwrap_or_default()
    }

    pub fn fractions(self) -> Option<Fractions> {
        let sources = self.fractions.get();
        sources.iter().find_map(|source| source.1.try_get()?)
    }
}
