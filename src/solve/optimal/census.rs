//! What counting alone can say about a scenario, for callers outside the search.

use super::counting;
use super::membership::classify;
use crate::Scenario;
use crate::model::Coverage;

use crate::model::{ServerIndex, UserIndex};
use crate::solve::Bounds;

/// The bounds that need no search, for an answer that serves a given number of users.
pub fn counting_bounds(scenario: &Scenario, coverage: &Coverage) -> impl Fn(usize) -> Bounds + use<> {
    let instance = classify(scenario, coverage).0;
    let most_users = counting::most_users(&instance);
    move |users| Bounds { users: most_users, servers: counting::fewest_servers(&instance, users) }
}

/// The counts that explain an answer.

pub struct Census {
    /// The most users that each server could hold, of those that it covers.
    pub room: Vec<u32>,
    /// Users that some covering server is large enough for.
    pub servable: usize,
    /// Users that have only the `full_servers` between them, and too little room there.
    pub competing_users: Vec<UserIndex>,
    pub full_servers: Vec<ServerIndex>,
}

pub fn census(scenario: &Scenario, coverage: &Coverage) -> Census {
    let (instance, membership) = classify(scenario, coverage);
    let (competing, full) = counting::fullest_flow(&instance).bottleneck();
    let competes = |&user: &UserIndex| membership.class_of(user).is_some_and(|class| competing[class]);
    Census {
        servable: instance.graph.users(),
        competing_users: scenario.each_user().filter(competes).collect(),
        full_servers: scenario.each_server().filter(|&server| full[server]).collect(),
        room: instance.room,
    }
}
