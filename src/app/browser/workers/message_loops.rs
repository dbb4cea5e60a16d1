//! The workers' message loops.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, File, FileReaderSync, MessageChannel};

use super::envelope::{Envelope, decode};
use super::kind::WorkerKind;
use crate::Error;
use crate::app::browser::listen;
use crate::app::jobs::ilp_run::IlpRun;
use crate::app::jobs::import_session::{ImportSession, Reply};
use crate::app::jobs::job::Order;
use crate::app::jobs::live_solver::LiveSolver;
use crate::app::jobs::packing::Parcel;
use crate::app::jobs::tree_run::TreeRunner;
use crate::app::jobs::{curve_run, day_run};
use crate::formats::import::{Projections, use_projections};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(envelope: &Envelope) {
    let _ = scope().post_message(&envelope.seal());
}

fn reply(message: &impl Serialize) {
    post(&Envelope::holding(message, JsValue::UNDEFINED));
}

fn serve<T: DeserializeOwned>(mut handle: impl FnMut(T, JsValue) + 'static) {
    std::panic::set_hook(Box::new(|panic| {
        post(&Envelope::Panicked(panic.to_string()))
    }));
    listen(&scope(), "message", move |event| {
        let Some(Envelope::Message { body, file }) = Envelope::open(&event) else {
            panic!("a message of another shape")
        };
        handle(decode(&body).expect("a message from another release"), file);
    });
    post(&Envelope::Ready);
}

/// Returns a function that calls `slice` at once, and again for as long as it says that there is more to do.
fn in_slices(slice: impl Fn() -> bool + 'static) -> Rc<dyn Fn()> {
    // A message to ourselves lets the page's messages in between slices, without a timer's 4 ms delay.
    let channel = MessageChannel::new().expect_throw("a message channel");
    let slices = channel.port1();
    let wake = channel.port2();
    let is_scheduled = Rc::new(Cell::new(false));
    let work = Rc::new({
        let is_scheduled = is_scheduled.clone();
        move || {
            if slice() && !is_scheduled.get() {
                is_scheduled.set(true);
                let _ = wake.post_message(&JsValue::NULL);
            }
        }
    });
    let next_slice = work.clone();
    listen(&slices, "message", move |_| {
        is_scheduled.set(false);
        next_slice();
    });
    slices.start();
    work
}

/// Starts the worker that this one is named after.
pub fn start_worker() {
    if scope().name() == WorkerKind::LiveSolver.name() {
        start_live_solver()
    } else {
        start_job_runner()
    }
}

fn start_live_solver() {
    let live = Rc::new(RefCell::new(LiveSolver::default()));
    let work = in_slices({
        let live = live.clone();
        move || {
            if let Some(report) = live.borrow_mut().work() {
                reply(&report);
            }
            live.borrow().is_busy()
        }
    });
    serve(move |request, _| {
        if let Some(report) = live.borrow_mut().accept(request) {
            reply(&report);
        }
        work();
    });
}

/// Works for one slice, and says whether there is more to do.
type Sliced = Box<dyn FnMut() -> bool>;

/// Serves the ILP, the textbook's tree, the trade-off curve, days and one-off jobs.
fn start_job_runner() {
    let trees = Rc::new(RefCell::new(TreeRunner::default()));
    let running = Rc::new(RefCell::new(None::<Sliced>));
    let work = in_slices({
        let running = running.clone();
        move || {
            let mut running = running.borrow_mut();
            let has_more = running.as_mut().is_some_and(|slice| slice());
            if !has_more {
                *running = None;
            }
            has_more
        }
    });
    serve(move |order, _| match order {
        Order::Job(job) => reply(&job.perform()),
        Order::Ilp(request) => {
            let run = request.map(|request| IlpRun::new(*request, |report| reply(&report)));
            running.replace(run.map(|mut run| Box::new(move || run.work()) as Sliced));
            work();
        }
        Order::Curve(scenario, options, axis) => {
            running.replace(Some(Box::new(curve_run::start(
                &scenario,
                options,
                axis,
                |report| reply(&report),
            ))));
            work();
        }
        Order::Day(request) => {
            running.replace(Some(Box::new(day_run::start(*request, |report| {
                reply(&report)
            }))));
            work();
        }
        Order::Tree(request) => {
            let trees = trees.clone();
            trees.borrow_mut().accept(request, &|report| reply(&report));
            running.replace(Some(Box::new(move || {
                trees.borrow_mut().work(&|report| reply(&report))
            })));
            work();
        }
    });
}

/// Serves the packing of one piece of work.
pub fn start_packer() {
    let mut gathered = Vec::new();
    serve(move |parcel: Parcel, _| reply(&parcel.pack(&mut gathered)));
}

/// Serves an import's requests, each with the file that it is about.
pub fn start_file_reader(projections: Projections) {
    use_projections(projections);
    let mut import = ImportSession::default();
    let content = |file: &File| {
        FileReaderSync::new()?
            .read_as_array_buffer(file)
            .map(|buffer| js_sys::Uint8Array::new(&buffer).to_vec())
    };
    let unreadable = || {
        Error::at(
            "the file",
            "cannot be read; it may be a folder, or have changed since it was picked",
        )
    };
    serve(
        move |request, file| match file.dyn_ref::<File>().map(content).transpose() {
            Ok(bytes) => import.handle(request, &bytes.unwrap_or_default(), &|answer| {
                reply(&answer)
            }),
            Err(_) => reply(&Reply::Refused(None, unreadable())),
        },
    );
}
