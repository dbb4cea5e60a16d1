//! A verified day, with its figures.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::{Allocation, OBJECTIVE_TOLERANCE, ServerIndex, Sum, UserIndex, tidied};
use crate::text::{amount, counted};

/// The allocation at one step, which has passed the verifier.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// People who are present.
    pub users_present: usize,
    /// People on an edge server.
    pub users_allocated: usize,
    /// Servers that have a user or are required.
    pub servers_hired: usize,
    /// The sum of their prices.
    pub cost: f64,
    /// The value of the scenario's second goal.
    pub objective: f64,
    /// People who were present a step earlier too, and in another place. The cloud is a place.
    pub handovers: usize,
    /// The sum of the served people's distances to their servers, in metres.
    pub distance: f64,
    /// For [`Policy::Replan`](crate::Policy::Replan), whether it proved this the best for the step.
    pub is_proved: Option<bool>,
    /// The rows of the day that are present, in ascending order. The allocation is of these alone.
    pub(crate) rows: Arc<[UserIndex]>,
    pub(crate) allocation: Allocation,
}

impl Step {
    /// A row's place in the allocation, if it is present.
    pub(crate) fn user_of(&self, row: UserIndex) -> Option<UserIndex> {
        self.rows.binary_search(&row).ok().map(UserIndex::new)
    }

    /// The allocation among all the day's rows, of which there are so many.
    pub(crate) fn allocation_among(&self, rows: usize) -> Allocation {
        let mut allocation = Allocation::all_cloud(rows);
        for (user, server, people) in self.allocation.shares() {
            allocation.add(self.rows[user], server, people);
        }
        allocation
    }

    /// The mean of the served people's distances. 0 if nobody is served.
    pub fn mean_distance(&self) -> f64 {
        tidied(self.distance / self.users_allocated.max(1) as f64)
    }

    /// Each user who is served, by its index in the day, with a server's index and the people there.
    pub fn shares(&self) -> impl Iterator<Item = (usize, usize, u32)> {
        let shares = self.allocation.shares();
        shares.map(|(user, server, people)| (self.rows[user].get(), server.get(), people))
    }
}

/// What a policy made of a day. [`simulate`](crate::simulate) has an example.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    pub(crate) steps: Vec<Step>,
    pub(crate) rows: usize,
    pub(crate) handover_price: f64,
    pub(crate) bound: Option<DayBound>,
}

/// No plan serves more than `served`, and none that serves as many as the plan at hand has a lower `total`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct DayBound {
    pub served: u64,
    pub total: f64,
}

impl Simulation {
    /// The steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// For each user of the day, its server's index at a step, or `None` if it is absent or in the cloud. A row that is
    /// split has the server with most of its people.
    ///
    /// # Panics
    /// There is no such step.
    pub fn assignment(&self, step: usize) -> Vec<Option<usize>> {
        let allocation = self.steps[step].allocation_among(self.rows);
        allocation
            .iter()
            .map(|server| server.map(ServerIndex::get))
            .collect()
    }

    fn sum(&self, figure: fn(&Step) -> f64) -> f64 {
        self.steps
            .iter()
            .map(figure)
            .fold(Sum::default(), Sum::plus)
            .value()
    }

    /// The people who are present, added up over the steps.
    pub fn present(&self) -> u64 {
        self.sum(|step| step.users_present as f64) as u64
    }

    /// The people on an edge server, added up over the steps.
    pub fn served(&self) -> u64 {
        self.sum(|step| step.users_allocated as f64) as u64
    }

    /// The hired servers' prices, added up over the steps.
    pub fn cost(&self) -> f64 {
        tidied(self.sum(|step| step.cost))
    }

    /// The handovers of every step.
    pub fn handovers(&self) -> u64 {
        self.sum(|step| step.handovers as f64) as u64
    }

    /// The second goal added up over the steps, plus the price of the handovers.
    pub fn total(&self) -> f64 {
        tidied(self.sum(|step| step.objective) + self.handover_price * self.handovers() as f64)
    }

    /// The mean distance in metres from a served person to their server. 0 if nobody is served.
    pub fn mean_distance(&self) -> f64 {
        tidied(self.sum(|step| step.distance) / self.served().max(1) as f64)
    }

    /// No plan serves more. Only hindsight has one.
    pub fn served_upper_bound(&self) -> Option<u64> {
        self.bound.map(|bound| bound.served)
    }

    /// No plan that serves at least as many has a lower total. Only hindsight has one.
    pub fn total_lower_bound(&self) -> Option<f64> {
        let total = self.total();
        let is_met = |bound: f64| bound >= total * (1.0 - OBJECTIVE_TOLERANCE);
        self.bound.map(|bound| {
            if is_met(bound.total) {
                total
            } else {
                tidied(bound.total)
            }
        })
    }

    /// Whether it is proved that no plan for the day is better. Never true of a policy that cannot see the future.
    pub fn is_optimal(&self) -> bool {
        (self.served_upper_bound(), self.total_lower_bound())
            == (Some(self.served()), Some(self.total()))
    }

    /// The steps that [`Policy::Replan`](crate::Policy::Replan) had no time to prove.
    pub fn unproved_steps(&self) -> usize {
        self.steps
            .iter()
            .filter(|step| step.is_proved == Some(false))
            .count()
    }

    /// More served, or as many for a lower total.
    pub(crate) fn beats(&self, other: &Self) -> bool {
        (self.served(), other.total()) > (other.served(), self.total())
    }

    /// What is proved, in words.
    pub(crate) fn verdict(&self) -> String {
        let Some((most, least)) = self.served_upper_bound().zip(self.total_lower_bound()) else {
            return match self.unproved_steps() {
                0 => "valid at every step".into(),
                steps => format!(
                    "valid at every step; {} not proved best",
                    counted(steps, "step")
                ),
            };
        };
        let users =
            (most > self.served()).then(|| format!("at most {} served", amount(most as f64)));
        let total = (least < self.total()).then(|| {
            let gap = 100.0 * (1.0 - least / self.total());
            format!("no plan totals under {} (gap {gap:.1}%)", amount(least))
        });
        match Vec::from_iter(users.into_iter().chain(total)) {
            gaps if gaps.is_empty() => "proved optimal".into(),
            gaps => format!("best so far; {}", gaps.join(", ")),
        }
    }
}
