//! Moving users: each strolls on a slowly turning heading, and turns for home when it has strayed.

use std::f64::consts::TAU;

use crate::Scenario;
use crate::model::Position;
use crate::random::Random;

const STEP_M: f64 = 5.0;
/// The standard deviation of a step's turn, in radians.
const TURN: f64 = 0.3;
/// About one city block, which keeps the crowd's shape.
const STRAY_M: f64 = 200.0;

pub struct Walk {
    random: Random,
    homes: Vec<Position>,
    headings: Vec<f64>,
}

impl Walk {
    pub fn new(seed: u64) -> Self {
        Self { random: Random::new(seed, "walk"), homes: Vec::new(), headings: Vec::new() }
    }

    /// Where each user is after one more step.
    pub fn step(&mut self, scenario: &Scenario) -> Vec<Position> {
        if self.homes.len() != scenario.users.len() {
            self.homes = scenario.users.iter().map(|user| user.at).collect();
            self.headings = self.homes.iter().map(|_| self.random.between(0.0, TAU)).collect();
        }
        let walkers = scenario.users.iter().zip(&self.homes).zip(&mut self.headings);
        let stepped = walkers.map(|((user, &home), heading)| {
            let (east, north) = user.at.metres_to(home);
            if east * east + north * north > STRAY_M * STRAY_M {
                *heading = libm::atan2(east, north);
            }
            *heading = self.random.normal(*heading, TURN);
            let (east, north) = libm::sincos(*heading);
            user.at.offset_m(east * STEP_M, north * STEP_M).rounded()
        });
        stepped.collect()
    }
}
