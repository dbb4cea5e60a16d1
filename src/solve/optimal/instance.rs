//! The scenario without its geometry: users with the same demand and the same servers are one class.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::graph::{Graph, Placement};
use crate::Scenario;
use crate::model::{Allocation, Coverage, tolerated, whole_users};

pub struct Instance {
    pub graph: Graph,
    /// The distinct demand vectors, called kinds.
    pub demands: Vec<Arc<[f64]>>,
    pub kind_of: Vec<usize>,
    /// Each server's capacity, tolerance included.
    pub limits: Vec<Vec<f64>>,
    /// No server holds more users than this. With one kind, it holds exactly this many.
    pub room: Vec<u32>,
}

/// Which class each user is in, if any server can take it.
pub struct Membership(pub Vec<Option<u32>>);

impl Instance {
    pub fn of(scenario: &Scenario, coverage: &Coverage) -> (Self, Membership) {
        let limits: Vec<Vec<f64>> =
            scenario.servers.iter().map(|server| server.capacity.iter().copied().map(tolerated).collect()).collect();
        let least = |k: usize| limits.iter().map(|limit| limit[k]).fold(f64::INFINITY, f64::min);
        let least: Vec<f64> = (0..scenario.resources.len()).map(least).collect();
        let fits = |demand: &[f64], limit: &[f64]| demand.iter().zip(limit).all(|(amount, limit)| amount <= limit);

        let mut graph = Graph::new(limits.len());
        let (mut demands, mut kind_of) = (Vec::<Arc<[f64]>>::new(), Vec::new());
        let mut kinds: FxHashMap<Vec<u64>, usize> = FxHashMap::default();
        let mut classes: FxHashMap<(usize, &[u32]), Option<u32>> = FxHashMap::default();
        let mut kind = 0;
        let mut membership = Vec::with_capacity(scenario.users.len());
        for (index, user) in scenario.users.iter().enumerate() {
            if demands.get(kind) != Some(&user.demand) {
                kind = *kinds.entry(user.demand.iter().map(|amount| amount.to_bits()).collect()).or_insert_with(|| {
                    demands.push(user.demand.clone());
                    demands.len() - 1
                });
            }
            let covering = coverage.servers_of(index);
            let class = *classes.entry((kind, covering)).or_insert_with(|| {
                let fits_all = fits(&user.demand, &least);
                let able = covering.iter().copied().filter(|&s| fits_all || fits(&user.demand, &limits[s as usize]));
                able.clone().next().map(|_| {
                    graph.add_class(0, able);
                    kind_of.push(kind);
                    kind_of.len() as u32 - 1
                })
            });
            class.inspect(|&class| graph.counts[class as usize] += 1);
            membership.push(class);
        }
        (Self::new(graph, &demands, kind_of, limits), Membership(membership))
    }

    /// Keeps only the kinds in use.
    fn new(graph: Graph, all_demands: &[Arc<[f64]>], mut kind_of: Vec<usize>, limits: Vec<Vec<f64>>) -> Self {
        let mut used = kind_of.clone();
        used.sort_unstable();
        used.dedup();
        kind_of.iter_mut().for_each(|kind| *kind = used.partition_point(|other| other < kind));
        let demands = used.iter().map(|&kind| all_demands[kind].clone()).collect();
        let mut instance = Self { graph, demands, kind_of, limits, room: Vec::new() };
        instance.room = (0..instance.limits.len()).map(|server| instance.most_users_on(server)).collect();
        instance
    }

    pub fn is_uniform(&self) -> bool {
        self.demands.len() <= 1
    }

    pub fn resources(&self) -> usize {
        self.demands.first().map_or(0, |demand| demand.len())
    }

    #[inline(always)]
    pub fn demand(&self, class: usize) -> &[f64] {
        &self.demands[self.kind_of[class]]
    }

    /// The kinds that `server` reaches, each with its number of users there.
    pub fn kinds_at(&self, server: usize) -> Vec<(usize, u32)> {
        let mut all: Vec<_> = self.graph.classes_of(server).map(|c| (self.kind_of[c], self.graph.counts[c])).collect();
        all.sort_unstable_by_key(|&(kind, _)| kind);
        all.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|&(_, count)| count).sum())).collect()
    }

    /// In each resource alone, the smallest demands fit the most users.
    fn most_users_on(&self, server: usize) -> u32 {
        let (limits, reach) = (&self.limits[server], self.graph.reach(server));
        if let [demand] = &self.demands[..] {
            return whole_users(limits, demand).min(reach);
        }
        let mut kinds = self.kinds_at(server);
        let most_by = |k: usize| {
            kinds.sort_unstable_by(|a, b| self.demands[a.0][k].total_cmp(&self.demands[b.0][k]));
            let mut left = loosened(limits[k]);
            let taken = kinds.iter().map(|&(kind, count)| {
                let taken = whole_users(&[left], &self.demands[kind][k..=k]).min(count);
                left -= f64::from(taken) * self.demands[kind][k];
                taken
            });
            taken.sum()
        };
        (0..self.resources()).map(most_by).fold(reach, u32::min)
    }

    /// The instance of some users on some servers, and the arc here that each of its arcs stands for.
    pub fn restricted(&self, classes: impl IntoIterator<Item = (usize, u32)>, servers: &[bool]) -> (Self, Vec<usize>) {
        let kept_arcs = |class| self.graph.arcs_of_class(class).filter(|&arc| servers[self.graph.server(arc)]);
        let classes: Vec<_> = classes.into_iter().filter(|&(c, count)| count > 0 && kept_arcs(c).count() > 0).collect();
        let origin: Vec<usize> = classes.iter().flat_map(|&(class, _)| kept_arcs(class)).collect();
        let mut used: Vec<usize> = origin.iter().map(|&arc| self.graph.server(arc)).collect();
        used.sort_unstable();
        used.dedup();
        let mut graph = Graph::new(used.len());
        for &(class, count) in &classes {
            let renumbered = |arc| used.partition_point(|&server| server < self.graph.server(arc)) as u32;
            graph.add_class(count, kept_arcs(class).map(renumbered));
        }
        let kind_of = classes.iter().map(|&(class, _)| self.kind_of[class]).collect();
        let limits = used.iter().map(|&server| self.limits[server].clone()).collect();
        (Self::new(graph, &self.demands, kind_of, limits), origin)
    }

    /// Independent instances that together hold the chosen classes and servers.
    pub fn split(&self, classes: &[bool], servers: &[bool]) -> Vec<(Self, Vec<usize>)> {
        let whole = |class: usize| (class, self.graph.counts[class]);
        let components = self.graph.components(classes, servers).into_iter();
        components.map(|members| self.restricted(members.into_iter().map(whole), servers)).collect()
    }
}

/// A limit widened past rounding error, for sums that feed a bound and so must never be too strict.
pub fn loosened(limit: f64) -> f64 {
    limit * (1.0 + 1e-12)
}

impl Membership {
    /// The links of `allocation` that still exist. Capacity is not checked.
    pub fn placement(&self, graph: &Graph, allocation: &Allocation) -> Placement {
        let mut placement = vec![0; graph.arcs()];
        let arc = |(user, server): (usize, usize)| graph.arc_between((*self.0.get(user)?)? as usize, server);
        allocation.links().filter_map(arc).for_each(|arc| placement[arc] += 1);
        placement
    }

    /// Hands each arc's places to users of its class, first to those who had one before.
    pub fn allocation(&self, graph: &Graph, mut places: Placement, previous: Option<&Allocation>) -> Allocation {
        let mut allocation = Allocation::all_cloud(self.0.len());
        for returning in [true, false] {
            for (user, class) in self.0.iter().enumerate().filter_map(|(user, class)| Some((user, (*class)? as usize)))
            {
                let arc = if returning {
                    let old = previous.and_then(|previous| graph.arc_between(class, previous.server_of(user)?));
                    old.filter(|&arc| places[arc] > 0)
                } else {
                    allocation
                        .server_of(user)
                        .map_or_else(|| graph.arcs_of_class(class).find(|&a| places[a] > 0), |_| None)
                };
                if let Some(arc) = arc {
                    places[arc] -= 1;
                    allocation.set(user, Some(graph.server(arc)));
                }
            }
        }
        allocation
    }
}
