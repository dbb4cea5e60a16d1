//! How large each user is drawn: its area follows its demand, times its count.

use ordered_float::OrderedFloat;

use super::legend::Key;
use crate::model::UserIndex;
use crate::{Scenario, User};

/// Radii against a typical user's. They come in steps so that dots can share bitmaps, and end where dots would vanish or hide others.
pub const RADII: [f64; 9] = [0.58, 0.67, 0.77, 0.88, 1.0, 1.15, 1.32, 1.52, 1.75];
const TYPICAL: usize = 4;
const MOST_MAGNIFIED: usize = 60;
const MAGNIFICATION: f64 = 2.2;

/// Each user's place in [`RADII`]. Empty where all have the same demand.
#[derive(Debug, Default, PartialEq)]
pub struct UserSizes {
    steps: Vec<u8>,
    pub has_crowds: bool,
}

impl UserSizes {
    /// A demand counts against the mean demand, resource by resource, so that units do not matter.
    pub fn of(scenario: &Scenario) -> Self {
        let has_crowds = scenario.has_counts();
        if scenario.common_demand().is_some() && !has_crowds {
            return Self::default();
        }
        let users = &scenario.users;
        let mean =
            |k: usize| users.iter().map(|user| user.demand[k]).sum::<f64>() / users.len() as f64;
        let means: Vec<(usize, f64)> = (0..scenario.resources.len())
            .map(|k| (k, mean(k)))
            .filter(|&(_, mean)| mean > 0.0)
            .collect();
        let mean_count = scenario.people().max(1) as f64 / users.len() as f64;
        let step_of = |User { demand, count, .. }: &User| {
            let total: f64 = means.iter().map(|&(k, mean)| demand[k] / mean).sum();
            let each = if means.is_empty() {
                1.0
            } else {
                total / means.len() as f64
            };
            let radius = (each * f64::from(*count) / mean_count).sqrt();
            (0..RADII.len())
                .min_by_key(|&step| OrderedFloat((RADII[step] - radius).abs()))
                .unwrap_or(TYPICAL) as u8
        };
        Self {
            steps: users.iter().map(step_of).collect(),
            has_crowds,
        }
    }

    pub fn differ(&self) -> bool {
        !self.steps.is_empty()
    }

    /// How much larger than usual all dots are. A few crowds are drawn large, so that their slices can be seen.
    pub fn magnification(&self) -> f64 {
        if self.has_crowds && self.steps.len() <= MOST_MAGNIFIED {
            MAGNIFICATION
        } else {
            1.0
        }
    }

    /// A user's radius, where a typical one's is `dot`.
    pub fn radius(&self, user: UserIndex, dot: f64) -> f64 {
        dot * self.magnification() * RADII[self.step(user)]
    }

    /// How a legend tells of the users.
    pub fn key(&self) -> Key {
        if self.has_crowds {
            Key::Crowd
        } else if self.differ() {
            Key::SizedUser
        } else {
            Key::User
        }
    }

    #[inline(always)]
    pub fn step(&self, user: UserIndex) -> usize {
        self.steps
            .get(user.get())
            .map_or(TYPICAL, |&step| step.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::User;

    fn radii(demands: &[[f64; 3]]) -> Vec<f64> {
        let user = |(id, demand): (usize, &[f64; 3])| User::new(id.to_string(), 0.0, 0.0, demand);
        let users = demands.iter().enumerate().map(user).collect();
        let scenario = Scenario::new(&["cpu", "bytes", "unused"], Vec::new(), users).unwrap();
        let sizes = UserSizes::of(&scenario);
        scenario
            .each_user()
            .map(|user| RADII[sizes.step(user)])
            .collect()
    }

    #[test]
    fn area_follows_demand_whatever_the_units() {
        assert_eq!(radii(&[[2.0, 5.0, 0.0]; 2]), [1.0, 1.0]);
        assert_eq!(radii(&[[1.0, 1e9, 0.0], [4.0, 4e9, 0.0]]), [0.67, 1.32]);
        assert_eq!(radii(&[[1.0, 3e9, 0.0], [3.0, 1e9, 0.0]]), [1.0, 1.0]);
        assert_eq!(radii(&[[0.0; 3], [1.0, 1.0, 0.0]]), [0.58, 1.32]);
    }
}
