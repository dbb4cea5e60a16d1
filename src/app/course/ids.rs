//! Finds the servers and users that a course names by id.

use crate::model::{ServerIndex, UserIndex};
use crate::text::excerpt;
use crate::{Scenario, Server, User};

pub(super) fn server_named(scenario: &Scenario, id: &str) -> Result<ServerIndex, String> {
    let place = scenario
        .servers
        .iter()
        .map(Server::id)
        .position(|other| other == id);
    place
        .map(ServerIndex::new)
        .ok_or_else(|| format!("there is no server {}", excerpt(id)))
}

pub(super) fn user_named(scenario: &Scenario, id: &str) -> Result<UserIndex, String> {
    let place = scenario
        .users
        .iter()
        .map(User::id)
        .position(|other| other == id);
    place
        .map(UserIndex::new)
        .ok_or_else(|| format!("there is no user {}", excerpt(id)))
}
