//! Files in and out, and the EUA dataset.

use leptos::prelude::*;

use crate::app::ui::controls::field;
use crate::app::ui::files::{EarlierWork, ExportButtons, Importer};
use crate::app::ui::state::{use_dataset, use_editor};
use crate::generate::Preset;

pub fn panel() -> AnyView {
    let importer = expect_context::<Importer>();
    let editor = use_editor();
    let title = move || editor.document().read().scenario.name.clone();
    let rename = move |title: &str| {
        editor.rename(title.trim());
        Ok(())
    };
    view! {
        <div class="row"><button type="button" class="primary" on:click=move |_| importer.browse()>"Open files…"</button></div>
        <p class="hint">"Or drop them anywhere: a scenario, or servers and users as CSV, Excel, JSON, GeoJSON, a shapefile’s parts, KML, GPX or OSM, zipped or not. Users with ids and times open as a day."</p>
        <p class="hint">"You can also open an allocation to have it checked, an algorithm as a .js file, or an exercise."</p>
        <h3>"The real CBD"</h3>
        <DatasetButton />
        <p class="hint">"The paper’s 125 sites and 816 users, from its authors’ repository, github.com/swinedge/eua-dataset."</p>
        <h3>"Save"</h3>
        {field("Scenario’s title", title, rename)}
        <ExportButtons />
        <EarlierWork />
    }
    .into_any()
}

#[component]
fn DatasetButton() -> impl IntoView {
    let dataset = use_dataset();
    let editor = use_editor();
    let is_downloading = RwSignal::new(false);
    let download = move || async move {
        is_downloading.set(true);
        if dataset.download().await {
            editor.open_preset(Preset::Headline);
        }
        is_downloading.try_set(false);
    };
    let act = move |_| {
        if dataset.is_loaded() {
            editor.open_preset(Preset::Headline)
        } else {
            leptos::task::spawn_local(download())
        }
    };
    let label = move || match (dataset.is_loaded(), is_downloading.get()) {
        (true, _) => "Use the EUA dataset",
        (false, true) => "Downloading…",
        (false, false) => "Download the EUA dataset",
    };
    view! { <div class="row"><button type="button" disabled=is_downloading on:click=act>{label}</button></div> }
}
