//! The one writer of the document. Every change to the scenario goes through [`Editor::apply`].

use std::sync::Arc;

use leptos::prelude::*;

use super::tip::Tip;
use super::{
    Activity, Camera, Dataset, Layers, Mode, Notices, Planning, Playback, Practice, Recent,
    Selection, Shown, Solver, Submission, Whereabouts,
};
use crate::app::course::Rules;
use crate::app::document::backdrop::Backdrop;
use crate::app::document::{
    Aside, DayView, Direction, Document, Edit, Framing, History, KeptAnswers,
};
use crate::app::session::{Deed, Study};
use crate::generate::{Preset, Settings};
use crate::text::sentence;
use crate::{Method, Scenario};

#[derive(Clone, Copy)]
pub struct Editor {
    document: RwSignal<Document>,
    history: StoredValue<History>,
    changes: RwSignal<u64>,
    rules: RwSignal<Rules>,
    whereabouts: Whereabouts,
    layers: Layers,
    dataset: Dataset,
    pub(super) notices: Notices,
    // These must hear of edits.
    solver: Solver,
    planning: Planning,
    pub(super) playback: Playback,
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
            planning: expect_context(),
            playback: expect_context(),
            selection: expect_context(),
            camera: expect_context(),
            activity: expect_context(),
            shown: expect_context(),
            tip: expect_context(),
            practice: expect_context(),
            recent: expect_context(),
            submission: expect_context(),
            whereabouts: expect_context(),
            layers: expect_context(),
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

    pub(super) fn with_work<T>(self, act: impl FnOnce(&Document, &mut History) -> T) -> T {
        act(
            &self.document.read_untracked(),
            &mut self.history.write_value(),
        )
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
        self.planning.follow(edit);
        self.submission.follow(edit);
        self.practice.forget_refusal();
        self.activity.leave_lingering_point();
        self.tip.hide();
        if !edit.keeps_indices() {
            self.selection.select(None);
            self.selection.point_at(None);
            self.activity.forget_overlay();
        }
        if let Edit::Replace(next) = edit {
            if next.time.is_some() {
                self.activity.leave();
            }
            self.shown.forget_colours();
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

    /// Once a course's step has nothing else to undo, what a reset replaced comes back.
    fn brings_work_back(self, direction: Direction) -> bool {
        direction == Direction::Undo
            && !self.history.read_value().can_step(direction)
            && self.whereabouts.study(Study::has_replaced) == Some(true)
    }

    pub fn can_step(self, direction: Direction) -> bool {
        self.document.track();
        self.layers.backdrop.track();
        self.steps_placements(direction)
            || self.history.read_value().can_step(direction)
            || self.brings_work_back(direction)
    }

    pub fn step(self, direction: Direction) {
        if untrack(|| self.steps_placements(direction)) {
            return self.practice.step(direction);
        } else if untrack(|| self.brings_work_back(direction)) {
            return self.whereabouts.act(Deed::BringBack);
        }
        self.recent.end_gesture();
        let counterpart = |aside: &Aside| match aside {
            Aside::Framing(_) => Aside::Framing(self.camera.framing()),
            Aside::Backdrop(_) => Aside::Backdrop(self.layers.backdrop.get_untracked()),
        };
        let aside = self.history.write_value().step(
            &mut self.document.write(),
            direction,
            counterpart,
            |edit| self.before_edit(edit),
        );
        self.recent.end_gesture();
        *self.changes.write() += 1;
        match aside {
            Some(Aside::Framing(framing)) => self.activity.reframe(framing),
            Some(Aside::Backdrop(backdrop)) => self.layers.backdrop.set(backdrop),
            None => (),
        }
    }

    pub fn set_backdrop(self, backdrop: Option<Arc<Backdrop>>) {
        let before = Aside::Backdrop(self.layers.backdrop.get_untracked());
        self.as_one_step(|| self.with_work(|document, history| history.note(document, before)));
        self.layers.backdrop.set(backdrop);
    }

    pub(super) fn has_replaced(self) -> bool {
        self.history.read_value().has_replaced()
    }

    fn replace(self, document: Document) {
        let answers = KeptAnswers {
            solutions: untrack(|| self.solver.to_keep(Method::Optimal))
                .into_iter()
                .collect(),
            point: None,
        };
        self.with_work(|old, history| history.note_replaced(old, &document, answers));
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
        let before = Aside::Framing(self.camera.framing());
        self.as_one_step(|| {
            self.with_work(|old, history| history.note(old, before));
            self.replace(document);
        });
        self.activity.reframe(Framing::Fitted);
        self.playback.go_to(0);
    }

    /// Shows another place's document, with its own past: undo must not lead from a visitor's work into a link's, or back.
    pub(super) fn start_with(self, document: Document, history: History, rules: Rules) {
        self.before_edit(&Edit::Replace(document.scenario.clone()));
        self.document.set(document);
        self.history.set_value(history);
        self.rules.set(rules);
        self.playback.go_to(0);
        self.planning.restore(DayView::default());
        self.recent.end_gesture();
        self.activity.reframe(Framing::Fitted);
    }

    pub fn rename(self, name: &str) {
        let mut renamed = self.scenario(Clone::clone);
        if renamed.name != name {
            renamed.name = name.into();
            self.practice
                .carry_over(|| self.as_one_step(|| self.apply(Edit::Revise(renamed))));
        }
    }

    pub fn open_preset(self, preset: Preset) {
        self.notices.move_on();
        match Document::preset(preset, self.dataset.cbd()) {
            Ok(document) => self.open(document),
            Err(error) => return self.notices.problem(sentence(error)),
        }
        self.tip.introduce(preset);
    }

    /// Draws the scenario again with other settings, as part of the gesture under way.
    pub fn redraw(self, change: impl FnOnce(&mut Settings)) -> Result<(), String> {
        let origin = self.document.read_untracked().origin.clone();
        let mut settings = origin.settings;
        change(&mut settings);
        if settings != origin.settings || !origin.is_as_drawn {
            let next = self.document.read_untracked().redrawn(settings);
            self.replace(next.map_err(|error| error.to_string())?);
        }
        Ok(())
    }
}
