//! What views ask of the solvers, and which answers are current.

use leptos::prelude::*;

use super::answers::{Answers, Status};
use super::ilp::Ilp;
use super::live_worker::LiveWorker;
use crate::app::document::{Document, Edit};
use crate::app::explain::Verdict;
use crate::app::jobs::live_protocol::Event;
use crate::app::ui::state::{Activity, use_activity};
use crate::{Method, Options, Solution};

/// After this the map follows the pointer without waiting, and the status says that it is solving.
const DRAG_HOLD_MS: u64 = 40;

#[derive(Clone, Copy)]
pub struct Solver {
    live: LiveWorker,
    activity: Activity,
    /// Whether the visitor's algorithm is following the edits.
    expects_yours: RwSignal<bool>,
}

pub fn use_solver() -> Solver {
    expect_context()
}

impl Solver {
    pub fn new(document: ReadSignal<Document>) -> Self {
        let live = LiveWorker::new(document);
        Effect::new(move || {
            if let Some(held) = live.drag.held() {
                let awaited = live.drag.awaited();
                if live.answers.read().revision(awaited) > held {
                    live.drag.release_hold(awaited);
                }
            }
        });
        Self {
            live,
            activity: use_activity(),
            expects_yours: RwSignal::new(false),
        }
    }

    /// Rises with every change that makes answers stale.
    pub fn revision(self) -> u64 {
        self.live.revision.get()
    }

    pub fn answers(self) -> ReadSignal<Answers> {
        self.live.answers.read_only()
    }

    pub fn ilp(self) -> Ilp {
        self.live.ilp
    }

    pub fn options(self) -> Options {
        self.live.settings.options()
    }

    pub fn time_limit_s(self) -> u64 {
        self.live.settings.time_limit_s.get()
    }

    pub fn set_time_limit(self, seconds: u64) {
        self.live.settings.time_limit_s.set(seconds);
        self.solve_again();
    }

    /// Sets the limit for a scenario that is about to be solved anyway.
    pub fn start_with(self, time_limit_s: u64) {
        self.live.settings.time_limit_s.set(time_limit_s);
    }

    /// Gives the methods the answers that came with the scenario. Call straight after the edit that brings it.
    pub fn recall(self, solutions: Vec<Solution>) {
        let revision = self.live.revision.get_untracked();
        self.live.settings.recalled.set_value((revision, solutions));
    }

    /// The method's answer to this very revision, or else the one that it is about to be given back.
    pub fn to_keep(self, method: Method) -> Option<Solution> {
        let (answers, revision) = (self.answers().read(), self.revision());
        if answers.revision(method) == revision {
            return answers.solution(method).cloned();
        }
        self.live.settings.recalled(method, revision)
    }

    /// Whether the optimum's proof is wanted, and shown on the map.
    pub fn explains(self) -> bool {
        self.live.settings.wants_proof.get()
    }

    /// Asks for the proof for as long as the calling component lives.
    pub fn explain_while_shown(self) {
        let wants_proof = self.live.settings.wants_proof;
        wants_proof.set(true);
        self.live.handle(Event::Extend(self.live.plan()));
        on_cleanup(move || wants_proof.set(false));
    }

    /// Chooses the methods to run. Those that have run already are left as they are.
    pub fn select_methods(self, methods: Vec<Method>, is_ilp_on_a_map: bool) {
        let has_new_baseline = self.live.settings.set_methods(methods);
        if has_new_baseline {
            self.live.handle(Event::Extend(self.live.plan()));
        }
        let is_newly_shown = self.ilp().set_on_a_map(is_ilp_on_a_map);
        if is_newly_shown && self.status(Method::Ilp) == Status::Idle {
            self.ilp().start();
        }
    }

    /// Starts the worker, if there is none, so that it loads while the page does.
    pub fn connect(self) {
        self.live.handle(Event::Connect);
    }

    /// Hears of an edit before it is applied.
    pub fn follow(self, edit: &Edit) {
        if !edit.keeps_indices() {
            self.live.answers.write().renumber(edit);
        }
        self.live.handle(Event::Edit(edit));
    }

    pub fn solve_again(self) {
        self.live.handle(Event::SolveAgain);
    }

    /// Ends the search with its best answer.
    pub fn stop(self, method: Method) {
        match method {
            Method::Ilp => self.ilp().stop(),
            _ => self.live.handle(Event::Stop),
        }
    }

    /// Makes the moved point and its allocation appear together.
    pub fn before_drag_edit(self) {
        self.live
            .drag
            .pointer_moved(move || self.live.handle(Event::Resume));
        let is_yours_shown = untrack(|| self.activity.method()) == Method::Yours;
        let awaited = if is_yours_shown {
            Method::Yours
        } else {
            Method::Optimal
        };
        let revision = self.live.revision.get_untracked();
        if self.answers().read_untracked().revision(awaited) == revision {
            self.live.drag.hold(revision, awaited, DRAG_HOLD_MS);
        }
    }

    pub fn end_drag(self) {
        if self.live.drag.end() {
            self.live.handle(Event::Resume);
            self.ilp().start_if_due(false);
        }
    }

    pub fn is_dragging(self) -> bool {
        self.live.drag.is_dragging()
    }

    pub fn is_held(self) -> bool {
        self.live.drag.held().is_some()
    }

    fn is_shown(self, revision: u64) -> bool {
        revision == self.revision() || Some(revision) == self.live.drag.held()
    }

    pub fn status(self, method: Method) -> Status {
        let answers = self.answers().read();
        let answer = answers.by_method.get(&method);
        match answer.filter(|answer| self.is_shown(answer.revision)) {
            Some(answer) => answer.status(),
            None if method == Method::Ilp && self.ilp().is_idle() => Status::Idle,
            None if method == Method::Yours && !self.expects_yours.get() => Status::Idle,
            None => Status::Waiting,
        }
    }

    /// Whether the method's latest word is about the scenario as it is now.
    pub fn is_answered(self, method: Method) -> bool {
        self.is_shown(self.answers().read().revision(method))
    }

    /// Reads a method's solution only if it answers the scenario as it is now.
    pub fn with_current<T>(self, method: Method, read: impl FnOnce(&Solution) -> T) -> Option<T> {
        let answers = self.answers().read();
        let solution = answers.solution(method)?;
        self.is_shown(answers.revision(method))
            .then(|| read(solution))
    }

    pub fn expect_yours(self, is_expected: bool) {
        self.expects_yours.set(is_expected);
    }

    /// Takes an answer from outside the library, unless servers or users have been renumbered since.
    pub fn record_verdict(self, method: Method, revision: u64, verdict: Verdict) {
        if self.live.has_same_indices(revision) {
            self.live
                .answers
                .write()
                .record_verdict(method, revision, verdict);
        }
    }

    pub fn record_failure(self, method: Method, revision: u64, why: String) {
        self.live
            .answers
            .write()
            .record_failure(method, revision, why);
    }

    pub fn forget(self, method: Method) {
        self.live.answers.write().forget(method);
    }
}
