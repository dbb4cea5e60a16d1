//! Simulated annealing, a few steps at a time, so that a gain in one part of the day is kept whatever becomes of the others.

use std::ops::Range;

use super::incumbent::Incumbent;
use super::moves::State;
use crate::model::OBJECTIVE_TOLERANCE;
use crate::random::Random;
use crate::solve::optimal::parameters::hindsight::*;
use crate::solve::optimal::portfolio::meter::Meter;

/// Anneals until it stalls, and then again and again from the best plan, after leading that astray.
pub async fn improve(shared: &Incumbent, seed: u64, meter: &Meter) {
    let random = &mut Random::new(seed, "hindsight");
    let best = || State::new(&shared.problem, shared.plan.borrow().clone(), shared.cost());
    anneal(best(), MOST_EFFORT, shared, random, meter).await;
    loop {
        let mut state = best();
        mislead(&mut state, random, meter).await;
        let effort = if random.unit() < SHARE_OF_LONG_RESTARTS {
            MOST_EFFORT
        } else {
            RESTART_EFFORT
        };
        anneal(state, effort, shared, random, meter).await;
    }
}

/// Each pass over the day is longer and hotter than the last. It ends when one with the `most` effort gains nothing.
async fn anneal(
    mut state: State<'_>,
    most: f64,
    shared: &Incumbent,
    random: &mut Random,
    meter: &Meter,
) {
    let (steps, mut effort, mut next_offer) = (shared.problem.steps, FIRST_EFFORT, 0);
    loop {
        let (before, mut start) = (state.cost, 0);
        let heat = FIRST_HEAT * state.unit_of_heat() * (effort / MOST_EFFORT).sqrt();
        while start < steps {
            let end = steps.min(start + 1 + random.below(MOST_HEATED_STEPS));
            cool(&mut state, start..end, effort, heat, random, meter).await;
            start = end;
            // An offer reads the whole plan, so a large one must wait for its share of the work.
            if state.cost < shared.cost() && meter.spent() >= next_offer {
                shared.offer(&state.plan);
                next_offer = meter.spent() + WORK_BETWEEN_OFFERS * state.plan.len() as u64;
            }
            meter.pause().await;
        }
        if effort == most && state.cost >= before * (1.0 - OBJECTIVE_TOLERANCE) {
            return shared.offer(&state.plan);
        }
        effort = most.min(effort * EFFORT_GROWTH);
    }
}

/// Cools some steps as if the servers were dearer, some more than others. That leads to plans which no move reaches.
async fn mislead(state: &mut State<'_>, random: &mut Random, meter: &Meter) {
    let problem = state.problem;
    let heat = FIRST_HEAT * state.unit_of_heat();
    let all = random.between(1.0, MOST_COMMON_RISE);
    for cost in &mut state.costs[..problem.places - 1] {
        *cost = all * *cost + MOST_OWN_RISE * random.unit() * (all * *cost + problem.handover);
    }
    let middle = random.below(problem.steps);
    let steps =
        middle.saturating_sub(MISLED_STEPS / 2)..problem.steps.min(middle + MISLED_STEPS / 2);
    cool(state, steps, RESTART_EFFORT, heat, random, meter).await;
    state.costs.clone_from(&problem.costs);
    state.cost = problem.cost(&state.plan).unwrap_or(f64::MAX);
}

/// Makes `effort` moves for each cell in use at `steps`, and ends at the best plan met.
async fn cool(
    state: &mut State<'_>,
    steps: Range<usize>,
    effort: f64,
    heat: f64,
    random: &mut Random,
    meter: &Meter,
) {
    let (mut least, sweeps) = (state.cost, effort.ceil());
    for sweep in 1..=sweeps as usize {
        let heat = heat * libm::pow(LAST_HEAT, sweep as f64 / sweeps);
        for cell in random.shuffled(state.cells_in_use(steps.clone())) {
            state.try_a_move(cell, -heat * libm::log(1.0 - random.unit()), random);
            if state.cost <= least {
                least = state.cost;
                state.clear_journal();
            }
            meter.spend(std::mem::take(&mut state.work)).await;
        }
    }
    state.undo_down_to(0);
    state.cost = least;
}
