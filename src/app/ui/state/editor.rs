//! The one writer of the document. Every change to the scenario goes through [`Editor::apply`].

use leptos::prelude::*;

use super::tip::Tip;
use super::{
    Activity, Camera, Dataset, Mode, Notices, Practice, Recent, Selection, Shown, Solver,
    Submission,
};
use crate::Scenario;
use crate::app::course::Rules;
use crate::app::document::{Credit, Direction, Document, Edit, Framing, History};
use crate::generate::{Preset, Settings};
use crate::text::sentence;

#[derive(Clone, Copy)]
pub struct Editor {
    document: RwSignal<Document>,
    history: StoredValue<History>,
    changes: RwSignal<u64>,
    rules: RwSignal<Rules>,
    /// Fires on undo and redo, and when another scenario takes this one's place.
    jumps: Trigger,
    /// Work that has been replaced since it was last saved.
    replaced: StoredValue<Vec<Document>>,
    dataset: Dataset,
    pub(super) notices: Notices,
    // These must hear of edits.
    solver: Solver,
    pub(super) selection: Selection,
    pub(super) camera: Camera,
    activity: Activity,
    shown: Shown,
    tip: Tip,
    practice: Practice,
    recent: Recent,
    submission: Submission,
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
            rules: RwSignal::default(),
            dataset: expect_context(),
            notices: expect_context(),
            solver: expect_context(),
            selection: expect_context(),
            camera: expect_context(),
            activity: expect_context(),
            shown: expect_context(),
            tip: expect_context(),
            practice: expect_context(),
            recent: expect_context(),
            submission: expect_context(),
            jumps: Trigger::new(),
            replaced: StoredValue::default(),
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

    pub fn rules(self) -> Rules {
        self.rules.get()
    }

    pub(super) fn set_rules(self, rules: Rules) {
        self.rules.set(rules);
    }

    /// Whether the rules let `edit` through. If not, the visitor is told why.
    pub(super) fn allows(self, edit: &Edit) -> bool {
        let verdict = self.scenario(|scenario| self.rules.read_untracked().check(scenario, edit));
        verdict.map_err(|why| self.notices.inform(why)).is_ok()
    }

    /// Applies an edit as part of the gesture under way.
    pub fn apply(self, edit: Edit) {
        if !self.allows(&edit) {
            return;
        }
        self.before_edit(&edit);
        self.history
            .write_value()
            .apply(&mut self.document.write(), edit);
        *self.changes.write() += 1;
    }

    pub fn end_gesture(self) {
        self.history.write_value().end_gesture();
        self.recent.end_gesture();
    }

    /// Makes whatever `act` changes one step of its own to undo.
    pub fn as_one_step<T>(self, act: impl FnOnce() -> T) -> T {
        self.end_gesture();
        let outcome = act();
        self.end_gesture();
        outcome
    }

    /// Tells everything that holds indices about an edit that is about to happen.
    fn before_edit(self, edit: &Edit) {
        self.recent.follow(edit);
        self.solver.follow(edit);
        self.submission.follow(edit);
        self.practice.forget_refusal();
        self.tip.hide();
        if !edit.keeps_indices() {
            self.selection.select(None);
            self.selection.point_at(None);
            self.activity.forget_overlay();
        }
        if matches!(edit, Edit::Replace(_)) {
            self.shown.forget_colours();
            self.jumps.notify();
        }
    }

    /// While practising, placements are undone before edits are, and redone after them.
    fn steps_placements(self, direction: Direction) -> bool {
        let is_their_turn =
            direction == Direction::Undo || !self.history.read_value().can_step(direction);
        self.activity.mode() == Mode::Practising
            && is_their_turn
            && self.practice.can_step(direction)
    }

    pub fn can_step(self, direction: Direction) -> bool {
        self.document.track();
        self.steps_placements(direction) || self.history.read_value().can_step(direction)
    }

    pub fn step(self, direction: Direction) {
        if untrack(|| self.steps_placements(direction)) {
            return self.practice.step(direction);
        }
        self.recent.end_gesture();
        let framing = self.history.write_value().step(
            &mut self.document.write(),
            direction,
            self.camera.framing(),
            |edit| self.before_edit(edit),
        );
        self.recent.end_gesture();
        *self.changes.write() += 1;
        self.jumps.notify();
        if let Some(framing) = framing {
            self.activity.reframe(framing);
        }
    }

    pub fn track_jumps(self) {
        self.jumps.track();
    }

    pub(super) fn has_replaced(self) -> bool {
        !self.replaced.read_value().is_empty()
    }

    pub(super) fn take_replaced(self) -> Vec<Document> {
        std::mem::take(&mut self.replaced.write_value())
    }

    /// Notes the work that `next` is about to replace, unless a few clicks would give it again.
    fn note_replaced(self, next: &Document) {
        let old = self.document.read_untracked();
        let loses_own_data =
            old.origin.credit == Credit::Own && old.origin.source != next.origin.source;
        if (loses_own_data || old.is_hand_made()) && *old != *next {
            self.replaced.write_value().push(old.clone());
        }
    }

    fn replace(self, document: Document) {
        self.note_replaced(&document);
        self.apply(Edit::Replace(document.scenario));
        self.document.write().origin = document.origin;
    }

    /// Shows another document, as a step that can be undone.
    pub fn open(self, document: Document) {
        if !self.rules.read_untracked().is_free() {
            return self
                .notices
                .problem("Go back to your own map to open another scenario.");
        }
        self.as_one_step(|| self.replace(document));
        self.history
            .write_value()
            .note_framing(self.camera.framing());
        self.activity.reframe(Framing::Fitted);
    }

    /// Shows a document with no past: undo must not lead from a visitor's work into a link's, or back.
    pub fn start_with(self, document: Document) {
        self.before_edit(&Edit::Replace(document.scenario.clone()));
        self.document.set(document);
        self.history.set_value(History::default());
        self.recent.end_gesture();
        self.activity.reframe(Framing::Fitted);
    }

    pub fn rename(self, name: &str) {
        let mut renamed = self.scenario(Clone::clone);
        if renamed.name != name {
            self.practice.copy_to(name);
            renamed.name = name.into();
            self.as_one_step(|| self.apply(Edit::Revise(renamed)));
        }
    }

    pub fn open_preset(self, preset: Preset) {
        match Document::preset(preset, self.dataset.cbd()) {
            Ok(document) => self.open(document),
            Err(error) => return self.notices.problem(sentence(error)),
        }
        self.tip.introduce(preset);
    }

    /// Draws the scenario again with other settings, as part of the gesture under way.
    pub fn redraw(self, change: impl FnOnce(&mut Settings)) -> Result<(), String> {
        let (source, origin) = self
            .document
            .with_untracked(|document| (document.source(), document.origin.clone()));
        let mut settings = origin.settings;
        change(&mut settings);
        if settings != origin.settings || !origin.is_as_drawn {
            self.replace(
                Document::drawn(source, origin.credit, settings)
                    .map_err(|error| error.to_string())?,
            );
        }
        Ok(())
    }
}
