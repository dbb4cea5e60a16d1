//! Work that runs to its end in a worker of its own, and is cancelled by ending that worker.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::curve_run::Axis;
use super::{day_run, ilp_run, tree_run};
use crate::app::course::{BestSites, Siting};
use crate::app::explain::Trace;
use crate::experiment::{Record, Trial};
use crate::generate::Pool;
use crate::model::{Allocation, Coverage};
use crate::solve::Run;
use crate::{Error, Options, Scenario, Solution};

#[derive(Debug, Serialize, Deserialize)]
pub enum Job {
    /// By any method but `ilp`. Among equally good answers, `optimal` stays close to the allocation given.
    Solve(Scenario, Options, Option<Allocation>),
    Trace(Scenario, Options),
    Trials(Arc<Pool>, Vec<Trial>),
    Site(Siting),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Outcome {
    Solution(Solution),
    Trace(Trace),
    /// For each trial.
    Records(Vec<Vec<Record>>),
    Sites(BestSites),
}

const MISMATCH: &str = "The solver answered another question.";

/// Each takes out what its job gives.
impl Outcome {
    pub fn solution(self) -> Result<Solution, String> {
        if let Self::Solution(solution) = self {
            Ok(solution)
        } else {
            Err(MISMATCH.into())
        }
    }

    pub fn trace(self) -> Result<Trace, String> {
        if let Self::Trace(trace) = self {
            Ok(trace)
        } else {
            Err(MISMATCH.into())
        }
    }

    pub fn sites(self) -> Result<BestSites, String> {
        if let Self::Sites(sites) = self {
            Ok(sites)
        } else {
            Err(MISMATCH.into())
        }
    }

    pub fn records(self) -> Result<Vec<Vec<Record>>, String> {
        if let Self::Records(records) = self {
            Ok(records)
        } else {
            Err(MISMATCH.into())
        }
    }
}

impl Job {
    pub fn perform(self) -> Result<Outcome, Error> {
        Ok(match self {
            Self::Solve(scenario, options, previous) => {
                let mut run = Run::new(options, previous, Instant::now());
                Outcome::Solution(run.finish(&scenario, &Coverage::of(&scenario)?)?)
            }
            Self::Trace(scenario, options) => Outcome::Trace(Trace::record(&scenario, options)?),
            Self::Site(siting) => Outcome::Sites(siting.search()?),
            Self::Trials(pool, trials) => Outcome::Records(
                trials
                    .iter()
                    .map(|trial| trial.perform(&pool))
                    .collect::<Result<_, _>>()?,
            ),
        })
    }
}

/// What the job runner can be sent. It answers a job with its outcome, and the others with replies of their own.
#[derive(Debug, Serialize, Deserialize)]
pub enum Order {
    Job(Box<Job>),
    /// Drops the ILP under way, and starts this one if there is one.
    Ilp(Option<Box<ilp_run::Request>>),
    Curve(Box<Scenario>, Options, Axis),
    Tree(tree_run::Request),
    Day(Box<day_run::Request>),
}
