//! The lesson can be done, and each puzzle has the trap that it claims.

use std::time::Duration;

use super::*;
use crate::model::{Allocation, ServerIndex, UserIndex};
use crate::solve::tests::{PATIENT, solved};
use crate::{Method, Policy, Scenario, Simulation, Solution};

/// The optimum, on which the two exact methods must agree.
fn best(scenario: &Scenario) -> Solution {
    let [optimal, ilp] = [Method::Optimal, Method::Ilp].map(|method| solved(scenario, method));
    assert!(optimal.is_optimal() && ilp.is_optimal());
    assert_eq!(worth(&optimal), worth(&ilp));
    optimal
}

fn worth(solution: &Solution) -> (usize, f64) {
    (solution.score.users, solution.cost)
}

fn best_after(scenario: &Scenario, change: impl FnOnce(&mut Scenario)) -> (usize, f64) {
    let mut changed = scenario.clone();
    change(&mut changed);
    worth(&best(&changed))
}

fn best_with_only(scenario: &Scenario, ids: &[&str]) -> (usize, f64) {
    best_after(scenario, |scenario| {
        for server in &mut scenario.servers {
            server.off = !ids.contains(&server.id());
        }
    })
}

fn greedy(scenario: &Scenario) -> (usize, f64) {
    worth(&solved(scenario, Method::Greedy))
}

fn puzzle(id: &str) -> Scenario {
    step_of(PUZZLES, id).scene
}

/// Whether `work` meets the step's goal. With no allocation of its own, it stands for the optimum.
fn meets(step: &Step, work: &Work, is_placed_by_hand: bool) -> bool {
    let scenario = work.scenario(step).unwrap();
    let optimum = best(&scenario);
    let allocation: Allocation = match is_placed_by_hand {
        true => work.allocation(&scenario).unwrap(),
        false => optimum.allocation.clone(),
    };
    assert!(crate::model::verify(&scenario, &allocation).is_ok());
    let live = Live {
        allocation: Some(&allocation),
        optimum: Some(&optimum),
        most_users: Some(optimum.score.users),
        ..Live::of(&scenario)
    };
    live.meets(&step.goal().unwrap())
}

#[test]
fn no_step_of_the_lesson_starts_done_and_each_example_does_it() {
    let steps = Course::read(LESSON).unwrap().steps;
    let played = steps
        .iter()
        .filter(|step| step.goal() != Some(Goal::Finished));
    assert_eq!(played.clone().count(), 10);
    for step in played {
        assert!(
            !meets(step, &step.start, step.task.is_by_hand()),
            "{}",
            step.id
        );
        assert!(
            meets(step, &step.example, !step.example.allocation.is_empty()),
            "{}",
            step.id
        );
    }
}

#[test]
fn every_name_in_braces_is_a_figure() {
    for step in [LESSON, PUZZLES]
        .into_iter()
        .flat_map(|course| Course::read(course).unwrap().steps)
    {
        for text in [&step.text, &step.prompt, &step.hint, &step.done] {
            assert!(!Live::of(&step.scene).fill(text).contains('{'), "{text}");
        }
    }
}

#[test]
fn the_step_that_mends_greedy_starts_from_its_answer() {
    let step = step_of(LESSON, "beat-greedy");
    assert_eq!(step.scene, step_of(LESSON, "greedy").scene);
    assert_eq!(
        step.start.allocation(&step.scene).unwrap(),
        solved(&step.scene, Method::Greedy).allocation
    );
}

#[test]
fn two_forced_servers_make_the_large_one_needless() {
    let scenario = puzzle("forced");
    assert_eq!(best_with_only(&scenario, &["s2", "s3"]), (7, 2.0));
    assert_eq!(best_with_only(&scenario, &["s1", "s2"]).0, 6);
    assert_eq!(best_with_only(&scenario, &["s1", "s3"]).0, 6);
    assert_eq!(greedy(&scenario), (7, 3.0));
}

#[test]
fn serving_the_large_user_costs_others_their_place() {
    let scenario = puzzle("large-user");
    let optimum = best(&scenario);
    assert_eq!(optimum.score.users, 6);
    assert_eq!(
        optimum.allocation.server_of(UserIndex::new(4)),
        Some(ServerIndex::new(0))
    );
    for host in 0..2 {
        let (others, _) = best_after(&scenario, |scenario| {
            scenario.servers[host].capacity[0] -= scenario.users.remove(0).demand[0];
        });
        assert!(others + 1 < 6);
    }
    assert!(greedy(&scenario).0 < 6);
}

#[test]
fn the_fewest_servers_are_not_the_cheapest() {
    let scenario = puzzle("price");
    assert_eq!(worth(&best(&scenario)), (8, 9.0));
    assert_eq!(best_with_only(&scenario, &["s2", "s3", "s4"]), (8, 9.0));
    assert_eq!(best_with_only(&scenario, &["s1"]), (8, 10.0));
    assert!(greedy(&scenario).1 > 9.0);
}

#[test]
fn only_bandwidth_binds() {
    let scenario = puzzle("resource");
    let with_plenty_of = |resource: usize| {
        best_after(&scenario, |scenario| {
            for server in &mut scenario.servers {
                server.capacity[resource] = 1000.0;
            }
        })
    };
    assert_eq!(worth(&best(&scenario)), (6, 2.0));
    assert_eq!(with_plenty_of(0), (6, 2.0));
    assert_eq!(with_plenty_of(1), (6, 1.0));
    assert!(best_with_only(&scenario, &["s1", "s2"]).0 < 6);
    assert_ne!(greedy(&scenario), (6, 2.0));
}

#[test]
fn the_budget_is_wasted_on_the_largest_server() {
    let scenario = puzzle("budget");
    assert_eq!(worth(&best(&scenario)), (7, 7.0));
    assert_eq!(best_with_only(&scenario, &["s2", "s3"]), (7, 7.0));
    assert_eq!(best_with_only(&scenario, &["s1", "s4"]), (6, 7.0));
    assert_eq!(
        best_after(&scenario, |scenario| scenario.budget = None).0,
        9
    );
    assert!(greedy(&scenario).0 < 7);
}

#[test]
fn the_best_site_is_where_no_user_stands() {
    let step = step_of(PUZZLES, "site");
    let found = Siting::of(&step, Duration::from_secs(600))
        .search()
        .unwrap();
    assert_eq!((found.users, found.most_users), (8, 8));
    assert_eq!(best(&found.scenario).score.users, 8);
    for user in &step.scene.users {
        assert!(best_after(&step.scene, |scenario| scenario.servers[1].at = user.at).0 < 8);
    }
}

#[test]
fn the_step_on_fairness_starts_from_the_least_total_distance() {
    let step = step_of(LESSON, "farthest");
    let nearest = best(
        &step
            .scene
            .clone()
            .with_goal(crate::SecondGoal::Distance)
            .unwrap(),
    );
    assert_eq!(
        step.start.allocation(&step.scene).unwrap(),
        nearest.allocation
    );
    let fairest = best(&step.scene);
    assert!(fairest.farthest() < nearest.farthest() && fairest.distance() > nearest.distance());
}

#[test]
fn the_server_that_saves_most_distance_is_not_that_of_the_largest_group() {
    let scenario = puzzle("near");
    let hired: Vec<_> = best(&scenario).assignment().flatten().collect();
    assert_eq!(hired, [0, 0, 0, 0, 2, 2, 2, 0, 0]);
    assert_eq!(best_with_only(&scenario, &["s1"]).0, 9);
    assert_eq!(best_with_only(&scenario, &["s2"]).0, 4);
}

fn played(day: &Scenario, policy: Policy) -> Simulation {
    crate::simulate(day, policy, crate::Options::default().time_limit(PATIENT)).unwrap()
}

#[test]
fn the_step_on_hindsight_starts_from_the_best_choice_at_every_moment() {
    let step = step_of(LESSON, "hindsight");
    assert_eq!(step.scene, step_of(LESSON, "day").scene);
    let [replan, best] = [Policy::Replan, Policy::Hindsight].map(|it| played(&step.scene, it));
    assert_eq!(step.start, Work::of_plan(&step.scene, &replan));
    assert_eq!((replan.total(), best.total()), (16.0, 12.0));
    assert!(best.is_optimal() && best.handovers() == 0);
}

#[test]
fn the_latecomer_is_worth_a_dearer_start() {
    let day = puzzle("latecomer");
    let [replan, best] = [Policy::Replan, Policy::Hindsight].map(|it| played(&day, it));
    assert_eq!((replan.total(), best.total()), (11.0, 10.0));
    assert!(best.is_optimal() && best.served() == best.present());
    assert_eq!(Work::of_plan(&day, &best).plan[0]["u1"], "s2");
}
