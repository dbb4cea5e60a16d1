//! The flags that make a day.

use clap::{Args, ValueEnum};

use crate::generate::{Event, weekday};
use crate::{Error, Scenario};

/// Two hours, as in the MobMig paper.
const WAYPOINT_STEPS: usize = 120;
const WAYPOINT_STEP_S: f64 = 60.0;
const WEEKDAY_PEOPLE: usize = 300;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// A synthetic weekday in the CBD, with --count people at its peak [default: 300]
    Weekday,
    /// The scenario's users set out by random waypoints
    Waypoints,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Time")]
pub struct DayFlags {
    /// Draw a day, with --seed
    #[arg(long, value_name = "KIND")]
    day: Option<Kind>,
    /// The weekday's evening: concert, market or none [default: concert]
    #[arg(long, value_name = "NAME", requires = "day")]
    event: Option<Event>,
    /// The time between steps. With it, --users is a trace: an id, a time and a position in each row
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    pub step: Option<f64>,
    /// The number of steps, in place of the day's own [default: 120 for waypoints]
    #[arg(long, value_name = "N")]
    steps: Option<usize>,
    /// In a trace, a longer silence is an absence [default: ten times the usual gap, and at least 600]
    #[arg(
        long,
        value_name = "SECONDS",
        requires = "step",
        allow_negative_numbers = true
    )]
    pub silence: Option<f64>,
    /// What a handover adds to the total, in place of the day's own price
    #[arg(long, value_name = "AMOUNT", allow_negative_numbers = true)]
    handover_price: Option<f64>,
    /// Take the users of this one step, from 0, as a still scenario
    #[arg(long, value_name = "STEP")]
    at_step: Option<usize>,
}

impl DayFlags {
    /// The step of a trace, if the users are to be read as one.
    pub fn trace_step(&self) -> Option<f64> {
        self.step.filter(|_| self.day.is_none())
    }

    /// The weekday, if it is asked for. It has its own servers and users, so it refuses the flags in `others`.
    pub fn weekday(
        &self,
        people: Option<usize>,
        seed: u64,
        others: &[&str],
    ) -> Result<Option<Scenario>, Error> {
        if self.day != Some(Kind::Weekday) {
            return Ok(None);
        } else if let Some(other) = others.iter().find(|&&flag| flag != "--count") {
            return Err(Error::at(
                other,
                "cannot change the weekday, which has its own servers and users",
            ));
        }
        weekday(
            people.unwrap_or(WEEKDAY_PEOPLE),
            self.event.unwrap_or_default(),
            seed,
        )
        .map(Some)
    }

    pub fn applied_to(&self, mut scenario: Scenario, seed: u64) -> Result<Scenario, Error> {
        if self.day == Some(Kind::Waypoints) {
            if self.event.is_some() {
                eprintln!("note: --event has no effect on waypoints");
            }
            let steps = self.steps.unwrap_or(WAYPOINT_STEPS);
            scenario = scenario.wandering(steps, self.step.unwrap_or(WAYPOINT_STEP_S), seed)?;
        } else if self.step.is_some() || self.steps.is_some() {
            let time = scenario.day_time()?;
            let step_s = self.step.unwrap_or(time.step_s);
            scenario = scenario.with_steps(self.steps.unwrap_or(time.steps_of(step_s)), step_s)?;
        }
        if let Some(price) = self.handover_price {
            scenario = scenario.with_handover_price(price)?;
        }
        match self.at_step {
            Some(step) => scenario.at_step(step),
            None => Ok(scenario),
        }
    }
}
