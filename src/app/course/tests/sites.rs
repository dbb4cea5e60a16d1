//! The rules of a siting step, and the bound on it.

use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::app::document::Edit;
use crate::model::{Position, ServerIndex, UserIndex};
use crate::random::Random;
use crate::solve::tests::solved;
use crate::{Method, Server};

fn step() -> Step {
    let limit = |step: &mut Step| {
        step.movable = Some(vec!["s1".into()]);
        step.may_add = 1;
    };
    exercise(Task::Site, limit).steps.remove(0)
}

#[test]
fn only_the_named_servers_move_and_nothing_else_changes() {
    let step = step();
    let rules = Rules::Of(Arc::new(step.clone()));
    let mut now = step.scene.clone();
    let at = now.users[0].at;
    let set = |index: usize, server| Edit::SetServer(ServerIndex::new(index), server);
    let moved = |index: usize| {
        set(
            index,
            Server {
                at,
                ..step.scene.servers[index].clone()
            },
        )
    };
    let addition = Edit::InsertServer(ServerIndex::new(4), step.new_server(&now, at));
    for edit in [moved(0), addition.clone()] {
        assert_eq!(rules.check(&now, &edit), Ok(()));
        edit.apply(&mut now);
    }
    assert_eq!(
        Work::of_moves(&step, &now).scenario(&step).as_ref(),
        Ok(&now)
    );
    for edit in [
        moved(1),
        addition,
        set(
            0,
            Server {
                radius_m: 900.0,
                ..now.servers[0].clone()
            },
        ),
        Edit::SetUser(UserIndex::new(0), now.users[0].clone()),
        Edit::RemoveServer(ServerIndex::new(0)),
        Edit::SetBudget(None),
    ] {
        assert!(rules.check(&now, &edit).is_err(), "{edit:?}");
    }
}

#[test]
fn a_file_cannot_add_more_than_the_page_allows() {
    let refusal = |json| work(json).scenario(&step()).unwrap_err();
    assert_eq!(
        refusal(r#"{"servers": {"a": [0, 0], "b": [0, 0]}}"#),
        "at most 1 server may be added"
    );
    assert!(refusal(r#"{"servers": {"s1": [91, 0]}}"#).starts_with("the place of s1"));
}

#[test]
fn no_sites_beat_the_bound_and_the_best_found_keep_the_rules() {
    for seed in 0..20 {
        let mut random = Random::new(seed, "sites");
        let mut step = step();
        let centre = step.scene.users[2].at;
        let mut anywhere = || Position {
            lat: random.normal(centre.lat, 0.003),
            lon: random.normal(centre.lon, 0.003),
        };
        for user in &mut step.scene.users {
            user.at = anywhere();
        }
        step.scene.budget = (seed % 2 == 0).then_some(2.0);
        let found = Siting::of(&step, Duration::from_secs(600))
            .search()
            .unwrap();
        let served = |work: &Work| {
            solved(&work.scenario(&step).unwrap(), Method::Ilp)
                .score
                .users
        };
        assert_eq!(served(&Work::of_moves(&step, &found.scenario)), found.users);
        assert!((served(&Work::default())..=found.most_users).contains(&found.users));
        for _ in 0..10 {
            let servers = ["s1", "new"]
                .map(|id| (id.into(), anywhere()))
                .map(|(id, at)| (id, (at.lat, at.lon)));
            assert!(
                served(&Work {
                    servers: servers.into(),
                    ..Work::default()
                }) <= found.most_users
            );
        }
    }
}
