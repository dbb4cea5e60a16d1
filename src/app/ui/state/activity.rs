//! What the visitor is doing: the open task, its mode, and the method on the map.

use leptos::prelude::*;

use super::{Camera, Task, use_camera};
use crate::app::document::Framing;
use crate::app::scene::hit::Item;
use crate::model::Allocation;
use crate::{Method, Solution};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Exploring,
    /// With this method on a second map.
    Comparing(Method),
    Stepping,
    Practising,
    /// On the trade-off curve.
    Planning,
    /// In the ILP view.
    Branching,
}

impl Mode {
    /// What the sign on the map calls it.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Exploring => None,
            Self::Comparing(_) => Some("Comparing two methods"),
            Self::Stepping => Some("Stepping through"),
            Self::Practising => Some("Trying it yourself"),
            Self::Planning => Some("On the trade-off curve"),
            Self::Branching => Some("The ILP"),
        }
    }
}

/// An allocation that a mode shows in place of the chosen method's.
#[derive(Clone, PartialEq)]
pub struct Overlay {
    pub title: String,
    pub allocation: Allocation,
    pub spotlight: Option<Item>,
    /// The point of the trade-off curve that this is. Its cost stands in for the scenario's budget.
    pub point: Option<Solution>,
}

impl Overlay {
    pub fn new(title: impl Into<String>, allocation: Allocation) -> Self {
        Self {
            title: title.into(),
            allocation,
            spotlight: None,
            point: None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Activity {
    task: RwSignal<Option<Task>>,
    mode: RwSignal<Mode>,
    method: RwSignal<Method>,
    /// Ends with its mode.
    overlay: RwSignal<Option<Overlay>>,
    /// What the mode says of the map. It ends with its mode too.
    caption: RwSignal<Option<String>>,
    /// What the answer on the map is, where the method's own status would mislead.
    title: RwSignal<Option<String>>,
    /// A course keeps the method's answer off the map, and has none to show in its place.
    is_withheld: RwSignal<bool>,
    /// Hears of a tap on an item first, and says whether it has used it.
    tap_taker: StoredValue<Option<Callback<Item, bool>>>,
    camera: Camera,
    /// The view to return to when the two maps become one again.
    before_comparing: StoredValue<Framing>,
}

pub fn use_activity() -> Activity {
    expect_context()
}

impl Activity {
    pub(super) fn new() -> Self {
        Self {
            task: RwSignal::new(None),
            mode: RwSignal::new(Mode::Exploring),
            method: RwSignal::new(Method::Optimal),
            overlay: RwSignal::new(None),
            caption: RwSignal::new(None),
            title: RwSignal::new(None),
            tap_taker: StoredValue::new(None),
            camera: use_camera(),
            before_comparing: StoredValue::default(),
            is_withheld: RwSignal::new(false),
        }
    }

    pub fn mode(self) -> Mode {
        self.mode.get()
    }

    pub fn enter(self, mode: Mode) {
        let old = self.mode.get_untracked();
        match (old, mode) {
            _ if old == mode => return,
            (Mode::Comparing(rival), Mode::Comparing(new))
                if new == self.method.get_untracked() =>
            {
                self.method.set(rival)
            }
            (Mode::Comparing(_), Mode::Comparing(_)) => (),
            (_, Mode::Comparing(new)) if new == self.method.get_untracked() => return,
            (_, Mode::Comparing(_)) => {
                self.before_comparing.set_value(self.camera.framing());
                self.camera.frame(self.camera.framing());
            }
            (Mode::Comparing(_), _) => self.camera.frame(self.before_comparing.get_value()),
            _ => (),
        }
        self.overlay.set(None);
        self.caption.set(None);
        self.mode.set(mode);
    }

    /// Ends the mode, and its task with it.
    pub fn leave(self) {
        self.enter(Mode::Exploring);
        if self.has_mode_task() {
            self.task.set(None);
        }
    }

    fn has_mode_task(self) -> bool {
        self.task.get_untracked().is_some_and(|task| task.is_mode)
    }

    pub(super) fn task(self) -> Option<Task> {
        self.task.get()
    }

    pub(super) fn open(self, task: Task) {
        self.task.set(Some(task));
        if !task.is_onlooker {
            self.leave_lingering_point();
        }
    }

    pub(super) fn close_task(self) {
        if self.has_mode_task() {
            self.leave();
        }
        self.task.set(None);
    }

    pub fn point(self) -> Option<Solution> {
        self.overlay.read().as_ref()?.point.clone()
    }

    pub fn show_point(self, point: Option<Solution>) {
        let overlay = point.map(|point| Overlay {
            point: Some(point.clone()),
            ..Overlay::new(
                format!("On the curve: {}", point.verdict()),
                point.allocation,
            )
        });
        self.show(Mode::Planning, overlay);
    }

    /// A chosen point outlives the curve's task, until the visitor turns to something else.
    pub(super) fn leave_lingering_point(self) {
        if self.mode.get_untracked() == Mode::Planning && !self.has_mode_task() {
            self.enter(Mode::Exploring);
        }
    }

    /// Fits the map to another scenario, which makes any earlier view pointless.
    pub(super) fn reframe(self, framing: Framing) {
        self.camera.frame(framing);
        self.before_comparing.set_value(framing);
    }

    /// Enters a mode for as long as the calling component lives, or its point is on the map.
    pub fn enter_while_shown(self, mode: Mode) {
        self.enter(mode);
        on_cleanup(move || {
            if self.mode.try_get_untracked() == Some(mode) && untrack(|| self.point()).is_none() {
                self.enter(Mode::Exploring)
            }
        });
    }

    /// The method on the first map.
    pub fn method(self) -> Method {
        self.method.get()
    }

    /// Choosing the method of the second map swaps the two.
    pub fn choose(self, method: Method) {
        self.leave_lingering_point();
        if self.mode.get_untracked() == Mode::Comparing(method) {
            self.mode.set(Mode::Comparing(self.method.get_untracked()));
        }
        self.method.set(method);
    }

    /// Takes a method that has no answer any more off the maps.
    pub(super) fn drop_method(self, method: Method) {
        if untrack(|| self.is_on_a_map(method) && self.rival().is_some()) {
            self.leave();
        }
        if self.method.get_untracked() == method {
            self.method.set(Method::Optimal);
        }
    }

    /// The method on the second map.
    pub fn rival(self) -> Option<Method> {
        if let Mode::Comparing(rival) = self.mode() {
            Some(rival)
        } else {
            None
        }
    }

    pub fn is_on_a_map(self, method: Method) -> bool {
        self.method() == method || self.rival() == Some(method)
    }

    pub fn overlay(self) -> ReadSignal<Option<Overlay>> {
        self.overlay.read_only()
    }

    /// Has no effect once `mode` has ended.
    pub fn show(self, mode: Mode, overlay: Option<Overlay>) {
        if self.mode.get_untracked() == mode {
            self.overlay.set(overlay);
        }
    }

    /// What the map shows, unless it is plainly the chosen method's answer.
    pub fn title(self) -> Option<String> {
        let of_overlay = self
            .overlay
            .read()
            .as_ref()
            .map(|overlay| overlay.title.clone());
        of_overlay.or(self.title.get())
    }

    pub fn is_withheld(self) -> bool {
        self.is_withheld.get()
    }

    pub fn withhold(self, is_withheld: bool) {
        if self.is_withheld.get_untracked() != is_withheld {
            self.is_withheld.set(is_withheld);
        }
    }

    pub fn set_title(self, title: Option<String>) {
        self.title.set(title);
    }

    pub fn caption(self) -> Option<String> {
        self.caption.get()
    }

    /// Has no effect once `mode` has ended.
    pub fn describe(self, mode: Mode, caption: Option<String>) {
        if self.mode.get_untracked() == mode {
            self.caption.set(caption);
        }
    }

    /// Offers `take` each tap on an item for as long as the calling component lives.
    pub fn take_taps_while_shown(self, take: impl Fn(Item) -> bool + Send + Sync + 'static) {
        self.tap_taker.set_value(Some(Callback::new(take)));
    }

    /// Whether the open view has used a tap, which then selects nothing.
    pub fn takes_tap(self, item: Item) -> bool {
        let taker = self.tap_taker.get_value();
        taker.and_then(|take| take.try_run(item)) == Some(true)
    }

    pub(super) fn forget_overlay(self) {
        self.overlay.set(None);
    }

    /// Takes away all that a course's step has put in place of the method's answer.
    pub(super) fn clear(self) {
        self.forget_overlay();
        self.set_title(None);
        self.withhold(false);
    }
}
