//! The map: one canvas, or two side by side, with the tools around it.

mod cache;
mod canvas;
mod furniture;
mod gestures;
mod ground;
mod keys;
mod painter;
mod pen;
mod picture;
mod tiles;
mod users;

pub use keys::SHORTCUTS;
pub use picture::save_picture;

use leptos::prelude::*;

use super::panels::Inspector;
use super::state::use_state;
use canvas::MapCanvas;
use furniture::{Footer, Tip, Tools, Zoom};

#[component]
pub fn Maps() -> impl IntoView {
    let state = use_state();
    let is_split = Memo::new(move |_| state.rival.read().is_some());
    view! {
        <section class="maps" class:split=is_split aria-label="Map">
            <Tip />
            <div class="panes">
                <MapCanvas second=false />
                <Show when=move || is_split.get()><MapCanvas second=true /></Show>
                <Tools />
                <Zoom />
            </div>
            <Footer />
        </section>
        <Inspector />
    }
}
