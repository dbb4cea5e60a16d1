//! The weights that Hall's condition is tried with: facets for a few kinds of demand, and sizes for many.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::model::ServerIndex;
use crate::solve::optimal::cuts::facets::{Heads, MOST_KINDS, facets, maximal_patterns};
use crate::solve::optimal::formulations::column_generation::BendersSubproblem;
use crate::solve::optimal::formulations::head_counts;
use crate::solve::optimal::instance::{ClassIndex, Graph, Instance};
use crate::solve::optimal::parameters::benders::{
    COARSE_STEPS, FINE_STEPS, HEAVIEST_WEIGHT, MOST_RESOURCES_WEIGHTED, MOST_WEIGHTINGS,
};
use crate::solve::optimal::portfolio::meter::Meter;

/// A weight for each kind, and the graph in which each user counts as often as it weighs.
pub struct Weighting {
    pub weights: Vec<u32>,
    pub graph: Graph,
    /// No server holds more weight.
    pub room: Vec<u32>,
}

pub struct Weightings {
    /// Each server's maximal patterns, where the kinds are few.
    patterns: Option<Vec<Vec<Heads>>>,
    pub all: Vec<Weighting>,
}

/// The weight of a server's heaviest pattern, if only so many of each kind are in reach.
fn heaviest(patterns: &[Heads], weights: &[u32], in_reach: Heads) -> u32 {
    let weight = |pattern: &Heads| {
        let each = weights.iter().zip(pattern).zip(in_reach);
        each.map(|((weight, &heads), in_reach)| weight * heads.min(in_reach))
            .sum()
    };
    patterns.iter().map(weight).max().unwrap_or(0)
}

impl Weighting {
    fn new(instance: &Instance, weights: Vec<u32>, room: Vec<u32>) -> Self {
        let mut graph = instance.graph.clone();
        for (count, &kind) in graph.counts.iter_mut().zip(&instance.kind_of) {
            *count *= weights[kind];
        }
        Self {
            weights,
            graph,
            room,
        }
    }
}

impl Weightings {
    /// `None` if the kinds are few, and yet a server has too many patterns to list.
    pub async fn of(
        instance: &Instance,
        knapsacks: &mut BendersSubproblem<'_>,
        meter: &Meter,
    ) -> Option<Self> {
        if head_counts::has_few_kinds(instance) {
            return Self::by_facets(instance, meter).await;
        }
        let mut all = Vec::new();
        for weights in by_size(instance) {
            let of_class: Vec<f64> = instance
                .kind_of
                .iter()
                .map(|&kind| weights[kind].into())
                .collect();
            let mut room = vec![0; instance.graph.servers()];
            for (server, most) in knapsacks.max_profits(&of_class).await {
                room[server] = most as u32;
            }
            all.push(Weighting::new(instance, weights, room));
        }
        Some(Self {
            patterns: None,
            all,
        })
    }

    /// The facets that the most servers share, and each kind alone.
    async fn by_facets(instance: &Instance, meter: &Meter) -> Option<Self> {
        let mut patterns = Vec::new();
        let mut servers_by_facet = BTreeMap::<Heads, usize>::new();
        for server in instance.graph.each_server() {
            let mut kinds: Vec<(&[f64], u32)> = instance
                .demands
                .iter()
                .map(|demand| (&**demand, 0))
                .collect();
            for (kind, users) in instance.kinds_at(server) {
                kinds[kind].1 = users;
            }
            patterns.push(maximal_patterns(&instance.limits[server], &kinds)?);
            for facet in facets(&instance.limits[server], &kinds) {
                *servers_by_facet.entry(facet.weights).or_default() += 1;
            }
            meter.add(20_000);
            meter.pause().await;
        }

        let mut chosen: Vec<Heads> = servers_by_facet.keys().copied().collect();
        chosen.retain(|weights| weights.iter().all(|&weight| weight <= HEAVIEST_WEIGHT));
        chosen.sort_by_cached_key(|weights| Reverse(servers_by_facet[weights]));
        chosen.truncate(MOST_WEIGHTINGS);
        for only in 0..instance.demands.len() {
            chosen.push(std::array::from_fn(|kind| u32::from(kind == only)));
        }
        let weighting = |weights: Heads| {
            let room = patterns
                .iter()
                .map(|patterns| heaviest(patterns, &weights, [u32::MAX; MOST_KINDS]));
            Weighting::new(instance, weights.to_vec(), room.collect())
        };
        let all = chosen.into_iter().map(weighting).collect();
        Some(Self {
            patterns: Some(patterns),
            all,
        })
    }

    /// A bound on the weight that each server in their reach can take of the users of `classes`.
    pub fn most_carried(
        &self,
        instance: &Instance,
        weighting: &Weighting,
        classes: &[ClassIndex],
    ) -> Vec<(ServerIndex, i64)> {
        let Instance { graph, kind_of, .. } = instance;
        let arcs = classes.iter().flat_map(|&class| {
            graph
                .servers_of(class)
                .iter()
                .map(move |&server| (class, server))
        });
        let carried: Vec<u32> = if let Some(patterns) = &self.patterns {
            let mut in_reach = vec![[0; MOST_KINDS]; graph.servers()];
            for (class, server) in arcs {
                in_reach[server][kind_of[class]] += graph.counts[class];
            }
            let most = |(patterns, in_reach): (&Vec<Heads>, Heads)| {
                if in_reach == [0; MOST_KINDS] {
                    0
                } else {
                    heaviest(patterns, &weighting.weights, in_reach)
                }
            };
            patterns.iter().zip(in_reach).map(most).collect()
        } else {
            let mut in_reach = vec![0; graph.servers()];
            for (class, server) in arcs {
                in_reach[server] =
                    weighting.room[server].min(in_reach[server] + weighting.graph.counts[class]);
            }
            in_reach
        };
        graph
            .each_server()
            .zip(carried.into_iter().map(i64::from))
            .filter(|&(_, weight)| weight > 0)
            .collect()
    }
}

/// Head counts; each resource, finely; and the mean over resources, also in coarse steps, which round in our favour.
fn by_size(instance: &Instance) -> Vec<Vec<u32>> {
    let share_of = |resource: usize| -> Vec<f64> {
        let typical = instance
            .limits
            .iter()
            .map(|limits| limits[resource])
            .sum::<f64>()
            / instance.limits.len() as f64;
        instance
            .demands
            .iter()
            .map(|demand| demand[resource] / typical.max(f64::MIN_POSITIVE))
            .collect()
    };
    let shares: Vec<Vec<f64>> = (0..instance.resources()).map(share_of).collect();
    let mean: Vec<f64> = (0..instance.demands.len())
        .map(|kind| {
            shares
                .iter()
                .map(|of_resource| of_resource[kind])
                .sum::<f64>()
                / shares.len() as f64
        })
        .collect();
    let in_steps = |shares: &[f64], steps: f64| -> Vec<u32> {
        shares
            .iter()
            .map(|share| ((share * steps).round() as u32).min(HEAVIEST_WEIGHT))
            .collect()
    };

    let mut all = vec![vec![1; mean.len()], in_steps(&mean, FINE_STEPS)];
    all.extend(COARSE_STEPS.map(|steps| in_steps(&mean, steps)));
    if (2..=MOST_RESOURCES_WEIGHTED).contains(&shares.len()) {
        all.extend(shares.iter().map(|shares| in_steps(shares, FINE_STEPS)));
    }
    all
}
