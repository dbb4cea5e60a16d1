//! The one-pass methods: greedy, random, random-once and MCF.

use super::Method;
use crate::Scenario;
use crate::model::{Allocation, Coverage, Loads, ServerIndex, UserIndex};
use crate::order::Order;
use crate::random::Random;

/// Measures vectors so that units do not matter: each resource counts against its largest capacity.
pub struct Scale(Vec<f64>);

impl Scale {
    pub fn of(scenario: &Scenario) -> Self {
        let largest = |k: usize| scenario.servers.iter().map(|server| server.capacity[k]).fold(0.0, f64::max);
        Self((0..scenario.resources.len()).map(largest).collect())
    }

    pub fn size(&self, amount_of: impl Fn(usize) -> f64) -> f64 {
        let present = self.0.iter().enumerate().filter(|(_, largest)| **largest > 0.0);
        present.map(|(resource, largest)| amount_of(resource) / largest).sum()
    }
}

/// The order in which `method` takes the users.
pub fn order(scenario: &Scenario, method: Method) -> Vec<UserIndex> {
    let mut users: Vec<UserIndex> = scenario.each_user().collect();
    if method == Method::Mcf {
        let scale = Scale::of(scenario);
        let sizes: Vec<f64> = scenario.users.iter().map(|user| scale.size(|k| user.demand[k])).collect();
        users.order_by(|&user| sizes[user]);
    }
    users
}

pub fn allocate(scenario: &Scenario, coverage: &Coverage, method: Method, seed: u64) -> Allocation {
    let mut pass = Pass::new(scenario);
    let mut random = Random::new(seed, "baseline");
    let mut allocation = Allocation::all_cloud(scenario.users.len());
    for user in order(scenario, method) {
        let demand = &*scenario.users[user].demand;
        let covering = coverage.servers_of(user).iter().copied();
        let chosen = match method {
            Method::Random => {
                let fitting: Vec<ServerIndex> = covering.filter(|&server| pass.loads.fits(server, demand)).collect();
                (!fitting.is_empty()).then(|| random.pick(&fitting))
            }
            Method::RandomOnce => {
                let drawn = ServerIndex::new(random.below(scenario.servers.len()));
                (coverage.covers(drawn, user) && pass.loads.fits(drawn, demand)).then_some(drawn)
            }
            Method::Mcf => {
                let hired = covering.clone().filter(|&server| pass.hired[server]);
                pass.roomiest(hired, demand).or_else(|| pass.roomiest(covering, demand))
            }
            _ => pass.roomiest(covering, demand),
        };
        if let Some(server) = chosen {
            pass.add(server, demand);
            allocation.set(user, chosen);
        }
    }
    allocation
}

/// The better of the two deterministic baselines: where the exact methods start.
pub fn best(scenario: &Scenario, coverage: &Coverage) -> Allocation {
    let [greedy, mcf] = [Method::Greedy, Method::Mcf].map(|method| allocate(scenario, coverage, method, 0));
    std::cmp::max_by_key(greedy, mcf, |allocation| allocation.score(scenario.servers.len()))
}

struct Pass<'a> {
    scenario: &'a Scenario,
    scale: Scale,
    loads: Loads<'a>,
    remaining: Vec<f64>,
    hired: Vec<bool>,
}

impl<'a> Pass<'a> {
    /// Remaining capacities closer than this are a tie, whatever rounding made of them.
    const TIE: f64 = 1e-12;

    fn new(scenario: &'a Scenario) -> Self {
        let scale = Scale::of(scenario);
        let remaining = scenario.servers.iter().map(|server| scale.size(|k| server.capacity[k])).collect();
        Self { scenario, scale, loads: Loads::empty(scenario), remaining, hired: vec![false; scenario.servers.len()] }
    }

    fn roomiest(&self, servers: impl Iterator<Item = ServerIndex>, demand: &[f64]) -> Option<ServerIndex> {
        let (mut best, mut to_beat) = (None, f64::NEG_INFINITY);
        for server in servers {
            if self.remaining[server] > to_beat && self.loads.fits(server, demand) {
                (best, to_beat) = (Some(server), self.remaining[server] + Self::TIE);
            }
        }
        best
    }

    fn add(&mut self, server: ServerIndex, demand: &[f64]) {
        self.loads.add(server, demand);
        self.hired[server] = true;
        let capacity = &self.scenario.servers[server].capacity;
        self.remaining[server] = self.scale.size(|k| capacity[k] - self.loads.used(server, k));
    }
}
