//! Alternates between the multipliers and a tree on the core that they leave.

use super::core_tree;
use super::volume::Volume;
use crate::solve::optimal::instance::Instance;
use crate::solve::optimal::parameters::covering::{LEAST_SHARE_AMPLE, MOST_CORE_ARCS};
use crate::solve::optimal::portfolio::component::{Component, Stage};
use crate::solve::optimal::portfolio::meter::Meter;

pub fn is_suited(instance: &Instance) -> bool {
    let servers = instance.graph.each_server();
    instance.is_uniform()
        && servers.filter(|&server| instance.is_ample(server)).count() as f64
            >= LEAST_SHARE_AMPLE * instance.graph.servers() as f64
}

pub async fn prove(component: &Component, meter: &Meter) {
    let instance = &component.instance;
    let graph = &instance.graph;
    let mut volume = Volume::new(component, meter);
    for stage in [Stage::Users, Stage::Cost] {
        let mut converged_for = None;
        while let Some(objective) = component.next_objective(stage, meter).await {
            if converged_for.replace(objective) != Some(objective) {
                volume.converge(objective).await;
                continue;
            }
            let incumbent = component.incumbent_value();
            let core = volume.core(objective);
            let in_core = || graph.each_server().filter(|&server| core[server]);
            let arcs: usize = in_core()
                .map(|server| graph.arcs_of_server(server).len())
                .sum();
            if arcs <= MOST_CORE_ARCS && in_core().all(|server| instance.is_ample(server)) {
                core_tree::search(component, objective, &core, &volume.multipliers(), meter).await;
            }
            // Only a better incumbent can make the core smaller.
            while component.incumbent_value() == incumbent && !component.is_settled(objective) {
                meter.rest().await;
            }
        }
    }
}
