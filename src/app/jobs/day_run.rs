//! The four policies in a worker, one after another, reporting as they go.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::app::document::Planner;
use crate::simulate::{Day, online, with_hindsight};
use crate::solve::pause::SLICE;
use crate::{Error, Options, Policy, Scenario, Simulation, Step};

/// The share of the time that `replan` may take. Hindsight gets what is left.
const SHARE_OF_REPLAN: f64 = 0.4;
/// Steps are sent no more often than this.
const REPORT_GAP: Duration = Duration::from_millis(30);

#[derive(Debug, Serialize, Deserialize)]
pub struct Request {
    pub revision: u64,
    pub scenario: Scenario,
    pub time_limit: Duration,
    /// The one on the map, which goes first if it can.
    pub first: Planner,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum News {
    /// Those that follow the last that were sent.
    Steps(Vec<Step>),
    /// A whole plan, which may yet be bettered.
    Better(Simulation),
    Final(Result<Simulation, Error>),
}

pub type Report = (u64, Planner, News);

async fn run(request: Request, send: impl Fn(Report)) {
    let started = Instant::now();
    let send = |planner, news| send((request.revision, planner, news));
    let day = Day::new(&request.scenario).map(Arc::new);
    let mut planners = [Planner::Stay, Planner::Mobmig, Planner::Replan];
    if let Some(place) = planners
        .iter()
        .position(|&planner| planner == request.first)
    {
        planners[..=place].rotate_right(1);
    }
    let mut rivals = Vec::new();
    for planner in planners {
        let (mut steps, mut due) = (Vec::new(), Instant::now());
        let mut report = |step: &Step| {
            steps.push(step.clone());
            if Instant::now() >= due {
                send(planner, News::Steps(std::mem::take(&mut steps)));
                due = Instant::now() + REPORT_GAP;
            }
        };
        let options = Options::default().time_limit(request.time_limit.mul_f64(SHARE_OF_REPLAN));
        let plan = match &day {
            Ok(day) => {
                online(
                    day,
                    planner.policy().unwrap_or(Policy::Stay),
                    options,
                    &mut report,
                )
                .await
            }
            Err(error) => Err(error.clone()),
        };
        rivals.extend(plan.clone());
        send(planner, News::Final(plan));
    }
    let options =
        Options::default().time_limit(request.time_limit.saturating_sub(started.elapsed()));
    let mut report = |plan: &Simulation| send(Planner::Hindsight, News::Better(plan.clone()));
    let plan = match day {
        Ok(day) => with_hindsight(&day, &rivals, options, &mut report).await,
        Err(error) => Err(error),
    };
    send(Planner::Hindsight, News::Final(plan));
}

/// Returns a function that works for one slice, and says whether there is more to do.
pub fn start(request: Request, send: impl Fn(Report) + 'static) -> impl FnMut() -> bool + 'static {
    let mut task = Box::pin(run(request, send));
    move || {
        let pause = Instant::now() + SLICE;
        crate::solve::pause::drive(&mut task, || Instant::now() >= pause).is_none()
    }
}
