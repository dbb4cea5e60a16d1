//! What each server carries, how many users it could hold, and which resource stops it.

use super::smallest_demands::SmallestDemands;
use crate::Scenario;
use crate::model::{Allocation, ServerIndex, UserIndex, tolerated, whole_users};
use crate::text::{counted, listed, thousands};

/// A label has room for the names of so many resources.
const MOST_NAMED: usize = 2;

/// The load of every server in every resource. Unlike the model's `Loads`, it can be kept apart from its scenario.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ServerLoads {
    resources: usize,
    used: Vec<f64>,
    users: Vec<usize>,
    noun: &'static str,
    pub smallest: SmallestDemands,
}

impl ServerLoads {
    pub fn of(scenario: &Scenario, allocation: &Allocation, smallest: SmallestDemands) -> Self {
        let links = allocation
            .shares()
            .map(|(user, server, people)| (user, server, people.into()));
        Self::of_shares(scenario, links, smallest)
    }

    /// Each link puts a share of its user, or so many of its people, on its server.
    pub fn of_shares(
        scenario: &Scenario,
        links: impl Iterator<Item = (UserIndex, ServerIndex, f64)>,
        smallest: SmallestDemands,
    ) -> Self {
        let resources = scenario.resources.len();
        let mut used = vec![0.0; scenario.servers.len() * resources];
        let mut users = vec![0; scenario.servers.len()];
        for (user, server, share) in links {
            users[server] += share.ceil().max(1.0) as usize;
            let loads = &mut used[server.get() * resources..][..resources];
            for (load, amount) in loads.iter_mut().zip(&*scenario.users[user].demand) {
                *load += share * amount;
            }
        }
        Self {
            resources,
            used,
            users,
            noun: scenario.noun(),
            smallest,
        }
    }

    pub fn users(&self, server: ServerIndex) -> usize {
        self.users[server]
    }

    pub fn used(&self, server: ServerIndex) -> &[f64] {
        &self.used[server.get() * self.resources..][..self.resources]
    }

    /// For each resource, the share of the capacity in use, from 0 to 1.
    pub fn shares(&self, scenario: &Scenario, server: ServerIndex) -> impl Iterator<Item = f64> {
        let share = |(&used, &capacity): (&f64, &f64)| {
            if used > 0.0 {
                (used / capacity).min(1.0)
            } else {
                0.0
            }
        };
        let capacity = &scenario.servers[server].capacity;
        self.used(server).iter().zip(capacity).map(share)
    }

    /// The largest of its shares.
    pub fn fullness(&self, scenario: &Scenario, server: ServerIndex) -> f64 {
        self.shares(scenario, server).fold(0.0, f64::max)
    }

    /// The resources that `demand` more would overload.
    pub fn lacking(&self, scenario: &Scenario, server: ServerIndex, demand: &[f64]) -> Vec<usize> {
        let used = self.used(server);
        let capacity = &scenario.servers[server].capacity;
        (0..demand.len())
            .filter(|&k| used[k] + demand[k] > tolerated(capacity[k]))
            .collect()
    }

    pub fn room(&self, scenario: &Scenario, server: ServerIndex) -> Room {
        let SmallestDemands {
            floor, is_common, ..
        } = &self.smallest;
        let users = self.users[server];
        let stops = self.stops(scenario, server);
        let limits = scenario.servers[server]
            .capacity
            .iter()
            .map(|&capacity| tolerated(capacity));
        let (counted_already, fitting) = if *is_common {
            // Counted from empty, so that an overloaded server holds fewer than it has.
            (0, whole_users(&limits.collect::<Vec<_>>(), floor))
        } else if stops.is_empty() {
            let left = limits
                .zip(self.used(server))
                .map(|(limit, used)| limit - used);
            (users, whole_users(&left.collect::<Vec<_>>(), floor))
        } else {
            (users, 0)
        };
        Room {
            users,
            most: (fitting < u32::MAX).then(|| counted_already.saturating_add(fitting as usize)),
            is_exact: *is_common,
            noun: self.noun,
            stops,
        }
    }

    /// If nobody more fits: the resources that stop everyone, or failing that, those that stop someone.
    fn stops(&self, scenario: &Scenario, server: ServerIndex) -> Vec<usize> {
        let mut stop_someone = Vec::new();
        for demand in &self.smallest.minimal {
            let lacking = self.lacking(scenario, server, demand);
            if lacking.is_empty() {
                return lacking;
            }
            stop_someone.extend(lacking);
        }
        let stop_everyone = self.lacking(scenario, server, &self.smallest.floor);
        if stop_everyone.is_empty() {
            stop_someone.sort_unstable();
            stop_someone.dedup();
            stop_someone
        } else {
            stop_everyone
        }
    }
}

/// How many users a server has, and could have.
#[derive(Clone, Debug, PartialEq)]
pub struct Room {
    pub users: usize,
    /// With those that it has. `None` if nothing limits it.
    pub most: Option<usize>,
    /// False where users differ, and `most` counts the smallest.
    pub is_exact: bool,
    noun: &'static str,
    /// The resources that keep it from taking any further user. Empty unless it is full.
    pub stops: Vec<usize>,
}

impl Room {
    pub fn is_full(&self) -> bool {
        !self.stops.is_empty()
    }

    /// "4 of 6 users".
    pub fn fit(&self) -> String {
        let users = thousands(self.users);
        match self.most {
            Some(most) if self.is_exact => format!("{users} of {}", counted(most, self.noun)),
            Some(most) if !self.is_full() => {
                format!("{users} of up to {}", counted(most, self.noun))
            }
            _ => counted(self.users, self.noun),
        }
    }

    /// "6 of 6 users, full".
    pub fn fit_and_state(&self) -> String {
        let is_filled = self.is_full() && self.users > 0;
        self.fit() + if is_filled { ", full" } else { "" }
    }

    /// "4/6", or what stops it.
    pub fn brief(&self, resources: &[String]) -> String {
        let users = thousands(self.users);
        match (self.stop(resources), self.most) {
            (Some(stop), _) => stop,
            (None, Some(most)) if self.is_exact => format!("{users}/{}", thousands(most)),
            (None, Some(most)) => format!("{users}/≤{}", thousands(most)),
            (None, None) => self.fit(),
        }
    }

    /// "full: cpu", if it is.
    pub fn stop(&self, resources: &[String]) -> Option<String> {
        self.is_full()
            .then(|| shortage(self.users, &self.stops, resources))
    }
}

/// Why a server with so many `users` refuses one. The resources go unnamed where it lacks them all.
pub fn shortage(users: usize, lacking: &[usize], resources: &[String]) -> String {
    let state = if users == 0 { "too small" } else { "full" };
    if lacking.len() == resources.len() {
        return state.into();
    }
    format!("{state}: {}", resource_names(lacking, resources))
}

pub fn resource_names(some: &[usize], resources: &[String]) -> String {
    let names: Vec<&String> = some.iter().map(|&k| &resources[k]).collect();
    listed(&names, MOST_NAMED)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::Preset;
    use crate::model::Loads;
    use crate::testing::{packed_scenario, small_scenario};
    use crate::{Method, Options, Server, User, solve};

    fn room_of(scenario: &Scenario, on_it: usize, server: usize) -> Room {
        let server = ServerIndex::new(server);
        let allocation = (0..on_it).map(|_| Some(server)).collect();
        ServerLoads::of(scenario, &allocation, SmallestDemands::of(scenario)).room(scenario, server)
    }

    fn one_server(capacity: &[f64], demands: &[[f64; 2]]) -> Scenario {
        let user = |(id, demand): (usize, &[f64; 2])| User::new(id.to_string(), 0.0, 0.0, demand);
        let users = demands.iter().enumerate().map(user).collect();
        let servers = vec![Server::new("s", 0.0, 0.0, 9.0, capacity)];
        Scenario::new(&["cpu", "ram"], servers, users).unwrap()
    }

    #[test]
    fn only_a_full_server_names_a_resource() {
        let example = Preset::WorkedExample.fixed().unwrap();
        let brief = |on_it, server| room_of(&example, on_it, server).brief(&example.resources);
        assert_eq!(room_of(&example, 4, 1).fit(), "4 of 6 users");
        assert_eq!(room_of(&example, 7, 1).fit(), "7 of 6 users");
        assert_eq!(brief(0, 1), "0/6");
        assert_eq!(brief(3, 0), "3/8");
        assert_eq!(brief(6, 1), "full: bandwidth");
        assert_eq!(brief(7, 1), "full: cpu and bandwidth");
        assert_eq!(brief(8, 0), "full");
    }

    #[test]
    fn with_different_demands_the_smallest_count() {
        let sizes = one_server(&[7.0, 20.0], &[[3.0, 3.0], [1.0, 2.0], [3.0, 3.0]]);
        assert_eq!(room_of(&sizes, 1, 0).fit(), "1 of up to 5 users");
        assert_eq!(room_of(&sizes, 3, 0).brief(&sizes.resources), "full: cpu");
        let crossed = one_server(&[2.0, 2.0], &[[3.0, 1.0], [1.0, 3.0]]);
        assert_eq!(
            room_of(&crossed, 0, 0).brief(&crossed.resources),
            "too small"
        );
    }

    #[test]
    fn nothing_limits_a_server_whose_users_need_nothing() {
        for demands in [&[[0.0, 0.0]][..], &[]] {
            let room = room_of(&one_server(&[1.0, 0.0], demands), 0, 0);
            assert_eq!((room.fit(), room.is_full()), ("0 users".into(), false));
        }
    }

    #[test]
    fn a_server_is_full_just_when_the_verifier_would_refuse_everyone() {
        let mut full = 0;
        for seed in 0..100 {
            for scenario in [small_scenario(seed, 4, 12), packed_scenario(seed, 5)] {
                let greedy = solve(&scenario, Options::default().method(Method::Greedy)).unwrap();
                let exact = Loads::of(&scenario, &greedy.allocation);
                let smallest = SmallestDemands::of(&scenario);
                let loads = ServerLoads::of(&scenario, &greedy.allocation, smallest);
                for server in scenario
                    .each_server()
                    .filter(|_| !scenario.users.is_empty())
                {
                    let fits = |user: &User| exact.fits(server, &user.demand);
                    let is_full = loads.room(&scenario, server).is_full();
                    assert_eq!(is_full, !scenario.users.iter().any(fits), "seed {seed}");
                    full += usize::from(is_full);
                }
            }
        }
        assert!(full > 50);
    }
}
