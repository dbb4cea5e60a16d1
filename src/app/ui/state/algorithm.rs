//! The visitor's own algorithm. It runs only once Run has been pressed, and then follows every edit.

use std::rc::Rc;

use leptos::prelude::*;

use super::{Activity, Planning, Solver};
use crate::app::browser::{Failure, Sandbox};
use crate::app::document::algorithm::STARTER;
use crate::app::document::{Document, Planner};
use crate::app::explain::plans::Progress;
use crate::app::explain::{Verdict, judge};
use crate::text::sentence;
use crate::{Method, Referee, Scenario};

#[derive(Clone, Copy)]
pub struct Algorithm {
    document: ReadSignal<Document>,
    solver: Solver,
    activity: Activity,
    planning: Planning,
    /// What the editor holds.
    code: RwSignal<String>,
    /// What it held before a file or a reset replaced that.
    replaced_code: RwSignal<Option<String>>,
    /// The code as it was when Run was pressed.
    approved: RwSignal<Option<String>>,
    failure: RwSignal<Option<Failure>>,
    /// What `console.log` printed in the last run.
    printed: RwSignal<String>,
    sandbox: StoredValue<Option<Rc<Sandbox>>, LocalStorage>,
    /// Rises when a run is given up, so that its late answer is not heard.
    serial: StoredValue<u64>,
    is_asking: StoredValue<bool>,
    /// Fires when the editor should come into view.
    editor_requests: Trigger,
}

pub fn use_algorithm() -> Algorithm {
    expect_context()
}

impl Algorithm {
    pub(super) fn new(document: ReadSignal<Document>) -> Self {
        let algorithm = Self {
            document,
            solver: expect_context(),
            activity: expect_context(),
            planning: expect_context(),
            code: RwSignal::new(STARTER.into()),
            replaced_code: RwSignal::new(None),
            approved: RwSignal::new(None),
            failure: RwSignal::new(None),
            printed: RwSignal::default(),
            sandbox: StoredValue::new_local(None),
            serial: StoredValue::new(0),
            is_asking: StoredValue::new(false),
            editor_requests: Trigger::new(),
        };
        Effect::watch(
            move || algorithm.solver.revision(),
            move |_, _, _| algorithm.follow(),
            false,
        );
        algorithm
    }

    pub fn code(self) -> String {
        self.code.get()
    }

    /// The code, unless it is the starter's.
    pub fn own_code(self) -> Option<String> {
        Some(self.code()).filter(|code| code != STARTER)
    }

    pub fn approved(self) -> Option<String> {
        self.approved.get()
    }

    /// Whether its answer is that of the code in the editor.
    pub fn is_as_run(self) -> bool {
        self.approved.read().as_ref() == Some(&self.code.read())
    }

    pub fn failure(self) -> Option<Failure> {
        self.failure.get()
    }

    pub fn printed(self) -> String {
        self.printed.get()
    }

    /// Whether it has a row in the comparison.
    pub fn is_entered(self) -> bool {
        *self.code.read() != STARTER
            || self.approved.read().is_some()
            || self.failure.read().is_some()
    }

    pub fn edit(self, code: String) {
        self.code.set(code);
    }

    /// Takes its answer off the page. The code stays.
    pub(super) fn stop(self) {
        self.withdraw();
        self.forget_last_run();
        self.activity.drop_method(Method::Yours);
        self.planning.drop_yours();
    }

    /// Holds code that has no past: none is offered back.
    pub(super) fn start_with(self, code: String) {
        self.stop();
        self.replaced_code.set(None);
        self.code.set(code);
    }

    /// Puts other code in the editor, and runs none.
    pub fn replace(self, code: String) {
        self.stop();
        self.replaced_code
            .set(untrack(|| self.own_code()).filter(|old| *old != code));
        self.code.set(code);
    }

    pub fn replaced_code(self) -> Option<String> {
        self.replaced_code.get()
    }

    pub fn show_editor(self) {
        self.editor_requests.notify();
    }

    pub fn track_editor_requests(self) {
        self.editor_requests.track();
    }

    pub fn run(self) {
        self.withdraw();
        self.forget_last_run();
        self.approved.set(Some(self.code.get_untracked()));
        self.solver.expect_yours(true);
        self.follow();
    }

    fn forget_last_run(self) {
        self.failure.set(None);
        self.printed.set(String::new());
        self.solver.forget(Method::Yours);
        self.planning.forget_yours();
    }

    fn withdraw(self) {
        *self.serial.write_value() += 1;
        self.is_asking.set_value(false);
        self.approved.set(None);
        self.solver.expect_yours(false);
        if let Some(sandbox) = self.sandbox.write_value().take() {
            sandbox.end();
        }
    }

    /// One question is out at a time. Edits meanwhile are answered together.
    fn follow(self) {
        let Some(code) = self
            .approved
            .get_untracked()
            .filter(|_| !self.is_asking.get_value())
        else {
            return;
        };
        self.is_asking.set_value(true);
        let serial = self.serial.get_value();
        leptos::task::spawn_local(async move {
            let sandbox = match self.sandbox.get_value() {
                Some(sandbox) => Ok(sandbox),
                None => Sandbox::start(code).await.map(Rc::new),
            };
            let revision = untrack(|| self.solver.revision());
            let scenario = self.document.read_untracked().scenario.clone();
            let answer = match sandbox {
                _ if serial != self.serial.get_value() => return,
                Ok(sandbox) => {
                    self.sandbox.set_value(Some(sandbox.clone()));
                    if scenario.time.is_some() {
                        return self.play_day(&sandbox, &scenario, (serial, revision)).await;
                    }
                    sandbox.allocate(&scenario, None).await
                }
                Err(failure) => Err(failure),
            };
            if serial == self.serial.get_value() {
                if let Some(sandbox) = self.sandbox.get_value() {
                    self.printed.set(sandbox.printed());
                }
                let verdict = answer.map(|(allocation, seconds)| {
                    judge(&scenario, Method::Yours, allocation, seconds)
                });
                self.receive(revision, verdict);
            }
        });
    }

    /// Asks for each step in turn, until one fails or the day is edited.
    async fn play_day(self, sandbox: &Sandbox, day: &Scenario, (serial, revision): (u64, u64)) {
        let Ok(mut referee) = Referee::new(day) else {
            return;
        };
        let mut failure = None;
        while let Some(moment) = referee
            .moment()
            .filter(|_| failure.is_none() && revision == untrack(|| self.solver.revision()))
        {
            let number = moment.step();
            let answer = sandbox
                .allocate(moment.scenario(), Some((moment, day.handover_price())))
                .await;
            if serial != self.serial.get_value() {
                return;
            }
            match answer.map(|(allocation, _)| referee.accept(allocation, None).cloned()) {
                Ok(Ok(step)) => self.planning.update(Planner::Yours, revision, |plan| {
                    plan.simulation.steps.push(step)
                }),
                Ok(Err(fault)) => failure = Some(sentence(fault).into()),
                Err(cause) => {
                    failure = Some(Failure {
                        why: format!("Step {number}: {}", cause.why),
                        ..cause
                    })
                }
            }
        }
        self.printed.set(sandbox.printed());
        self.is_asking.set_value(false);
        if let Some(failure) = failure {
            return self.receive(revision, Err(failure));
        }
        self.failure.set(None);
        if referee.moment().is_none() {
            self.planning.update(Planner::Yours, revision, |plan| {
                (plan.simulation, plan.progress) = (referee.finish(), Progress::Done)
            });
        }
        if revision < untrack(|| self.solver.revision()) {
            self.follow();
        }
    }

    fn receive(self, revision: u64, answer: Result<Verdict, Failure>) {
        let newest = untrack(|| self.solver.revision());
        self.is_asking.set_value(false);
        self.failure.set(answer.as_ref().err().cloned());
        if let Err(failure) = &answer {
            let revision = if failure.is_fatal { newest } else { revision };
            self.planning.update(Planner::Yours, revision, |plan| {
                plan.progress = Progress::Failed(failure.why.clone())
            });
        }
        match answer {
            Ok(verdict) => self.solver.record_verdict(Method::Yours, revision, verdict),
            Err(failure) if failure.is_fatal => {
                self.withdraw();
                self.solver
                    .record_failure(Method::Yours, newest, failure.why);
            }
            Err(failure) => self
                .solver
                .record_failure(Method::Yours, revision, failure.why),
        }
        if revision < newest {
            self.follow();
        }
    }
}
