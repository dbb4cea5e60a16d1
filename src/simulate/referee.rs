//! Verifies and counts each step of a policy.

use std::sync::Arc;

use super::day::{Day, Moment};
use super::simulation::{Simulation, Step};
use crate::model::{Allocation, Occupancy, tidied, verify_and_measure};
use crate::{Error, Scenario};

/// Plays a day with a policy of your own, one step at a time.
///
/// ```
/// use eua::{Generator, Method, Options, Referee};
///
/// let day = Generator::preset("worked-example")?.draw()?.wandering(10, 60.0, 1)?;
/// let mut referee = Referee::new(&day)?;
/// while let Some(moment) = referee.moment() {
///     let greedy = eua::solve(moment.scenario(), Options::default().method(Method::Greedy))?;
///     referee.submit(&Vec::from_iter(greedy.shares()))?;
/// }
/// assert_eq!(referee.simulation().steps().len(), 10);
/// # Ok::<(), eua::Error>(())
/// ```
pub struct Referee {
    day: Arc<Day>,
    simulation: Simulation,
    moment: Option<Moment>,
}

impl Referee {
    /// Begins at step 0.
    ///
    /// # Errors
    /// The scenario is not a day.
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        Ok(Self::of(Day::new(scenario)?.into()))
    }

    pub(crate) fn of(day: Arc<Day>) -> Self {
        Self {
            simulation: Simulation {
                rows: day.scenario.users.len(),
                handover_price: day.time.handover_price,
                ..Simulation::default()
            },
            moment: Some(day.moment_after(&[])),
            day,
        }
    }

    /// The step that is to be allocated next. `None` once the day is over.
    pub fn moment(&self) -> Option<&Moment> {
        self.moment.as_ref()
    }

    /// The steps so far.
    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    /// Takes the allocation of the [moment](Self::moment)'s users, as [`check_shares`](crate::check_shares) does, and
    /// moves on to the next step.
    ///
    /// # Errors
    /// The allocation breaks a constraint, or the day is over. The step is then still to be allocated.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn submit(&mut self, shares: &[Vec<(usize, u32)>]) -> Result<&Step, Error> {
        let moment = self.open_moment()?;
        let rows = shares.iter().map(|row| row.iter().copied());
        let name = format!("step {}: the allocation", moment.step);
        let allocation = crate::model::allocation_of(&moment.scenario, &name, shares.len(), rows)?;
        self.accept(allocation, None)
    }

    fn open_moment(&self) -> Result<&Moment, Error> {
        self.moment().ok_or_else(|| Error::at("the day", "is over"))
    }

    pub(crate) fn accept(
        &mut self,
        allocation: Allocation,
        is_proved: Option<bool>,
    ) -> Result<&Step, Error> {
        let moment = self.open_moment()?;
        let (number, scenario) = (moment.step, &moment.scenario);
        let (score, travel) = verify_and_measure(scenario, &allocation)
            .map_err(|fault| Error::at(format!("step {number}"), fault))?;
        let occupancy = Occupancy::of(scenario, &allocation);
        let step = Step {
            users_present: scenario.people(),
            users_allocated: score.users,
            servers_hired: score.servers,
            cost: occupancy.cost(),
            objective: tidied(scenario.objective(&allocation, &occupancy)),
            handovers: moment.handovers(&allocation),
            distance: tidied(travel.unwrap_or_default().total),
            is_proved,
            rows: moment.rows.clone(),
            allocation,
        };
        let steps = &mut self.simulation.steps;
        steps.push(step);
        self.moment = (steps.len() < self.day.time.steps).then(|| self.day.moment_after(steps));
        Ok(&steps[number])
    }

    /// As [`Self::accept`], for the library's own policies, whose faults are bugs.
    pub(super) fn accept_ours(
        &mut self,
        allocation: Allocation,
        is_proved: Option<bool>,
    ) -> Result<&Step, Error> {
        (self.accept(allocation, is_proved)).map_err(|fault| Error::Internal(fault.to_string()))
    }

    pub(crate) fn finish(self) -> Simulation {
        self.simulation
    }
}
