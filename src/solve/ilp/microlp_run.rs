//! Runs microlp on a model a few nodes at a time, so that its answers and bounds can be used as they come.

use std::panic::{AssertUnwindSafe, catch_unwind};

use microlp::{Problem, ResumeOptions, SolveOptions, SolveOutcome, TerminationReason};
use web_time::Instant;

const NODES_BETWEEN_REPORTS: u64 = 25;

pub struct Report {
    /// The best point so far, if it is new.
    pub values: Option<Vec<f64>>,
    /// What the objective cannot pass.
    pub bound: Option<f64>,
}

/// Stops at a proof, at the deadline, or when `hear` says that it has enough. No objective is above `largest`.
pub fn run(problem: &Problem, largest: usize, deadline: Instant, mut hear: impl FnMut(Report) -> bool) {
    let time_left = || Some(deadline.saturating_duration_since(Instant::now()));
    let mut options = SolveOptions::default();
    options.time_limit = time_left();
    options.node_limit = Some(NODES_BETWEEN_REPORTS);
    // Both objectives are whole numbers, so a node that cannot gain a whole one is pruned.
    options.tolerances.prune_epsilon = 0.99 / largest.max(1) as f64;
    let mut outcome = guarded(|| problem.solve_with(options));
    let mut last_objective = None;
    while let Some(so_far) = outcome {
        let solution = so_far.solution();
        let objective = solution.map(microlp::Solution::objective);
        let values = solution
            .filter(|_| objective != last_objective)
            .map(|solution| solution.iter().map(|(_, value)| value).collect());
        last_objective = objective;
        let bound = if so_far.is_optimal() { objective } else { so_far.stats().best_bound };
        let has_enough = hear(Report { values, bound });
        if has_enough || so_far.termination_reason() != TerminationReason::NodeLimit {
            return;
        }
        let mut options = ResumeOptions::default();
        options.time_limit = time_left();
        options.node_limit = Some(NODES_BETWEEN_REPORTS);
        outcome = guarded(|| so_far.resume_with(options));
    }
}

/// microlp can fail, or even panic, on a badly conditioned model. What it has reported until then stands.
fn guarded(solve: impl FnOnce() -> Result<SolveOutcome, microlp::Error>) -> Option<SolveOutcome> {
    catch_unwind(AssertUnwindSafe(solve)).ok()?.ok()
}
