//! The best plan and the bound that the engines of a day share.

use std::cell::{Cell, RefCell};

use super::problem::Problem;
use crate::model::OBJECTIVE_TOLERANCE;

pub struct Incumbent {
    pub problem: Problem,
    /// The link of each visit.
    pub plan: RefCell<Vec<u32>>,
    cost: Cell<f64>,
    bound: Cell<f64>,
}

impl Incumbent {
    /// `None` if the plan is not valid.
    pub fn new(problem: Problem, plan: Vec<u32>) -> Option<Self> {
        Some(Self {
            cost: Cell::new(problem.cost(&plan)?),
            bound: Cell::new(0.0),
            plan: RefCell::new(plan),
            problem,
        })
    }

    pub fn cost(&self) -> f64 {
        self.cost.get()
    }

    /// The highest cost that beats the incumbent.
    pub fn cutoff(&self) -> f64 {
        let cost = self.cost();
        let tick = f64::from(u8::from(self.problem.tick.is_some() || cost == 0.0));
        (cost - tick).min(cost * (1.0 - OBJECTIVE_TOLERANCE))
    }

    /// Keeps a plan if it is valid and better.
    pub fn offer(&self, plan: &[u32]) {
        if let Some(cost) = self.problem.cost(plan).filter(|&cost| cost < self.cost()) {
            self.cost.set(cost);
            self.plan.borrow_mut().copy_from_slice(plan);
        }
    }

    /// Takes a bound on every plan that beats the incumbent. It must allow for its rounding errors.
    pub fn raise_bound(&self, least: f64) {
        let least = self.problem.tick.map_or(least, |_| least.ceil());
        self.bound.set(self.bound.get().max(least));
    }

    pub fn bound(&self) -> f64 {
        if self.is_proved() {
            self.cost()
        } else {
            self.bound.get()
        }
    }

    pub fn is_proved(&self) -> bool {
        self.bound.get() > self.cutoff()
    }
}
