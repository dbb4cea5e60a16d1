//! What is known before the model is written: who is interchangeable, and how many fit where.

use std::collections::BTreeMap;

use crate::Scenario;
use crate::model::{Coverage, ServerIndex, UserIndex, tolerated, whole_users};

/// Users with the same demand and the same servers. Swapping two of them changes nothing.
pub struct Group<'a> {
    pub users: Vec<UserIndex>,
    pub demand: &'a [f64],
    /// Each server that can take one of them, with the most that it can take.
    pub links: Vec<(ServerIndex, u32)>,
}

pub struct Groups<'a> {
    /// Users that no server can take are in none.
    pub all: Vec<Group<'a>>,
    pub has_one_demand: bool,
    /// No server holds more users than this. With one demand, it holds exactly this many.
    pub room: Vec<u32>,
    in_reach: Vec<u32>,
}

impl<'a> Groups<'a> {
    pub fn of(scenario: &'a Scenario, coverage: &Coverage) -> Self {
        let limits: Vec<Vec<f64>> =
            scenario.servers.iter().map(|server| server.capacity.iter().copied().map(tolerated).collect()).collect();
        let mut alike: BTreeMap<(&[ServerIndex], Vec<u64>), Vec<UserIndex>> = BTreeMap::new();
        for user in scenario.each_user() {
            let demand_bits = scenario.users[user].demand.iter().map(|amount| amount.to_bits()).collect();
            alike.entry((coverage.servers_of(user), demand_bits)).or_default().push(user);
        }
        let mut all = Vec::new();
        let mut in_reach = vec![0; limits.len()];
        let mut least_demand = vec![f64::INFINITY; scenario.resources.len()];
        for ((covering, _), users) in alike {
            let (demand, count) = (&*scenario.users[users[0]].demand, users.len() as u32);
            let link = |&server: &ServerIndex| (server, whole_users(&limits[server], demand).min(count));
            let links: Vec<_> = covering.iter().map(link).filter(|&(_, most)| most > 0).collect();
            if links.is_empty() {
                continue;
            }
            for &(server, most) in &links {
                in_reach[server] += most;
            }
            for (least, &amount) in least_demand.iter_mut().zip(demand) {
                *least = least.min(amount);
            }
            all.push(Group { users, demand, links });
        }
        let room = scenario
            .each_server()
            .map(|server| whole_users(&limits[server], &least_demand).min(in_reach[server]))
            .collect();
        Self { has_one_demand: all.iter().all(|group| group.demand == all[0].demand), all, room, in_reach }
    }

    pub fn users(&self) -> usize {
        self.all.iter().map(|group| group.users.len()).sum()
    }

    pub fn most_users(&self) -> usize {
        self.users().min(self.room.iter().map(|&room| room as usize).sum())
    }

    pub fn links(&self) -> usize {
        self.all.iter().map(|group| group.links.len()).sum()
    }

    /// The fewest servers that have room for `users` between them, wherever they stand.
    pub fn roomiest(&self, users: usize) -> Vec<bool> {
        let mut servers: Vec<ServerIndex> = ServerIndex::all(self.room.len()).collect();
        servers.sort_by_key(|&server| std::cmp::Reverse((self.room[server], self.in_reach[server])));
        let (mut chosen, mut held) = (vec![false; servers.len()], 0);
        for server in servers {
            chosen[server] = held < users;
            held += self.room[server] as usize;
        }
        chosen
    }
}
