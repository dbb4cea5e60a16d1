//! The page's side of the worker that packs large work.

use std::cell::RefCell;
use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::{WorkerHandle, WorkerKind};
use crate::app::jobs::packing::Parcel;
use crate::app::session::Content;

/// Millions of users take some seconds to pack.
const TIME_LIMIT: Duration = Duration::from_secs(140);

/// Packing something ends the packing before it.
#[derive(Clone, Copy)]
pub struct Packer(StoredValue<Option<WorkerHandle>, LocalStorage>);

impl Packer {
    pub fn new() -> Self {
        Self(StoredValue::new_local(None))
    }

    /// `then` gets `None` if the worker fails.
    pub fn pack(self, content: Content, then: impl Fn(Option<String>) + Copy + 'static) {
        let mut parcels = Parcel::all_of(content);
        let first = parcels.next();
        let parcels = RefCell::new(parcels);
        let finish = move |packed| {
            self.0.set_value(None);
            // Not at once, since the answer may start another worker.
            queue_microtask(move || then(packed));
        };
        let on_reply = move |packed: Option<String>| match packed {
            Some(_) => finish(packed),
            None => self.send(parcels.borrow_mut().next()),
        };
        self.0.set_value(Some(WorkerHandle::start(
            WorkerKind::Packer,
            on_reply,
            move |_| finish(None),
        )));
        self.send(first);
    }

    fn send(self, parcel: Option<Parcel>) {
        if let (Some(worker), Some(parcel)) = (&*self.0.read_value(), parcel) {
            worker.send(&parcel, JsValue::UNDEFINED, TIME_LIMIT);
        }
    }
}
