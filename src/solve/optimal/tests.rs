//! Each reduction and bound alone, against brute force. In a whole solve, one could hide another's fault.

use std::rc::Rc;

use super::instance::{Instance, Piece};
use super::membership::classify;
use super::meter::Meter;
use super::part::Part;
use super::{counting, mixed, uniform};
use crate::model::{Coverage, Score, ServerIndex, verify};
use crate::solve::baselines;
use crate::testing::{brute_force, fewest_servers_by_users, small_scenario, tight_scenario};
use crate::{Method, Scenario};

fn instances() -> impl Iterator<Item = (Scenario, Instance)> {
    (2000..3500).flat_map(|seed| [small_scenario(seed, 7, 9), tight_scenario(seed)]).map(|scenario| {
        let instance = classify(&scenario, &Coverage::of(&scenario).unwrap()).0;
        (scenario, instance)
    })
}

/// Tries every set of servers, by Hall's condition over every set of classes.
fn fewest_to_serve_all(instance: &Instance) -> usize {
    let graph = &instance.graph;
    let suffices = |&servers: &usize| {
        (1..1_usize << graph.classes()).all(|group| {
            let members = || graph.each_class().filter(|class| group >> class.get() & 1 == 1);
            let helps = |&server: &ServerIndex| {
                servers >> server.get() & 1 == 1 && members().any(|c| graph.arc_between(c, server).is_some())
            };
            graph.each_server().filter(helps).map(|s| instance.room[s]).sum::<u32>()
                >= members().map(|c| graph.counts[c]).sum()
        })
    };
    (0..1_usize << graph.servers()).filter(suffices).map(usize::count_ones).min().unwrap() as usize
}

#[test]
fn counting_bounds_hold_for_every_number_of_users() {
    for (scenario, instance) in instances() {
        let (fewest, most) = (fewest_servers_by_users(&scenario), counting::most_users(&instance));
        assert!(most == fewest.len() - 1 || (most >= fewest.len() && !instance.is_uniform()));
        assert!(
            fewest.iter().enumerate().all(|(users, &servers)| counting::fewest_servers(&instance, users) <= servers)
        );
    }
}

#[test]
fn the_shortcut_is_optimal_whenever_it_answers() {
    let mut answered = 0;
    for (seed, (scenario, _)) in (0..).zip(instances()) {
        let coverage = Coverage::of(&scenario).unwrap();
        let earlier = baselines::allocate(&scenario, &coverage, Method::Random, seed);
        for previous in [None, Some(&earlier)] {
            let Some((instance, membership, optimum)) = uniform::shortcut(&scenario, &coverage, previous) else {
                continue;
            };
            let allocation = membership.allocation(&instance.graph, optimum, previous);
            assert_eq!(verify(&scenario, &allocation), Ok(brute_force(&scenario)));
            answered += 1;
        }
    }
    assert!(answered > 200, "{answered}");
}

#[test]
fn reductions_keep_the_optimum() {
    let mut pieces_seen = 0;
    for (scenario, instance) in instances().filter(|pair| pair.1.is_uniform()) {
        let reduced = uniform::reduce(&instance, None);
        let mut total = instance.graph.score(&reduced.settled);
        for Piece { instance: piece, .. } in &reduced.pieces {
            total =
                Score { users: total.users + piece.graph.users(), servers: total.servers + fewest_to_serve_all(piece) };
            pieces_seen += 1;
        }
        assert_eq!(total, brute_force(&scenario));
    }
    assert!(pieces_seen > 200, "{pieces_seen}");
}

#[test]
fn each_tree_proves_the_optimum_unaided() {
    for (scenario, instance) in instances() {
        let expected = brute_force(&scenario);
        let is_covering = instance.is_uniform() && expected.users == instance.graph.users();
        for use_cover_tree in [false, true].into_iter().filter(|&cover| is_covering || !cover) {
            let (instance, membership) = classify(&scenario, &Coverage::of(&scenario).unwrap());
            let (arcs, users, servers) = (instance.graph.arcs(), instance.graph.users(), instance.graph.servers());
            let part = Rc::new(Part::new(Piece { instance, origin: (0..arcs).collect() }, users));
            let shared = part.clone();
            Meter::finish(|meter| async move {
                if use_cover_tree && users > 0 {
                    shared.demand_better_than(Score { users, servers: servers + 1 });
                    uniform::fewest_servers(&shared, &meter, u64::MAX).await;
                } else {
                    mixed::most_users(&shared, &meter, u64::MAX).await;
                    mixed::fewest_servers(&shared, &meter, u64::MAX).await;
                }
            });
            assert_eq!(part.bounds(), expected, "{}", scenario.to_json());
            assert_eq!(
                verify(&scenario, &membership.allocation(&part.instance.graph, part.best(), None)),
                Ok(expected)
            );
        }
    }
}
