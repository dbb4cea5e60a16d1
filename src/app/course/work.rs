//! What a student has done in one step. It holds choices only, so it cannot change a capacity or claim a score.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::ids::{server_named, user_named};
use crate::Scenario;
use crate::model::{Allocation, ServerIndex};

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
