//! The one writer of the document. Every change to the scenario goes through [`Editor::apply`].

use leptos::prelude::*;

use super::tip::Tip;
use super::{Activity, Camera, Dataset, Notices, Selection, Shown, Solver};
use crate::Scenario;
use crate::app::document::{Document, Edit, History};
use crate::generate::{Preset, Settings};
use crate::text::sentence;

#[derive(Clone, Copy)]
pub struct Editor {
    document: RwSignal<Document>,
    history: StoredValue<History>,
    changes: RwSignal<u64>,
    dataset: Dataset,
    notices: Notices,
    // These must hear of edits.
    solver: Solver,
    pub(super) selection: Selection,
    pub(super) camera: Camera,
    activity: Activity,
    shown: Shown,
    tip: Tip,
}

pub fn use_editor() -> Editor {
    expect_context()
}

impl Editor {
    pub(super) fn new(document: RwSignal<Document>) -> Self {
        Self {
            document,
            history: StoredValue::default(),
            changes: RwSignal::new(0),
            dataset: expect_context(),
            notices: expect_context(),
            solver: expect_context(),
            selection: expect_context(),
            camera: expect_context(),
            activity: expect_context(),
            shown: expect_context(),
            tip: expect_context(),
        }
    }

    pub fn document(self) -> ReadSignal<Document> {
        self.document.read_only()
    }

    /// Reads the scenario without following its changes.
    pub fn scenario<T>(self, read: impl FnOnce(&Scenario) -> T) -> T {
        read(&self.document.read_untracked().scenario)
    }

    /// Rises whenever the user changes the document.
    pub fn changes(self) -> u64 {
        self.changes.get()
    }

    /// Applies an edit as part of the gesture under way.
    pub fn apply(self, edit: Edit) {
        self.witness(&edit);
        self.history.write_value().apply(&mut self.document.write(), edit);
        *self.changes.write() += 1;
    }

    pub fn end_gesture(self) {
        self.history.write_value().end_gesture();
    }

    /// Makes whatever `act` changes one step of its own to undo.
    pub fn as_one_step<T>(self, act: impl FnOnce() -> T) -> T {
        self.end_gesture();
        let outcome = act();
        self.end_gesture();
        outcome
    }

    /// Tells everything that holds indices about an edit that is about to happen.
    fn witness(self, edit: &Edit) {
        self.solver.follow(edit);
        if !edit.keeps_indices() {
            self.selection.select(None);
            self.selection.point_at(None);
            self.activity.forget_overlay();
        }
        if matches!(edit, Edit::Replace(_)) {
            self.shown.forget_colours();
            self.tip.hide();
        }
    }

    pub fn can_travel(self, back: bool) -> bool {
        self.document.track();
        self.history.read_value().can_travel(back)
    }

    /// Undo (`back`) or redo.
    pub fn travel(self, back: bool) {
        let name = self.document.read_untracked().scenario.name.clone();
        self.history.write_value().travel(&mut self.document.write(), back, |edit| self.witness(edit));
        *self.changes.write() += 1;
        if self.document.read_untracked().scenario.name != name {
            self.camera.fit();
        }
    }

    fn replace(self, document: Document) {
        self.apply(Edit::Replace(document.scenario));
        self.document.write().origin = document.origin;
    }

    /// Shows another document, as a step that can be undone.
    pub fn open(self, document: Document) {
        self.as_one_step(|| self.replace(document));
        self.camera.fit();
    }

    /// Shows a document with no past: undo must not lead from a visitor's work into a link's, or back.
    pub fn start_with(self, document: Document) {
        self.witness(&Edit::Replace(document.scenario.clone()));
        self.document.set(document);
        self.history.set_value(History::default());
        self.camera.fit();
    }

    pub fn open_preset(self, preset: Preset) {
        match Document::preset(preset, self.dataset.cbd()) {
            Ok(document) => self.open(document),
            Err(error) => return self.notices.problem(sentence(error)),
        }
        self.tip.show(preset.words().1);
    }

    /// Draws the scenario again with other settings, as part of the gesture under way.
    pub fn redraw(self, change: impl FnOnce(&mut Settings)) -> Result<(), String> {
        let (source, origin) = self.document.with_untracked(|document| (document.source(), document.origin.clone()));
        let mut settings = origin.settings;
        change(&mut settings);
        if settings != origin.settings {
            self.replace(Document::drawn(source, origin.credit, settings).map_err(|error| error.to_string())?);
        }
        Ok(())
    }
}
