//! Between a scenario's users and an instance's classes: users with the same demand and the same
//! servers are one class.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::graph::{ClassIndex, Graph, Placement};
use super::problem::{Instance, loosened};
use crate::model::{Allocation, Coverage, Loads, Server, ServerIndex, UserIndex};
use crate::solve::Prices;
use crate::solve::optimal::parameters::network::MOST_CLASSES_IN_THEIR_ORDER;
use crate::{Scenario, User};

/// Which class each user is in, if any server can take it.
pub struct Membership(Vec<Option<ClassIndex>>);

/// Numbers the distinct demand vectors.
#[derive(Default)]
struct Kinds {
    demands: Vec<Arc<[f64]>>,
    by_bits: FxHashMap<Vec<u64>, usize>,
    /// Neighbours in the list usually share a demand, which spares the hashing.
    last: usize,
}

impl Kinds {
    fn of(&mut self, demand: &Arc<[f64]>) -> usize {
        if self.demands.get(self.last) != Some(demand) {
            let bits = demand.iter().map(|amount| amount.to_bits()).collect();
            self.last = *self.by_bits.entry(bits).or_insert(self.demands.len());
            if self.last == self.demands.len() {
                self.demands.push(demand.clone());
            }
        }
        self.last
    }
}

/// Whether every server could surely hold all the users that it covers.
fn holds_everyone(scenario: &Scenario, coverage: &Coverage, limits: &[Vec<f64>]) -> bool {
    let mut loads = Loads::empty(scenario);
    scenario.each_user().all(|user| {
        let User { demand, count, .. } = &scenario.users[user];
        coverage.servers_of(user).iter().all(|&server| {
            loads.add_people(server, demand, f64::from(*count));
            let mut limits = limits[server].iter().enumerate();
            limits.all(|(k, &limit)| loosened(loads.used(server, k)) <= limit)
        })
    })
}

/// Merges the users into classes, and drops the links on which a user would not fit even alone.
pub fn classify(scenario: &Scenario, coverage: &Coverage) -> (Instance, Membership) {
    let limits: Vec<Vec<f64>> = scenario.servers.iter().map(Server::limits).collect();
    let least = |k: usize| {
        limits
            .iter()
            .map(|limit| limit[k])
            .fold(f64::INFINITY, f64::min)
    };
    let least: Vec<f64> = (0..scenario.resources.len()).map(least).collect();
    let fits = |demand: &[f64], limit: &[f64]| {
        demand
            .iter()
            .zip(limit)
            .all(|(amount, limit)| amount <= limit)
    };

    // Where no capacity can bind, demands make no difference.
    let no_demand: Arc<[f64]> = vec![0.0; least.len()].into();
    let ignores_demands =
        scenario.common_demand().is_none() && holds_everyone(scenario, coverage, &limits);

    let mut graph = Graph::new(limits.len());
    let mut kinds = Kinds::default();
    let mut kind_of = Vec::new();
    let mut classes: FxHashMap<(usize, &[ServerIndex]), Option<ClassIndex>> = FxHashMap::default();
    let mut membership = vec![None; scenario.users.len()];
    for user in scenario.each_user() {
        let User { demand, count, .. } = &scenario.users[user];
        if *count == 0 {
            continue;
        }
        let demand = if ignores_demands { &no_demand } else { demand };
        let covering = coverage.servers_of(user);
        let kind = kinds.of(demand);
        let class = *classes.entry((kind, covering)).or_insert_with(|| {
            let fits_all = fits(demand, &least);
            let mut able = covering
                .iter()
                .copied()
                .filter(|&server| fits_all || fits(demand, &limits[server]))
                .peekable();
            able.peek()?;
            kind_of.push(kind);
            Some(graph.add_class(0, able))
        });
        if let Some(class) = class {
            graph.counts[class] += count;
        }
        membership[user] = class;
    }

    if graph.classes() > MOST_CLASSES_IN_THEIR_ORDER {
        (graph, kind_of) = by_first_server(&graph, &kind_of, &mut membership);
    }

    let prices = Prices::beyond_the_required(scenario);
    let instance = Instance::new(graph, &kinds.demands, kind_of, limits, prices);
    (instance, Membership(membership))
}

/// Numbers the classes again, so that those of one server lie near each other in memory.
fn by_first_server(
    old: &Graph,
    kind_of: &[usize],
    membership: &mut [Option<ClassIndex>],
) -> (Graph, Vec<usize>) {
    let mut order: Vec<ClassIndex> = old.each_class().collect();
    order.sort_by_cached_key(|&class| old.servers_of(class)[0].get());
    let mut graph = Graph::new(old.servers());
    let mut renumbered = order.clone();
    for &class in &order {
        renumbered[class] =
            graph.add_class(old.counts[class], old.servers_of(class).iter().copied());
    }
    for class in membership.iter_mut().flatten() {
        *class = renumbered[*class];
    }
    (graph, order.iter().map(|&class| kind_of[class]).collect())
}

impl Membership {
    pub fn class_of(&self, user: UserIndex) -> Option<ClassIndex> {
        *self.0.get(user.get())?
    }

    /// Splits the classes wherever their users' links differ in cost, and gives the cost of each new arc too.
    pub fn refined(
        &self,
        scenario: &Scenario,
        instance: &Instance,
        link_cost: &dyn Fn(UserIndex, ServerIndex) -> f64,
    ) -> (Instance, Self, Vec<f64>) {
        let mut graph = Graph::new(instance.graph.servers());
        let (mut kind_of, mut costs) = (Vec::new(), Vec::new());
        let mut classes: FxHashMap<Vec<u64>, usize> = FxHashMap::default();
        let refine = |user: UserIndex| {
            let old = self.class_of(user)?;
            let servers = instance.graph.servers_of(old).iter().copied();
            let row = servers.clone().map(|it| link_cost(user, it).to_bits());
            let key = row.chain([old.get() as u64]).collect();
            let class = *classes.entry(key).or_insert_with_key(|key| {
                costs.extend(key[..key.len() - 1].iter().copied().map(f64::from_bits));
                kind_of.push(instance.kind_of[old]);
                graph.add_class(0, servers).get()
            });
            graph.counts[class] += scenario.users[user].count;
            Some(ClassIndex::new(class))
        };
        let membership = Self(scenario.each_user().map(refine).collect());
        let instance = Instance {
            graph,
            kind_of,
            ..instance.clone()
        };
        (instance, membership, costs)
    }

    fn arc_between(&self, graph: &Graph, user: UserIndex, server: ServerIndex) -> Option<usize> {
        graph.arc_between(self.class_of(user)?, server)
    }

    /// The links of `allocation` that still exist, for no more people than there are. Capacity is not checked.
    pub fn placement(&self, graph: &Graph, allocation: &Allocation) -> Placement {
        let mut placement = vec![0; graph.arcs()];
        let mut unplaced = graph.counts.clone();
        for (user, server, people) in allocation.shares() {
            if let Some(arc) = self.arc_between(graph, user, server) {
                let people = people.min(unplaced[graph.class(arc)]);
                unplaced[graph.class(arc)] -= people;
                placement[arc] += people;
            }
        }
        placement
    }

    /// Hands each arc's places to users of its class, first to those who had one before.
    pub fn allocation(
        &self,
        scenario: &Scenario,
        graph: &Graph,
        mut places: Placement,
        previous: Option<&Allocation>,
    ) -> Allocation {
        let mut allocation = Allocation::all_cloud(self.0.len());
        let mut waiting: Vec<u32> = scenario.users.iter().map(|user| user.count).collect();
        let mut hand_out = |user: UserIndex, arc: usize, most: u32| {
            let people = places[arc].min(waiting[user]).min(most);
            places[arc] -= people;
            waiting[user] -= people;
            allocation.add(user, graph.server(arc), people);
            waiting[user]
        };
        for (user, server, people) in previous.into_iter().flat_map(Allocation::shares) {
            if let Some(arc) = self.arc_between(graph, user, server) {
                hand_out(user, arc, people);
            }
        }
        for user in scenario.each_user() {
            for arc in self
                .class_of(user)
                .map_or(0..0, |class| graph.arcs_of_class(class))
            {
                if hand_out(user, arc, u32::MAX) == 0 {
                    break;
                }
            }
        }
        allocation
    }
}
