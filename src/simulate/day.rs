//! A day, and what a policy may know of it at one step.

use std::sync::Arc;

use super::simulation::Step;
use crate::model::{Allocation, Position, ServerIndex, Time, UserIndex};
use crate::{Error, Scenario, User};

pub struct Day {
    pub scenario: Scenario,
    pub time: Time,
    /// For each step, the rows that are present, in ascending order.
    pub present: Vec<Arc<[UserIndex]>>,
}

/// One step of a day, with the past and nothing of the future. [`Referee`](crate::Referee) has an example.
pub struct Moment {
    pub(crate) step: usize,
    pub(crate) scenario: Scenario,
    pub(crate) rows: Arc<[UserIndex]>,
    /// Where the users were allocated a step earlier. A newcomer is in the cloud in it.
    pub(crate) previous: Allocation,
    /// Where each user stood then. `None` for a newcomer.
    pub(crate) came_from: Vec<Option<Position>>,
}

impl Day {
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        let time = scenario.day_time()?;
        scenario.check_budget(scenario.budget)?;
        let mut present = vec![Vec::new(); time.steps];
        for row in scenario.each_user() {
            for step in time.presence(&scenario.users[row]).into_iter().flatten() {
                present[step].push(row);
            }
        }
        Ok(Self {
            scenario: scenario.clone(),
            time,
            present: present.into_iter().map(Arc::from).collect(),
        })
    }

    /// The users who are present, as an ordinary scenario.
    pub fn still(&self, step: usize) -> Scenario {
        let rows = self.present[step].iter().copied();
        self.scenario.still(rows, self.time.second(step))
    }

    /// The moment that follows these steps.
    pub fn moment_after(&self, steps: &[Step]) -> Moment {
        let step = steps.len();
        let rows = self.present[step].clone();
        let mut previous = Allocation::all_cloud(rows.len());
        let mut came_from = vec![None; rows.len()];
        for (user, &row) in UserIndex::all(rows.len()).zip(&*rows) {
            if let Some((last, earlier)) = steps
                .last()
                .and_then(|last| Some((last, last.user_of(row)?)))
            {
                came_from[user] = self.scenario.users[row].position_at(self.time.second(step - 1));
                for (server, people) in last.allocation.shares_of(earlier) {
                    previous.add(user, server, people);
                }
            }
        }
        Moment {
            step,
            scenario: self.still(step),
            rows,
            previous,
            came_from,
        }
    }
}

impl Moment {
    /// The step's number, from 0.
    pub fn step(&self) -> usize {
        self.step
    }

    /// The users who are present, as an ordinary scenario.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// For each of those users, its index among the users of the day.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = usize> {
        self.rows.iter().map(|row| row.get())
    }

    /// For each of those users, its servers a step earlier with the people on each: none for the cloud, and `None`
    /// for a newcomer.
    pub fn previous(&self) -> impl ExactSizeIterator<Item = Option<Vec<(usize, u32)>>> {
        self.scenario.each_user().map(|user| {
            let shares = self.previous.shares_of(user).into_iter();
            self.came_from[user].map(|_| {
                shares
                    .map(|(server, people)| (server.get(), people))
                    .collect()
            })
        })
    }

    /// People who were present a step earlier, and whose place has changed. The cloud is a place.
    pub(crate) fn handovers(&self, allocation: &Allocation) -> usize {
        let continuing = self
            .scenario
            .each_user()
            .filter(|&user| self.came_from[user].is_some());
        continuing
            .map(|user| allocation.moved_since(&self.previous, user) as usize)
            .sum()
    }

    /// A user's places a step earlier, the cloud last, with the people in each. A newcomer has one, which is the cloud.
    pub(crate) fn origins(&self, user: UserIndex) -> Vec<(Option<ServerIndex>, u32)> {
        let shares = self.previous.shares_of(user).into_iter();
        let left_out = self.scenario.users[user].count - self.previous.served(user);
        let places = shares.map(|(server, people)| (Some(server), people));
        places
            .chain((left_out > 0).then_some((None, left_out)))
            .collect()
    }
}

impl Scenario {
    /// Those of the `rows` who are present at a second, where they are then.
    fn still(&self, rows: impl Iterator<Item = UserIndex>, second: f64) -> Self {
        let standing = |row: UserIndex| {
            let user = &self.users[row];
            Some(User {
                at: user.position_at(second)?,
                track: None,
                ..user.clone()
            })
        };
        Self {
            time: None,
            ..self.with_users(rows.filter_map(standing).collect())
        }
    }

    /// The users who are present at one step of a day, as an ordinary scenario.
    ///
    /// # Errors
    /// The scenario is not a day, or has no such step.
    pub fn at_step(&self, step: usize) -> Result<Self, Error> {
        let time = self.day_time()?;
        if step >= time.steps {
            let cause = format!("the day’s steps are 0 to {}", time.steps - 1);
            return Err(Error::at(format!("step {step}"), cause));
        }
        Ok(self.still(self.each_user(), time.second(step)))
    }
}
