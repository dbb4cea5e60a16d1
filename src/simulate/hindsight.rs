//! The best plan for a day that is known in advance.
//!
//! The most users is a question for each step alone, and so is the least that its servers can cost. Both are settled
//! first. The search for the whole day then starts from the best plan at hand.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::day::Day;
use super::foresight::Foresight;
use super::referee::Referee;
use super::replan;
use super::simulation::{DayBound, Simulation};
use crate::model::{Allocation, ObjectiveValue};
use crate::solve::optimal::{DayProblem, DaySearch};
use crate::solve::pause::{SLICE, give_way};
use crate::{Error, Options};

/// The share of the time that the steps may take on their own, where handovers have a price.
const SHARE_OF_THE_STEPS: f64 = 0.25;
/// The search ends so many times as long before the deadline as it took to set up, to leave time for the verifier.
const FINISHING_TIME: u32 = 2;
/// A better plan is reported after this long, or after so many times as long as the last report took.
const REPORT_GAP: Duration = Duration::from_millis(500);
const WORK_PER_REPORT: u32 = 20;

/// A step's share of the time that is left. Most steps need far less than an equal one, so each may take more.
pub fn allowance(options: Options, deadline: Instant, steps_left: usize) -> Options {
    const GENEROSITY: f64 = 2.0;
    let share = GENEROSITY / (steps_left as f64 + GENEROSITY - 1.0);
    options.time_limit(
        deadline
            .saturating_duration_since(Instant::now())
            .mul_f64(share),
    )
}

fn refereed(
    day: &Arc<Day>,
    allocations: impl IntoIterator<Item = Allocation>,
) -> Result<Simulation, Error> {
    let mut referee = Referee::of(day.clone());
    for allocation in allocations {
        referee.accept_ours(allocation, None)?;
    }
    Ok(referee.finish())
}

/// Each step's best allocation with free handovers, and its bounds.
async fn step_by_step(
    day: &Arc<Day>,
    options: Options,
    deadline: Instant,
) -> Result<(Simulation, Vec<ObjectiveValue>), Error> {
    let (mut referee, mut bounds) = (Referee::of(day.clone()), Vec::new());
    while let Some(moment) = referee.moment() {
        let options = allowance(options, deadline, day.time.steps - moment.step);
        let solution = replan::best(&moment.scenario, moment.previous.clone(), options).await?;
        bounds.extend(solution.bounds.map(|bounds| bounds.value()));
        referee.accept_ours(solution.allocation, None)?;
        give_way().await;
    }
    Ok((referee.finish(), bounds))
}

/// Never behind any of `rivals`. `report` hears of better plans and bounds on the way.
pub async fn plan(
    day: &Arc<Day>,
    rivals: &[Simulation],
    options: Options,
    deadline: Instant,
    report: &mut dyn FnMut(&Simulation),
) -> Result<Simulation, Error> {
    let scenario = &day.scenario;
    let is_separable = day.time.handover_price == 0.0 || scenario.counts_farthest();
    let started = Instant::now();
    let share = if is_separable {
        1.0
    } else {
        SHARE_OF_THE_STEPS
    };
    let pause = started + deadline.saturating_duration_since(started).mul_f64(share);
    let (alone, bounds) = step_by_step(day, options, pause).await?;
    let plans = || rivals.iter().chain([&alone]);

    let best_at = |step: usize| {
        let steps = plans().map(|plan| &plan.steps[step]);
        let best = steps.reduce(|best, other| {
            let is_better =
                (other.users_allocated, best.objective) > (best.users_allocated, other.objective);
            if is_better { other } else { best }
        });
        best.map(|step| step.allocation.clone()).unwrap_or_default()
    };
    let mut best = refereed(day, (0..day.time.steps).map(best_at))?;
    for plan in plans() {
        if plan.beats(&best) {
            best = refereed(day, plan.steps.iter().map(|step| step.allocation.clone()))?;
        }
    }
    let most_served: u64 = bounds.iter().map(|bound| bound.users as u64).sum();
    let doubt = usize::try_from(most_served - best.served()).unwrap_or(usize::MAX);
    // A step's bound holds for allocations that serve as many as its own, and such doubt could be made up for elsewhere.
    let sunk = ObjectiveValue::of(&scenario.with_users(Vec::new()), &Allocation::default()).cost;
    let floor = |(bound, step): (&ObjectiveValue, &super::simulation::Step)| {
        if step.users_allocated.saturating_add(doubt) <= bound.users {
            bound.cost
        } else {
            sunk
        }
    };
    let floors: Vec<f64> = bounds.iter().zip(&alone.steps).map(floor).collect();
    let mut bound = DayBound {
        served: most_served,
        total: floors.iter().sum(),
    };
    best.bound = Some(bound);
    report(&best);

    let started = Instant::now();
    let is_worth_a_search = !is_separable && !best.is_optimal() && started < deadline;
    let Some(foresight) = is_worth_a_search
        .then(|| Foresight::of(day))
        .transpose()?
        .flatten()
    else {
        return Ok(best);
    };
    let left_out: Vec<usize> = best
        .steps
        .iter()
        .map(|step| step.users_present - step.users_allocated)
        .collect();
    let least_costs = if scenario.minimises_cost_alone() {
        floors
    } else {
        vec![0.0; floors.len()]
    };
    let problem = DayProblem::new(
        scenario,
        foresight.spells(),
        (&left_out, doubt),
        &least_costs,
    );
    let start = foresight.servers_in(&best).into_iter();
    let deadline = deadline
        .checked_sub(FINISHING_TIME * started.elapsed())
        .unwrap_or(started);
    let Some(mut search) = DaySearch::new(problem, start, options.seed) else {
        return Ok(best);
    };
    let mut next_report = Instant::now() + REPORT_GAP;
    loop {
        let is_over =
            !search.advance(deadline.min(Instant::now() + SLICE)) || Instant::now() >= deadline;
        let now = Instant::now();
        if is_over || now >= next_report {
            let found = refereed(day, foresight.allocations(&search.servers()))?;
            if found.beats(&best) {
                best = found;
            }
            bound.total = bound
                .total
                .max(search.progress().1 + sunk * day.time.steps as f64);
            best.bound = Some(bound);
            if is_over {
                return Ok(best);
            }
            report(&best);
            next_report = Instant::now() + REPORT_GAP.max(WORK_PER_REPORT * now.elapsed());
        }
        give_way().await;
    }
}
