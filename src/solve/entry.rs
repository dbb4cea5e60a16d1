//! One solve, from start to end.

use std::task::{Context, Poll, Waker};

use web_time::Instant;

use super::{Method, Options, Run, Solution, ilp};
use crate::model::Coverage;
use crate::{Error, Scenario};

/// Allocates the scenario's users. The answer has passed the verifier.
///
/// # Errors
/// The scenario has too many user–server pairs.
pub fn solve(scenario: &Scenario, options: Options) -> Result<Solution, Error> {
    let started = Instant::now();
    let coverage = Coverage::of(scenario)?;
    // Kept out of `Run`, so that the worker which follows the pointer need not carry good_lp.
    if options.method == Method::Ilp {
        let solution = to_the_end(ilp::solve(scenario, &coverage, started + options.time_limit, &mut |_, _| ()))?;
        return Ok(Solution { seconds: started.elapsed().as_secs_f64(), ..solution });
    }
    Run::new(options, None, started).finish(scenario, &coverage)
}

fn to_the_end<T>(task: impl Future<Output = T>) -> T {
    let mut task = std::pin::pin!(task);
    loop {
        if let Poll::Ready(outcome) = task.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return outcome;
        }
    }
}
