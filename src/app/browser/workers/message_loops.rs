//! The workers' message loops.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, File, FileReaderSync, MessageChannel};

use super::envelope::{Envelope, decode};
use crate::Error;
use crate::app::browser::listen;
use crate::app::jobs::import_session::{ImportSession, Reply};
use crate::app::jobs::job::Order;
use crate::app::jobs::live_solver::LiveSolver;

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
    std::panic::set_hook(Box::new(|panic| post(&Envelope::Panicked(panic.to_string()))));
    listen(&scope(), "message", move |event| {
        let Some(Envelope::Message { body, file }) = Envelope::open(&event) else {
            panic!("a message of another shape")
        };
        handle(decode(&body).expect("a message from another release"), file);
    });
    post(&Envelope::Ready);
}

/// Serves live solving.
pub fn start_live_solver() {
    let (live, is_scheduled) = (Rc::new(RefCell::new(LiveSolver::default())), Rc::new(Cell::new(false)));
    // A message to ourselves lets the page's messages in between slices, without a timer's 4 ms delay.
    let channel = MessageChannel::new().expect_throw("a message channel");
    let (slices, wake) = (channel.port1(), channel.port2());
    let work = Rc::new({
        let (live, is_scheduled) = (live.clone(), is_scheduled.clone());
        move || {
            if let Some(report) = live.borrow_mut().work() {
                reply(&report);
            }
            if live.borrow().is_busy() && !is_scheduled.get() {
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
    serve(move |request, _| {
        live.borrow_mut().accept(request);
        work();
    });
}

/// Serves file imports and one-off jobs.
pub fn start_job_runner() {
    let mut import = ImportSession::default();
    let content = |file: &File| {
        FileReaderSync::new()?.read_as_array_buffer(file).map(|buffer| js_sys::Uint8Array::new(&buffer).to_vec())
    };
    let unreadable =
        || Error::at("the file", "cannot be read; it may be a folder, or have changed since it was picked");
    serve(move |order, file| match order {
        Order::Job(job) => reply(&job.perform()),
        Order::Read(request) => reply(&match file.dyn_ref::<File>().map(content).transpose() {
            Ok(bytes) => import.handle(*request, &bytes.unwrap_or_default(), &|share| reply(&Reply::Progress(share))),
            Err(_) => Reply::Refused(None, unreadable()),
        }),
    });
}
