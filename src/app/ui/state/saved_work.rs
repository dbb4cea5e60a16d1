//! Keeps work in browser storage, and opens links without touching it.

use leptos::prelude::*;

use super::tip::Tip;
use super::{Activity, Dataset, Editor, Mode, Notices, use_solver};
use crate::app::browser::{self, JobSlot, Stored, Timer};
use crate::app::document::link::{self, Opened, View};
use crate::app::document::{Document, Source, stored};
use crate::app::jobs::job::{Job, Outcome};
use crate::generate::Preset;

pub const LINK_PREFIX: &str = "#/s/";
const SAVE_DELAY_MS: u64 = 400;
/// Packing more users than this would stall the page, so a worker does it.
const MOST_PACKED_HERE: usize = 3000;
/// More would never fit in the few megabytes that browsers allow.
const MOST_STORED: usize = 400_000;

#[derive(Clone, Copy)]
pub struct SavedWork {
    editor: Editor,
    dataset: Dataset,
    notices: Notices,
    tip: Tip,
    activity: Activity,
    /// The address is a link that names the dataset, which is not at hand.
    awaits_dataset: RwSignal<bool>,
    /// The link being visited. Meanwhile the visitor's own work is left alone.
    visited_link: RwSignal<Option<String>>,
    own_work: StoredValue<Option<Document>>,
    delay: Timer,
    packer: JobSlot,
    last_save_failed: StoredValue<bool>,
}

pub fn use_saved_work() -> SavedWork {
    expect_context()
}

impl SavedWork {
    pub(super) fn start() -> Self {
        let work = Self {
            editor: expect_context(),
            dataset: expect_context(),
            notices: expect_context(),
            tip: expect_context(),
            activity: expect_context(),
            awaits_dataset: RwSignal::new(false),
            visited_link: RwSignal::new(None),
            own_work: StoredValue::new(None),
            delay: Timer::new(),
            packer: JobSlot::new(),
            last_save_failed: StoredValue::new(false),
        };
        let remembered = work.restore(Stored::Dataset, "The remembered dataset");
        if let Some(Source::Pool(pool)) = remembered.map(|document| document.origin.source) {
            work.dataset.use_pool(pool);
        }
        use_solver().connect();
        leptos::task::spawn_local(async move {
            work.dataset.load_bundled().await;
            work.follow_address();
            if work.visited_link.read_untracked().is_none() {
                work.show_own_work();
            }
            browser::listen(&window(), "hashchange", move |_| work.follow_address());
        });
        let open_awaited = move || {
            if work.awaits_dataset.get_untracked() {
                work.follow_address()
            }
        };
        Effect::watch(move || work.dataset.is_loaded(), move |_, _, _| open_awaited(), false);
        let save_soon = move || work.delay.after(SAVE_DELAY_MS, move || work.save(false));
        Effect::watch(move || work.editor.changes(), move |_, _, _| save_soon(), false);
        browser::listen(&window(), "pagehide", move |_| work.flush());
        browser::listen(&document(), "visibilitychange", move |_| work.flush());
        work
    }

    pub fn is_visiting(self) -> bool {
        self.visited_link.read().is_some()
    }

    pub fn awaits_dataset(self) -> bool {
        self.awaits_dataset.get()
    }

    /// The address of the map view, which is the link's during a visit.
    pub fn map_address(self) -> String {
        self.visited_link.get().unwrap_or("#/".into())
    }

    fn restore(self, stored: Stored, what: &str) -> Option<Document> {
        let restored = stored::unpack(&stored.read()?);
        if let Err(error) = &restored {
            stored.set_aside();
            self.notices.problem(format!("{what} could not be opened ({error}). It has been set aside."));
        }
        restored.ok()
    }

    fn show_own_work(self) {
        let held = self.own_work.write_value().take();
        if let Some(own) = held.or_else(|| self.restore(Stored::Work, "Your saved work")) {
            self.editor.start_with(own);
        } else if let Ok(first) = Document::preset(Preset::FirstLook, self.dataset.cbd()) {
            self.editor.start_with(first);
            self.tip.introduce(Preset::FirstLook);
        }
    }

    /// Starts or ends a visit, as the address bar says.
    fn follow_address(self) {
        let (hash, visited) = (browser::hash(), self.visited_link.get_untracked());
        self.awaits_dataset.set(false);
        let is_home = hash.trim_start_matches(['#', '/']).is_empty();
        if hash.starts_with(LINK_PREFIX) && visited.as_ref() != Some(&hash) {
            self.visit(hash);
        } else if is_home && visited.is_some() {
            self.flush();
            self.visited_link.set(None);
            self.show_own_work();
        }
    }

    fn visit(self, link: String) {
        let with_edits =
            Stored::Visit.read().and_then(|visit| stored::unpack(visit.strip_prefix(&format!("{link} "))?).ok());
        let (shared, view) = match link::unpack(&link[LINK_PREFIX.len()..], self.dataset.pool().as_ref()) {
            Ok(Opened::Document(shared, view)) => (with_edits.unwrap_or(*shared), view),
            Ok(Opened::NeedsDataset) => match with_edits {
                Some(edited) => (edited, None),
                None => return self.awaits_dataset.set(true),
            },
            Err(error) => {
                return self
                    .notices
                    .problem(format!("This link could not be opened ({error}). Your own work is untouched."));
            }
        };
        self.flush();
        let is_leaving_own_work = self.visited_link.read_untracked().is_none() && untrack(|| self.editor.changes()) > 0;
        if is_leaving_own_work {
            self.own_work.set_value(Some(self.editor.document().get_untracked()));
        }
        self.visited_link.set(Some(link));
        self.editor.start_with(shared);
        if let Some(View { method, rival, framing }) = view {
            self.activity.leave();
            self.activity.choose(method);
            self.activity.reframe(framing);
            self.activity.enter(rival.map_or(Mode::Exploring, Mode::Comparing));
        }
    }

    /// Makes the link's scenario the visitor's own work. Undo brings back what was there.
    pub fn adopt(self) {
        let shared = self.editor.document().get_untracked();
        self.visited_link.set(None);
        self.show_own_work();
        self.editor.open(shared);
        browser::go_to("#/");
    }

    fn flush(self) {
        if self.delay.is_set() {
            self.delay.cancel();
            self.save(true);
        }
    }

    fn save(self, at_once: bool) {
        let (document, link) = (self.editor.document().read_untracked(), self.visited_link.get_untracked());
        self.packer.cancel();
        match stored::size(&document) {
            MOST_STORED.. => self.note_save(false),
            size if size <= MOST_PACKED_HERE || at_once => self.store(link.as_deref(), &stored::pack(&document)),
            _ => self.packer.start(Job::Pack(document.clone()), move |outcome| {
                match outcome {
                    Ok(Outcome::Packed(packed)) => self.store(link.as_deref(), &packed),
                    _ => self.note_save(false),
                }
                None
            }),
        }
    }

    fn store(self, link: Option<&str>, packed: &str) {
        let is_stored = match link {
            Some(link) => Stored::Visit.write(&format!("{link} {packed}")),
            None => Stored::Work.write(packed),
        };
        self.note_save(is_stored);
    }

    /// Warns once for each run of failures.
    fn note_save(self, is_stored: bool) {
        let just_failed = !is_stored && !self.last_save_failed.get_value();
        self.last_save_failed.set_value(!is_stored);
        if just_failed {
            self.notices.problem("This work will not survive a reload: the browser’s storage is too small, full or blocked. Save it under Files.");
        }
    }
}
