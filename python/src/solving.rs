//! Solving, one scenario or many, and judging.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::prelude::*;

use crate::errors::{raised, raised_in};
use crate::interrupts::{ASKING_GAP, interruptible};
use crate::scenario::Scenario;

#[pyclass(frozen, module = "eua._native")]
pub struct Options(pub eua::Options);

#[pymethods]
impl Options {
    #[new]
    fn new(method: &str, seconds: f64, seed: u64) -> PyResult<Self> {
        let time_limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        Ok(Self(
            eua::Options::default()
                .method(method.parse().map_err(raised)?)
                .time_limit(time_limit)
                .seed(seed),
        ))
    }
}

/// Becomes a dict.
#[derive(IntoPyObject)]
pub struct Solution {
    /// 64-bit integers.
    assignment: Vec<u8>,
    /// Each row with more than one person served, and its shares.
    crowds: Vec<(usize, Vec<(usize, u32)>)>,
    status: &'static str,
    users_allocated: usize,
    servers_hired: usize,
    cost: f64,
    utilisation: f64,
    users_upper_bound: Option<usize>,
    servers_lower_bound: Option<usize>,
    cost_lower_bound: Option<f64>,
    objective: f64,
    objective_lower_bound: Option<f64>,
    distance: Option<f64>,
    mean_distance: Option<f64>,
    farthest: Option<f64>,
    seconds: f64,
    stats: Option<Stats>,
}

#[derive(IntoPyObject)]
struct Stats {
    stop: String,
    nodes: u64,
    lp_iterations: u64,
    /// The name, seconds, answers and bounds of each.
    engines: Vec<(&'static str, f64, u64, u64)>,
    cuts: Vec<(&'static str, u64)>,
}

impl From<&eua::Stats> for Stats {
    fn from(stats: &eua::Stats) -> Self {
        let engines = stats.engines.iter();
        let separators = stats.separators.iter();
        Self {
            stop: stats.stop.to_string(),
            nodes: stats.nodes,
            lp_iterations: stats.lp_iterations,
            engines: engines
                .map(|engine| (engine.name, engine.seconds, engine.answers, engine.bounds))
                .collect(),
            cuts: separators
                .map(|separator| (separator.name, separator.cuts))
                .collect(),
        }
    }
}

impl From<eua::Solution> for Solution {
    fn from(solution: eua::Solution) -> Self {
        Self {
            assignment: solution
                .assignment()
                .flat_map(|server| server.map_or(-1, |index| index as i64).to_ne_bytes())
                .collect(),
            crowds: solution
                .shares()
                .enumerate()
                .filter(|(_, shares)| !matches!(shares[..], [] | [(_, 1)]))
                .collect(),
            status: if solution.is_optimal() {
                "optimal"
            } else {
                "feasible"
            },
            users_allocated: solution.users_allocated(),
            servers_hired: solution.servers_hired(),
            cost: solution.cost(),
            utilisation: solution.utilisation(),
            users_upper_bound: solution.users_upper_bound(),
            servers_lower_bound: solution.servers_lower_bound(),
            cost_lower_bound: solution.cost_lower_bound(),
            objective: solution.objective(),
            objective_lower_bound: solution.objective_lower_bound(),
            distance: solution.distance(),
            mean_distance: solution.mean_distance(),
            farthest: solution.farthest(),
            seconds: solution.seconds(),
            stats: solution.stats().map(Stats::from),
        }
    }
}

#[pyfunction]
pub fn solve(
    py: Python<'_>,
    scenario: &Scenario,
    options: &Options,
    previous: Option<Vec<Vec<(usize, u32)>>>,
    log: Option<Py<PyAny>>,
) -> PyResult<Solution> {
    let solution = interruptible(py, |should_stop| {
        if log.is_none() && previous.is_none() {
            return Ok(eua::solve_until(&scenario.0, options.0, should_stop));
        }
        // Ctrl-C may be raised inside `log`, so whatever that raises ends the solve.
        let failure = OnceCell::new();
        let write = |progress: &eua::Progress| {
            let call =
                |log: &Py<PyAny>| Python::attach(|py| log.call1(py, (progress.to_string(),)));
            if let Some(Err(error)) = log.as_ref().map(call) {
                let _ = failure.set(error);
            }
        };
        let should_stop = || failure.get().is_some() || should_stop();
        let solution = match &previous {
            Some(previous) => eua::solve_from(&scenario.0, previous, options.0, write, should_stop),
            None => eua::solve_logged(&scenario.0, options.0, write, should_stop),
        };
        failure.into_inner().map_or(Ok(solution), Err)
    })??;
    solution.map(Solution::from).map_err(raised)
}

#[pyfunction]
pub fn frontier(py: Python<'_>, scenario: &Scenario, options: &Options) -> PyResult<Vec<Solution>> {
    let points = interruptible(py, |should_stop| {
        eua::frontier_until(&scenario.0, options.0, should_stop)
    })?;
    Ok(points
        .map_err(raised)?
        .into_iter()
        .map(Solution::from)
        .collect())
}

#[pyfunction]
pub fn solve_many(
    py: Python<'_>,
    scenarios: Vec<Py<Scenario>>,
    options: &Options,
    threads: Option<usize>,
) -> PyResult<Vec<Solution>> {
    let threads =
        threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    let next = &AtomicUsize::new(0);
    let is_stopped = &AtomicBool::new(false);
    let scenarios = &scenarios;
    let mut answers = interruptible(py, |should_stop| {
        std::thread::scope(|scope| {
            let (sender, receiver) = channel();
            for sender in std::iter::repeat_n(sender, threads.min(scenarios.len())) {
                scope.spawn(move || {
                    let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
                    for index in indices
                        .take_while(|&index| index < scenarios.len() && !is_stopped.load(Relaxed))
                    {
                        let answer = eua::solve_until(&scenarios[index].get().0, options.0, || {
                            is_stopped.load(Relaxed)
                        });
                        let _ = sender.send((index, answer));
                    }
                });
            }
            // Only this thread hears signals.
            let mut answers = Vec::new();
            loop {
                match receiver.recv_timeout(ASKING_GAP) {
                    Err(RecvTimeoutError::Disconnected) => return answers,
                    received => answers.extend(received),
                }
                is_stopped.store(should_stop(), Relaxed);
            }
        })
    })?;
    answers.sort_by_key(|&(index, _)| index);
    let in_place = |(index, answer): (usize, Result<eua::Solution, _>)| {
        answer
            .map(Solution::from)
            .map_err(|error| raised_in(&format!("scenarios[{index}]: "), error))
    };
    answers.into_iter().map(in_place).collect()
}

#[derive(IntoPyObject)]
pub struct Verdict {
    faults: Vec<Fault>,
    users_allocated: usize,
    servers_hired: usize,
    cost: f64,
    utilisation: f64,
    objective: f64,
    distance: Option<f64>,
    mean_distance: Option<f64>,
    farthest: Option<f64>,
}

#[derive(IntoPyObject)]
struct Fault {
    message: String,
    constraint: &'static str,
    user: Option<String>,
    server: Option<String>,
    resource: Option<String>,
    amount: Option<f64>,
    limit: Option<f64>,
}

#[pyfunction]
pub fn check(
    py: Python<'_>,
    scenario: &Scenario,
    shares: Vec<Vec<(usize, u32)>>,
) -> PyResult<Verdict> {
    let eua::Report {
        faults,
        users_allocated,
        servers_hired,
        cost,
        utilisation,
        objective,
        distance,
        farthest,
        ..
    } = py
        .detach(|| eua::check_shares(&scenario.0, &shares))
        .map_err(raised)?;
    let worded = |fault: eua::Fault| {
        let message = fault.to_string();
        let eua::Fault {
            constraint,
            user,
            server,
            resource,
            amount,
            limit,
            ..
        } = fault;
        Fault {
            message,
            constraint,
            user,
            server,
            resource,
            amount,
            limit,
        }
    };
    Ok(Verdict {
        faults: faults.into_iter().map(worded).collect(),
        users_allocated,
        servers_hired,
        cost,
        utilisation,
        objective,
        distance,
        mean_distance: distance.map(|sum| sum / users_allocated.max(1) as f64),
        farthest,
    })
}
