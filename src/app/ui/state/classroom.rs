//! Puts a course's open step on the map, and tells the session of the student's work on it.

use std::sync::Arc;

use leptos::prelude::*;

use super::{
    Activity, Algorithm, Editor, Layout, Practice, Selection, Solver, Submission, Whereabouts,
};
use crate::app::course::{Course, HandedIn, Rules, Step, Task, Work};
use crate::app::document::{Credit, Document, History, Placements};
use crate::app::session::{Deed, Study};
use crate::{Method, Scenario};

/// A step from when it is opened, or other work is put on it, until it is left.
#[derive(Clone)]
pub struct Sitting {
    /// Tells it from every other.
    pub serial: u64,
    pub course: Arc<Course>,
    pub index: usize,
    pub step: Arc<Step>,
}

/// Whose answer is on the map.
#[derive(Clone, Copy, PartialEq)]
pub enum Showing {
    Own,
    Optimum,
    Greedy,
    /// The file at this index among those handed in.
    HandedIn(usize),
}

#[derive(Clone, Copy)]
pub struct Classroom {
    pub whereabouts: Whereabouts,
    editor: Editor,
    activity: Activity,
    layout: Layout,
    practice: Practice,
    selection: Selection,
    submission: Submission,
    own_algorithm: Algorithm,
    /// The one that steps use, so that the visitor's own code is left alone.
    pub algorithm: Algorithm,
    sitting: RwSignal<Option<Sitting>>,
    sittings_so_far: StoredValue<u64>,
    showing: RwSignal<Showing>,
    /// A class's files, which stay while the teacher moves between steps.
    pub handed_in: RwSignal<Vec<HandedIn>>,
}

pub fn use_classroom() -> Classroom {
    expect_context()
}

impl Classroom {
    pub fn new() -> Self {
        let editor: Editor = expect_context();
        let classroom = Self {
            whereabouts: expect_context(),
            editor,
            activity: expect_context(),
            layout: expect_context(),
            practice: expect_context(),
            selection: expect_context(),
            submission: expect_context(),
            own_algorithm: expect_context(),
            algorithm: Algorithm::new(editor.document()),
            sitting: RwSignal::new(None),
            sittings_so_far: StoredValue::new(0),
            showing: RwSignal::new(Showing::Own),
            handed_in: RwSignal::default(),
        };
        let solver: Solver = expect_context();
        Effect::new(move || {
            if classroom.showing() == Showing::Own && !solver.is_dragging() {
                classroom.note_work();
            }
        });
        classroom
    }

    pub fn sitting(self) -> Option<Sitting> {
        self.sitting.get()
    }

    /// Empties the map for a course.
    pub(super) fn enter(self) {
        self.layout.close_task();
        self.own_algorithm.stop();
        self.leave();
        let blank = Document::standalone(Scenario::default(), Credit::Synthetic);
        self.editor
            .start_with(blank, History::default(), Rules::Fixed);
    }

    pub(super) fn leave(self) {
        self.clear_map();
        self.sitting.set(None);
        self.handed_in.set(Vec::new());
    }

    fn clear_map(self) {
        self.selection.reset();
        self.submission.close();
        self.algorithm.stop();
        self.practice.lend_to_step(None);
        self.activity.leave();
        self.activity.clear();
        self.activity.choose(Method::Optimal);
    }

    /// Puts the session's open step on the map, with the work on it.
    pub(super) fn sit(self) {
        let read = |study: &Study| (study.course.clone(), study.index, study.work.clone());
        let Some((course, index, work)) = self.whereabouts.study(read) else {
            return;
        };
        let step = Arc::new(course.steps[index].clone());
        self.clear_map();
        self.algorithm.start_with(work.code.unwrap_or_default());
        self.practice
            .lend_to_step(Some(Placements::starting_with(work.allocation)));
        self.put_own_scene(&step);
        self.showing.set(Showing::Own);
        *self.sittings_so_far.write_value() += 1;
        let serial = self.sittings_so_far.get_value();
        self.sitting.set(Some(Sitting {
            serial,
            course,
            index,
            step,
        }));
    }

    fn put_own_scene(self, step: &Arc<Step>) {
        let moved = untrack(|| {
            self.whereabouts
                .study(|study| study.work.scenario(step).ok())
        });
        let scene = step.document(moved.flatten().unwrap_or_else(|| step.scene.clone()));
        self.editor
            .start_with(scene, History::default(), Rules::Of(step.clone()));
    }

    fn note_work(self) {
        // A plan for a day tells the session itself.
        let Some(Sitting { step, .. }) = self.sitting().filter(|it| it.step.task != Task::Plan)
        else {
            return;
        };
        self.whereabouts.act(Deed::Work(match step.task {
            task if task.is_by_hand() => {
                Work::of_allocation(&step.scene, &self.practice.allocation())
            }
            Task::Algorithm => Work {
                code: Some(self.algorithm.code()),
                ..Work::default()
            },
            _ => Work::of_moves(&step, &self.editor.document().read().scenario),
        }));
    }

    pub fn showing(self) -> Showing {
        self.showing.get()
    }

    /// Puts an answer on the map. One to a siting step brings its `sites`.
    pub fn show(self, showing: Showing, sites: Option<Scenario>) {
        let Some(Sitting { step, .. }) = self.sitting.get_untracked() else {
            return;
        };
        self.selection.reset();
        self.submission.close();
        if let Some(sites) = sites {
            self.editor
                .start_with(step.document(sites), History::default(), Rules::Fixed);
        } else if step.task == Task::Site {
            self.put_own_scene(&step);
        }
        self.showing.set(showing);
    }

    pub fn is_done(self, step: &Step) -> bool {
        self.whereabouts.study(|study| study.is_done(step)) == Some(true)
    }
}
