//! What the map draws.

use leptos::prelude::*;

use crate::web::controls::{button, toggle};
use crate::web::files::{Importer, file_button};
use crate::web::state::State;

pub fn panel(state: State) -> AnyView {
    let (layers, importer) = (state.layers, expect_context::<Importer>());
    view! {
        {toggle("Links from users to servers", layers.links)}
        {toggle("Every server’s circle", layers.all_circles)}
        {toggle("Names", layers.names)}
        {toggle("OpenStreetMap tiles", layers.tiles)}
        <p class="hint">"Tiles come from openstreetmap.org, which then sees the area that you look at."</p>
        <div class="row">
            {file_button("Backdrop from GeoJSON…", move |files| files.into_iter().take(1).for_each(|file| importer.open_backdrop(file)))}
            <Show when=move || layers.backdrop.read().is_some()>{button("Remove backdrop", move || layers.backdrop.set(None))}</Show>
        </div>
    }
    .into_any()
}
