//! The page's side of solving: sends edits to the worker, and knows which answers are current.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::answers::{Answer, Answers, Status};
use super::{Notices, use_notices};
use crate::app::browser::Timer;
use crate::app::browser::{JobSlot, WorkerHandle};
use crate::app::document::{Document, Edit};

use crate::app::jobs::job::{Job, Outcome};
use crate::app::jobs::live_solver::{Plan, Report, Request};
use crate::text::sentence;
use crate::{Method, Options, Solution};

/// A worker that fails more often than this in a row is replaced only when the user asks.
const MOST_RESTARTS: u32 = 2;
/// `ilp` cannot pause, so it waits for edits to stop.
const ILP_DELAY_MS: u64 = 300;

/// After this the map follows the pointer without waiting, and the status says that it is solving.
const LONGEST_HOLD_MS: u64 = 40;

#[derive(Default)]
struct Line {
    link: Option<WorkerHandle>,
    unsent: Vec<Edit>,
    /// Only one request is on its way at a time; edits meanwhile are merged.
    awaited: Option<u64>,
    sent: u64,
    /// Answers from before this revision count servers or users differently.
    renumbered_at: u64,
    failures: u32,
}

#[derive(Clone, Copy)]
pub struct Solver {
    document: ReadSignal<Document>,
    notices: Notices,
    /// Rises with every change that makes answers stale.
    revision: RwSignal<u64>,
    answers: RwSignal<Answers>,
    time_limit_s: RwSignal<u64>,
    explains: RwSignal<bool>,
    plan: StoredValue<(Vec<Method>, bool)>,
    line: StoredValue<Line, LocalStorage>,
    ilp: (Timer, JobSlot),
    /// The revision that the page goes on showing, map and figures alike, while a drag's next answer is on its way.
    held: RwSignal<Option<u64>>,
    hold_ends: Timer,
}

pub fn use_solver() -> Solver {
    expect_context()
}

impl Solver {
    pub(super) fn new(document: ReadSignal<Document>) -> Self {
        Self {
            document,
            notices: use_notices(),
            explains: RwSignal::new(false),
            revision: RwSignal::new(1),
            answers: RwSignal::default(),
            time_limit_s: RwSignal::new(30),
            plan: StoredValue::new((Method::PAPER.into(), false)),
            line: StoredValue::new_local(Line::default()),
            ilp: (Timer::new(), JobSlot::new()),
            held: RwSignal::new(None),
            hold_ends: Timer::new(),
        }
    }

    pub fn revision(self) -> u64 {
        self.revision.get()
    }

    pub fn answers(self) -> ReadSignal<Answers> {
        self.answers.read_only()
    }

    pub fn time_limit_s(self) -> u64 {
        self.time_limit_s.get()
    }

    pub fn set_time_limit(self, seconds: u64) {
        self.time_limit_s.set(seconds);
        self.solve_again();
    }

    /// Whether the optimum's proof is wanted, and shown on the map.
    pub fn explains(self) -> bool {
        self.explains.get()
    }

    /// Asks for the proof for as long as the calling component lives.
    pub fn explain_while_shown(self) {
        self.explains.set(true);
        on_cleanup(move || self.explains.set(false));
    }

    pub fn options(self) -> Options {
        let seed = self.document.read_untracked().origin.settings.seed;
        Options::default().seed(seed).time_limit(Duration::from_secs(self.time_limit_s.get_untracked()))
    }

    fn is_shown(self, revision: u64) -> bool {
        revision == self.revision.get() || Some(revision) == self.held.get()
    }

    /// Call before a drag's edit, so that the moved point and its allocation appear together.
    pub fn hold(self) {
        let revision = self.revision.get_untracked();
        if self.answers.read_untracked().revision(Method::Optimal) == revision {
            self.held.set(Some(revision));
            self.hold_ends.after(LONGEST_HOLD_MS, move || self.held.set(None));
        }
    }

    pub fn is_held(self) -> bool {
        self.held.read().is_some()
    }

    pub fn status(self, method: Method) -> Status {
        match self.answers.read().by_method.get(&method).filter(|answer| self.is_shown(answer.revision)) {
            None => Status::Waiting,
            Some(Answer { outcome: Err(why), .. }) => Status::Failed(why.clone()),
            Some(Answer { is_final, .. }) => {
                if *is_final {
                    Status::Done
                } else {
                    Status::Improving
                }
            }
        }
    }

    /// Reads a method's solution only if it answers the scenario as it is now.
    pub fn with_current<T>(self, method: Method, read: impl FnOnce(&Solution) -> T) -> Option<T> {
        let answers = self.answers.read();
        answers.solution(method).filter(|_| self.is_shown(answers.revision(method))).map(read)
    }

    /// Chooses the methods to run, and whether to explain the optimum.
    pub fn want(self, methods: Vec<Method>, wants_proof: bool) {
        let (old_methods, wanted_proof) =
            std::mem::replace(&mut *self.plan.write_value(), (methods.clone(), wants_proof));
        if !methods.contains(&Method::Ilp) {
            self.cancel_ilp();
        }
        let added: Vec<Method> = methods.into_iter().filter(|method| !old_methods.contains(method)).collect();
        if added == [Method::Ilp] {
            self.start_ilp();
        } else if !added.is_empty() || (wants_proof && !wanted_proof) {
            self.solve_again();
        }
    }

    /// Hears of an edit before it is applied.
    pub fn follow(self, edit: &Edit) {
        let mut line = self.line.write_value();
        line.unsent.pop_if(|last| edit.overwrites(last));
        line.unsent.push(edit.clone());
        if !edit.keeps_indices() {
            line.renumbered_at = self.revision.get_untracked() + 1;
            self.answers.write().renumber(edit);
        }
        drop(line);
        self.solve_again();
    }

    pub fn solve_again(self) {
        *self.revision.write() += 1;
        // Sent once the edit has been applied, together with any others of the same gesture.
        queue_microtask(move || self.send());
        if self.plan.read_value().0.contains(&Method::Ilp) {
            self.start_ilp();
        }
    }

    /// Starts the worker, if there is none, so that it loads while the page does.
    pub fn connect(self) {
        let mut line = self.line.write_value();
        if line.link.is_none() {
            line.link = Some(WorkerHandle::start(
                "live_solver",
                move |report| self.receive(report),
                move |what| self.recover(&what),
            ));
            line.unsent = vec![Edit::Replace(self.document.read_untracked().scenario.clone())];
        }
    }

    fn send(self) {
        self.connect();
        let (revision, mut line) = (self.revision.get_untracked(), self.line.write_value());
        if line.awaited.is_some() || line.sent == revision {
            return;
        }
        (line.awaited, line.sent) = (Some(revision), revision);
        let (methods, wants_proof) = self.plan.get_value();
        let plan = Plan {
            options: self.options(),
            baselines: methods.into_iter().filter(|method| !method.is_exact()).collect(),
            wants_proof,
        };
        let edits = std::mem::take(&mut line.unsent);
        self.post(&line, Request::Solve { revision, edits, plan });
    }

    fn post(self, line: &Line, request: Request) {
        // Setting up a large scenario is the one stretch of work that cannot pause.
        let users = self.document.read_untracked().scenario.users.len() as u64;
        if let Some(link) = &line.link {
            link.send(&request, JsValue::UNDEFINED, Duration::from_millis(4000 + users / 4));
        }
    }

    fn receive(self, report: Report) {
        let Report { revision, is_final, .. } = report;
        let mut line = self.line.write_value();
        let was_awaited = line.awaited.take_if(|awaited| *awaited == revision).is_some();
        if is_final {
            line.failures = 0;
            if let (Some(link), None) = (&line.link, line.awaited) {
                link.rest();
            }
        }
        let is_usable = revision >= line.renumbered_at;
        drop(line);
        if was_awaited && self.held.get_untracked().is_some() {
            self.hold_ends.cancel();
            self.held.set(None);
        }
        if let Some(error) = report.error {
            self.fail(revision, &sentence(error));
        } else if is_usable && !report.solutions.is_empty() {
            let mut answers = self.answers.write();
            for solution in report.solutions {
                let is_final = is_final || solution.method != Method::Optimal;
                answers.by_method.insert(solution.method, Answer { revision, is_final, outcome: Ok(solution) });
            }
            answers.proof = report.proof;
            if let Some(in_range) = report.in_range {
                answers.in_range = in_range;
            }
        }
        if was_awaited && revision < self.revision.get_untracked() {
            self.send();
        }
    }

    fn fail(self, revision: u64, why: &str) {
        let failed = |method| (method, Answer { revision, is_final: true, outcome: Err(why.into()) });
        self.answers
            .write()
            .by_method
            .extend(Method::ALL.into_iter().filter(|&method| method != Method::Ilp).map(failed));
    }

    fn recover(self, what_happened: &str) {
        let failures = self.line.read_value().failures + 1;
        self.line.set_value(Line { failures, ..Line::default() });
        if failures > MOST_RESTARTS {
            return self
                .fail(self.revision.get_untracked(), &format!("The solver {what_happened}. Your scenario is safe."));
        }
        self.notices.inform(format!("The solver {what_happened} and was restarted. Your scenario is unchanged."));
        self.solve_again();
    }

    /// Ends the search with its best answer.
    pub fn stop(self, method: Method) {
        if method == Method::Ilp {
            self.cancel_ilp();
            self.answer_ilp(Err("Stopped before the ILP had an answer.".into()));
        } else if self.status(Method::Optimal) != Status::Done {
            self.post(&self.line.read_value(), Request::Stop);
        }
    }

    fn cancel_ilp(self) {
        self.ilp.0.cancel();
        self.ilp.1.cancel();
    }

    fn start_ilp(self) {
        self.cancel_ilp();
        self.ilp.0.after(ILP_DELAY_MS, move || {
            let job = Job::Solve(self.document.read_untracked().scenario.clone(), self.options().method(Method::Ilp));
            self.ilp.1.start(job, move |outcome| {
                self.answer_ilp(outcome.and_then(Outcome::solution));
                None
            });
        });
    }

    fn answer_ilp(self, outcome: Result<Solution, String>) {
        self.answers
            .write()
            .by_method
            .insert(Method::Ilp, Answer { revision: self.revision.get_untracked(), is_final: true, outcome });
    }
}
