//! A verified answer.

use serde::{Deserialize, Serialize};

use super::Method;
use crate::model::{Allocation, Score, ServerIndex, verify};
use crate::text::counted;
use crate::{Error, Scenario};

/// No allocation serves more than `users`; none that serves as many as the answer hires fewer than `servers`.
pub type Bounds = Score;

/// An allocation that has passed the verifier, and what is proved about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    pub(crate) method: Method,
    pub(crate) allocation: Allocation,
    pub(crate) score: Score,
    pub(crate) bounds: Option<Bounds>,
    pub(crate) seconds: f64,
}

impl Solution {
    pub(crate) fn verified(
        scenario: &Scenario,
        method: Method,
        allocation: Allocation,
        bounds: Option<Bounds>,
    ) -> Result<Self, Error> {
        let score = verify(scenario, &allocation).map_err(|broken| Error::Internal(format!("{method}: {broken}")))?;
        if bounds.is_some_and(|bounds| bounds.users < score.users || bounds.servers > score.servers) {
            return Err(Error::Internal(format!("{method}: {score:?} contradicts the bounds {bounds:?}")));
        }
        Ok(Self { method, allocation, score, bounds, seconds: 0.0 })
    }

    /// Whether both objectives are proved. Never true of a baseline.
    pub fn is_optimal(&self) -> bool {
        self.bounds == Some(self.score)
    }

    /// Users on an edge server.
    pub fn users_allocated(&self) -> usize {
        self.score.users
    }

    /// Servers with at least one user.
    pub fn servers_hired(&self) -> usize {
        self.score.servers
    }

    /// No allocation serves more users than this. `None` for baselines.
    pub fn users_upper_bound(&self) -> Option<usize> {
        self.bounds.map(|bounds| bounds.users)
    }

    /// No allocation that serves at least as many users hires fewer servers than this. `None` for baselines.
    pub fn servers_lower_bound(&self) -> Option<usize> {
        self.bounds.map(|bounds| bounds.servers)
    }

    /// For each user in order, its index in [`Scenario::servers`], or `None` for the cloud.
    pub fn assignment(&self) -> impl ExactSizeIterator<Item = Option<usize>> {
        self.allocation.iter().map(|server| server.map(ServerIndex::get))
    }

    /// What is proved, in words.
    pub(crate) fn verdict(&self) -> String {
        let Some(bounds) = self.bounds else { return "valid; a baseline proves nothing".into() };
        let users = (bounds.users > self.score.users).then(|| format!("at most {}", counted(bounds.users, "user")));
        let spare = self.score.servers - bounds.servers;
        let servers = (spare > 0).then(|| {
            format!(
                "at least {} (gap {:.1}%)",
                counted(bounds.servers, "server"),
                100.0 * spare as f64 / self.score.servers as f64
            )
        });
        let gaps: Vec<String> = users.into_iter().chain(servers).collect();
        if gaps.is_empty() { "proved optimal".into() } else { format!("best so far; {}", gaps.join(", ")) }
    }

    pub(crate) fn status(&self) -> &'static str {
        if self.is_optimal() { "optimal" } else { "feasible" }
    }
}
