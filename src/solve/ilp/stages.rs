//! The two stages. The second tries shortlists of servers before all of them, since microlp has no heuristics.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::crowds::Crowds;
use super::duties::Duties;
use super::groups::Groups;
use super::microlp_run::{self, Report};
use super::model::{Model, Objective, Request};
use crate::model::{Allocation, Coverage, Score, verify};
use crate::solve::{Bounds, Method, Solution, baselines};
use crate::{Error, Scenario};

/// microlp cannot be stopped while it sets up, which takes about this long for each variable.
const SET_UP_TIME: Duration = Duration::from_micros(10);
/// microlp would not get through a larger model's first relaxation.
const MOST_VARIABLES: usize = 200_000;
const MOST_ROUNDS_OF_ROWS: usize = 12;
/// More than microlp's rounding error in a bound.
const SLACK: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Stage {
    MostUsers,
    FewestServers,
}

/// Solves until `deadline`. `watch` hears of each stage, each better answer and each better bound.
/// It pauses now and then, and goes on whenever it is polled.
pub async fn solve(
    scenario: &Scenario,
    coverage: &Coverage,
    deadline: Instant,
    watch: &mut dyn FnMut(Stage, Solution),
) -> Result<Solution, Error> {
    let groups = Groups::of(scenario, coverage);
    let best = baselines::best(scenario, coverage);
    let score = best.score(scenario.servers.len());
    let bounds = Bounds { users: groups.most_users(), servers: 0 };
    let mut search = Search { scenario, groups: &groups, best, score, bounds, stage: Stage::MostUsers, watch };
    search.announce();
    // The first stage may use half the time, so that the second always runs.
    search.most_users(share_of_time(deadline, 0.5)).await;
    search.fewest_servers(deadline).await;
    search.solution()
}

fn share_of_time(deadline: Instant, share: f64) -> Instant {
    let now = Instant::now();
    now + deadline.saturating_duration_since(now).mul_f64(share)
}

struct Search<'a> {
    scenario: &'a Scenario,
    groups: &'a Groups<'a>,
    best: Allocation,
    score: Score,
    bounds: Bounds,
    stage: Stage,
    watch: &'a mut dyn FnMut(Stage, Solution),
}

impl Search<'_> {
    async fn most_users(&mut self, deadline: Instant) {
        let duties = Duties::none(self.groups);
        self.run(
            Request {
                objective: Objective::MostUsers,
                duties: &duties,
                crowd_rows: &[],
                shortlist: None,
                is_relaxed: false,
            },
            deadline,
        )
        .await;
    }

    async fn fewest_servers(&mut self, deadline: Instant) {
        let (users, duties) = (self.score.users, Duties::after(self.groups, &self.best, self.is_stage_proved()));
        let roomiest = self.groups.roomiest(users);
        self.stage = Stage::FewestServers;
        self.bounds.servers = roomiest.iter().filter(|&&chosen| chosen).count();
        self.announce();
        if !self.is_worth_running(deadline) {
            return;
        }
        let crowds = Crowds::of(self.groups, &duties);
        let mut crowd_rows = crowds.covers();
        let plain = Request {
            objective: Objective::FewestServers { users },
            duties: &duties,
            crowd_rows: &[],
            shortlist: None,
            is_relaxed: false,
        };

        // With wide circles the roomiest servers usually do, or else a few more hold as good a choice.
        for shortlist in [roomiest, self.groups.roomiest(users + users / 4)] {
            self.run(
                Request { crowd_rows: &crowd_rows, shortlist: Some(&shortlist), ..plain },
                share_of_time(deadline, 0.3),
            )
            .await;
        }
        // In small cells the relaxation is tightened with the rows that it breaks.
        // The servers that it then hires at all are a shortlist.
        let (rounds_end, mut shortlist) = (share_of_time(deadline, 0.2), None);
        for _ in 0..MOST_ROUNDS_OF_ROWS {
            let Some(point) = self.run(Request { crowd_rows: &crowd_rows, is_relaxed: true, ..plain }, deadline).await
            else {
                break;
            };
            let y = &point[..self.scenario.servers.len()];
            shortlist = Some(y.iter().map(|&y| y > 1e-6).collect::<Vec<_>>());
            let broken = if Instant::now() < rounds_end { crowds.broken_by(y) } else { Vec::new() };
            if broken.is_empty() {
                break;
            }
            crowd_rows.extend(broken);
        }
        if let Some(shortlist) = &shortlist {
            self.run(
                Request { crowd_rows: &crowd_rows, shortlist: Some(shortlist), ..plain },
                share_of_time(deadline, 0.4),
            )
            .await;
        }
        self.run(Request { crowd_rows: &crowd_rows, ..plain }, deadline).await;
    }

    fn is_worth_running(&self, deadline: Instant) -> bool {
        let variables = self.groups.links();
        !self.is_stage_proved()
            && variables <= MOST_VARIABLES
            && Instant::now() + SET_UP_TIME * variables as u32 <= deadline
    }

    fn is_stage_proved(&self) -> bool {
        match self.stage {
            Stage::MostUsers => self.score.users == self.bounds.users,
            Stage::FewestServers => self.score.servers == self.bounds.servers,
        }
    }

    /// Solves one model, and returns its best point.
    async fn run(&mut self, request: Request<'_>, deadline: Instant) -> Option<Vec<f64>> {
        if !self.is_worth_running(deadline) {
            return None;
        }

        let model = Model::new(self.scenario, self.groups, request);
        let is_shortlist = request.shortlist.is_some();
        let largest = if self.stage == Stage::MostUsers { self.bounds.users } else { self.scenario.servers.len() };
        let mut point = None;
        microlp_run::run(model.problem.as_inner(), largest, deadline, |Report { values, bound }| {
            let before = (self.score, self.bounds);
            if let Some(values) = values {
                self.offer(model.allocation(&values));
                point = Some(values);
            }
            // A shortlist's bound holds for that shortlist alone.
            if let Some(bound) = bound.filter(|_| !is_shortlist) {
                self.tighten(bound);
            }
            if (self.score, self.bounds) != before {
                self.announce();
            }
            let is_hopeless =
                is_shortlist && bound.is_some_and(|bound| (bound - SLACK).ceil() >= self.score.servers as f64);
            self.is_stage_proved() || is_hopeless
        })
        .await;
        point
    }

    /// microlp's tolerances are looser than the model's, so its answer counts only once verified.
    fn offer(&mut self, found: Allocation) {
        if let Ok(score) = verify(self.scenario, &found)
            && score > self.score
        {
            (self.best, self.score) = (found, score);
        }
    }

    /// A bound that the answer in hand contradicts is a rounding error, and is passed over.
    fn tighten(&mut self, bound: f64) {
        let (most_users, fewest_servers) = ((bound + SLACK).floor() as usize, (bound - SLACK).ceil() as usize);
        match self.stage {
            Stage::MostUsers if most_users >= self.score.users => self.bounds.users = self.bounds.users.min(most_users),
            Stage::FewestServers if fewest_servers <= self.score.servers => {
                self.bounds.servers = self.bounds.servers.max(fewest_servers)
            }
            _ => (),
        }
    }

    fn solution(&self) -> Result<Solution, Error> {
        Solution::verified(self.scenario, Method::Ilp, self.best.clone(), Some(self.bounds))
    }

    fn announce(&mut self) {
        if let Ok(solution) = self.solution() {
            (self.watch)(self.stage, solution);
        }
    }
}
