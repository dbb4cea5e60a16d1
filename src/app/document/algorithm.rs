//! The visitor's own algorithm: its stored form, and what passes between it and the page.

use serde::{Deserialize, Serialize};

use super::stored;
use crate::formats::json_text::json;
use crate::model::{Allocation, Coverage, ServerIndex, UserIndex, check_count};
use crate::text::{counted, sentence};
use crate::{Error, Moment, Scenario};

pub const STARTER: &str = include_str!("../../../assets/greedy.js");
const VERSION: u64 = 1;
/// Each pair becomes two JavaScript numbers.
const MOST_PAIRS: usize = 10_000_000;

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u64,
    code: String,
}

pub fn pack(code: &str) -> String {
    stored::deflated(&json(&Stored {
        version: VERSION,
        code: code.into(),
    }))
}

pub fn unpack(packed: &str) -> Result<String, Error> {
    stored::unpack_as(packed, VERSION).map(|stored: Stored| stored.code)
}

/// The scenario as one run of numbers, in the order that www/sandbox_worker.js reads them.
/// A required server is free there, and its price is off the budget. In a day, `past` has the moment and the price of a handover.
pub fn question(scenario: &Scenario, past: Option<(&Moment, f64)>) -> Result<Vec<f64>, String> {
    let coverage = Coverage::of(scenario).map_err(sentence)?;
    if coverage.pairs() > MOST_PAIRS {
        return Err(sentence(Error::too_many(
            "user–server pairs for an own algorithm",
            MOST_PAIRS,
        )));
    }
    let mut numbers = vec![
        scenario.resources.len() as f64,
        (scenario.budget.unwrap_or(f64::INFINITY) - scenario.required_cost().value()).max(0.0),
    ];
    numbers.push(past.map_or(0.0, |past| past.1));
    numbers.push(scenario.servers.len() as f64);
    for server in &scenario.servers {
        numbers.extend(&server.capacity);
        numbers.push(if server.required { 0.0 } else { server.price });
    }
    numbers.push(scenario.users.len() as f64);
    for user in scenario.each_user() {
        let reach = coverage.servers_of(user);
        numbers.extend(&*scenario.users[user].demand);
        numbers.push(scenario.users[user].count.into());
        let earlier = past.filter(|(moment, _)| moment.came_from[user].is_some());
        let server = earlier.map(|(moment, _)| moment.previous.server_of(user));
        numbers.push(server.map_or(f64::NAN, |server| {
            server.map_or(-1.0, |server| server.get() as f64)
        }));
        numbers.push(reach.len() as f64);
        numbers.extend(reach.iter().map(|server| server.get() as f64));
        numbers.extend(
            reach
                .iter()
                .map(|&server| scenario.distance(user, server).unwrap_or(f64::NAN)),
        );
    }
    Ok(numbers)
}

/// What `allocate` returned, with NaN for anything that was no number. It may still break constraints.
/// `shares` has a user, a server and its people for each pair of those entries that were lists.
pub fn answer(scenario: &Scenario, numbers: &[f64], shares: &[f64]) -> Result<Allocation, String> {
    let users = scenario.users.len();
    let servers = scenario.servers.len();
    if numbers.len() != users {
        return Err(format!(
            "The answer has {} for {}.",
            counted(numbers.len(), "value"),
            counted(users, "user")
        ));
    }
    let server_in = |user: usize, number: f64| {
        if number.fract() != 0.0 || !(-1.0..servers as f64).contains(&number) {
            let found = if number.is_nan() {
                "not a number".into()
            } else {
                number.to_string()
            };
            return Err(format!(
                "The answer for users[{user}] is {found}; it must be -1 or an index below {servers}."
            ));
        }
        Ok((number >= 0.0).then(|| ServerIndex::new(number as usize)))
    };
    let whole_rows = numbers
        .iter()
        .zip(&scenario.users)
        .enumerate()
        .map(|(index, (&server, user))| (index, server, f64::from(user.count)));
    let parts = shares
        .as_chunks()
        .0
        .iter()
        .map(|&[user, server, people]| (user as usize, server, people));
    let mut allocation = Allocation::all_cloud(users);
    for (user, server, people) in whole_rows.chain(parts.filter(|part| part.0 < users)) {
        check_count(people)
            .map_err(|cause| format!("The people in a share of users[{user}] {cause}."))?;
        if let Some(server) = server_in(user, server)? {
            allocation.add(UserIndex::new(user), server, people as u32);
        }
    }
    Ok(allocation)
}
