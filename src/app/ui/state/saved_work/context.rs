//! Chooses what the page shows: the visitor's own work, a link that is being visited, or a course.

use leptos::prelude::*;

use super::restore::Restorer;
use super::save::{Autosave, VISIT};
use crate::app::browser::{self, SaveLabel, SavedTabs, Stored};
use crate::app::course::Route;
use crate::app::document::link::{self, Opened, View};
use crate::app::document::{Document, Source, stored};
use crate::app::ui::state::tip::Tip;
use crate::app::ui::state::{
    Activity, Classroom, Dataset, Editor, Mode, Notices, dataset, use_algorithm, use_layers,
    use_solver,
};
use crate::generate::Preset;

pub const LINK_PREFIX: &str = "#/s/";

#[derive(Clone, Copy)]
pub struct SavedWork {
    editor: Editor,
    dataset: Dataset,
    notices: Notices,
    tip: Tip,
    activity: Activity,
    classroom: Classroom,
    restorer: Restorer,
    autosave: Autosave,
    /// The address is a link that names the dataset, which is not at hand.
    awaits_dataset: RwSignal<bool>,
    /// The link or the course being visited. Meanwhile the visitor's own work is left alone.
    visited_link: RwSignal<Option<String>>,
    own_work: StoredValue<Option<Document>>,
}

pub fn use_saved_work() -> SavedWork {
    expect_context()
}

impl SavedWork {
    pub fn start() -> Self {
        SavedTabs::inherit(&[dataset::KEY]);
        let restorer = Restorer::new();
        let dataset: Dataset = expect_context();
        let remembered = restorer.restore(&Stored::shared(dataset::KEY), "The remembered dataset");
        if let Some(Source::Pool(pool)) = remembered.map(|document| document.origin.source) {
            dataset.use_pool(pool);
        }
        if let Some(slot) = SavedTabs::to_open() {
            restorer.restore_algorithm(&slot);
        }
        let visited_link = RwSignal::new(None);
        let work = Self {
            editor: expect_context(),
            dataset,
            notices: expect_context(),
            tip: expect_context(),
            activity: expect_context(),
            classroom: expect_context(),
            restorer,
            autosave: Autosave::new(visited_link.read_only()),
            awaits_dataset: RwSignal::new(false),
            visited_link,
            own_work: StoredValue::new(None),
        };
        use_solver().connect();
        leptos::task::spawn_local(async move {
            work.dataset.load_bundled().await;
            SavedTabs::load().await;
            work.follow_address();
            if work.visited_link.read_untracked().is_none() {
                work.show_own_work();
            }
            browser::listen(&window(), "hashchange", move |_| work.follow_address());
            if Stored::is_in_use() {
                SavedTabs::make_room().await;
            }
        });
        let open_awaited = move || {
            if work.awaits_dataset.get_untracked() {
                work.follow_address()
            }
        };
        Effect::watch(
            move || work.dataset.is_loaded(),
            move |_, _, _| open_awaited(),
            false,
        );
        work.save_on_changes();
        work
    }

    fn save_on_changes(self) {
        let autosave = self.autosave;
        let algorithm = use_algorithm();
        let layers = use_layers();
        Effect::watch(
            move || self.editor.changes(),
            move |_, _, _| autosave.save_soon(),
            false,
        );
        Effect::watch(
            move || algorithm.code(),
            move |_, _, _| autosave.save_soon(),
            false,
        );
        let on_replaced_code = move |code: &Option<String>, _: Option<&_>, _| {
            if let Some(code) = code {
                autosave.shelve_algorithm(code)
            }
        };
        Effect::watch(move || algorithm.replaced_code(), on_replaced_code, false);
        let on_backdrop = move |backdrop: &Option<_>, _: Option<&_>, _| {
            if !self.restorer.was_just_restored(backdrop.as_ref()) {
                autosave.save_soon()
            }
        };
        Effect::watch(move || layers.backdrop.get(), on_backdrop, false);
        browser::listen(&window(), "pagehide", move |_| autosave.flush());
        browser::listen(&document(), "visibilitychange", move |_| autosave.flush());
    }

    /// Whether a shared scenario is shown.
    pub fn is_visiting(self) -> bool {
        self.visited_link.read().is_some() && !self.classroom.is_open()
    }

    pub fn awaits_dataset(self) -> bool {
        self.awaits_dataset.get()
    }

    /// The address of the map view, which is the link's during a visit.
    pub fn map_address(self) -> String {
        let link = self.visited_link.get().filter(|_| self.is_visiting());
        link.unwrap_or("#/".into())
    }

    /// What has been replaced, and what other tabs, open or closed, have saved.
    pub fn earlier_work(self) -> Vec<SaveLabel> {
        self.autosave.earlier_changed.track();
        self.autosave.saved_tabs.read_value().earlier()
    }

    pub fn open_earlier(self, label: &SaveLabel) {
        let label = label.clone();
        let find = move || self.autosave.saved_tabs.read_value().find(&label);
        leptos::task::spawn_local(async move {
            if let Some(slot) = find() {
                slot.load().await;
            }
            let Some(slot) = find() else {
                return self.notices.problem("That work has just been deleted.");
            };
            if let Some(document) = self.restorer.restore_with_backdrop(&slot) {
                self.restorer.restore_algorithm(&slot);
                self.editor.open(document);
            }
        });
    }

    pub fn delete_earlier(self, label: &SaveLabel) {
        if let Some(slot) = self.autosave.saved_tabs.read_value().find(label) {
            slot.clear();
        }
        self.autosave.earlier_changed.notify();
        leptos::task::spawn_local(Stored::sweep());
    }

    fn show_own_work(self) {
        let saved = || {
            let slot = SavedTabs::to_open()?;
            self.restorer
                .restore_with_backdrop(&slot)
                .inspect(|_| SavedTabs::keep_for_this_tab(&slot))
        };
        let held = self.own_work.write_value().take();
        if let Some(own) = held.or_else(saved) {
            self.editor.start_with(own);
        } else if let Ok(first) = Document::preset(Preset::FirstLook, self.dataset.cbd()) {
            self.editor.start_with(first);
            self.tip.introduce(Preset::FirstLook);
        }
    }

    /// Starts or ends a visit, as the address bar says.
    fn follow_address(self) {
        let hash = browser::hash();
        self.awaits_dataset.set(false);
        if let Some(route) = Route::parse(&hash) {
            self.set_own_work_aside(hash);
            return self.classroom.follow(Some(route));
        }
        if untrack(|| self.classroom.is_open()) {
            self.classroom.follow(None);
            self.end_visit();
        }
        let visited = self.visited_link.get_untracked();
        let is_home = hash.trim_start_matches(['#', '/']).is_empty();
        if hash.starts_with(LINK_PREFIX) && visited.as_ref() != Some(&hash) {
            self.visit(hash);
        } else if is_home && visited.is_some() {
            self.end_visit();
        }
    }

    fn set_own_work_aside(self, link: String) {
        self.autosave.flush();
        let is_leaving_own_work =
            self.visited_link.read_untracked().is_none() && untrack(|| self.editor.changes()) > 0;
        if is_leaving_own_work {
            self.own_work
                .set_value(Some(self.editor.document().get_untracked()));
        }
        self.visited_link.set(Some(link));
    }

    fn end_visit(self) {
        self.autosave.flush();
        self.visited_link.set(None);
        self.show_own_work();
    }

    fn visit(self, link: String) {
        let with_edits = Stored::of_this_tab(VISIT)
            .read()
            .and_then(|visit| stored::unpack(visit.strip_prefix(&format!("{link} "))?).ok());
        let (shared, view) =
            match link::unpack(&link[LINK_PREFIX.len()..], self.dataset.pool().as_ref()) {
                Ok(Opened::Document(shared, view)) => (with_edits.unwrap_or(*shared), view),
                Ok(Opened::NeedsDataset) => match with_edits {
                    Some(edited) => (edited, None),
                    None => return self.awaits_dataset.set(true),
                },
                Err(error) => {
                    let comfort = if Stored::is_in_use() {
                        " Your own work is untouched."
                    } else {
                        ""
                    };
                    let problem = format!("This link could not be opened ({error}).{comfort}");
                    return self.notices.problem(problem);
                }
            };
        self.set_own_work_aside(link);
        self.editor.start_with(shared);
        if let Some(View {
            method,
            rival,
            framing,
        }) = view
        {
            self.activity.leave();
            self.activity.choose(method);
            self.activity.reframe(framing);
            self.activity
                .enter(rival.map_or(Mode::Exploring, Mode::Comparing));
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
}
