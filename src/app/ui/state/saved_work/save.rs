//! Writes the work to browser storage shortly after each change.

use leptos::prelude::*;

use crate::Scenario;
use crate::app::browser::{JobSlot, PackedWork, SavedTabs, Stored, Timer, Written};
use crate::app::course::Route;
use crate::app::document::{Document, algorithm, stored};
use crate::app::jobs::job::{Job, Outcome};
use crate::app::ui::state::{Algorithm, Dataset, Editor, Layers, Notices};
use crate::generate::Preset;
use crate::text::counted;

/// For this tab alone: a link, a space, and the visitor's edits to it.
pub const VISIT: &str = "visit";
/// Longer than the gaps within a drag or a typed word, which are then saved once.
const SAVE_DELAY_MS: u64 = 400;
/// Packing more users than this would stall the page, so a worker does it.
const MOST_PACKED_HERE: usize = 3000;
/// More would never fit in the few megabytes that browsers allow.
const MOST_STORED: usize = 400_000;

#[derive(Clone, Copy)]
pub struct Autosave {
    editor: Editor,
    dataset: Dataset,
    notices: Notices,
    algorithm: Algorithm,
    visited_link: ReadSignal<Option<String>>,
    pub saved_tabs: StoredValue<SavedTabs>,
    /// Fires when this tab has changed the list of earlier work.
    pub earlier_changed: Trigger,
    /// The algorithm as it was last read from storage or written there.
    stored_code: StoredValue<Option<String>>,
    /// The backdrop as it is stored, or `Err` if it is too large for that.
    packed_backdrop: Memo<Result<Option<String>, ()>>,
    delay: Timer,
    packer: JobSlot,
    last_warning: StoredValue<Option<&'static str>>,
}

fn title_of(scenario: &Scenario) -> String {
    let users = counted(scenario.users.len(), "user");
    let servers = counted(scenario.servers.len(), "server");
    if scenario.name.is_empty() {
        format!("{users}, {servers}")
    } else {
        format!("{}: {users}, {servers}", scenario.name)
    }
}

impl Autosave {
    /// Call once the stored algorithm has been restored.
    pub fn new(visited_link: ReadSignal<Option<String>>) -> Self {
        let layers: Layers = expect_context();
        let algorithm: Algorithm = expect_context();
        let packed_backdrop = Memo::new(move |_| match &*layers.backdrop.read() {
            Some(backdrop) => backdrop.pack().map(Some).ok_or(()),
            None => Ok(None),
        });
        Self {
            editor: expect_context(),
            dataset: expect_context(),
            notices: expect_context(),
            algorithm,
            visited_link,
            saved_tabs: StoredValue::new(SavedTabs::of_this_tab()),
            earlier_changed: Trigger::new(),
            stored_code: StoredValue::new(untrack(|| algorithm.own_code())),
            packed_backdrop,
            delay: Timer::new(),
            packer: JobSlot::new(),
            last_warning: StoredValue::new(None),
        }
    }

    pub fn save_soon(self) {
        // Replaced work does not wait, or it would push into the list of earlier work under the pointer.
        let delay_ms = if self.editor.has_replaced() {
            0
        } else {
            SAVE_DELAY_MS
        };
        self.delay.after(delay_ms, move || self.save(false));
    }

    /// Saves now what would have been saved soon.
    pub fn flush(self) {
        if self.delay.is_set() {
            self.delay.cancel();
            self.save(true);
        }
    }

    fn save(self, at_once: bool) {
        let all_replaced = self.editor.take_replaced();
        let link = self.visited_link.get_untracked();
        // A course keeps its own record.
        if !Stored::is_in_use() || link.as_deref().and_then(Route::parse).is_some() {
            return;
        }
        let document = self.editor.document().read_untracked();
        self.packer.cancel();
        match stored::size(&document) {
            MOST_STORED.. => self.note_save(false),
            size if size <= MOST_PACKED_HERE || at_once => {
                self.store(link.as_deref(), &stored::pack(&document))
            }
            _ => self
                .packer
                .start(Job::Pack(document.clone()), move |outcome| {
                    match outcome {
                        Ok(Outcome::Packed(packed)) => self.store(link.as_deref(), &packed),
                        _ => self.note_save(false),
                    }
                    None
                }),
        }
        // Last, since the room that it needs may be what its own copy as the latest work has just given up.
        for replaced in all_replaced {
            self.shelve(&title_of(&replaced.scenario), &replaced, None);
        }
    }

    /// Keeps code that a file or a reset has replaced, with the scenario on the map.
    pub fn shelve_algorithm(self, code: &str) {
        if Stored::is_in_use() {
            let document = self.editor.document().read_untracked();
            let title = format!("Your algorithm, on {}", title_of(&document.scenario));
            self.shelve(&title, &document, Some(code));
        }
    }

    fn shelve(self, title: &str, document: &Document, code: Option<&str>) {
        let packed_work = || PackedWork {
            work: stored::pack(document),
            backdrop: None,
            algorithm: code.map(algorithm::pack),
        };
        let is_kept = stored::size(document) < MOST_STORED
            && self.saved_tabs.read_value().shelve(title, &packed_work());
        self.earlier_changed.notify();
        // A warning that nothing at all is stored says more.
        if !is_kept && self.last_warning.get_value().is_none() {
            self.notices.problem(
                "The browser’s storage has no room for what was just replaced. To keep it, bring it back and save it as a file.",
            );
        }
    }

    fn store(self, link: Option<&str>, packed: &str) {
        let code = untrack(|| self.algorithm.own_code());
        let is_code_new = self.stored_code.get_value() != code;
        let algorithm = code.as_deref().map(algorithm::pack);
        self.stored_code.set_value(code);
        if let Some(link) = link {
            let has_code = !is_code_new || self.store_beside_own_work(algorithm);
            return self.note_save(
                Stored::of_this_tab(VISIT).write(&format!("{link} {packed}")) && has_code,
            );
        }
        let title = self.editor.scenario(title_of);
        let backdrop = self.packed_backdrop.get_untracked();
        let packed_work = PackedWork {
            work: packed.into(),
            backdrop: backdrop.clone().unwrap_or_default(),
            algorithm,
        };
        let Written {
            has_work,
            has_backdrop,
        } = self.saved_tabs.read_value().save(&title, &packed_work);
        if has_work && !(has_backdrop && backdrop.is_ok()) {
            self.warn_once("The backdrop will not survive a reload: it is too large for the browser’s storage.");
        } else {
            self.note_save(has_work);
        }
    }

    /// An algorithm is the visitor's own, even if it was written during a visit. Says whether it was taken.
    fn store_beside_own_work(self, algorithm: Option<String>) -> bool {
        let first_look = || {
            let work = stored::pack(&Document::preset(Preset::FirstLook, self.dataset.cbd()).ok()?);
            Some(PackedWork {
                work,
                backdrop: None,
                algorithm: None,
            })
        };
        let own = SavedTabs::to_open()
            .and_then(|slot| slot.packed_work())
            .or_else(first_look);
        own.is_some_and(|own| {
            self.saved_tabs
                .read_value()
                .save("Your algorithm", &PackedWork { algorithm, ..own })
                .has_work
        })
    }

    fn note_save(self, is_stored: bool) {
        if is_stored {
            self.last_warning.set_value(None);
        } else {
            self.warn_once("This work will not survive a reload: the browser’s storage is too small, full or blocked. Save it under Files.");
        }
    }

    /// Once for each run of failures.
    fn warn_once(self, warning: &'static str) {
        if self.last_warning.get_value() != Some(warning) {
            self.last_warning.set_value(Some(warning));
            self.notices.problem(warning);
        }
    }
}
