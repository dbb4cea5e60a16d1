//! The plans for the day on the map, which a worker makes again after every edit.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::Solver;
use crate::app::browser::{GRACE, Timer, WorkerHandle, WorkerKind};
use crate::app::document::{DayView, Document, Edit, Planner};
use crate::app::explain::plans::{Plan, Plans, Progress};
use crate::app::jobs::day_run::{News, Report, Request};
use crate::app::jobs::job::Order;
use crate::text::sentence;

/// For all four policies together, and when a longer search is asked for.
const TIME_LIMIT: Duration = Duration::from_secs(12);
const LONG_TIME_LIMIT: Duration = Duration::from_secs(60);
/// During a drag the day is planned again once the pointer has rested this long.
const REST_MS: u64 = 80;

#[derive(Clone, Copy)]
pub struct Planning {
    document: ReadSignal<Document>,
    solver: Solver,
    pub is_day: Memo<bool>,
    plans: RwSignal<Plans>,
    /// Plans from before this revision are for other servers or users.
    oldest_fitting: StoredValue<u64>,
    /// Those on the first map and on the second.
    planners: RwSignal<(Planner, Option<Planner>)>,
    long_revision: StoredValue<u64>,
    worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
    rest: Timer,
}

pub fn use_planning() -> Planning {
    expect_context()
}

impl Planning {
    pub(super) fn new(document: ReadSignal<Document>) -> Self {
        let planning = Self {
            document,
            solver: expect_context(),
            is_day: Memo::new(move |_| document.read().scenario.time.is_some()),
            plans: RwSignal::default(),
            oldest_fitting: StoredValue::new(0),
            planners: RwSignal::default(),
            long_revision: StoredValue::new(0),
            worker: StoredValue::new_local(None),
            rest: Timer::new(),
        };
        Effect::new(move || {
            planning.solver.revision();
            if !planning.is_day.get() {
                planning.rest.cancel();
                return planning.worker.set_value(None);
            }
            let delay = if untrack(|| planning.solver.is_dragging()) {
                REST_MS
            } else {
                0
            };
            planning
                .rest
                .after(delay, move || untrack(|| planning.start()));
        });
        planning
    }

    fn start(self) {
        if !self.is_day.get() {
            return;
        }
        let revision = self.solver.revision();
        let time_limit = if self.long_revision.get_value() == revision {
            LONG_TIME_LIMIT
        } else {
            TIME_LIMIT
        };
        let request = Request {
            revision,
            scenario: self.document.read().scenario.clone(),
            time_limit,
            first: self.planner(),
        };
        let on_failure = move |what: String| {
            self.worker.set_value(None);
            let revision = untrack(|| self.solver.revision());
            for planner in Planner::ALL
                .into_iter()
                .filter(|planner| planner.policy().is_some())
            {
                self.update(planner, revision, |plan| {
                    if plan.progress != Progress::Done {
                        plan.progress = Progress::Failed(format!("The solver {what}."));
                    }
                });
            }
        };
        let start_worker = || {
            WorkerHandle::start(
                WorkerKind::JobRunner,
                move |report| self.receive(report),
                on_failure,
            )
        };
        let mut worker = self.worker.write_value();
        (worker.get_or_insert_with(start_worker)).send(
            &Order::Day(Box::new(request)),
            JsValue::UNDEFINED,
            time_limit + GRACE,
        );
    }

    fn receive(self, (revision, planner, news): Report) {
        let is_last = planner == Planner::Hindsight && matches!(news, News::Final(_));
        if let Some(worker) = self.worker.read_value().as_ref().filter(|_| is_last) {
            worker.disarm_watchdog();
        }
        self.update(planner, revision, |plan| match news {
            News::Steps(steps) => plan.simulation.steps.extend(steps),
            News::Better(simulation) => {
                (plan.simulation, plan.progress) = (simulation, Progress::Improving)
            }
            News::Final(Ok(simulation)) => {
                (plan.simulation, plan.progress) = (simulation, Progress::Done)
            }
            News::Final(Err(error)) => plan.progress = Progress::Failed(sentence(error)),
        });
    }

    pub fn update(self, planner: Planner, revision: u64, change: impl FnOnce(&mut Plan)) {
        if revision >= self.oldest_fitting.get_value() {
            self.plans.write().update(planner, revision, change);
        }
    }

    /// Hears of an edit after the solver has.
    pub(super) fn follow(self, edit: &Edit) {
        if !edit.keeps_indices() {
            self.oldest_fitting
                .set_value(untrack(|| self.solver.revision()));
            self.plans.set(Plans::default());
        }
    }

    pub fn forget_yours(self) {
        self.plans.write().forget(Planner::Yours);
    }

    /// Takes the visitor's plan off the maps too.
    pub(super) fn drop_yours(self) {
        self.forget_yours();
        self.restore(untrack(|| self.view()));
    }

    /// Plans the day again, with more time.
    pub fn search_longer(self) {
        self.solver.solve_again();
        self.long_revision
            .set_value(untrack(|| self.solver.revision()));
    }

    /// Reads a plan only if it is for the day as it is now.
    pub fn with_current<T>(
        self,
        planner: Planner,
        read: impl FnOnce(&Plan) -> Option<T>,
    ) -> Option<T> {
        let plans = self.plans.read();
        read(Some(plans.of(planner)).filter(|plan| plan.revision == self.solver.revision())?)
    }

    /// Some may be out of date.
    pub fn plans(self) -> ReadSignal<Plans> {
        self.plans.read_only()
    }

    pub fn planner(self) -> Planner {
        self.planners.get().0
    }

    pub fn rival(self) -> Option<Planner> {
        self.planners.get().1.filter(|_| self.is_day.get())
    }

    /// Choosing the one on the second map swaps the two.
    pub fn choose(self, planner: Planner) {
        let (old, rival) = self.planners.get_untracked();
        self.planners.set((
            planner,
            if rival == Some(planner) {
                Some(old)
            } else {
                rival
            },
        ));
    }

    pub fn set_rival(self, rival: Option<Planner>) {
        match (self.planners.get_untracked(), rival) {
            ((first, Some(second)), Some(rival)) if rival == first => self.choose(second),
            ((first, _), _) => self
                .planners
                .set((first, rival.filter(|&rival| rival != first))),
        }
    }

    pub(super) fn view(self) -> DayView {
        let (planner, rival) = self.planners.get();
        DayView {
            step: 0,
            planner,
            rival,
        }
    }

    /// No code runs unasked, so the visitor's own plan is not among them.
    pub(super) fn restore(self, view: DayView) {
        let is_ours = |planner: &Planner| planner.policy().is_some();
        let planner = Some(view.planner).filter(is_ours).unwrap_or_default();
        self.planners.set((
            planner,
            view.rival.filter(is_ours).filter(|&rival| rival != planner),
        ));
    }
}
