//! Gives a search a known optimum, carried through presolve to each component.
//!
//! Presolve keeps only some optimum. So the known one is changed as its arguments say that it can be,
//! and must stay optimal: that checks those fixings too.

use crate::Scenario;
use crate::model::{Allocation, Coverage, ObjectiveValue, ServerIndex};
use crate::solve::optimal::instance::{Instance, Placement, classify};
use crate::solve::optimal::network::max_flow::Flow;
use crate::solve::optimal::portfolio::component::Component;
use crate::solve::optimal::portfolio::meter::Meter;
use crate::solve::optimal::{Search, Settings, Switches};
use crate::solve::{Stats, Stop};

pub struct Outcome {
    pub is_proved: bool,
    pub stats: Stats,
    /// Nodes that had to hand the optimum on, since it was still better than the incumbent.
    pub debug_nodes: u64,
}

/// Searches for at most so many turns, and panics if anything that it proves contradicts `optimum`.
pub fn check_search(
    scenario: &Scenario,
    optimum: &Allocation,
    switches: Switches,
    turns: usize,
) -> Outcome {
    let coverage = Coverage::of(scenario).unwrap();
    let mut search = Search::new(scenario, &coverage, None, Settings { seed: 1, switches });
    let (instance, membership) = classify(scenario, &coverage);
    let placement = membership.placement(&instance.graph, optimum);
    let best = instance.value(&placement);

    let decomposition = search.decomposition();
    let mut total = decomposition.fixed_value();
    for component in &decomposition.components {
        let mut share = component.share_of(&placement);
        if instance.is_uniform() && !component.has_budget() {
            share = after_presolve(&instance, &placement, component);
        }
        let value = component.instance.value(&share);
        total.users += value.users;
        total.cost += value.cost;
        component.set_debug_solution(share);
    }
    assert_eq!(total, best, "presolve changed the optimum");

    for _ in 0..turns {
        if search.is_finished() || !search.give_turn() {
            break;
        }
    }
    let (found, bounds): (ObjectiveValue, _) = search.progress();
    let best = ObjectiveValue {
        cost: instance.prices.money(best.cost),
        ..best
    };
    assert!(found <= best && bounds.users >= best.users && bounds.cost <= best.cost);
    Outcome {
        is_proved: found == bounds,
        stats: search.stats(Stop::Finished),
        debug_nodes: search.debug_nodes(),
    }
}

/// Serves all of a component's users on the optimum's servers, with a stand-in for each that presolve dropped.
fn after_presolve(whole: &Instance, optimum: &[u32], component: &Component) -> Placement {
    let instance = &component.instance;
    let graph = &instance.graph;
    let outer_arcs = component.share_of(&(0..optimum.len() as u32).collect::<Vec<_>>());
    let outer_class = |class| {
        whole
            .graph
            .class(outer_arcs[graph.arcs_of_class(class).start] as usize)
    };
    let outer_server = |server| {
        whole
            .graph
            .server(outer_arcs[graph.arcs_of_server(server)[0] as usize] as usize)
    };

    let mut is_hired = vec![false; graph.servers()];
    for hired in whole.graph.each_server() {
        let has_users_of = |&class: &_| {
            whole
                .graph
                .arc_between(outer_class(class), hired)
                .is_some_and(|arc| optimum[arc] > 0)
        };
        let classes: Vec<_> = graph.each_class().filter(has_users_of).collect();
        if classes.is_empty() {
            continue;
        }
        let can_stand_in = |&server: &ServerIndex| {
            graph.reach(server) <= instance.room[server]
                && instance.prices.by_server[server] <= whole.prices.by_server[hired]
                && classes
                    .iter()
                    .all(|&class| graph.arc_between(class, server).is_some())
        };
        let itself = graph
            .each_server()
            .find(|&server| outer_server(server) == hired);
        let server = itself.or_else(|| graph.each_server().find(can_stand_in));
        is_hired[server.expect("presolve dropped a server that nothing replaces")] = true;
    }
    let mut flow = Flow::new(graph, &Meter::default());
    flow.open_only(&instance.room, |server| is_hired[server]);
    flow.placement()
}
