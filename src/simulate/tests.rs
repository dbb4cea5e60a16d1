//! The policies, against brute force and their own rules.

use std::time::Duration;

use super::{Policy, Simulation, simulate};
use crate::generate::{Event, weekday};
use crate::model::{Allocation, ObjectiveValue, Position, ServerIndex, Track, UserIndex, verify};
use crate::random::Random;
use crate::testing::{with_prices, with_required, written_out};
use crate::{Options, Scenario, SecondGoal, Server, User};

const ONLINE: [Policy; 3] = [Policy::Stay, Policy::Mobmig, Policy::Replan];

fn played(day: &Scenario, policy: Policy) -> Simulation {
    simulate(
        day,
        policy,
        Options::default().time_limit(Duration::from_secs(600)),
    )
    .unwrap()
}

/// So many metres east and north of 0, 0.
fn at(second: f64, east: f64, north: f64) -> [f64; 3] {
    let at = Position::default().offset_m(east, north);
    [second, at.lat, at.lon]
}

fn server(id: &str, east: f64, radius_m: f64, capacity: &[f64]) -> Server {
    let [_, lat, lon] = at(0.0, east, 0.0);
    Server::new(id, lat, lon, radius_m, capacity)
}

/// At most four people and three servers, with every feature that a day can have.
fn small_day(seed: u64) -> Scenario {
    let mut random = Random::new(seed, "small day");
    let (steps, kinds) = (2 + random.below(4), random.pick(&[1, 3]));
    let mut servers = Vec::new();
    for id in ["a", "b", "c"] {
        let capacity = [0; 2].map(|_| 1.0 + random.below(1 + kinds) as f64);
        servers.push(server(
            id,
            random.between(0.0, 300.0),
            random.between(90.0, 220.0),
            &capacity,
        ));
    }
    let mut users = Vec::new();
    for (id, count) in ["u", "v", "w", "x"].into_iter().zip(random.pick(&[
        [1; 4],
        [1; 4],
        [2, 1, 1, 0],
        [3, 1, 0, 0],
    ])) {
        let demand = [0; 2].map(|_| 1.0 + random.below(kinds) as f64 / 2.0);
        let sample = |step| {
            (step == 1 || random.unit() < 0.85)
                .then(|| at(step as f64, random.between(-50.0, 350.0), 0.0))
        };
        let track = Track::from(Vec::from_iter((0..steps).map(sample)));
        users.push(User::new(id, 0.0, 0.0, &demand).with_count(count).on(track));
    }
    let mut day = Scenario::new(&["cpu", "memory"], servers, users).unwrap();
    if random.unit() < 0.5 {
        day = with_prices(day, seed);
    }
    if random.unit() < 0.3 {
        day = with_required(day, seed);
    }
    day.goal = random.pick(&[
        SecondGoal::Cost,
        SecondGoal::Cost,
        SecondGoal::Distance,
        SecondGoal::CostAndDistance,
    ]);
    day.distance_price = 0.01;
    let price = random.pick(&[0.0, 0.25, 0.7, 3.0])
        * if day.goal == SecondGoal::Distance {
            60.0
        } else {
            1.0
        };
    day.with_steps(steps, 1.0)
        .unwrap()
        .with_handover_price(price)
        .unwrap()
}

/// The place of each person who is present, by id.
type Places = Vec<(String, Option<ServerIndex>)>;

/// Every valid allocation of a step that serves the most, person by person, with the people served and the second goal.
fn best_allocations(day: &Scenario, step: usize) -> Vec<(Places, ObjectiveValue)> {
    let still = written_out(&day.at_step(step).unwrap());
    let choices = still.servers.len() + 1;
    let mut all = Vec::new();
    for code in 0..choices.pow(still.users.len() as u32) {
        let place = |user: UserIndex| {
            (code / choices.pow(user.get() as u32) % choices)
                .checked_sub(1)
                .map(ServerIndex::new)
        };
        let allocation: Allocation = still.each_user().map(place).collect();
        if verify(&still, &allocation).is_ok() {
            let ids = still.users.iter().map(|user| user.id.clone());
            all.push((
                ids.zip(allocation.iter()).collect(),
                ObjectiveValue::of(&still, &allocation),
            ));
        }
    }
    let most = all.iter().map(|it| it.1.users).max();
    all.retain(|it| Some(it.1.users) == most);
    all
}

fn handovers(before: &Places, now: &Places) -> f64 {
    let has_moved =
        |(id, place): &&(String, _)| before.iter().any(|old| old.0 == *id && old.1 != *place);
    now.iter().filter(has_moved).count() as f64
}

/// By dynamic programming over whole allocations.
fn best_day(day: &Scenario) -> (u64, f64) {
    let (mut served, mut totals) = (0, vec![(Places::new(), 0.0)]);
    for step in 0..day.steps().unwrap().0 {
        let allocations = best_allocations(day, step);
        served += allocations[0].1.users as u64;
        let extended = |(places, value): (Places, ObjectiveValue)| {
            let ways = totals
                .iter()
                .map(|(before, total)| total + day.handover_price() * handovers(before, &places));
            let least = ways.fold(f64::INFINITY, f64::min);
            (places, least + value.cost)
        };
        totals = allocations.into_iter().map(extended).collect();
    }
    (
        served,
        totals.iter().map(|it| it.1).fold(f64::INFINITY, f64::min),
    )
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-8 * a.max(b)
}

#[test]
fn hindsight_proves_what_brute_force_finds_and_is_behind_no_policy() {
    let mut gains = 0;
    for seed in 0..300 {
        let day = small_day(seed);
        let (best, (served, total)) = (played(&day, Policy::Hindsight), best_day(&day));
        assert!(best.is_optimal(), "seed {seed}");
        assert!(
            best.served() == served && is_close(best.total(), total),
            "seed {seed}: {} for {total}",
            best.total()
        );
        let others = ONLINE.map(|policy| played(&day, policy));
        assert!(
            others
                .iter()
                .all(|other| !other.beats(&best) || is_close(other.total(), total)),
            "seed {seed}"
        );
        gains += usize::from(best.total() < others[2].total() - 1e-6);
    }
    assert!(gains > 20, "only {gains} days needed hindsight");
}

#[test]
fn with_no_time_hindsight_still_has_a_true_bound() {
    for seed in 0..100 {
        let day = small_day(seed);
        let rushed = simulate(
            &day,
            Policy::Hindsight,
            Options::default().time_limit(Duration::ZERO),
        )
        .unwrap();
        let (served, total) = best_day(&day);
        assert!(rushed.served_upper_bound() >= Some(served), "seed {seed}");
        let bound = rushed.total_lower_bound().unwrap();
        assert!(
            bound <= total * (1.0 + 1e-8) && bound <= rushed.total(),
            "seed {seed}"
        );
    }
}

#[test]
fn replan_takes_the_best_allocation_after_its_own_last() {
    for seed in 0..200 {
        let day = small_day(seed);
        let plan = played(&day, Policy::Replan);
        let mut before = Places::new();
        for (number, step) in plan.steps().iter().enumerate() {
            let allocations = best_allocations(&day, number);
            let total = |(places, value): &(Places, ObjectiveValue)| {
                value.cost + day.handover_price() * handovers(&before, places)
            };
            let least = allocations.iter().map(total).fold(f64::INFINITY, f64::min);
            let own = step.objective + day.handover_price() * step.handovers as f64;
            assert_eq!(
                (step.users_allocated, step.is_proved),
                (allocations[0].1.users, Some(true))
            );
            assert!(
                is_close(own, least),
                "seed {seed}, step {number}: {own} for {least}"
            );
            let people = written_out(&day.at_step(number).unwrap()).users.into_iter();
            let places = step
                .rows
                .iter()
                .zip(UserIndex::all(step.rows.len()))
                .flat_map(|(&row, user)| {
                    let shares = step.allocation.shares_of(user).into_iter();
                    let served = shares.flat_map(|(server, people)| {
                        std::iter::repeat_n(Some(server), people as usize)
                    });
                    served
                        .chain(std::iter::repeat(None))
                        .take(day.users[row].count as usize)
                });
            before = people.map(|person| person.id).zip(places).collect();
        }
    }
}

#[test]
fn an_online_policy_does_the_same_on_a_day_that_is_cut_short() {
    for seed in 0..100 {
        let day = small_day(seed);
        let shorter = day.clone().with_steps(2, 1.0).unwrap();
        for policy in ONLINE {
            assert_eq!(
                played(&shorter, policy).steps(),
                &played(&day, policy).steps()[..2],
                "seed {seed}, {policy}"
            );
        }
    }
}

fn day_of(servers: Vec<Server>, tracks: &[&[[f64; 3]]], steps: usize) -> Scenario {
    let user = |(id, track): (usize, &&[[f64; 3]])| {
        User::new(id.to_string(), 0.0, 0.0, &[1.0]).with_track(track)
    };
    let users = tracks.iter().enumerate().map(user).collect();
    Scenario::new(&["slots"], servers, users)
        .unwrap()
        .with_steps(steps, 1.0)
        .unwrap()
}

#[test]
fn stay_takes_the_nearest_server_and_mobmig_the_one_ahead() {
    let servers = vec![
        server("first", 0.0, 50.0, &[1.0]),
        server("behind", 70.0, 60.0, &[1.0]),
        server("ahead", 190.0, 100.0, &[1.0]),
    ];
    let day = day_of(servers, &[&[at(0.0, 0.0, 0.0), at(2.0, 200.0, 0.0)]], 3);
    let path = |policy| {
        let plan = played(&day, policy);
        (
            [0, 1, 2].map(|step| plan.assignment(step)[0].unwrap()),
            plan.handovers(),
        )
    };
    assert_eq!(
        (path(Policy::Stay), path(Policy::Mobmig)),
        (([0, 1, 2], 2), ([0, 2, 2], 1))
    );
}

#[test]
fn mobmig_hands_a_user_on_to_make_room_and_the_cloud_is_a_place() {
    let servers = vec![
        server("wide", 0.0, 200.0, &[1.0]),
        server("narrow", 100.0, 70.0, &[1.0]),
    ];
    let early: &[_] = &[at(0.0, 40.0, 0.0), at(1.0, 40.0, 0.0)];
    let day = day_of(
        servers,
        &[early, &[at(1.0, -100.0, 0.0), at(2.0, -100.0, 0.0)]],
        3,
    );
    let [stay, mobmig] = [Policy::Stay, Policy::Mobmig].map(|policy| played(&day, policy));
    assert_eq!(
        (stay.assignment(1), stay.served(), stay.steps()[2].handovers),
        (vec![Some(0), None], 3, 1)
    );
    assert_eq!(
        (mobmig.assignment(1), mobmig.served(), mobmig.handovers()),
        (vec![Some(1), Some(0)], 4, 1)
    );
}

#[test]
#[cfg(not(target_arch = "wasm32"))]
fn the_referee_names_the_step_of_a_fault_and_waits_for_a_valid_answer() {
    let day = day_of(
        vec![server("a", 0.0, 50.0, &[1.0])],
        &[&[at(0.0, 0.0, 0.0), at(1.0, 99.0, 0.0)]],
        2,
    );
    let mut referee = super::Referee::new(&day).unwrap();
    referee.submit(&[vec![(0, 1)]]).unwrap();
    assert!(
        referee
            .submit(&[vec![(0, 1)]])
            .unwrap_err()
            .to_string()
            .starts_with("step 1: Proximity")
    );
    assert_eq!(
        Vec::from_iter(referee.moment().unwrap().previous()),
        [Some(vec![(0, 1)])]
    );
    assert_eq!(referee.submit(&[vec![]]).unwrap().handovers, 1);
    assert!(referee.moment().is_none() && referee.submit(&[]).is_err());
}

#[test]
fn the_longest_distance_is_a_goal_while_handovers_are_free() {
    for seed in 0..30 {
        let day = small_day(seed).with_goal(SecondGoal::Farthest).unwrap();
        let free = day.clone().with_handover_price(0.0).unwrap();
        let best = played(&free, Policy::Hindsight);
        assert!(
            best.is_optimal() && is_close(best.total(), best_day(&free).1),
            "seed {seed}"
        );
        let priced = day.with_handover_price(5.0).unwrap();
        assert!(simulate(&priced, Policy::Replan, Options::default()).is_err());
        assert!(
            played(&priced, Policy::Hindsight)
                .total_lower_bound()
                .unwrap()
                <= best_day(&priced).1 + 1e-6
        );
    }
}

#[test]
fn a_day_has_no_single_answer_and_a_still_picture_has_no_policy() {
    let day = small_day(1);
    assert!(
        crate::solve(&day, Options::default()).is_err()
            && crate::frontier(&day, Options::default()).is_err()
    );
    assert!(simulate(&day.at_step(0).unwrap(), Policy::Stay, Options::default()).is_err());
}

#[test]
fn the_weekday_fills_up_and_empties_and_its_event_changes_only_the_evening() {
    let [day, quiet] = [Event::Concert, Event::None].map(|event| weekday(300, event, 1).unwrap());
    let people = |day: &Scenario, step| day.at_step(step).unwrap().users.len();
    let peak = (0..261).map(|step| people(&day, step)).max().unwrap();
    assert!((285..=320).contains(&peak) && people(&day, 0) < 15 && people(&day, 260) < 15);
    assert_eq!(
        day.at_step(110).unwrap().users,
        quiet.at_step(110).unwrap().users
    );
    assert!(people(&day, 230) > 100 + people(&quiet, 230));
}
