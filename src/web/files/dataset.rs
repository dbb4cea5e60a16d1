//! The real EUA dataset: bundled with the site, or downloaded when the user asks.

use std::sync::Arc;

use leptos::prelude::*;

use crate::document::{Credit, Document, Source};
use crate::formats::{dataset, stored};
use crate::generate::{Pool, Preset, Settings};
use crate::web::state::State;
use crate::web::{browser, keeping};

async fn fetch(url_of: impl Fn(&dataset::File) -> String) -> Result<Arc<Pool>, String> {
    let sites = browser::fetch(&url_of(&dataset::FILES[0])).await?;
    let users = browser::fetch(&url_of(&dataset::FILES[1])).await?;
    dataset::read([&sites, &users]).map(Arc::new).map_err(|error| error.to_string())
}

/// Uses the dataset that the site was built with, if any.
pub async fn load_bundled_dataset(state: State) {
    if let Some(folder) = browser::site_setting("bundled-dataset") {
        match fetch(|file| format!("{folder}{}", file.name)).await {
            Ok(pool) => state.dataset.set(Some(pool)),
            Err(why) => {
                state.notices.problem(format!("The site’s copy of the EUA dataset could not be loaded: {why}."))
            }
        }
    }
}

/// Makes the dataset the CBD of the presets, now and on later visits.
pub fn remember(state: State, pool: Arc<Pool>) {
    state.dataset.set(Some(pool.clone()));
    let document = Document::drawn(Source::Pool(pool), Credit::Eua, Settings::default());
    if !document.is_ok_and(|document| keeping::remember(keeping::DATASET, &stored::pack(&document))) {
        state.notices.problem("The dataset cannot be remembered: the browser’s storage is full or blocked.");
    }
}

pub fn controls(state: State) -> impl IntoView {
    let is_downloading = RwSignal::new(false);
    let download = move || async move {
        is_downloading.set(true);
        let base = browser::site_setting("dataset-url").unwrap_or_default();
        match fetch(|file| format!("{base}/{}/{}", file.folder, file.name)).await {
            Ok(pool) => (remember(state, pool), state.open_preset(Preset::Headline)).1,
            Err(why) => state.notices.problem(format!(
                "The EUA dataset could not be downloaded: {why}. You can also open its two CSV files."
            )),
        }
        is_downloading.try_set(false);
    };
    let act = move |_| {
        if state.dataset.read_untracked().is_some() {
            state.open_preset(Preset::Headline)
        } else {
            leptos::task::spawn_local(download())
        }
    };
    let label = move || match (state.dataset.read().is_some(), is_downloading.get()) {
        (true, _) => "Use the EUA dataset",
        (false, true) => "Downloading…",
        (false, false) => "Download the EUA dataset",
    };
    view! {
        <div class="row"><button type="button" disabled=is_downloading on:click=act>{label}</button></div>
        <p class="hint">"The paper’s 125 sites and 816 users, from its authors’ repository, github.com/swinedge/eua-dataset."</p>
    }
}
