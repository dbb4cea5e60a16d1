//! Servers with the same capacity, price and users in reach are interchangeable, and count as one
//! group.

use rustc_hash::FxHashMap;

use crate::model::{ServerIndex, index_type, whole_users};
use crate::solve::optimal::instance::{ClassIndex, Instance, Placement, loosened};

index_type!(GroupIndex);

pub struct Group {
    pub servers: Vec<ServerIndex>,
    /// The classes in reach, each with the most of its users that fit.
    pub reach: Vec<(ClassIndex, u32)>,
    /// The loosened capacity of each resource, and last the most users.
    pub limits: Vec<f64>,
    /// In typical servers.
    pub price: f64,
}

impl Group {
    /// A group, as yet empty, for the servers that are like `server`.
    fn like(instance: &Instance, server: ServerIndex) -> Self {
        let graph = &instance.graph;
        let mut limits: Vec<f64> = instance.limits[server]
            .iter()
            .copied()
            .map(loosened)
            .collect();
        let most = |class: ClassIndex| {
            whole_users(&limits, instance.demand(class)).min(graph.counts[class])
        };
        let reach = graph
            .classes_of(server)
            .map(|class| (class, most(class)))
            .collect();
        limits.push(f64::from(instance.room[server]));
        Self {
            servers: Vec::new(),
            reach,
            limits,
            price: instance.prices.by_server[server] / instance.prices.unit,
        }
    }

    pub fn room(&self) -> usize {
        self.limits[self.limits.len() - 1] as usize
    }
}

/// Users that fit on one server of a group.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub group: GroupIndex,
    /// In rising order of class.
    pub users: Vec<(ClassIndex, u32)>,
}

impl Pattern {
    pub fn of(group: GroupIndex, mut classes: Vec<ClassIndex>) -> Self {
        classes.sort_unstable();
        Self {
            group,
            users: classes
                .chunk_by(|a, b| a == b)
                .map(|run| (run[0], run.len() as u32))
                .collect(),
        }
    }

    pub fn contains(&self, other: &Self) -> bool {
        let has = |&(class, count): &(ClassIndex, u32)| {
            self.users
                .iter()
                .any(|&(own, own_count)| own == class && own_count >= count)
        };
        self.group == other.group && other.users.iter().all(has)
    }

    pub fn profit(&self, multipliers: &[f64]) -> f64 {
        self.users
            .iter()
            .map(|&(class, count)| multipliers[class] * f64::from(count))
            .sum()
    }
}

pub struct ServerGroups<'a> {
    pub instance: &'a Instance,
    pub groups: Vec<Group>,
    /// For each class, its demand and then a 1 for the head count.
    sizes: Vec<f64>,
    pub dimensions: usize,
    /// In typical servers. Infinite where there is none.
    pub budget: f64,
}

impl<'a> ServerGroups<'a> {
    pub fn of(instance: &'a Instance, cost_limit: f64) -> Self {
        let graph = &instance.graph;
        let mut groups = Vec::<Group>::new();
        let mut by_likeness = FxHashMap::default();
        for server in graph.each_server() {
            let capacity_bits: Vec<u64> = instance.limits[server]
                .iter()
                .chain([&instance.prices.by_server[server]])
                .map(|limit| limit.to_bits())
                .collect();
            let classes: Vec<ClassIndex> = graph.classes_of(server).collect();
            let place = *by_likeness
                .entry((capacity_bits, classes))
                .or_insert(groups.len());
            if place == groups.len() {
                groups.push(Group::like(instance, server));
            }
            groups[place].servers.push(server);
        }

        let sizes = graph
            .each_class()
            .flat_map(|class| instance.demand(class).iter().copied().chain([1.0]))
            .collect();
        Self {
            instance,
            groups,
            sizes,
            dimensions: instance.resources() + 1,
            budget: cost_limit / instance.prices.unit,
        }
    }

    pub fn each_group(&self) -> impl Iterator<Item = GroupIndex> + use<> {
        GroupIndex::all(self.groups.len())
    }

    pub fn counts(&self) -> &'a [u32] {
        &self.instance.graph.counts
    }

    #[inline(always)]
    pub fn size(&self, class: ClassIndex) -> &[f64] {
        &self.sizes[class.get() * self.dimensions..][..self.dimensions]
    }

    /// The most times that a pattern is of use.
    pub fn most_uses(&self, pattern: &Pattern) -> f64 {
        let uses = pattern
            .users
            .iter()
            .map(|&(class, count)| self.counts()[class].div_ceil(count))
            .max()
            .unwrap_or(0);
        f64::from(uses.min(self.groups[pattern.group].servers.len() as u32))
    }

    /// What each hired server of a placement holds.
    pub fn patterns_in(&self, placement: &[u32]) -> Vec<Pattern> {
        let graph = &self.instance.graph;
        let mut patterns = Vec::new();
        for group in self.each_group() {
            for &server in &self.groups[group].servers {
                let on_arc = |&arc: &u32| (graph.class(arc as usize), placement[arc as usize]);
                let users: Vec<_> = graph
                    .arcs_of_server(server)
                    .iter()
                    .map(on_arc)
                    .filter(|&(_, count)| count > 0)
                    .collect();
                if !users.is_empty() {
                    patterns.push(Pattern { group, users });
                }
            }
        }
        patterns
    }

    /// Gives each pattern a server of its group, while they last. A user in two patterns stays in
    /// the first.
    pub fn placement<'p>(&self, patterns: impl IntoIterator<Item = &'p Pattern>) -> Placement {
        let graph = &self.instance.graph;
        let mut idle: Vec<_> = self
            .groups
            .iter()
            .map(|group| group.servers.iter())
            .collect();
        let mut placement = vec![0; graph.arcs()];
        let mut waiting = graph.counts.clone();
        for pattern in patterns {
            let Some(&server) = idle[pattern.group].next() else {
                continue;
            };
            for &(class, count) in &pattern.users {
                let arc = graph
                    .arc_between(class, server)
                    .expect("a pattern holds only users in reach");
                placement[arc] = count.min(waiting[class]);
                waiting[class] -= placement[arc];
            }
        }
        placement
    }
}
