//! Each engine alone with prices, a budget and counts, against brute force.

use crate::model::Coverage;
use crate::random::Random;
use crate::solve::optimal::formulations::{
    column_generation, covering, head_counts, logic_benders,
};
use crate::solve::optimal::instance::classify;
use crate::solve::optimal::portfolio::component::{Component, Stage};
use crate::solve::optimal::portfolio::meter::Meter;
use crate::solve::priced_tests::{expected, is_near};
use crate::solve::tests::solved;
use crate::testing::{packed_scenario, tight_scenario, with_counts, with_prices, written_out};
use crate::{Method, Scenario, Server, Stop, User};

/// An engine alone may never end, if it waits for an answer that another would find.
const MOST_TURNS: usize = 1000;

/// The scenario as one part in which a single user is placed, if anyone can be.
fn barely_started(scenario: &Scenario) -> Option<Component> {
    let whole = classify(scenario, &Coverage::of(scenario).unwrap()).0;
    let subinstance = whole.on_servers(&vec![true; whole.graph.servers()]);
    let (users, arcs) = (subinstance.instance.graph.users(), subinstance.origin.len());
    let component = Component::new(subinstance, users)
        .with_cost_limit(whole.prices.cost_limit(scenario.budget));
    for placed in 0..arcs {
        component.offer(
            &(0..arcs)
                .map(|arc| u32::from(arc == placed))
                .collect::<Vec<_>>(),
        );
    }
    (component.incumbent_value().users == 1).then_some(component)
}

fn with_money(scenario: Scenario, seed: u64) -> Scenario {
    let priced = with_prices(scenario, seed);
    if seed.is_multiple_of(2) {
        with_counts(priced, seed, 9)
    } else {
        priced
    }
}

/// Runs `engine` on each scenario that it applies to, and gives how many there were.
fn count_proofs(
    scenarios: impl Iterator<Item = Scenario>,
    applies: fn(&Component) -> bool,
    engine: impl AsyncFn(&Component, &Meter),
) -> usize {
    let mut proofs = 0;
    for scenario in scenarios {
        let Some(component) = barely_started(&scenario).filter(applies) else {
            continue;
        };
        Meter::run_for(MOST_TURNS, async |meter| engine(&component, meter).await);
        let (users, cost) = expected(&written_out(&scenario));
        let (found, bounds) = (component.incumbent_value(), component.bounds());
        let money = |cost| component.instance.prices.money(cost);
        assert!(
            bounds.users >= users
                && (found.users < users || money(bounds.cost) <= cost * (1.0 + 2e-9)),
            "{bounds:?} rules out {users} for {cost} on {}",
            scenario.to_json()
        );
        if component.is_proved() {
            assert!(
                found.users == users && is_near(money(found.cost), cost),
                "{}",
                scenario.to_json()
            );
            proofs += 1;
        }
    }
    proofs
}

#[test]
fn patterns_find_and_prove_the_optimum_unaided() {
    let scenarios = (0..700)
        .map(|seed| with_money(packed_scenario(seed, [4, 30, 30][seed as usize % 3]), seed));
    let proofs = count_proofs(
        scenarios,
        |component| !component.instance.is_uniform(),
        async |component, meter| {
            column_generation::prove(component, Stage::Users, meter).await;
            column_generation::prove(component, Stage::Cost, meter).await;
        },
    );
    assert!(proofs > 400, "{proofs}");
}

#[test]
fn the_tree_over_servers_finds_and_proves_the_least_cost_for_a_few_kinds() {
    let scenarios = (0..900).map(|seed| {
        with_money(packed_scenario(seed, 3), seed)
            .with_budget(None)
            .unwrap()
    });
    let proofs = count_proofs(
        scenarios,
        |component| !component.instance.is_uniform(),
        async |component, meter| {
            head_counts::maximise_users(component, meter, None).await;
            logic_benders::prove(component, meter).await;
        },
    );
    assert!(proofs > 600, "{proofs}");
}

#[test]
fn the_tree_over_servers_finds_and_proves_the_most_users_within_a_budget() {
    let scenarios = (0..900)
        .map(|seed| with_money(packed_scenario(seed, [3, 30, 30][seed as usize % 3]), seed));
    let proofs = count_proofs(
        scenarios,
        |component| !component.instance.is_uniform() && component.has_budget(),
        logic_benders::prove,
    );
    assert!(proofs > 200, "{proofs}");
}

#[test]
fn the_covering_relaxation_and_its_tree_prove_the_optimum_unaided() {
    let roomy = |seed| {
        let mut scenario = tight_scenario(seed);
        for server in &mut scenario.servers {
            server.capacity = vec![99.0];
        }
        with_money(scenario, seed)
    };
    let proofs = count_proofs((0..900).map(roomy), |_| true, covering::prove);
    assert!(proofs > 600, "{proofs}");
}

#[test]
fn trying_every_choice_of_servers_finds_and_proves_the_optimum() {
    let scenarios =
        (0..600).map(|seed| with_money(packed_scenario(seed, [2, 3, 30][seed as usize % 3]), seed));
    let proofs = count_proofs(
        scenarios,
        |component| head_counts::suits_enumeration(component, true),
        head_counts::enumerate,
    );
    assert!(proofs > 300, "{proofs}");
}

#[test]
fn a_few_rows_of_very_many_people_are_proved_and_never_behind_the_ilp() {
    for seed in 0..30 {
        let scenario = vast_crowds(seed);
        let [ours, ilp] = [Method::Optimal, Method::Ilp].map(|method| solved(&scenario, method));
        assert!(ours.is_optimal(), "{}", scenario.to_json());
        let (users, theirs) = (ours.users_allocated(), ilp.users_allocated());
        assert!(
            users > theirs || (users == theirs && ours.cost <= ilp.cost * (1.0 + 2e-9)),
            "{}",
            scenario.to_json()
        );
        // Its tree ends at its limit, long before the time does.
        assert_ne!(ilp.stats().unwrap().stop, Stop::TimeLimit);
    }
}

/// Four servers and six rows, with up to a hundred million people in a row and prices far apart.
fn vast_crowds(seed: u64) -> Scenario {
    let mut random = Random::new(seed, "vast crowds");
    let most = 10_usize.pow(4 + seed as u32 % 5);
    let user = |row: usize| {
        let demand = [(); 2].map(|()| random.pick(&[0.0, 1.0, 3.0, 7.0, 1000.0]));
        User {
            count: random.below(most) as u32,
            ..User::new(format!("u{row}"), 0.0, 0.0, &demand)
        }
    };
    let users: Vec<User> = (0..6).map(user).collect();
    let server = |number: usize| {
        let all = |k: usize| {
            users
                .iter()
                .map(|user| user.demand[k] * f64::from(user.count))
                .sum::<f64>()
        };
        let capacity = [0, 1].map(|k| (all(k) * random.between(0.1, 0.7)).round());
        Server {
            price: random.pick(&[1e-6, 1.0, 2.5, 1e6]),
            ..Server::new(format!("s{number}"), 0.0, 0.0, 1.0, &capacity)
        }
    };
    let servers: Vec<Server> = (0..4).map(server).collect();
    let budget = seed
        .is_multiple_of(2)
        .then(|| servers[0].price + servers[1].price);
    Scenario::new(&["a", "b"], servers, users)
        .unwrap()
        .with_budget(budget)
        .unwrap()
}
