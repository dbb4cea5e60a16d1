//! The real EUA dataset: remembered, bundled with the site, or downloaded when the user asks.

use std::sync::Arc;

use futures::future::try_join;
use leptos::prelude::*;

use super::{Notices, read_kept, use_notices};
use crate::app::browser::{self, store};
use crate::app::document::{Credit, Document, Source, dataset, stored};
use crate::app::session::DATASET;
use crate::generate::{Pool, Settings};

#[derive(Clone, Copy)]
pub struct Dataset {
    pool: RwSignal<Option<Arc<Pool>>>,
    notices: Notices,
}

pub fn use_dataset() -> Dataset {
    expect_context()
}

async fn fetch(url_of: impl Fn(&dataset::File) -> String) -> Result<Arc<Pool>, String> {
    // Both at once, so that the service worker finds them in the browser's cache and does not download one again.
    let [sites, users] = [&dataset::SITES, &dataset::USERS].map(url_of);
    let (sites, users) = try_join(browser::fetch(&sites), browser::fetch(&users)).await?;
    dataset::read(&sites, &users)
        .map(Arc::new)
        .map_err(|error| error.to_string())
}

impl Dataset {
    pub(super) fn new() -> Self {
        let notices = use_notices();
        let what = "The remembered dataset";
        let remembered = read_kept(&store().shared(DATASET), stored::unpack, what, notices);
        Self {
            pool: RwSignal::new(remembered.and_then(|document| document.origin.source.pool())),
            notices,
        }
    }

    pub fn is_loaded(self) -> bool {
        self.pool.read().is_some()
    }

    pub fn pool(self) -> Option<Arc<Pool>> {
        self.pool.get_untracked()
    }

    /// Where the CBD presets come from.
    pub fn cbd(self) -> (Source, Credit) {
        Source::cbd(self.pool())
    }

    fn use_pool(self, pool: Arc<Pool>) {
        self.pool.set(Some(pool));
    }

    /// Uses the copy that the site was built with, if any.
    pub(super) async fn load_bundled(self) {
        let Some(folder) = browser::site_setting("bundled-dataset") else {
            return;
        };
        match fetch(|file| format!("{folder}{}", file.name)).await {
            Ok(pool) => self.use_pool(pool),
            Err(why) => self.notices.problem(format!(
                "The site’s copy of the EUA dataset could not be loaded: {why}."
            )),
        }
    }

    /// Says whether it arrived.
    pub async fn download(self) -> bool {
        let base = browser::site_setting("dataset-url").unwrap_or_default();
        let fetched = fetch(|file| format!("{base}/{}/{}", file.folder, file.name)).await;
        match &fetched {
            Ok(pool) => self.remember(pool.clone()),
            Err(why) => self.notices.problem(format!(
                "The EUA dataset could not be downloaded: {why}. You can also open its two CSV files."
            )),
        }
        fetched.is_ok()
    }

    /// Makes the dataset the CBD of the presets, now and on later visits.
    pub fn remember(self, pool: Arc<Pool>) {
        self.use_pool(pool.clone());
        let document = Document::drawn(Source::Pool(pool), Credit::Eua, Settings::default());
        let is_stored =
            document.is_ok_and(|document| store().shared(DATASET).write(&stored::pack(&document)));
        if !is_stored {
            self.notices.problem(
                "The dataset cannot be remembered: the browser’s storage is full or blocked.",
            );
        }
    }
}
