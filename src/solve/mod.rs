//! The methods, behind one entry point.

mod baselines;
pub(crate) mod explain;
pub(crate) mod ilp;
mod method;
mod optimal;
mod run;
mod solution;
#[cfg(test)]
mod tests;
pub(crate) mod trace;

use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

pub use method::Method;
pub(crate) use run::Run;
pub(crate) use solution::Bounds;
pub use solution::Solution;

use crate::model::Coverage;
use crate::{Error, Scenario};

/// How to solve. The default is [`Method::Optimal`], ten seconds and seed 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) time_limit: Duration,
    pub(crate) seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { method: Method::Optimal, time_limit: Duration::from_secs(10), seed: 1 }
    }
}

impl Options {
    /// Chooses the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Ends the search after this long, with the best answer so far and its bounds.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        // A year stands for "no limit" and cannot overflow the clock.
        Self { time_limit: time_limit.min(Duration::from_secs(365 * 24 * 3600)), ..self }
    }

    /// Seeds every random choice.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

/// Allocates the scenario's users. The answer has passed the verifier.
///
/// # Errors
/// The scenario has too many user–server pairs, for any method or for [`Method::Ilp`].
pub fn solve(scenario: &Scenario, options: Options) -> Result<Solution, Error> {
    let started = Instant::now();
    let coverage = Coverage::of(scenario)?;
    // Kept out of `Run`, so that the worker which follows the pointer need not carry good_lp.
    if options.method == Method::Ilp {
        let (allocation, bounds) = ilp::solve(scenario, &coverage, started + options.time_limit)?;
        let solution = Solution::verified(scenario, Method::Ilp, allocation, Some(bounds))?;
        return Ok(Solution { seconds: started.elapsed().as_secs_f64(), ..solution });
    }
    Run::new(options, None, started).finish(scenario, &coverage)
}
