//! The legend and the credits under the map.

use leptos::prelude::*;

use super::tiles;
use crate::generate::cbd::on_grid;

use crate::app::ui::state::{use_camera, use_editor, use_layers};

pub const LEGEND: [&str; 6] =
    ["Hired server and its load", "Its coverage", "Idle server", "User", "Cloud: no room", "Cloud: out of range"];

/// Who made the data and the ground.
pub fn credits() -> Memo<String> {
    let (editor, camera, layers) = (use_editor(), use_camera(), use_layers());
    Memo::new(move |_| {
        let view = camera.view();
        let shows_schematic = !layers.tiles.get() && view.shows(view.locate(on_grid(4.0, 2.0)), view.scale / 1e3);
        let ground = match layers.backdrop.get() {
            Some(backdrop) => backdrop.credit.clone(),
            None => shows_schematic.then(|| "schematic map".into()),
        };
        let data = editor.document().read().origin.credit.line();
        ground.map_or(data.into(), |ground| format!("{data} · {ground}"))
    })
}

#[component]
pub fn Footer() -> impl IntoView {
    let (credit, layers) = (credits(), use_layers());
    view! {
        <div class="map-footer">
            <ul class="legend" aria-label="Legend">{LEGEND.map(|label| view! { <li>{label}</li> })}</ul>
            <p data-testid="credit">
                {credit}
                <Show when=move || layers.tiles.get()>
                    " · "<a href=tiles::credit().1 target="_blank" rel="noreferrer">{tiles::credit().0}</a>
                </Show>
            </p>
        </div>
    }
}
