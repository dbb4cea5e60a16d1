//! Where the users who are left out must be. Without this, every Hall set could claim that they were its own.
//!
//! A set's deficiency is how many of its users no allocation can serve.

use std::cmp::Reverse;

use crate::solve::optimal::bounds::counting;
use crate::solve::optimal::formulations::head_counts;
use crate::solve::optimal::instance::{ClassIndex, Graph};
use crate::solve::optimal::parameters::benders::{MOST_REGION_LAYERS, WORK_FOR_A_REGION};
use crate::solve::optimal::portfolio::component::Component;
use crate::solve::optimal::portfolio::meter::Meter;

/// Disjoint regions of classes, each with its deficiency.
#[derive(Clone)]
pub struct Deficiencies {
    counts: Vec<u32>,
    region_of: Vec<Option<usize>>,
    by_region: Vec<usize>,
    /// The others whom an answer as good as the incumbent may leave out, anywhere.
    unexplained: usize,
}

impl Deficiencies {
    /// Grows a region around each user whom the incumbent leaves out, until the region alone explains it.
    pub async fn of(component: &Component, meter: &Meter) -> Self {
        let graph = &component.instance.graph;
        let incumbent = component.incumbent();
        let served = graph.served_by_class(&incumbent);
        let mut is_inside: Vec<bool> = served
            .zip(&graph.counts)
            .map(|(served, &count)| served < count)
            .collect();
        let no_regions = Self {
            counts: graph.counts.clone(),
            region_of: vec![None; graph.classes()],
            by_region: Vec::new(),
            unexplained: graph.users() - component.incumbent_value().users,
        };

        // Under a budget, users are left out for want of money, which no region explains.
        if component.has_budget() {
            return no_regions;
        }
        let mut best = no_regions.clone();
        for _ in 0..MOST_REGION_LAYERS {
            let mut layer = no_regions.clone();
            for region in graph.components(&is_inside, &vec![true; graph.servers()]) {
                let alone = region_alone(component, &region);
                alone.offer(&alone.share_of(&incumbent));
                let served_by_incumbent = alone.incumbent_value().users;
                meter.add(60 * alone.instance.graph.arcs());
                head_counts::maximise_users(&alone, meter, Some(meter.spent() + WORK_FOR_A_REGION))
                    .await;

                layer.add(&region, alone.instance.graph.users() - alone.bounds().users);
                if alone.bounds().users > served_by_incumbent {
                    grow(graph, &region, &incumbent, &mut is_inside);
                }
            }
            if layer.unexplained < best.unexplained {
                best = layer;
            }
            if best.unexplained == 0 {
                break;
            }
        }
        best
    }

    fn add(&mut self, region: &[ClassIndex], deficiency: usize) {
        for &class in region {
            self.region_of[class] = Some(self.by_region.len());
        }
        self.by_region.push(deficiency);
        self.unexplained -= deficiency;
    }

    /// The least that the served users of `classes` can weigh: the heaviest who may be left out are.
    pub fn least_weight_served(
        &self,
        classes: &[ClassIndex],
        weight: impl Fn(ClassIndex) -> i64,
    ) -> i64 {
        let mut total = 0;
        let mut excusable = Vec::new();
        for &class in classes {
            total += i64::from(self.counts[class]) * weight(class);
            if self.unexplained > 0 || self.region_of[class].is_some() {
                excusable.push(class);
            }
        }
        excusable.sort_by_cached_key(|&class| Reverse(weight(class)));

        let mut by_region = self.by_region.clone();
        let mut unexplained = self.unexplained;
        for class in excusable {
            let mut users = self.counts[class] as usize;
            let own_region = self.region_of[class].map(|region| &mut by_region[region]);
            for places in own_region.into_iter().chain([&mut unexplained]) {
                let excused = users.min(*places);
                users -= excused;
                *places -= excused;
                total -= excused as i64 * weight(class);
            }
        }
        total
    }
}

/// The region's users, with every server to themselves.
fn region_alone(component: &Component, region: &[ClassIndex]) -> Component {
    let graph = &component.instance.graph;
    let users = region.iter().map(|&class| (class, graph.counts[class]));
    let subinstance = component
        .instance
        .restricted(users, &vec![true; graph.servers()]);
    let most_users = counting::most_users(&subinstance.instance);
    Component::new(subinstance, most_users).with_switches(component.switches)
}

/// Takes in the classes that the incumbent puts on the region's servers.
fn grow(graph: &Graph, region: &[ClassIndex], incumbent: &[u32], is_inside: &mut [bool]) {
    for &server in region.iter().flat_map(|&class| graph.servers_of(class)) {
        for &arc in graph.arcs_of_server(server) {
            if incumbent[arc as usize] > 0 {
                is_inside[graph.class(arc as usize)] = true;
            }
        }
    }
}
