//! The tuned exact method. docs/method.md explains how the pieces fit.

mod assignment;
mod counting;
mod flow;
mod graph;
mod instance;
mod meter;
mod mip;
mod mixed;
mod neighbourhood;
mod packing;
mod part;
mod repair;
mod search;
mod short_links;
#[cfg(test)]
mod tests;
mod uniform;

pub use search::Search;

use super::Bounds;
use crate::Scenario;
use crate::model::Coverage;
use instance::Instance;

/// The bounds that need no search, for an answer that serves a given number of users.
pub fn counting_bounds(scenario: &Scenario, coverage: &Coverage) -> impl Fn(usize) -> Bounds + use<> {
    let instance = Instance::of(scenario, coverage).0;
    let most_users = counting::most_users(&instance);
    move |users| Bounds { users: most_users, servers: counting::fewest_servers(&instance, users) }
}

/// What counting alone can say about a scenario, for explaining an answer.
pub struct Census {
    /// The most users that each server could hold, of those that it covers.
    pub room: Vec<u32>,
    /// Users that some covering server is large enough for.
    pub servable: usize,
    /// Users that have only the `full_servers` between them, and too little room there.
    pub competing_users: Vec<usize>,
    pub full_servers: Vec<usize>,
}

pub fn census(scenario: &Scenario, coverage: &Coverage) -> Census {
    let (instance, membership) = Instance::of(scenario, coverage);
    let (competing, full) = counting::fullest_flow(&instance).bottleneck();
    let competes = |&user: &usize| membership.0[user].is_some_and(|class| competing[class as usize]);
    Census {
        servable: instance.graph.users(),
        competing_users: (0..scenario.users.len()).filter(competes).collect(),
        full_servers: (0..full.len()).filter(|&server| full[server]).collect(),
        room: instance.room,
    }
}
