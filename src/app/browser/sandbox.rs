//! Runs the visitor's algorithm where it has no network, no storage and no page: a worker in a frame with no origin.

use std::cell::RefCell;
use std::time::Duration;

use js_sys::{Array, Float64Array, Function, Promise, Reflect};
use leptos::prelude::{document, set_timeout_with_handle};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{HtmlIFrameElement, MessageChannel, MessagePort};
use web_time::Instant;

use super::page::create;
use crate::app::document::algorithm;
use crate::model::Allocation;
use crate::{Moment, Scenario};

/// A frame and a worker start in milliseconds, unless the machine is very busy.
const START_TIMEOUT: Duration = Duration::from_secs(20);
/// A frame that has loaded answers at once, unless its script is forbidden.
const FRAME_TIMEOUT: Duration = Duration::from_secs(5);
/// After this an algorithm is taken to be in an endless loop.
const RUN_SECONDS: u64 = 3;
/// So many users earn the algorithm another second.
const USERS_PER_SECOND: u64 = 20_000;
/// The code can throw any text, and the panel has a few lines for it.
const MOST_ERROR_CHARS: usize = 300;
/// What is shown of one run's `console.log`.
const MOST_PRINTED_LINES: usize = 200;
const MOST_LINE_CHARS: usize = 500;

/// Dropping it ends the worker.
pub struct Sandbox {
    frame: HtmlIFrameElement,
    port: MessagePort,
    code: String,
    printed: RefCell<Vec<String>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Failure {
    pub why: String,
    pub line: Option<usize>,
    /// The sandbox is of no further use.
    pub is_fatal: bool,
}

impl From<String> for Failure {
    fn from(why: String) -> Self {
        Self {
            why,
            ..Self::default()
        }
    }
}

/// The event that reaches the handler, unless it times out.
async fn next_event(timeout: Duration, set_handler: impl Fn(&Function)) -> Option<JsValue> {
    let mut timer = None;
    let event = Promise::new(&mut |resolve, _| {
        set_handler(&resolve);
        timer = set_timeout_with_handle(move || drop(resolve.call0(&JsValue::NULL)), timeout).ok();
    });
    let event = JsFuture::from(event).await.ok();
    if let Some(timer) = timer {
        timer.clear();
    }
    event.filter(|event| !event.is_undefined())
}

fn field(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

impl Sandbox {
    pub async fn start(code: String) -> Result<Self, Failure> {
        let refusal = || {
            Failure {
            why: "The sandbox did not start. The site’s Content Security Policy, or this browser, may forbid it.".into(),
            line: None,
            is_fatal: true,
        }
        };
        Self::try_to_start(code).await.ok_or_else(refusal)
    }

    async fn try_to_start(code: String) -> Option<Self> {
        let channel = MessageChannel::new().ok()?;
        let sandbox = Self {
            frame: create("iframe"),
            port: channel.port1(),
            code,
            printed: RefCell::default(),
        };
        let frame = &sandbox.frame;
        frame.set_hidden(true);
        frame.set_attribute("sandbox", "allow-scripts").ok()?;
        frame.set_srcdoc(include_str!("../../../www/sandbox.html"));
        document().body()?.append_child(frame).ok()?;
        next_event(START_TIMEOUT, |handler| frame.set_onload(Some(handler))).await?;

        let worker = include_str!("../../../www/sandbox_worker.js");
        frame
            .content_window()?
            .post_message_with_transfer(&worker.into(), "*", &Array::of1(&channel.port2()))
            .ok()?;
        sandbox.next_message(FRAME_TIMEOUT).await?;
        sandbox.next_message(START_TIMEOUT).await?;
        Some(sandbox)
    }

    async fn next_message(&self, timeout: Duration) -> Option<JsValue> {
        next_event(timeout, |handler| self.port.set_onmessage(Some(handler)))
            .await
            .map(|event| field(&event, "data"))
    }

    /// The next message that is not a printed line.
    async fn next_reply(&self, timeout: Duration) -> Option<JsValue> {
        let deadline = Instant::now() + timeout;
        loop {
            let left = deadline.checked_duration_since(Instant::now())?;
            let message = self.next_message(left).await?;
            match field(&message, "printed").as_string() {
                Some(line) => self.note_printed(&line),
                None => return Some(message),
            }
        }
    }

    /// The limits are kept here too, since the algorithm can change whatever is in its worker.
    fn note_printed(&self, line: &str) {
        let mut printed = self.printed.borrow_mut();
        if printed.len() == MOST_PRINTED_LINES {
            printed.push(format!(
                "… Only the first {MOST_PRINTED_LINES} lines are shown."
            ));
        } else if printed.len() < MOST_PRINTED_LINES {
            printed.push(match line.char_indices().nth(MOST_LINE_CHARS) {
                Some((end, _)) => format!("{}…", &line[..end]),
                None => line.into(),
            });
        }
    }

    /// What the algorithm printed while it worked on the last question.
    pub fn printed(&self) -> String {
        self.printed.borrow().join("\n")
    }

    /// The algorithm's answer, not yet verified, and its seconds. Ask one question at a time.
    pub async fn allocate(
        &self,
        scenario: &Scenario,
        past: Option<(&Moment, f64)>,
    ) -> Result<(Allocation, f64), Failure> {
        let question = Float64Array::from(&algorithm::question(scenario, past)?[..]);
        if past.is_none_or(|(moment, _)| moment.step() == 0) {
            self.printed.borrow_mut().clear();
        }
        // One more of each than is shown, so that a cut can be told.
        let _ = self.port.post_message(&Array::of4(
            &self.code.as_str().into(),
            &question,
            &(MOST_PRINTED_LINES + 1).into(),
            &(MOST_LINE_CHARS + 1).into(),
        ));

        let limit = RUN_SECONDS + scenario.users.len() as u64 / USERS_PER_SECOND;
        let Some(reply) = self.next_reply(Duration::from_secs(limit)).await else {
            let why =
                format!("Stopped after {limit} s without an answer. Is there an endless loop?");
            return Err(Failure {
                why,
                line: None,
                is_fatal: true,
            });
        };
        let Ok(numbers) = field(&reply, "answer").dyn_into::<Float64Array>() else {
            return Err(self.error_in(&reply));
        };
        let seconds = field(&reply, "seconds").as_f64().unwrap_or_default();
        let shares = field(&reply, "shares").dyn_into::<Float64Array>();
        let shares = shares.map(|shares| shares.to_vec()).unwrap_or_default();
        Ok((
            algorithm::answer(scenario, &numbers.to_vec(), &shares)?,
            seconds,
        ))
    }

    fn error_in(&self, reply: &JsValue) -> Failure {
        let error: String = field(reply, "error")
            .as_string()
            .unwrap_or_default()
            .chars()
            .take(MOST_ERROR_CHARS)
            .collect();
        // An unclosed bracket is noticed only after the last line.
        let line = field(reply, "line").as_f64().filter(|&line| line >= 1.0);
        let line = line.map(|line| (line as usize).min(self.code.lines().count()));
        let why = line.map_or(error.clone(), |line| format!("Line {line}: {error}"));
        Failure {
            why,
            line,
            is_fatal: false,
        }
    }

    /// Ends the worker at once, though an answer is still awaited.
    pub fn end(&self) {
        self.frame.remove();
    }
}

impl Drop for Sandbox {
    fn drop(&mut self) {
        self.end();
    }
}
