//! An independent piece of the problem, with the best answer and bounds that its tasks share.

use std::cell::{Cell, RefCell};

use super::counting;
use super::graph::Placement;
use super::instance::{Instance, Piece};
use super::meter::Meter;
use super::packing::Packing;
use crate::model::Score;
use crate::solve::Bounds;

#[derive(Clone, Copy, PartialEq)]
pub enum Objective {
    Users,
    Servers,
}

/// One of the two objectives, as a cost to bring down: the users left out, or the servers hired for so many users.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    MostUsers,
    FewestServers { users: usize },
}

pub struct Part {
    pub instance: Instance,
    /// The arc of the enclosing instance that each arc stands for.
    origin: Vec<usize>,
    best: RefCell<Placement>,
    score: Cell<Score>,
    bounds: Cell<Bounds>,
    /// A bound on the servers for each number of users, as far as it is known.
    servers_by_users: RefCell<Vec<usize>>,
    /// How much the relaxation favours each server. Empty until it has a view.
    merits: RefCell<Vec<f64>>,
}

impl Part {
    /// A part with nobody placed yet, of which at most `most_users` can be served.
    pub fn new(Piece { instance, origin }: Piece, most_users: usize) -> Self {
        let best = RefCell::new(vec![0; origin.len()]);
        Self {
            instance,
            origin,
            best,
            score: Cell::default(),
            merits: RefCell::default(),
            servers_by_users: RefCell::default(),
            bounds: Cell::new(Bounds { users: most_users, servers: 0 }),
        }
    }

    /// Takes only answers better than `score` from now on, although none that good is in hand.
    pub fn demand_better_than(&self, score: Score) {
        self.score.set(score);
        self.limit_servers(counting::fewest_servers(&self.instance, score.users));
    }

    pub fn score(&self) -> Score {
        self.score.get()
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds.get()
    }

    pub fn best(&self) -> Placement {
        self.best.borrow().clone()
    }

    /// Whether the question is only which servers serve everyone, all alike.
    pub fn is_covering(&self) -> bool {
        self.instance.is_uniform() && self.bounds().users == self.instance.graph.users()
    }

    pub fn users_proved(&self) -> bool {
        self.score().users >= self.bounds().users
    }

    pub fn is_proved(&self) -> bool {
        self.users_proved() && self.score().servers <= self.bounds().servers
    }

    /// Keeps a feasible placement if it is better than the best.
    pub fn offer(&self, placement: &[u32]) {
        let (score, old) = (self.instance.graph.score(placement), self.score());
        if score > old {
            self.best.borrow_mut().copy_from_slice(placement);
            if score.users > old.users {
                self.demand_better_than(score);
            }
            self.score.set(score);
        }
    }

    pub fn limit_users(&self, most: usize) {
        self.bounds.update(|bounds| Bounds { users: bounds.users.min(most), ..bounds });
    }

    pub fn limit_servers(&self, fewest: usize) {
        self.bounds.update(|bounds| Bounds { servers: bounds.servers.max(fewest), ..bounds });
    }

    /// Keeps as much of a placement as fits, if that is better than the best.
    pub fn offer_if_fits(&self, placement: &[u32], meter: &Meter) {
        self.offer(&Packing::new(&self.instance, placement, meter).placement);
    }

    /// Waits until there is something to gain in `objective`. `None` once there never will be.
    pub async fn next_goal(&self, objective: Objective, meter: &Meter) -> Option<Goal> {
        loop {
            meter.pause().await;
            let (goal, is_over) = match objective {
                Objective::Users => (Goal::MostUsers, self.users_proved()),
                Objective::Servers => (Goal::FewestServers { users: self.score().users }, self.is_proved()),
            };
            if is_over {
                return None;
            }
            if self.score().users > 0 && !self.is_settled(goal) {
                return Some(goal);
            }
            meter.rest().await;
        }
    }

    pub fn cost(&self, goal: Goal) -> usize {
        if goal == Goal::MostUsers { self.instance.graph.users() - self.score().users } else { self.score().servers }
    }

    pub fn least_cost(&self, goal: Goal) -> usize {
        if goal == Goal::MostUsers { self.instance.graph.users() - self.bounds().users } else { self.bounds().servers }
    }

    /// Once an answer serves more users, the fewest servers for fewer is the wrong question.
    fn is_outdated(&self, goal: Goal) -> bool {
        matches!(goal, Goal::FewestServers { users } if users != self.score().users)
    }

    pub fn is_settled(&self, goal: Goal) -> bool {
        self.is_outdated(goal) || self.cost(goal) <= self.least_cost(goal)
    }

    pub fn limit_cost(&self, goal: Goal, least: usize) {
        if goal == Goal::MostUsers {
            self.limit_users(self.instance.graph.users().saturating_sub(least));
        } else if !self.is_outdated(goal) {
            self.limit_servers(least);
        }
    }

    /// A bound for any number of users, even fewer than the best answer serves.
    pub fn fewest_servers_for(&self, users: usize) -> usize {
        if users >= self.score().users {
            return self.bounds().servers;
        }
        let by_weights = self.servers_by_users.borrow().get(users).copied().unwrap_or(0);
        counting::fewest_servers(&self.instance, users).max(by_weights)
    }

    pub fn set_servers_by_users(&self, bounds: Vec<usize>) {
        self.servers_by_users.replace(bounds);
    }

    pub fn merits(&self) -> Vec<f64> {
        let merits = self.merits.borrow();
        if merits.is_empty() {
            self.instance.room.iter().map(|&room| f64::from(room)).collect()
        } else {
            merits.clone()
        }
    }

    pub fn set_merits(&self, merits: Vec<f64>) {
        self.merits.replace(merits);
    }

    /// This part's share of a placement of the enclosing instance.
    pub fn share_of(&self, outer: &[u32]) -> Placement {
        self.origin.iter().map(|&arc| outer[arc]).collect()
    }

    /// Writes the best answer into a placement of the enclosing instance.
    pub fn write_into(&self, outer: &mut [u32]) {
        for (&arc, &users) in self.origin.iter().zip(self.best.borrow().iter()) {
            outer[arc] = users;
        }
    }
}
