//! An allocation that is made user by user, within the capacities and the budget. It is also the policy `stay`.

use ordered_float::OrderedFloat;

use super::day::Moment;
use crate::Scenario;
use crate::model::{Allocation, Coverage, Loads, Occupancy, ServerIndex, UserIndex};

pub struct Seating<'a> {
    scenario: &'a Scenario,
    pub allocation: Allocation,
    pub loads: Loads<'a>,
    occupancy: Occupancy,
}

impl<'a> Seating<'a> {
    /// With everyone whose server still covers them on it.
    pub fn kept(moment: &'a Moment, coverage: &Coverage) -> Self {
        let scenario = &moment.scenario;
        let mut seating = Self {
            scenario,
            allocation: Allocation::all_cloud(scenario.users.len()),
            loads: Loads::empty(scenario),
            occupancy: Occupancy::empty(scenario),
        };
        for (user, server, people) in moment.previous.shares() {
            if coverage.covers(server, user) {
                seating.seat(user, server, people);
            }
        }
        seating
    }

    /// The people of a row who have no server.
    pub fn waiting(&self, user: UserIndex) -> u32 {
        self.scenario.users[user].count - self.allocation.served(user)
    }

    /// How many of a row's people, up to `most`, a server could take.
    pub fn room(&self, user: UserIndex, server: ServerIndex, most: u32) -> u32 {
        if !self
            .scenario
            .affords(self.occupancy.cost_with(self.scenario, server))
        {
            return 0;
        }
        self.loads
            .vacancies(server, &self.scenario.users[user].demand, most)
    }

    /// Puts as many of a row's people as fit, up to `most`, on a server.
    pub fn seat(&mut self, user: UserIndex, server: ServerIndex, most: u32) {
        let people = self.room(user, server, most.min(self.waiting(user)));
        self.allocation.add(user, server, people);
        self.loads
            .add_people(server, &self.scenario.users[user].demand, people.into());
        self.occupancy.add(self.scenario, server, people as usize);
    }

    /// Takes so many of a row's people off a server, which stays paid for.
    pub fn unseat(&mut self, user: UserIndex, server: ServerIndex, people: u32) {
        let shares = self.allocation.shares_of(user);
        self.allocation.set(user, None);
        for (other, there) in shares {
            self.allocation.add(
                user,
                other,
                there - if other == server { people } else { 0 },
            );
        }
        self.loads.add_people(
            server,
            &self.scenario.users[user].demand,
            -f64::from(people),
        );
    }
}

/// Users keep their server while it covers them. The others, in the order of the file, take the nearest with room.
pub fn stay(moment: &Moment, coverage: &Coverage) -> Allocation {
    let mut seating = Seating::kept(moment, coverage);
    for user in moment.scenario.each_user() {
        if seating.waiting(user) > 0 {
            let mut servers = coverage.servers_of(user).to_vec();
            servers
                .sort_by_cached_key(|&server| OrderedFloat(coverage.squared_length(user, server)));
            for server in servers {
                seating.seat(user, server, u32::MAX);
            }
        }
    }
    seating.allocation
}
