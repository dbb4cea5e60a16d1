//! What a student has done in one step. It holds choices only, so it cannot change a capacity or claim a score.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::step::{Step, server_named, user_named};
use crate::app::document::new_items;
use crate::model::{Allocation, Position, ServerIndex, check_latitude, check_longitude};
use crate::text::{counted, excerpt};
use crate::{Scenario, Server};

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

fn position(id: &str, (lat, lon): (f64, f64)) -> Result<Position, String> {
    match check_latitude(lat).and(check_longitude(lon)) {
        Ok(()) => Ok(Position { lat, lon }),
        Err(why) => Err(format!("the place of {}: {why}", excerpt(id))),
    }
}

impl Work {
    /// The moves that turn the step's scene into `now`.
    pub fn of_moves(step: &Step, now: &Scenario) -> Self {
        let mut work = Self::default();
        for (index, server) in now.servers.iter().enumerate() {
            if step.scene.servers.get(index).map(|old| old.at) != Some(server.at) {
                work.servers
                    .insert(server.id.clone(), (server.at.lat, server.at.lon));
            }
        }
        for (user, old) in now.users.iter().zip(&step.scene.users) {
            if user.at != old.at {
                work.users
                    .insert(user.id.clone(), (user.at.lat, user.at.lon));
            }
        }
        work
    }

    pub fn of_allocation(scenario: &Scenario, allocation: &Allocation) -> Self {
        let mut work = Self::default();
        for (user, server) in allocation.links() {
            let ids = (&scenario.users[user].id, &scenario.servers[server].id);
            work.allocation.insert(ids.0.clone(), ids.1.clone());
        }
        work
    }

    /// The step's scene after these moves, or the rule that they break.
    pub fn scenario(&self, step: &Step) -> Result<Scenario, String> {
        let mut scenario = step.scene.clone();
        for (id, &place) in &self.users {
            let user = user_named(&scenario, id)?;
            if !step.may_move_users() {
                return Err(format!("user {} may not be moved", excerpt(id)));
            }
            scenario.users[user].at = position(id, place)?;
        }
        for (id, &place) in &self.servers {
            let at = position(id, place)?;
            match server_named(&step.scene, id) {
                Ok(server) if step.may_move_server(server) => scenario.servers[server].at = at,
                Ok(_) => return Err(format!("server {} may not be moved", excerpt(id))),
                Err(_) if scenario.servers.len() < step.most_servers() => {
                    let id = id.clone();
                    scenario.servers.push(Server {
                        id,
                        ..new_items::server(&step.scene, at)
                    });
                }
                Err(unknown) if step.most_servers() == step.scene.servers.len() => {
                    return Err(unknown);
                }
                Err(_) => {
                    let allowed = counted(step.may_add, "server");
                    return Err(format!("at most {allowed} may be added"));
                }
            }
        }
        scenario.validate().map_err(|error| error.to_string())?;
        Ok(scenario)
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
