//! The moves in a piece of work, against its step's scene and rules.

use super::ids::{server_named, user_named};
use super::step::Step;
use super::work::Work;
use crate::app::document::new_items;
use crate::model::{Position, check_latitude, check_longitude};
use crate::text::{counted, excerpt};
use crate::{Scenario, Server};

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
}
