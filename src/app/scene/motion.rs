//! Who has moved since the map last came to rest, for a brief animation.

use std::collections::HashMap;

use crate::Scenario;
use crate::model::{Allocation, Position, UserIndex};

/// In milliseconds.
const DURATION: f64 = 700.0;
/// An answer that takes longer than this is no longer seen as the effect of what asked for it.
const LONGEST_WAIT: f64 = 1500.0;
/// Among more users than this, single ones cannot be followed.
const MOST_USERS: usize = 2000;

/// A user whose server has changed.
#[derive(Debug, PartialEq)]
pub struct Move {
    pub user: UserIndex,
    /// Where its old server stood. `None` for the cloud.
    pub from: Option<Position>,
}

/// An allocation by ids, which outlast a deletion.
struct Snapshot {
    name: String,
    allocation: Allocation,
    servers: HashMap<String, Option<(String, Position)>>,
}

/// In a day, to come or to go is no move.
fn present(scenario: &Scenario) -> impl Iterator<Item = UserIndex> {
    scenario
        .each_user()
        .filter(|&user| scenario.users[user].count > 0)
}

impl Snapshot {
    fn of(scenario: &Scenario, allocation: &Allocation) -> Self {
        let entry = |user: UserIndex| {
            let server = allocation
                .server_of(user)
                .map(|server| &scenario.servers[server]);
            (
                scenario.users[user].id.clone(),
                server.map(|server| (server.id.clone(), server.at)),
            )
        };
        Self {
            name: scenario.name.clone(),
            allocation: allocation.clone(),
            servers: present(scenario).map(entry).collect(),
        }
    }

    fn moves_to(&self, scenario: &Scenario, allocation: &Allocation) -> Vec<Move> {
        let move_of = |user: UserIndex| {
            let old = self.servers.get(&scenario.users[user].id)?.as_ref();
            let new = allocation
                .server_of(user)
                .map(|server| &scenario.servers[server].id);
            (old.map(|old| &old.0) != new).then_some(Move {
                user,
                from: old.map(|old| old.1),
            })
        };
        present(scenario).filter_map(move_of).collect()
    }
}

/// Times are in milliseconds.
#[derive(Default)]
pub struct Motion {
    at_rest: Option<Snapshot>,
    waiting_since: Option<f64>,
    moves: Vec<Move>,
    started: f64,
}

impl Motion {
    /// The map shows something that will not last, as during a drag.
    pub fn hold(&mut self) {
        self.moves.clear();
        self.waiting_since = None;
    }

    /// The map's answer is still to come.
    pub fn wait(&mut self, now: f64) {
        self.moves.clear();
        self.waiting_since.get_or_insert(now);
    }

    /// The map shows its final answer.
    pub fn settle(&mut self, scenario: &Scenario, allocation: &Allocation, now: f64) {
        let is_late = self
            .waiting_since
            .take()
            .is_some_and(|since| now - since > LONGEST_WAIT);
        let before = self
            .at_rest
            .take()
            .filter(|before| before.name == scenario.name);
        if before
            .as_ref()
            .is_some_and(|before| before.allocation == *allocation)
        {
            self.at_rest = before;
            return;
        }
        self.moves.clear();
        if scenario.users.len() <= MOST_USERS {
            if let Some(before) = before.filter(|_| !is_late) {
                self.moves = before.moves_to(scenario, allocation);
            }
            self.started = now;
            self.at_rest = Some(Snapshot::of(scenario, allocation));
        }
    }

    /// The moves under way, and how far they have got, from 0 to 1.
    pub fn under_way(&self, now: f64) -> Option<(&[Move], f64)> {
        let progress = (now - self.started) / DURATION;
        (!self.moves.is_empty() && progress < 1.0).then_some((&self.moves, progress))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::Preset;
    use crate::model::ServerIndex;

    fn all_on(server: usize) -> Allocation {
        (0..11).map(|_| Some(ServerIndex::new(server))).collect()
    }

    #[test]
    fn only_those_whose_server_changed_move_and_only_for_a_moment() {
        let mut scenario = Preset::WorkedExample.fixed().unwrap();
        let mut motion = Motion::default();
        motion.settle(&scenario, &all_on(1), 0.0);
        assert_eq!(motion.under_way(0.0), None);

        // The same server has another index once the first is deleted.
        scenario.servers.remove(0);
        let (user, mut after) = (UserIndex::new(4), all_on(0));
        after.set(user, Some(ServerIndex::new(2)));
        motion.settle(&scenario, &after, 1000.0);
        let from = Some(scenario.servers[0].at);
        assert_eq!(
            motion.under_way(1350.0),
            Some((&[Move { user, from }][..], 0.5))
        );
        motion.settle(&scenario, &after, 1700.0);
        assert_eq!(motion.under_way(1700.0), None);
    }

    #[test]
    fn a_late_answer_and_another_scenario_do_not_move() {
        let mut scenario = Preset::WorkedExample.fixed().unwrap();
        let mut motion = Motion::default();
        motion.settle(&scenario, &all_on(0), 0.0);
        motion.wait(100.0);
        motion.settle(&scenario, &all_on(1), 5000.0);
        assert_eq!(motion.under_way(5000.0), None);
        scenario.name = "Another".into();
        motion.settle(&scenario, &all_on(2), 6000.0);
        assert_eq!(motion.under_way(6000.0), None);
    }
}
