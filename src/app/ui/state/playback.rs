//! How far the day on the map has played.

use std::sync::Arc;

use leptos::prelude::*;

use super::{Planning, Solver};
use crate::Scenario;
use crate::app::browser;
use crate::app::document::{Document, Planner};
use crate::app::explain::plans::Progress;
use crate::app::scene::moment;
use crate::app::scene::timetable::Timetable;

/// After a longer gap between frames, as in a hidden tab, the day goes on from where it was.
const LONGEST_FRAME_MS: f64 = 100.0;

#[derive(Clone, Copy)]
pub struct Playback {
    planning: Planning,
    solver: Solver,
    pub timetable: Memo<Option<Timetable>>,
    /// In steps. It is whole unless the day is playing.
    position: RwSignal<f64>,
    /// The nearest step, whose allocation is on the map.
    pub step: Memo<usize>,
    /// The scenario at that step.
    pub moment: Memo<Option<Arc<Scenario>>>,
    is_playing: RwSignal<bool>,
    /// Rises with each play, so that the frames of the last one end.
    plays: StoredValue<u64>,
    /// The step at which it last stood still.
    rested_at: RwSignal<usize>,
}

pub fn use_playback() -> Playback {
    expect_context()
}

pub fn prefers_calm() -> bool {
    browser::media_matches("(prefers-reduced-motion)")
}

impl Playback {
    pub(super) fn new(document: ReadSignal<Document>) -> Self {
        let position = RwSignal::new(0.0_f64);
        let step = Memo::new(move |_| {
            let time = document.read().scenario.time;
            time.map_or(0, |time| {
                (position.get().round() as usize).min(time.steps - 1)
            })
        });
        let moment = Memo::new(move |_| {
            let day = &document.read().scenario;
            Some(Arc::new(moment::at_second(
                day,
                day.time?.second(step.get()),
            )))
        });
        Self {
            planning: expect_context(),
            solver: expect_context(),
            timetable: Memo::new(move |_| Timetable::of(&document.read().scenario)),
            position,
            step,
            moment,
            is_playing: RwSignal::new(false),
            plays: StoredValue::new(0),
            rested_at: RwSignal::new(0),
        }
    }

    pub fn is_playing(self) -> bool {
        self.is_playing.get()
    }

    /// The second at which the users are drawn.
    pub fn second(self) -> f64 {
        let step = self.step.get() as f64;
        let glides = self.is_playing() && !prefers_calm();
        let position = if glides {
            self.position.get().min(step + 0.5)
        } else {
            step
        };
        self.timetable
            .read()
            .as_ref()
            .map_or(0.0, |timetable| position * timetable.time.step_s)
    }

    /// While it plays, the share of the step's time on the map that has passed.
    pub fn progress(self) -> Option<f64> {
        self.is_playing()
            .then(|| (self.position.get() + 0.5).fract())
    }

    pub(super) fn rested_at(self) -> usize {
        self.rested_at.get()
    }

    /// Pauses at a step.
    pub fn go_to(self, step: usize) {
        *self.plays.write_value() += 1;
        self.is_playing.set(false);
        self.position.set(step as f64);
        self.rested_at.set(step);
    }

    pub fn pause(self) {
        self.go_to(self.step.get_untracked());
    }

    pub fn last_step(self) -> usize {
        self.timetable
            .read()
            .as_ref()
            .map_or(0, Timetable::last_step)
    }

    pub fn step_by(self, by: isize) {
        self.go_to(untrack(|| {
            self.step
                .get()
                .saturating_add_signed(by)
                .min(self.last_step())
        }));
    }

    /// From the start, if it is at the end.
    pub fn play(self) {
        let step = self.step.get_untracked();
        self.go_to(if step < untrack(|| self.last_step()) {
            step
        } else {
            0
        });
        self.is_playing.set(true);
        self.next_frame(self.plays.get_value(), js_sys::Date::now());
    }

    fn next_frame(self, play: u64, before: f64) {
        request_animation_frame(move || {
            let now = js_sys::Date::now();
            if self.plays.try_get_value() == Some(play) {
                untrack(|| self.advance((now - before).clamp(0.0, LONGEST_FRAME_MS)));
                self.next_frame(play, now);
            }
        });
    }

    /// It waits for steps that are not planned yet, and for a drag to end.
    fn advance(self, milliseconds: f64) {
        let position = self.position.get();
        let next = self
            .timetable
            .read()
            .as_ref()
            .map(|timetable| timetable.advanced(position, milliseconds));
        let Some(next) = next.filter(|_| position < self.last_step() as f64) else {
            return self.pause();
        };
        // A plan that has failed will have no more steps.
        let is_ready = |planner: Planner| {
            let has_it = self.planning.with_current(planner, |plan| {
                Some(
                    plan.simulation.steps.len() > next.round() as usize
                        || matches!(plan.progress, Progress::Failed(_)),
                )
            });
            has_it == Some(true)
        };
        if is_ready(self.planning.planner())
            && self.planning.rival().is_none_or(is_ready)
            && !self.solver.is_dragging()
        {
            self.position.set(next);
        }
    }
}
