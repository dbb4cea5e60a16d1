//! A method's run as steps to play through.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::story;
use crate::model::{Allocation, Coverage, Score, UserIndex};
use crate::solve::optimal::counting_bounds;
use crate::solve::{Bounds, Method, Options, Run, Solution, baselines, solve};
use crate::text::{counted, thousands};
use crate::{Error, Scenario};

/// Beyond this, a search's stages are recorded only where the gap has closed by a tenth.
const DETAILED_STAGES: usize = 12;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Trace {
    /// A baseline never moves a user again, so each step is a prefix of its answer.
    UserByUser {
        order: Vec<UserIndex>,
        answer: Solution,
    },
    Stages(Vec<(String, Solution)>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub caption: String,
    pub allocation: Allocation,
    pub score: Score,
    pub bounds: Option<Bounds>,
    /// The user just decided.
    pub user: Option<UserIndex>,
}

impl Trace {
    pub fn record(scenario: &Scenario, options: Options) -> Result<Self, Error> {
        if options.method.is_exact() {
            return stages(scenario, options.method(Method::Optimal)).map(Self::Stages);
        }
        Ok(Self::UserByUser { order: baselines::order(scenario, options.method), answer: solve(scenario, options)? })
    }

    pub fn last_step(&self) -> usize {
        match self {
            Self::UserByUser { order, .. } => order.len(),
            Self::Stages(stages) => stages.len() - 1,
        }
    }

    pub fn step(&self, scenario: &Scenario, index: usize) -> Step {
        let (order, answer) = match self {
            Self::UserByUser { order, answer } => (&order[..index], answer),
            Self::Stages(stages) => {
                let (caption, Solution { allocation, score, bounds, .. }) = stages[index].clone();
                return Step { caption, allocation, score, bounds, user: None };
            }
        };
        let mut allocation = Allocation::all_cloud(scenario.users.len());
        order.iter().for_each(|&user| allocation.set(user, answer.allocation.server_of(user)));
        let user = order.last().copied();
        let caption =
            user.map_or("Nobody is placed yet.".into(), |user| decision(scenario, &allocation, answer.method, user));
        Step { caption, score: allocation.score(scenario.servers.len()), allocation, bounds: None, user }
    }
}

fn decision(scenario: &Scenario, allocation: &Allocation, method: Method, user: UserIndex) -> String {
    let id = &scenario.users[user].id;
    let Some(server) = allocation.server_of(user) else {
        return format!("{id}: {}", story::user_story(scenario, allocation, user));
    };
    let is_new = allocation.links().filter(|link| link.1 == server).count() == 1;
    let reason = match method {
        Method::Greedy => "it has the most capacity left",
        Method::Mcf if is_new => "no hired server can take the user, and it is the largest idle one",
        Method::Mcf => "it is hired already and has the most capacity left",
        _ => "it was drawn at random",
    };
    let in_range = counted(story::covering_servers(scenario, user).len(), "server");
    format!(
        "{id} has {in_range} in range and {} {}: {reason}.",
        if is_new { "hires" } else { "joins" },
        scenario.servers[server].id
    )
}

fn stages(scenario: &Scenario, options: Options) -> Result<Vec<(String, Solution)>, Error> {
    let coverage = Coverage::of(scenario)?;
    let trivial = Bounds { users: scenario.users.len(), servers: 0 };
    let start = Solution::verified(scenario, options.method, baselines::best(scenario, &coverage), Some(trivial))?;
    let bounds = counting_bounds(scenario, &coverage)(start.score.users);
    let with_bounds = |bounds| Solution { bounds: Some(bounds), ..start.clone() };
    let flow = format!("A maximum flow shows that at most {} can be served.", counted(bounds.users, "user"));
    let (users, servers) = (counted(start.score.users, "user"), counted(bounds.servers, "server"));
    let mut stages = vec![
        (
            "The answer to beat comes from two quick rules: greedy, and filling hired servers first.".to_string(),
            start.clone(),
        ),
        (flow, with_bounds(Bounds { servers: 0, ..bounds })),
        (
            format!("Adding up the largest servers shows that serving {users} takes at least {servers}."),
            with_bounds(bounds),
        ),
    ];
    let gap = |(score, bounds): (Score, Bounds)| bounds.users - score.users + score.servers - bounds.servers;
    let mut run = Run::new(options, None, Instant::now());
    let mut shown = (start.score, bounds);
    while !run.is_done() {
        run.advance(scenario, &coverage, Duration::ZERO)?;
        let Some((score, bounds)) = run.progress().filter(|&now| now != shown) else { continue };
        if stages.len() < DETAILED_STAGES || gap((score, bounds)) * 10 <= gap(shown) * 9 {
            let caption = if score > shown.0 {
                format!("The search finds {}.", story::difference(score, shown.0))
            } else if bounds.users < shown.1.users {
                format!("The bound closes in: at most {} can be served.", counted(bounds.users, "user"))
            } else {
                format!("The bound closes in: fewer than {} servers cannot do it.", thousands(bounds.servers))
            };
            stages.push((caption, run.solution(scenario, &coverage)?));
            shown = (score, bounds);
        }
    }
    let last = run.solution(scenario, &coverage)?;
    let verdict =
        if last.is_optimal() { "The answer meets its bounds: proved optimal." } else { "Time is up, with a gap left." };
    stages.push((verdict.into(), last));
    Ok(stages)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::{Preset, Settings, cbd};
    use crate::solve::tests::{PATIENT, solved};

    #[test]
    fn a_trace_ends_at_the_answer_and_its_bounds_only_close_in() {
        let scenario = cbd::pool().draw(&Settings { users: 100, ..Preset::SmallCells.settings() }).unwrap();
        for method in [Method::Optimal, Method::Greedy, Method::Mcf] {
            let trace = Trace::record(&scenario, Options::default().method(method).time_limit(PATIENT)).unwrap();
            let steps: Vec<_> = (0..=trace.last_step()).map(|index| trace.step(&scenario, index)).collect();
            assert_eq!(steps[trace.last_step()].allocation, solved(&scenario, method).allocation);
            assert!(steps.windows(2).all(|pair| pair[0].score <= pair[1].score && pair[0].bounds >= pair[1].bounds));
        }
    }
}
