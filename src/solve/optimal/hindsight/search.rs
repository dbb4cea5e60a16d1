//! Gives the engines of a day their turns.

use std::rc::Rc;

use web_time::Instant;

use super::incumbent::Incumbent;
use super::problem::Problem;
use super::{annealing, compact, relaxation};
use crate::model::ServerIndex;
use crate::solve::optimal::parameters::hindsight::*;
use crate::solve::optimal::portfolio::meter::{Meter, Task, resume};

pub struct DaySearch {
    shared: Rc<Incumbent>,
    /// Each with the turns that it takes in a round.
    engines: Vec<(Task, Meter, usize)>,
}

impl DaySearch {
    /// `start` has each visit's server, spell by spell. `None` if that is no valid plan, or nobody is ever present.
    pub fn new(
        problem: Problem,
        start: impl Iterator<Item = Option<ServerIndex>>,
        seed: u64,
    ) -> Option<Self> {
        let start = problem.plan(start).filter(|plan| !plan.is_empty())?;
        let is_small = problem.links.len() <= MOST_COMPACT_LINKS && problem.doubt == 0;
        let mut search = Self {
            shared: Rc::new(Incumbent::new(problem, start)?),
            engines: Vec::new(),
        };
        search.add(ANNEALING_TURNS, async move |shared, meter| {
            annealing::improve(shared, seed, meter).await
        });
        search.add(1, relaxation::bound);
        if is_small {
            search.add(COMPACT_TURNS, compact::search);
        }
        Some(search)
    }

    fn add(&mut self, turns: usize, run: impl AsyncFnOnce(&Incumbent, &Meter) + 'static) {
        let (shared, meter) = (self.shared.clone(), Meter::default());
        let own = meter.clone();
        let task = Box::pin(async move { run(&shared, &own).await });
        self.engines.push((task, meter, turns));
    }

    /// Works until `pause`, and says whether there is more to do.
    pub fn advance(&mut self, pause: Instant) -> bool {
        while !self.shared.is_proved() && Instant::now() < pause {
            self.engines.retain_mut(|(task, meter, turns)| {
                (0..*turns).for_each(|_| meter.start_turn());
                self.shared.is_proved() || !meter.has_turn_left() || !resume(task)
            });
        }
        !self.shared.is_proved()
    }

    /// The best plan's total and the bound on it, both without the required servers.
    pub fn progress(&self) -> (f64, f64) {
        let tick = self.shared.problem.tick.unwrap_or(1.0);
        (tick * self.shared.cost(), tick * self.shared.bound())
    }

    /// As `start` was.
    pub fn servers(&self) -> Vec<Option<ServerIndex>> {
        let plan = self.shared.plan.borrow();
        plan.iter()
            .map(|&link| self.shared.problem.server(link))
            .collect()
    }
}
