//! The visitor's own algorithm on every trial of an experiment.

use crate::Method;
use crate::app::browser::Sandbox;
use crate::app::explain::judge;
use crate::experiment::{Record, Trial};
use crate::generate::Pool;
use crate::text::{brief, sentence};

/// Ends early once `take` declines a record, or with a sentence on the first trial that fails.
pub async fn run(
    code: String,
    pool: &Pool,
    trials: Vec<Trial>,
    take: impl Fn(Record) -> bool,
) -> Result<(), String> {
    let sandbox = Sandbox::start(code)
        .await
        .map_err(|failure| format!("Yours did not start. {}", failure.why))?;
    for trial in trials {
        let stop = |why: String| {
            format!(
                "Yours stopped in set {}, at {}, run {}. {why}",
                trial.set,
                brief(trial.value),
                trial.run
            )
        };
        let scenario = pool.draw(&trial.settings).map_err(sentence)?;
        let (allocation, seconds) = sandbox
            .allocate(&scenario, None)
            .await
            .map_err(|failure| stop(failure.why))?;
        let solution = judge(&scenario, Method::Yours, allocation, seconds)
            .map_err(|rejection| stop(rejection.summary()))?;
        if !take(Record::new(&trial, &scenario, &solution)) {
            break;
        }
    }
    Ok(())
}
