//! The steps of a day, and who is present at each.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Track, User};

/// Step *k* is at *k* × `step_s` seconds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Time {
    pub steps: usize,
    pub step_s: f64,
    #[serde(default)]
    pub handover_price: f64,
    /// The time of day at step 0, in seconds after midnight. Only clocks use it.
    #[serde(default)]
    pub start_s: f64,
}

impl Time {
    pub fn second(self, step: usize) -> f64 {
        step as f64 * self.step_s
    }

    /// How many steps of another length the same day has.
    #[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
    pub fn steps_of(self, step_s: f64) -> usize {
        if step_s == self.step_s {
            return self.steps;
        }
        ((self.second(self.steps - 1) / step_s) as usize).saturating_add(1)
    }

    /// The steps from one second to another, both included.
    fn steps_between(self, (first, last): (f64, f64)) -> Range<usize> {
        // A quotient may round across a whole number, and the product is what counts.
        let first_step = |second: f64, is_reached: &dyn Fn(f64) -> bool| {
            let near = ((second / self.step_s) as usize).min(self.steps);
            let mut steps = near.saturating_sub(1)..self.steps;
            (steps.find(|&step| is_reached(self.second(step)))).unwrap_or(self.steps)
        };
        first_step(first, &|second| second >= first)..first_step(last, &|second| second > last)
    }

    /// The runs of steps at which a user is present.
    pub fn presence(self, user: &User) -> Vec<Range<usize>> {
        match &user.track {
            Some(track) => self.presence_on(track),
            None => std::iter::once(0..self.steps).collect(),
        }
    }

    pub fn presence_on(self, track: &Track) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for steps in track.spells().map(|spell| self.steps_between(spell)) {
            match runs.last_mut() {
                _ if steps.is_empty() => (),
                Some(last) if last.end >= steps.start => last.end = steps.end,
                _ => runs.push(steps),
            }
        }
        runs
    }
}
