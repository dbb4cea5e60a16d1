//! Days: the library's policies, and the referee for a function.

use pyo3::prelude::*;

use crate::errors::raised;
use crate::interrupts::interruptible;
use crate::scenario::Scenario;
use crate::solving::Options;

type Shares = Vec<(usize, u32)>;

/// Becomes a dict.
#[derive(IntoPyObject)]
pub struct Step {
    users_present: usize,
    users_allocated: usize,
    servers_hired: usize,
    cost: f64,
    objective: f64,
    handovers: usize,
    mean_distance_m: f64,
    proved: Option<bool>,
    /// A user, a server and its people for each share, as 64-bit integers.
    shares: Vec<u8>,
}

impl From<&eua::Step> for Step {
    fn from(step: &eua::Step) -> Self {
        let numbers = step
            .shares()
            .flat_map(|(user, server, people)| [user as i64, server as i64, people.into()]);
        Self {
            users_present: step.users_present,
            users_allocated: step.users_allocated,
            servers_hired: step.servers_hired,
            cost: step.cost,
            objective: step.objective,
            handovers: step.handovers,
            mean_distance_m: step.mean_distance(),
            proved: step.is_proved,
            shares: numbers.flat_map(i64::to_ne_bytes).collect(),
        }
    }
}

#[derive(IntoPyObject)]
pub struct Simulation {
    present: u64,
    served: u64,
    cost: f64,
    handovers: u64,
    total: f64,
    mean_distance_m: f64,
    status: &'static str,
    served_upper_bound: Option<u64>,
    total_lower_bound: Option<f64>,
    steps: Vec<Step>,
}

impl From<&eua::Simulation> for Simulation {
    fn from(simulation: &eua::Simulation) -> Self {
        Self {
            present: simulation.present(),
            served: simulation.served(),
            cost: simulation.cost(),
            handovers: simulation.handovers(),
            total: simulation.total(),
            mean_distance_m: simulation.mean_distance(),
            status: if simulation.is_optimal() {
                "optimal"
            } else {
                "feasible"
            },
            served_upper_bound: simulation.served_upper_bound(),
            total_lower_bound: simulation.total_lower_bound(),
            steps: simulation.steps().iter().map(Step::from).collect(),
        }
    }
}

#[pyfunction]
pub fn simulate(
    py: Python<'_>,
    scenario: &Scenario,
    policy: &str,
    options: &Options,
) -> PyResult<Option<Simulation>> {
    let policy = policy.parse().map_err(raised)?;
    let ended = interruptible(py, |should_stop| {
        eua::simulate_until(&scenario.0, policy, options.0, should_stop)
    })?;
    Ok(ended.map_err(raised)?.as_ref().map(Simulation::from))
}

#[pyfunction]
pub fn weekday(people: usize, event: &str, seed: u64) -> PyResult<Scenario> {
    let day = event
        .parse()
        .and_then(|event| eua::weekday(people, event, seed));
    day.map(Scenario).map_err(raised)
}

#[pyclass(module = "eua._native")]
pub struct Referee(eua::Referee);

#[pymethods]
impl Referee {
    #[new]
    fn new(scenario: &Scenario) -> PyResult<Self> {
        eua::Referee::new(&scenario.0).map(Self).map_err(raised)
    }

    /// The step's number, its scenario, and each user's shares a step earlier.
    fn moment(&self) -> Option<(usize, Scenario, Vec<Option<Shares>>)> {
        let moment = self.0.moment()?;
        Some((
            moment.step(),
            Scenario(moment.scenario().clone()),
            moment.previous().collect(),
        ))
    }

    fn submit(&mut self, shares: Vec<Shares>) -> PyResult<Step> {
        self.0.submit(&shares).map(Step::from).map_err(raised)
    }

    fn simulation(&self) -> Simulation {
        self.0.simulation().into()
    }
}
