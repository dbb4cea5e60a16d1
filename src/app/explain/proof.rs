//! Why the exact answer cannot be beaten, in plain words, computed from the scenario in hand.

use serde::{Deserialize, Serialize};

use crate::Scenario;
use crate::model::{Coverage, Score, ServerIndex, UserIndex};
use crate::solve::optimal::{Census, census, counting_bounds};
use crate::solve::{Bounds, Solution};
use crate::text::{counted, thousands};

/// Why the exact answer cannot be beaten, or how far that is known.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    pub users: String,
    pub servers: String,
    /// A region with more users than its servers can hold.
    pub bottleneck_users: Vec<UserIndex>,
    pub bottleneck_servers: Vec<ServerIndex>,
}

pub fn proof(scenario: &Scenario, coverage: &Coverage, solution: &Solution) -> Option<Proof> {
    let (score, bounds, census) = (solution.score, solution.bounds?, census(scenario, coverage));
    let by_counting = counting_bounds(scenario, coverage)(score.users);
    Some(Proof {
        users: why_no_more_users(scenario, coverage, &census, score, bounds, by_counting),
        servers: why_no_fewer_servers(&census, score, bounds, by_counting),
        bottleneck_users: census.competing_users,
        bottleneck_servers: census.full_servers,
    })
}

fn why_no_more_users(
    scenario: &Scenario,
    coverage: &Coverage,
    census: &Census,
    score: Score,
    bounds: Bounds,
    by_counting: Bounds,
) -> String {
    let total = scenario.users.len();
    if score.users == total {
        return if total == 0 { "There are no users.".into() } else { "Every user is served.".into() };
    }
    let uncovered = scenario.each_user().filter(|&user| coverage.servers_of(user).is_empty()).count();
    let mut reasons = Vec::new();
    if uncovered > 0 {
        reasons.push(format!("No server reaches {}.", counted(uncovered, "user")));
    }
    if total - uncovered > census.servable {
        reasons.push(format!(
            "No server in range is large enough for {}.",
            counted(total - uncovered - census.servable, "user")
        ));
    }
    if !census.competing_users.is_empty() {
        reasons.push(format!(
            "{} can use only {}, with room for at most {}.",
            counted(census.competing_users.len(), "user"),
            counted(census.full_servers.len(), "server"),
            thousands(census.full_servers.iter().map(|&server| census.room[server] as usize).sum())
        ));
    }
    reasons.push(if score.users == by_counting.users {
        format!("So {} is the most that can be served.", thousands(score.users))
    } else if score.users == bounds.users {
        format!("That no allocation serves more than {} was proved by a search.", thousands(score.users))
    } else {
        format!("Not proved: up to {} might be served.", counted(bounds.users, "user"))
    });
    reasons.join(" ")
}

fn why_no_fewer_servers(census: &Census, score: Score, bounds: Bounds, by_counting: Bounds) -> String {
    let Score { users, servers } = score;
    let mut room = census.room.clone();
    room.sort_unstable_by(|a, b| b.cmp(a));
    let held: usize = room.iter().take(servers.saturating_sub(1)).map(|&room| room as usize).sum();
    let largest = match servers {
        0 => return "Nobody is served, so no server is hired.".into(),
        1 => return "Serving anyone takes one server.".into(),
        2 => "The largest server holds".to_string(),
        _ => format!("The {} largest servers hold", thousands(servers - 1)),
    };
    if held < users {
        format!("{largest} at most {}, so {} need {}.", counted(held, "user"), thousands(users), thousands(servers))
    } else if by_counting.servers == servers {
        format!("{largest} less of one resource than any {} demand, so {servers} are needed.", counted(users, "user"))
    } else if bounds.servers == servers {
        format!("A search ruled out every choice of {}.", counted(servers - 1, "server"))
    } else {
        format!("Not proved: as few as {} might do.", counted(bounds.servers, "server"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::explain::user_story;
    use crate::{Options, Server, User, solve};

    #[test]
    fn a_crowd_is_explained_by_its_bottleneck() {
        let servers =
            vec![Server::new("a", 0.0, 0.0, 50.0, &[2.0, 9.0]), Server::new("b", 0.0, 0.0, 50.0, &[9.0, 1.0])];
        let users = (0..5).map(|id| User::new(id.to_string(), if id == 4 { 0.001 } else { 0.0 }, 0.0, &[1.0, 1.0]));
        let scenario = Scenario::new(&["cpu", "ram"], servers, users.collect()).unwrap();
        let solution = solve(&scenario, Options::default()).unwrap();
        let proof = proof(&scenario, &Coverage::of(&scenario).unwrap(), &solution).unwrap();
        let users = "No server reaches 1 user. 4 users can use only 2 servers, with room for at most 3. \
                     So 3 is the most that can be served.";
        assert_eq!((&*proof.users, &*proof.servers), (users, "The largest server holds at most 2 users, so 3 need 2."));
        let story = |user| user_story(&scenario, &solution.allocation, UserIndex::new(user));
        let stranded = solution.assignment().position(|server| server.is_none()).unwrap();
        assert_eq!(story(stranded), "In the cloud: every server in range is full: a (cpu) and b (ram).");
        assert_eq!(story(4), "In the cloud: out of range. The circle of a ends 61 m short.");
    }
}
