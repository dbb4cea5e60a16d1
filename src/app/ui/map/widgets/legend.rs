//! The legend and the credits under the map.

use leptos::prelude::*;

use crate::app::ui::control_flow::When;
use crate::app::ui::map::render::layers::tiles;
use crate::app::ui::map::render::renderer::Renderers;
use crate::app::ui::state::{use_appearance, use_camera, use_editor, use_layers, use_shown};
use crate::picture::legend::Key;
use crate::picture::parts::Part;
use crate::picture::schematic::Sheet;

/// The kinds of mark that are on the maps.
pub fn keys() -> Memo<Vec<Key>> {
    let renderers = expect_context::<Renderers>();
    let shown = use_shown();
    Memo::new(move |_| renderers.keys(shown.is_split()))
}

/// Who made the data and the ground.
pub fn credits() -> Memo<String> {
    let editor = use_editor();
    let camera = use_camera();
    let layers = use_layers();
    Memo::new(move |_| {
        let shows_schematic = !layers.tiles.get() && Sheet::in_view(camera.view()).is_some();
        let ground = match layers.backdrop.get() {
            _ if editor.document().read().scenario.is_laid_out => Some("automatic layout".into()),
            Some(backdrop) => backdrop.credit.clone(),
            None => shows_schematic.then(|| "schematic map".into()),
        };
        let data = editor.document().read().origin.credit.line();
        ground.map_or(data.into(), |ground| format!("{data} · {ground}"))
    })
}

#[component]
pub fn Footer() -> impl IntoView {
    let credit = credits();
    let keys = keys();
    let layers = use_layers();
    let appearance = use_appearance();
    let entry = move |key: Key| {
        let parts: String = key
            .sample(appearance.theme())
            .iter()
            .map(Part::svg)
            .collect();
        let sample = format!(r#"<svg viewBox="-10 -10 20 20" aria-hidden="true">{parts}</svg>"#);
        view! { <li inner_html=sample + key.words() /> }
    };
    view! {
        <div class="map-footer">
            <ul class="legend" aria-label="Legend">{move || keys.get().into_iter().map(entry).collect_view()}</ul>
            <p data-testid="credit">
                {credit}
                <When holds=move || layers.tiles.get()>
                    " · "<a href=tiles::credit().1 target="_blank" rel="noreferrer">{tiles::credit().0}</a>
                </When>
            </p>
        </div>
    }
}
