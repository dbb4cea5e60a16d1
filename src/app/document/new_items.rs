//! Servers, users and resources to add to a scenario, made like those that it has.

use std::collections::HashSet;

use ordered_float::OrderedFloat;

use crate::generate::standard_demand;
use crate::model::Position;
use crate::model::limits::MAX_RESOURCES;
use crate::{Scenario, Server, User};

/// What a server gets where there is none to copy.
const FIRST_RADIUS_M: f64 = 300.0;
const FIRST_CAPACITY_IN_USERS: f64 = 12.0;

fn unused_ids<'a>(
    prefix: &'a str,
    taken: impl ExactSizeIterator<Item = &'a str>,
) -> impl Iterator<Item = String> {
    let first = taken.len() + 1;
    let taken: HashSet<&str> = taken.collect();
    (first..)
        .map(move |number| format!("{prefix}{number}"))
        .filter(move |id| !taken.contains(&**id))
}

/// A copy of the server with the median radius, switched on and not required.
pub fn server(scenario: &Scenario, at: Position) -> Server {
    let id = unused_ids("s", scenario.servers.iter().map(Server::id))
        .next()
        .unwrap_or_default();
    let mut servers: Vec<&Server> = scenario.servers.iter().collect();
    servers.sort_by_cached_key(|server| OrderedFloat(server.radius_m));
    match servers.get(servers.len() / 2) {
        Some(&usual) => Server {
            id,
            at,
            off: false,
            required: false,
            ..usual.clone()
        },
        None => {
            let capacity = scenario
                .resources
                .iter()
                .map(|name| FIRST_CAPACITY_IN_USERS * standard_demand(name))
                .collect();
            Server {
                id,
                at,
                radius_m: FIRST_RADIUS_M,
                capacity,
                off: false,
                price: 1.0,
                required: false,
            }
        }
    }
}

/// Users who take the scenario's demands and counts in turn.
pub fn users(scenario: &Scenario, places: impl Iterator<Item = Position>) -> Vec<User> {
    let standard = || {
        scenario
            .resources
            .iter()
            .map(|name| standard_demand(name))
            .collect()
    };
    let known = scenario.users.iter().map(|user| user.demand.clone());
    let demands = known
        .chain(std::iter::repeat_with(standard).take(usize::from(scenario.users.is_empty())))
        .cycle();
    let ids = unused_ids("u", scenario.users.iter().map(User::id));
    let counts = scenario
        .users
        .iter()
        .map(User::count)
        .cycle()
        .chain(std::iter::repeat(1));
    places
        .zip(ids)
        .zip(demands.zip(counts))
        .map(|((at, id), (demand, count))| User {
            id,
            at,
            demand,
            count,
            track: None,
        })
        .collect()
}

/// The scenario with resource `index` named `name`, or with one more that nobody demands yet.
pub fn with_resource(scenario: &Scenario, index: usize, name: &str) -> Result<Scenario, String> {
    let name = name.trim();
    if name.is_empty() {
        return Err("a resource needs a name".into());
    } else if scenario
        .resources
        .iter()
        .enumerate()
        .any(|(other, known)| other != index && known == name)
    {
        return Err(format!("there is already a resource named {name:?}"));
    } else if index >= MAX_RESOURCES {
        return Err(format!("there can be at most {MAX_RESOURCES} resources"));
    }
    let mut revised = scenario.clone();
    if index == revised.resources.len() {
        revised.resources.push(String::new());
        for server in &mut revised.servers {
            server.capacity.push(FIRST_CAPACITY_IN_USERS);
        }
        for user in &mut revised.users {
            user.demand = user.demand.iter().copied().chain([0.0]).collect();
        }
    }
    revised.resources[index] = name.into();
    Ok(revised)
}

pub fn without_resource(scenario: &Scenario, index: usize) -> Scenario {
    let mut revised = scenario.clone();
    revised.resources.remove(index);
    for server in &mut revised.servers {
        server.capacity.remove(index);
    }
    for user in &mut revised.users {
        user.demand = [&user.demand[..index], &user.demand[index + 1..]]
            .concat()
            .into();
    }
    revised
}
