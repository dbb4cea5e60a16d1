//! Making a scenario a day, and taking one step of it.

use std::sync::Arc;

use super::limits::{MAX_PRESENCES, MAX_SAMPLES, MAX_STEPS};
use super::validation::check_amount;
use super::{Position, Scenario, Time, Track, User};
use crate::Error;

impl Time {
    pub fn check(self) -> Result<(), Error> {
        let refusal = |key: &str, cause: String| Error::at("time", format!("{key} {cause}"));
        if self.step_s <= 0.0 {
            return Err(refusal("step_s", "must be more than 0".into()));
        } else if self.steps > MAX_STEPS {
            return Err(Error::too_many("steps; take longer ones", MAX_STEPS));
        } else if self.steps == 0 {
            return Err(refusal("steps", "must be at least 1".into()));
        }
        for (key, amount) in [
            ("step_s", self.step_s),
            ("handover_price", self.handover_price),
            ("start_s", self.start_s),
        ] {
            check_amount(amount).map_err(|cause| refusal(key, cause))?;
        }
        Ok(())
    }
}

impl User {
    /// The same user on the move. Each sample is a second, a latitude and a longitude, in rising time. The user is
    /// present from the first second to the last. [`simulate`](crate::simulate) has an example.
    #[must_use]
    pub fn with_track(self, samples: &[[f64; 3]]) -> Self {
        self.on(Track::from(Vec::from_iter(
            samples.iter().copied().map(Some),
        )))
    }

    /// Its position is where the track begins.
    pub(crate) fn on(self, track: Track) -> Self {
        let at = track.samples().next().map_or(self.at, |first| first.at);
        let track = Some(Arc::new(track));
        Self { at, track, ..self }
    }

    /// `None` while it is absent.
    pub(crate) fn position_at(&self, second: f64) -> Option<Position> {
        match &self.track {
            Some(track) => track.at(second),
            None => Some(self.at),
        }
    }
}

impl Scenario {
    /// The same scenario as a day of so many `steps`, which are `step_s` seconds apart.
    ///
    /// # Errors
    /// There are no steps or too many, or the scenario lists who reaches whom.
    pub fn with_steps(mut self, steps: usize, step_s: f64) -> Result<Self, Error> {
        self.time = Some(Time {
            steps,
            step_s,
            handover_price: self.handover_price(),
            start_s: self.time.map_or(0.0, |time| time.start_s),
        });
        self.validate().map(|()| self)
    }

    /// The same day with another price on each handover.
    ///
    /// # Errors
    /// The price is negative or not finite, or the scenario is not a day.
    pub fn with_handover_price(mut self, handover_price: f64) -> Result<Self, Error> {
        let time = Time {
            handover_price,
            ..self.day_time()?
        };
        self.time = Some(time);
        time.check().map(|()| self)
    }

    /// The number of steps and the seconds between them, if it is a day.
    pub fn steps(&self) -> Option<(usize, f64)> {
        self.time.map(|time| (time.steps, time.step_s))
    }

    /// What a handover adds to a day's total. It is 0 unless it has been set.
    pub fn handover_price(&self) -> f64 {
        self.time.map_or(0.0, |time| time.handover_price)
    }

    pub(crate) fn day_time(&self) -> Result<Time, Error> {
        let cause = "is missing, so this scenario is a still picture and not a day";
        self.time.ok_or_else(|| Error::at("time", cause))
    }

    /// Refuses a day where one allocation is asked for.
    pub(crate) fn check_still(&self) -> Result<(), Error> {
        let cause = "this scenario is a day, with an allocation for each step; simulate it, or take one step of it";
        self.time.map_or(Ok(()), |_| Err(Error::at("time", cause)))
    }

    /// Of all the tracks.
    pub(crate) fn samples(&self) -> usize {
        let tracks = self.users.iter().filter_map(|user| user.track.as_deref());
        tracks.map(Track::len).sum()
    }

    pub(super) fn check_time(&self) -> Result<(), Error> {
        if self.samples() > MAX_SAMPLES {
            return Err(Error::too_many("samples in tracks", MAX_SAMPLES));
        }
        let Some(time) = self.time else { return Ok(()) };
        time.check()?;
        if self.reach.is_some() {
            let cause =
                "needs positions and circles, since a list of reach cannot follow a user who moves";
            return Err(Error::at("time", cause));
        }
        let runs = self.users.iter().flat_map(|user| time.presence(user));
        if runs.map(|run| run.len() as u64).sum::<u64>() > MAX_PRESENCES as u64 {
            let what = "users added up over the steps; take longer steps";
            return Err(Error::too_many(what, MAX_PRESENCES));
        }
        Ok(())
    }
}
