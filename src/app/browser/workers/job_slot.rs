//! Runs one job at a time in a worker of its own.

use std::rc::Rc;

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::{GRACE, WorkerHandle, WorkerKind};
use crate::Error;
use crate::app::jobs::job::{Job, Order, Outcome};
use crate::text::sentence;

/// Starting a job, or dropping the component that owns the slot, ends the one before.
#[derive(Clone, Copy)]
pub struct JobSlot(StoredValue<Option<WorkerHandle>, LocalStorage>);

impl JobSlot {
    pub fn new() -> Self {
        Self(StoredValue::new_local(None))
    }

    /// `then` gets the outcome, or a sentence on what went wrong, and may return another job for the same worker.
    pub fn start(self, job: Job, then: impl Fn(Result<Outcome, String>) -> Option<Job> + 'static) {
        let then = Rc::new(then);
        let on_failure = then.clone();
        let on_reply = move |outcome: Result<Outcome, Error>| match then(outcome.map_err(sentence))
        {
            Some(next) => self.send(next),
            None => self.cancel(),
        };
        self.0.set_value(Some(WorkerHandle::start(
            WorkerKind::JobRunner,
            on_reply,
            move |what| drop(on_failure(Err(format!("The solver {what}.")))),
        )));
        self.send(job);
    }

    fn send(self, job: Job) {
        let limit = match &job {
            Job::Solve(_, options, _) | Job::Trace(_, options) => options.time_limit,
            Job::Site(siting) => siting.time_limit,
            Job::Trials(_, trials) => trials
                .iter()
                .map(|trial| trial.time_limit * trial.methods.len() as u32)
                .sum(),
        };
        let order = Order::Job(Box::new(job));
        if let Some(Some(worker)) = self.0.try_read_value().as_deref() {
            worker.send(&order, JsValue::UNDEFINED, limit + GRACE);
        }
    }

    pub fn cancel(self) {
        self.0.try_set_value(None);
    }
}
