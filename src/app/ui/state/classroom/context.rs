//! Follows the address to a course and a step, puts the step's scene on the map, and notes the student's work.

use std::sync::Arc;

use leptos::prelude::*;

use super::records::Records;
use crate::app::browser;
use crate::app::course::{Attempt, Course, HandedIn, Kind, Origin, Route, Rules, Step, Task, Work};
use crate::app::document::algorithm::STARTER;
use crate::app::document::{Credit, Document, Placements};
use crate::app::ui::state::{
    Activity, Algorithm, Editor, Layout, Practice, Selection, Solver, Submission,
};
use crate::{Method, Scenario};

/// A step from when it is opened or reset until it is left.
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
    editor: Editor,
    activity: Activity,
    layout: Layout,
    practice: Practice,
    selection: Selection,
    submission: Submission,
    own_algorithm: Algorithm,
    /// The one that steps use, so that the visitor's own code is left alone.
    pub algorithm: Algorithm,
    records: Records,
    route: RwSignal<Option<Route>>,
    /// Why the course at the address cannot be opened.
    failure: RwSignal<Option<String>>,
    sitting: RwSignal<Option<Sitting>>,
    sittings_so_far: StoredValue<u64>,
    work: RwSignal<Work>,
    showing: RwSignal<Showing>,
    /// A class's files, which stay while the teacher moves between steps.
    pub handed_in: RwSignal<Vec<HandedIn>>,
}

pub fn use_classroom() -> Classroom {
    expect_context()
}

async fn load(origin: &Origin) -> Result<Course, String> {
    let file = match origin {
        Origin::Lesson => "courses/lesson.json",
        Origin::Puzzles => "courses/puzzles.json",
        Origin::Link(packed) => return Course::unpack(packed).map_err(|error| error.to_string()),
    };
    let bytes = browser::fetch(file).await?;
    Course::read(&String::from_utf8_lossy(&bytes)).map_err(|error| error.to_string())
}

impl Classroom {
    pub fn new() -> Self {
        let editor: Editor = expect_context();
        let classroom = Self {
            editor,
            activity: expect_context(),
            layout: expect_context(),
            practice: expect_context(),
            selection: expect_context(),
            submission: expect_context(),
            own_algorithm: expect_context(),
            algorithm: Algorithm::new(editor.document()),
            records: Records::new(),
            route: RwSignal::new(None),
            failure: RwSignal::new(None),
            sitting: RwSignal::new(None),
            sittings_so_far: StoredValue::new(0),
            work: RwSignal::default(),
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

    /// Of the course at the address, which may still be loading.
    pub fn origin(self) -> Option<Origin> {
        Some(self.route.read().as_ref()?.origin.clone())
    }

    pub fn is_open(self) -> bool {
        self.route.read().is_some()
    }

    pub fn failure(self) -> Option<String> {
        self.failure.get()
    }

    pub fn sitting(self) -> Option<Sitting> {
        self.sitting.get()
    }

    /// Opens the course and step that an address names. With none, the map is free for other work.
    pub(in crate::app::ui::state) fn follow(self, route: Option<Route>) {
        let origin = route.as_ref().map(|route| route.origin.clone());
        let is_same_course = origin == untrack(|| self.origin());
        self.route.set(route);
        if is_same_course {
            if let Some(sitting) = self.sitting.get_untracked() {
                self.open_step(sitting.course);
            }
            return;
        }
        self.layout.close_task();
        self.own_algorithm.stop();
        self.clear_map();
        self.sitting.set(None);
        self.failure.set(None);
        self.handed_in.set(Vec::new());
        let Some(origin) = origin else {
            return self.editor.set_rules(Rules::Free);
        };
        self.editor.set_rules(Rules::Fixed);
        self.editor
            .start_with(Document::standalone(Scenario::default(), Credit::Synthetic));
        leptos::task::spawn_local(async move {
            let course = load(&origin).await;
            if untrack(|| self.origin()).as_ref() != Some(&origin) {
                return;
            }
            match course {
                Ok(course) => {
                    self.records.open(origin.key(&course));
                    self.open_step(Arc::new(course));
                }
                Err(why) => self.failure.set(Some(why)),
            }
        });
    }

    fn clear_map(self) {
        self.selection.reset();
        self.submission.close();
        self.algorithm.stop();
        self.practice.lend_to_step(None);
        self.activity.leave();
        self.activity.forget_overlay();
        self.activity.set_title(None);
        self.activity.choose(Method::Optimal);
    }

    fn open_step(self, course: Arc<Course>) {
        let first_unsolved = || match course.kind {
            Kind::Puzzles => course
                .steps
                .iter()
                .position(|step| !untrack(|| self.is_done(step))),
            _ => None,
        };
        let asked = self.route.get_untracked().and_then(|route| route.index);
        let index = asked
            .or_else(first_unsolved)
            .unwrap_or(0)
            .min(course.steps.len() - 1);
        let work = self.kept_work(&course.steps[index]);
        self.sit(course, index, work);
    }

    /// What was stored for a step, if the step still allows it, or else its start.
    fn kept_work(self, step: &Step) -> Work {
        let record = self.records.record().read_untracked();
        let kept = record.step(&step.id).and_then(|step| step.work.clone());
        kept.filter(|work| work.scenario(step).is_ok())
            .unwrap_or_else(|| step.start.clone())
    }

    fn sit(self, course: Arc<Course>, index: usize, mut work: Work) {
        let step = Arc::new(course.steps[index].clone());
        self.clear_map();
        if step.task == Task::Algorithm {
            self.algorithm
                .start_with(work.code.get_or_insert(STARTER.into()).clone());
        }
        self.practice
            .lend_to_step(Some(Placements::starting_with(work.allocation.clone())));
        self.work.set(work);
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
        let moved = self.work.read_untracked().scenario(step);
        self.editor
            .start_with(step.document(moved.unwrap_or_else(|_| step.scene.clone())));
        self.editor.set_rules(Rules::Of(step.clone()));
    }

    fn note_work(self) {
        let Some(Sitting { course, step, .. }) = self.sitting() else {
            return;
        };
        let work = match step.task {
            task if task.is_by_hand() => {
                Work::of_allocation(&step.scene, &self.practice.allocation())
            }
            Task::Algorithm => Work {
                code: Some(self.algorithm.code()),
                ..Work::default()
            },
            _ => Work::of_moves(&step, &self.editor.document().read().scenario),
        };
        if *self.work.read_untracked() != work {
            if course.kind != Kind::Lesson {
                self.records
                    .change(|record| record.step_mut(&step.id).work = Some(work.clone()));
            }
            self.work.set(work);
        }
    }

    pub fn reset_step(self) {
        if let Some(Sitting {
            course,
            index,
            step,
            ..
        }) = self.sitting.get_untracked()
        {
            self.records
                .change(|record| record.step_mut(&step.id).work = None);
            self.sit(course, index, step.start.clone());
        }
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
            self.editor.start_with(step.document(sites));
            self.editor.set_rules(Rules::Fixed);
        } else if step.task == Task::Site {
            self.put_own_scene(&step);
        }
        self.showing.set(showing);
    }

    pub fn is_done(self, step: &Step) -> bool {
        let record = self.records.record().read();
        record.step(&step.id).is_some_and(|step| step.is_done)
    }

    pub fn note_done(self, step: &Step) {
        if !untrack(|| self.is_done(step)) {
            self.records
                .change(|record| record.step_mut(&step.id).is_done = true);
        }
    }

    pub fn name(self) -> String {
        self.records.record().read().name.clone()
    }

    pub fn set_name(self, name: &str) {
        self.records.change(|record| record.name = name.into());
    }

    /// The student's work in every step of `course`.
    pub fn attempt(self, course: &Course) -> Attempt {
        let with_code = |step: &Step| {
            let mut work = self.kept_work(step);
            if step.task == Task::Algorithm {
                work.code.get_or_insert(STARTER.into());
            }
            work
        };
        Attempt {
            exercise: course.fingerprint.clone(),
            title: course.title.clone(),
            name: untrack(|| self.name()).trim().into(),
            steps: course.steps.iter().map(with_code).collect(),
        }
    }
}
