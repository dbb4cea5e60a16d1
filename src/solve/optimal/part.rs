//! An independent piece of the problem, with the best answer and bounds that its tasks share.

use std::cell::{Cell, RefCell};

use super::counting;
use super::graph::Placement;
use super::instance::{Instance, Piece};
use crate::model::Score;
use crate::solve::Bounds;

pub struct Part {
    pub instance: Instance,
    /// The arc of the enclosing instance that each arc stands for.
    origin: Vec<usize>,
    best: RefCell<Placement>,
    score: Cell<Score>,
    bounds: Cell<Bounds>,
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
