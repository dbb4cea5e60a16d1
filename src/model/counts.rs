//! Rows of users that stand for many people.

use super::{Scenario, User, tolerated};
use crate::Error;
use crate::text::{brief, counted, excerpt};

impl Scenario {
    /// The same scenario with these counts, one for each row of users. See [`User::with_count`].
    ///
    /// # Errors
    /// There are too many counts or too few, or they add up to more than a billion.
    pub fn with_counts(mut self, counts: &[u32]) -> Result<Self, Error> {
        if counts.len() != self.users.len() {
            let cause = format!("there are {} for {} users", counts.len(), self.users.len());
            return Err(Error::at("counts", cause));
        }
        for (user, &count) in self.users.iter_mut().zip(counts) {
            user.count = count;
        }
        self.validate().map(|()| self)
    }

    /// The sum of the rows' counts: the number of rows, unless some have a count.
    pub(crate) fn people(&self) -> usize {
        self.users.iter().map(|user| user.count as usize).sum()
    }

    pub(crate) fn has_counts(&self) -> bool {
        self.users.iter().any(|user| user.count != 1)
    }

    /// What one of those who are served is called.
    #[cfg(feature = "web")]
    pub(crate) fn noun(&self) -> &'static str {
        if self.has_counts() { "person" } else { "user" }
    }

    /// Names the rows whose demand no server could hold even if empty. That is often a population taken for a demand.
    pub(crate) fn note_on_oversized(&self) -> Option<String> {
        let largest: Vec<f64> = (0..self.resources.len())
            .map(|k| {
                self.servers
                    .iter()
                    .map(|server| server.capacity[k])
                    .reduce(f64::max)
            })
            .collect::<Option<_>>()?;
        let excess =
            |user: &User| (0..largest.len()).find(|&k| user.demand[k] > tolerated(largest[k]));
        let mut oversized = self
            .users
            .iter()
            .filter(|user| user.count > 0)
            .filter_map(|user| Some((user, excess(user)?)));
        let (first, k) = oversized.next()?;
        let (noun, advice) = if self.has_counts() {
            (
                "row",
                "The demand is that of one person, not of the whole row",
            )
        } else {
            (
                "user",
                "A user is never split; if a row is many people, give it a count and the demand of one",
            )
        };
        Some(format!(
            "no server is large enough for {}: {:?} needs {} of {}, and the largest has {}. {advice}",
            counted(1 + oversized.count(), noun),
            excerpt(&first.id),
            brief(first.demand[k]),
            excerpt(&self.resources[k]),
            brief(largest[k]),
        ))
    }
}
