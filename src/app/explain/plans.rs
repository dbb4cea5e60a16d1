//! What each planner has made of a day so far, and what to say of it.

use crate::app::document::Planner;
use crate::model::tidied;
use crate::text::{amount, counted, thousands};
use crate::{Simulation, Step};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Progress {
    /// It has the first steps, or none.
    #[default]
    Begun,
    /// It has every step, and may yet be bettered.
    Improving,
    Done,
    /// It has the steps before the one that failed.
    Failed(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// That of the scenario which it is for.
    pub revision: u64,
    pub simulation: Simulation,
    pub progress: Progress,
}

impl Plan {
    /// `None` until it has every step.
    pub fn whole(&self) -> Option<&Simulation> {
        matches!(self.progress, Progress::Improving | Progress::Done).then_some(&self.simulation)
    }
}

/// For each planner, its newest plan, and the one that it had before the last edits.
#[derive(Default)]
pub struct Plans([[Plan; 2]; Planner::ALL.len()]);

impl Plans {
    pub fn of(&self, planner: Planner) -> &Plan {
        &self.0[planner as usize][0]
    }

    /// The step from the newest plan that has it, which may be out of date.
    pub fn latest_step(&self, planner: Planner, step: usize) -> Option<&Step> {
        self.0[planner as usize]
            .iter()
            .find_map(|plan| plan.simulation.steps.get(step))
    }

    pub fn update(&mut self, planner: Planner, revision: u64, change: impl FnOnce(&mut Plan)) {
        let [newest, older] = &mut self.0[planner as usize];
        if newest.revision < revision {
            let replaced = std::mem::replace(
                newest,
                Plan {
                    revision,
                    ..Plan::default()
                },
            );
            if replaced.simulation.steps.len() >= older.simulation.steps.len() {
                *older = replaced;
            }
        }
        if newest.revision == revision {
            change(newest);
            self.keep_hindsight_ahead();
        }
    }

    pub fn forget(&mut self, planner: Planner) {
        self.0[planner as usize] = Default::default();
    }

    /// Hindsight sees everything, and so starts from the other policies' plans. The worker has all but the visitor's.
    fn keep_hindsight_ahead(&mut self) {
        let [.., [best, _], [yours, _]] = &mut self.0;
        if let Some((ours, theirs)) = best.whole().zip(yours.whole())
            && best.revision == yours.revision
            && theirs.beats(ours)
        {
            best.simulation.steps = theirs.steps.clone();
        }
    }
}

pub fn rule_of(planner: Planner) -> &'static str {
    match planner {
        Planner::Stay => {
            "Stay: users keep their server while it covers them. The others take the nearest with room."
        }
        Planner::Mobmig => {
            "MobMig: as Stay, but users take the server that they are heading for, and a full one hands users on."
        }
        Planner::Replan => {
            "Replan: at every step, the best for that step alone, handovers included. It cannot see ahead, so losing a server can even help it."
        }
        Planner::Hindsight => {
            "Hindsight: it knows the whole day in advance, which no real network does. It is the yardstick."
        }
        Planner::Yours => {
            "Yours: your own plan, checked at every step by the same verifier as the others."
        }
    }
}

/// What is known of the plan on the map, at one of its steps.
pub fn status_of(planner: Planner, plan: &Plan, step: usize) -> String {
    match (&plan.progress, plan.simulation.steps.get(step)) {
        (Progress::Failed(why), None) => why.clone(),
        (_, None) => "planning…".into(),
        _ if planner == Planner::Hindsight => plan.simulation.verdict(),
        (_, Some(step)) => match step.is_proved {
            Some(true) => "best for this step, proved",
            Some(false) => "this step is valid, but not proved best",
            None => "valid at this step",
        }
        .into(),
    }
}

/// How two whole plans differ.
pub fn contrast(plans: [(Planner, &Simulation); 2]) -> String {
    let [(first, ours), (second, theirs)] = plans;
    let gap = |ours: f64, theirs: f64, [less, same, more]: [&str; 3]| match tidied(ours - theirs) {
        0.0 => same.to_string(),
        gap => format!(
            "{} {}",
            amount(gap.abs()),
            if gap > 0.0 { more } else { less }
        ),
    };
    format!(
        "Added up over the day, and against {}, {} serves {} users, pays {} for servers, and makes {} handovers.",
        second.label(),
        first.label(),
        gap(
            ours.served() as f64,
            theirs.served() as f64,
            ["fewer", "as many", "more"]
        ),
        gap(ours.cost(), theirs.cost(), ["less", "as much", "more"]),
        gap(
            ours.handovers() as f64,
            theirs.handovers() as f64,
            ["fewer", "as many", "more"]
        ),
    )
}

/// "300 served on 19 servers, 4 handovers".
pub fn step_words(step: &Step) -> String {
    let (servers, handovers) = (
        counted(step.servers_hired, "server"),
        counted(step.handovers, "handover"),
    );
    format!(
        "{} served on {servers}, {handovers}",
        thousands(step.users_allocated)
    )
}
