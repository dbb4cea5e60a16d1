//! A trade-off curve in the making: what the two curves share.

use std::time::Duration;

use web_time::Instant;

use crate::solve::optimal::parameters::pareto::{MOST_ENTRIES, POINTS_ALWAYS_ALLOWED};
use crate::solve::stats::Stop;
use crate::{Error, Options, Scenario, Solution};

/// No gap is tried once a curve has more points than this.
pub fn most_points(scenario: &Scenario) -> usize {
    POINTS_ALWAYS_ALLOWED.max(MOST_ENTRIES / scenario.users.len().max(1))
}

pub trait Curve {
    /// Says whether there was a turn to give.
    fn give_turn(&mut self) -> bool;

    /// Keeps what the search under way has found so far.
    fn end_attempt(&mut self);

    /// Whether it has more than [`most_points`].
    fn is_full(&self) -> bool;

    /// Whether every point is proved, and none can be missing.
    fn is_complete(&self) -> bool;

    /// The points that serve anyone, each verified, by rising cost.
    fn points(&self, stop: Stop) -> Result<Vec<Solution>, Error>;
}

/// Gives a curve its turns, within the time limit.
pub struct Tracer {
    curve: Box<dyn Curve>,
    deadline: Instant,
    stop: Stop,
}

impl Tracer {
    pub fn new<C: Curve + 'static>(
        begin: impl FnOnce(&Scenario, Options) -> Result<C, Error>,
        scenario: &Scenario,
        options: Options,
    ) -> Result<Self, Error> {
        scenario.check_still()?;
        Ok(Self {
            deadline: Instant::now() + options.time_limit,
            curve: Box::new(begin(scenario, options)?),
            stop: Stop::Interrupted,
        })
    }

    /// Works for about `slice`, and says whether there is more to do.
    pub fn advance(&mut self, slice: Duration) -> bool {
        let pause = Instant::now() + slice;
        loop {
            let is_busy = self.curve.give_turn();
            let now = Instant::now();
            if !is_busy {
                self.stop = if self.curve.is_full() {
                    Stop::PointLimit
                } else {
                    Stop::Finished
                };
                return false;
            } else if now >= self.deadline {
                self.curve.end_attempt();
                self.stop = Stop::TimeLimit;
                return false;
            } else if now >= pause {
                return true;
            }
        }
    }

    /// Why the work ended, or would if it were ended now.
    pub fn stop(&self) -> Stop {
        if self.curve.is_complete() {
            Stop::Proved
        } else {
            self.stop
        }
    }

    pub fn points(&self) -> Result<Vec<Solution>, Error> {
        self.curve.points(self.stop())
    }
}
