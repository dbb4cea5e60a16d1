//! Keeps work in browser storage, and opens links without touching it.

use leptos::prelude::*;
use web_sys::Storage;

use super::browser::{self, Timer};
use super::files::load_bundled_dataset;
use super::state::State;
use super::workers::JobSlot;
use crate::document::{Document, Source};
use crate::formats::stored;
use crate::generate::Preset;
use crate::work::job::{Job, Outcome};

pub const LINK_PREFIX: &str = "#/s/";
const WORK: &str = "eua-explorer/work";
pub const DATASET: &str = "eua-explorer/dataset";
pub const THEME: &str = "eua-explorer/theme";
/// In session storage: a link, a space, and the visitor's edits to it.
const VISIT: &str = "eua-explorer/visit";
const SAVE_DELAY_MS: u64 = 400;
/// Packing more users than this would stall the page, so a worker does it.
const MOST_PACKED_HERE: usize = 3000;
/// More would never fit in the few megabytes that browsers allow.
const MOST_STORED: usize = 400_000;

fn storage(key: &str) -> Option<Storage> {
    if key == VISIT { window().session_storage() } else { window().local_storage() }.ok()?
}

pub fn recall(key: &str) -> Option<String> {
    storage(key)?.get_item(key).ok()?
}

pub fn remember(key: &str, value: &str) -> bool {
    storage(key).is_some_and(|storage| storage.set_item(key, value).is_ok())
}

/// The users that packing has to write out.
pub fn stored_size(document: &Document) -> usize {
    let pool = if let Source::Pool(pool) = &document.origin.source { pool.users.len() + pool.sites.len() } else { 0 };
    pool + if document.origin.is_as_drawn { 0 } else { document.scenario.users.len() + document.scenario.servers.len() }
}

#[derive(Clone, Copy)]
pub struct Keeper {
    state: State,
    own_work: StoredValue<Option<Document>>,
    delay: Timer,
    packer: JobSlot,
    has_warned: StoredValue<bool>,
}

impl Keeper {
    pub fn start(state: State) -> Self {
        let (own_work, has_warned) = (StoredValue::new(None), StoredValue::new(false));
        let keeper = Self { state, own_work, delay: Timer::new(), packer: JobSlot::new(), has_warned };
        if let Some(Source::Pool(pool)) =
            keeper.restore(DATASET, "The remembered dataset").map(|document| document.origin.source)
        {
            state.dataset.set(Some(pool));
        }
        state.solver.connect();
        leptos::task::spawn_local(async move {
            load_bundled_dataset(state).await;
            if !keeper.visit() {
                keeper.show_own_work();
            }
            browser::listen(&window(), "hashchange", move |_| _ = keeper.visit());
        });
        Effect::watch(
            move || state.changes.track(),
            move |(), _, _| keeper.delay.after(SAVE_DELAY_MS, move || keeper.save(false)),
            false,
        );
        browser::listen(&window(), "pagehide", move |_| keeper.flush());
        browser::listen(&document(), "visibilitychange", move |_| keeper.flush());
        keeper
    }

    /// What cannot be read is set aside, not overwritten: a newer release may have written it.
    fn restore(self, key: &str, what: &str) -> Option<Document> {
        let packed = recall(key)?;
        let complain = |error: &crate::Error| {
            if remember(&format!("{key}-unreadable"), &packed) {
                storage(key).map(|storage| storage.remove_item(key));
            }
            self.state.notices.problem(format!("{what} could not be opened ({error}). It has been set aside."));
        };
        stored::unpack(&packed).inspect_err(complain).ok()
    }

    fn show_own_work(self) {
        let own = self.own_work.write_value().take().or_else(|| self.restore(WORK, "Your saved work"));
        let is_new = own.is_none();
        own.or_else(|| Document::preset(Preset::Headline, self.state.cbd()).ok())
            .into_iter()
            .for_each(|own| self.state.start_with(own));
        self.state.tip.set(is_new.then_some("Drag any user or server, and watch the allocation follow."));
    }

    /// Opens the link in the address bar, and says whether a link is now shown.
    fn visit(self) -> bool {
        let (hash, old_link) = (browser::hash(), self.state.visited_link.get_untracked());
        let Some(packed) = hash.strip_prefix(LINK_PREFIX).filter(|_| old_link.as_ref() != Some(&hash)) else {
            if old_link.is_some() && hash.trim_start_matches(['#', '/']).is_empty() {
                self.flush();
                self.state.visited_link.set(None);
                self.show_own_work();
            }
            return self.state.visited_link.read_untracked().is_some();
        };
        let edited = recall(VISIT).and_then(|visit| stored::unpack(visit.strip_prefix(&format!("{hash} "))?).ok());
        match edited.map_or_else(|| stored::unpack(packed), Ok) {
            Ok(shared) => {
                self.flush();
                if old_link.is_none() && self.state.changes.get_untracked() > 0 {
                    self.own_work.set_value(Some(self.state.document.get_untracked()));
                }
                self.state.visited_link.set(Some(hash));
                self.state.start_with(shared);
            }
            Err(error) => self
                .state
                .notices
                .problem(format!("This link could not be opened ({error}). Your own work is untouched.")),
        }
        self.state.visited_link.read_untracked().is_some()
    }

    /// Makes the link's scenario the visitor's own work. Undo brings back what was there.
    pub fn adopt(self) {
        let shared = self.state.document.get_untracked();
        self.state.visited_link.set(None);
        self.show_own_work();
        self.state.open(shared);
        browser::go_to("#/");
    }

    fn flush(self) {
        if self.delay.is_set() {
            self.delay.cancel();
            self.save(true);
        }
    }

    fn save(self, at_once: bool) {
        let (document, link) = (self.state.document.read_untracked(), self.state.visited_link.get_untracked());
        let store = move |packed: Option<String>| {
            let is_stored = packed.is_some_and(|packed| match &link {
                Some(link) => remember(VISIT, &format!("{link} {packed}")),
                None => remember(WORK, &packed),
            });
            if !std::mem::replace(&mut *self.has_warned.write_value(), !is_stored) && !is_stored {
                let advice = "This work will not survive a reload: the browser’s storage is too small, full or blocked. Save it under Files.";
                self.state.notices.problem(advice);
            }
        };
        self.packer.cancel();
        match stored_size(&document) {
            MOST_STORED.. => store(None),
            size if size <= MOST_PACKED_HERE || at_once => store(Some(stored::pack(&document))),
            _ => self.packer.start(Job::Pack(document.clone()), move |outcome| {
                store(if let Ok(Outcome::Packed(packed)) = outcome { Some(packed) } else { None });
                None
            }),
        }
    }
}
