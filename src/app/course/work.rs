//! What a student has done in one step. It holds choices only, so it cannot change a capacity or claim a score.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::ids::{server_named, user_named};
use crate::model::{Allocation, ServerIndex};
use crate::{Referee, Scenario, Simulation};

/// Latitude and longitude by id.
type Places = BTreeMap<String, (f64, f64)>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(
    default,
    expecting = "work: an object with allocation, servers, users or code"
)]
pub struct Work {
    /// Each placed user's server.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub allocation: BTreeMap<String, String>,
    /// Those that were moved or added.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub servers: Places,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub users: Places,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// In a day, an allocation for each step.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub plan: Vec<BTreeMap<String, String>>,
}

impl Work {
    pub fn of_allocation(scenario: &Scenario, allocation: &Allocation) -> Self {
        let mut work = Self::default();
        for (user, server) in allocation.links() {
            let ids = (&scenario.users[user].id, &scenario.servers[server].id);
            work.allocation.insert(ids.0.clone(), ids.1.clone());
        }
        work
    }

    pub fn of_plan(day: &Scenario, plan: &Simulation) -> Self {
        let ids = |(user, server, _): (usize, usize, u32)| {
            (day.users[user].id.clone(), day.servers[server].id.clone())
        };
        Self {
            plan: plan
                .steps()
                .iter()
                .map(|step| step.shares().map(ids).collect())
                .collect(),
            ..Self::default()
        }
    }

    /// With a user on a server at a step, or in the cloud if `server` is empty.
    pub fn with_place(mut self, step: usize, user: &str, server: String) -> Self {
        self.plan
            .resize(self.plan.len().max(step + 1), BTreeMap::new());
        match server.is_empty() {
            true => self.plan[step].remove(user),
            false => self.plan[step].insert(user.into(), server),
        };
        self
    }

    /// The plan as the referee counts it, or its first fault.
    pub fn simulation(&self, day: &Scenario) -> Result<Simulation, String> {
        let mut referee = Referee::new(day).map_err(|error| error.to_string())?;
        while let Some(moment) = referee.moment() {
            let allocation = self.plan.get(moment.step()).cloned().unwrap_or_default();
            let allocation = Self {
                allocation,
                ..Self::default()
            }
            .allocation(moment.scenario())?;
            referee
                .accept(allocation, None)
                .map_err(|fault| fault.to_string())?;
        }
        Ok(referee.finish())
    }

    /// It may break constraints, but names only users and servers that are there.
    pub fn allocation(&self, scenario: &Scenario) -> Result<Allocation, String> {
        let mut allocation = Allocation::all_cloud(scenario.users.len());
        for (user, server) in &self.allocation {
            let server: ServerIndex = server_named(scenario, server)?;
            allocation.set(user_named(scenario, user)?, Some(server));
        }
        Ok(allocation)
    }
}
