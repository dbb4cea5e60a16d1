//! Proves one objective, from cheap means to costly ones: the volume algorithm, column generation,
//! and then column enumeration and diving.

use std::rc::Rc;

use super::core_tree::CoreTree;
use super::generation::ColumnGeneration;
use super::groups::ServerGroups;
use super::pricing::Pricer;
use super::subgradient::VolumeMethod;
use super::{enumeration, subgradient};
use crate::random::Random;
use crate::solve::optimal::bounds::clique;
use crate::solve::optimal::formulations::{head_counts, logic_benders};
use crate::solve::optimal::parameters::portfolio::WORK_BEFORE_COLUMN_GENERATION;
use crate::solve::optimal::portfolio::lane::Lane;

use crate::solve::optimal::parameters::column_generation::{
    COMPACT_FROM_QUOTA, CORE_SHARE_IN_SMALL_CELLS, CORE_STEP_IN_USERS, FAILURES_FOR_EACH_REST,
    FEWEST_GROUPS_FOR_VOLUME, FIRST_QUOTA, HEAD_START, LARGEST_QUOTA, MOST_ARCS, MOST_ENUMERATED,
    MOST_INVERSE_ENTRIES, MOST_MASTER_ROWS, MOST_REST, ROWS_A_VOLUME_ITERATION, TARGET_STEP,
    VOLUME_PRICING_WORK, WORK_A_PATTERN,
};
use crate::solve::optimal::portfolio::component::{Component, Objective, Stage};
use crate::solve::optimal::portfolio::meter::Meter;
use crate::solve::optimal::portfolio::switches::Engine;

/// One demand, or a few in small cells, is left to the trees.
pub fn applies(component: &Component) -> bool {
    let instance = &component.instance;
    let is_left_to_trees = instance.is_uniform()
        || (logic_benders::is_suited(component) && head_counts::has_few_kinds(instance));
    let inverse_entries = instance.graph.servers() * (instance.resources() + 1).pow(2);
    !is_left_to_trees
        && instance.graph.arcs() <= MOST_ARCS
        && inverse_entries <= MOST_INVERSE_ENTRIES
}

pub fn lane(component: &Rc<Component>, stage: Stage) -> Option<Lane> {
    let instance = &component.instance;
    let is_hard_for_head_counts =
        component.has_budget() && head_counts::has_small_cells(&instance.graph);
    let can_wait = head_counts::has_few_kinds(instance) && !is_hard_for_head_counts;
    let lane = Lane::new(component)
        .about_cost_alone(stage == Stage::Cost)
        .after(if can_wait {
            WORK_BEFORE_COLUMN_GENERATION
        } else {
            0
        });
    applies(component).then(|| {
        lane.then(Engine::ColumnGeneration, async move |component, meter| {
            prove(component, stage, meter).await;
        })
    })
}

/// Works on one objective until it is proved. The cost is that of as many users as the
/// incumbent has.
pub async fn prove(component: &Component, stage: Stage, meter: &Meter) {
    meter.add(HEAD_START);
    if component.next_objective(stage, meter).await.is_none() {
        return;
    }

    let server_groups = ServerGroups::of(&component.instance, component.cost_limit);
    meter.add(30 * component.instance.graph.arcs());
    if stage == Stage::Cost {
        clique::tighten(component, meter);
    }

    // Each objective starts from the last one's multipliers.
    let mut multipliers = subgradient::by_size(&server_groups);
    while let Some(objective) = component.next_objective(stage, meter).await {
        let mut pricer = Pricer::new(&server_groups, meter);
        let volume = run_volume_method(&mut pricer, component, objective, multipliers).await;
        multipliers = if component.is_settled(objective) {
            volume.best.multipliers
        } else {
            let seeds = volume.recent.into_iter();
            let generation =
                ColumnGeneration::new(component, objective, pricer, volume.best, seeds);
            take_turns(generation).await
        };
    }
}

async fn run_volume_method(
    pricer: &mut Pricer<'_>,
    component: &Component,
    objective: Objective,
    multipliers: Vec<f64>,
) -> VolumeMethod {
    let server_groups = pricer.server_groups;
    let rows = server_groups.counts().len() + server_groups.groups.len();
    let mut volume = VolumeMethod::new(server_groups, objective, multipliers);
    let mut work = VOLUME_PRICING_WORK;
    let rounds = if rows > MOST_MASTER_ROWS {
        usize::MAX
    } else if server_groups.groups.len() < FEWEST_GROUPS_FOR_VOLUME {
        1
    } else {
        1 + rows / ROWS_A_VOLUME_ITERATION
    };

    let mut failures = 0;
    for _ in 0..rounds {
        let (started, bound) = (pricer.meter.spent(), component.bounds());
        volume.iterate(pricer, component, work).await;
        failures = if component.bounds() == bound {
            failures + 1
        } else {
            0
        };
        if rows > MOST_MASTER_ROWS {
            let rest = (failures / FAILURES_FOR_EACH_REST).min(MOST_REST);
            pricer
                .meter
                .sit_out((pricer.meter.spent() - started) * rest);
        }
        if component.is_settled(objective) || (volume.has_converged() && rows <= MOST_MASTER_ROWS) {
            break;
        }
        if volume.has_converged() {
            volume = VolumeMethod::new(server_groups, objective, volume.best.multipliers);
            work = work.saturating_mul(2);
        }
    }
    volume
}

/// Gives column generation, enumeration and diving a quota of work each, in turn. Returns the best
/// multipliers once the objective is settled.
async fn take_turns(mut generation: ColumnGeneration<'_>) -> Vec<f64> {
    let component = generation.component;
    let objective = generation.objective;
    let meter = generation.pricer.meter.clone();
    let mut quota = FIRST_QUOTA;
    let mut random = Random::new(0, "dive");
    let mut dives = 0;
    let mut core_tree = None;
    while !component.is_settled(objective) {
        generation.converge(meter.spent() + 2 * quota).await;
        generation.advise().await;
        if quota == FIRST_QUOTA || generation.is_nearly_proved() {
            enumerate(&mut generation, quota).await;
        }

        let work_limit = meter.spent() + quota;
        while generation.promises_better() && meter.spent() < work_limit {
            generation
                .dive(dives > 0, &mut random, work_limit + quota)
                .await;
            dives += 1;
        }

        if generation.is_nearly_proved() {
            search_cores(
                &generation,
                &mut core_tree,
                quota_for_cores(component, quota),
            )
            .await;
        }

        quota = quota.saturating_mul(2).min(LARGEST_QUOTA);
        meter.pause().await;
    }
    generation.lagrangian.multipliers
}

/// The compact formulation is strong where place or price tells servers apart, and otherwise a last resort.
fn quota_for_cores(component: &Component, quota: u64) -> u64 {
    if head_counts::has_small_cells(&component.instance.graph) {
        quota
            .saturating_mul(CORE_SHARE_IN_SMALL_CELLS)
            .min(LARGEST_QUOTA)
    } else if !component.counts_servers() {
        2 * quota
    } else if quota >= COMPACT_FROM_QUOTA {
        quota / 2
    } else {
        0
    }
}

/// Goes on with the tree that was put aside, and then with one on a larger core each time that a target is ruled out.
async fn search_cores(generation: &ColumnGeneration<'_>, kept: &mut Option<CoreTree>, quota: u64) {
    let ColumnGeneration {
        component,
        objective,
        pricer,
        lagrangian,
        ..
    } = generation;
    let (objective, meter) = (*objective, &pricer.meter);
    let work_limit = meter.spent() + quota;
    while component.switches.runs(Engine::HeadCounts)
        && !component.is_settled(objective)
        && meter.spent() < work_limit
    {
        let step = match objective {
            Objective::MostUsers => CORE_STEP_IN_USERS,
            Objective::LeastCost { .. } => TARGET_STEP,
        };
        let target = component
            .cutoff(objective)
            .min(component.lower_bound(objective) + step);
        let fresh = || {
            CoreTree::new(
                component,
                objective,
                pricer.server_groups,
                lagrangian,
                target,
                meter,
            )
        };
        let Some(mut tree) = kept.take().or_else(fresh) else {
            return;
        };
        if tree.advance(component, meter, work_limit).await {
            *kept = Some(tree);
        }
    }
}

/// Settles the lowest objective value still open, again and again while that succeeds.
async fn enumerate(generation: &mut ColumnGeneration<'_>, quota: u64) {
    let ColumnGeneration {
        component,
        objective,
        pricer,
        lagrangian,
        ..
    } = generation;
    let server_groups = pricer.server_groups;
    let meter = pricer.meter.clone();
    let most_patterns = (quota / WORK_A_PATTERN).min(MOST_ENUMERATED) as usize;
    while !component.is_settled(*objective) {
        // Where prices differ, a tick is too small a step to be worth an enumeration of its own.
        let lower = component.lower_bound(*objective);
        let cutoff = component.cutoff(*objective);
        let target = match objective {
            Objective::LeastCost { .. } if !component.instance.prices.are_unit() => {
                cutoff.min(lower + TARGET_STEP)
            }
            _ => lower,
        };
        let thresholds = lagrangian.thresholds(server_groups, *objective, target);
        let Some(patterns) = pricer
            .enumerate(lagrangian, &thresholds, most_patterns, quota)
            .await
        else {
            return;
        };

        enumeration::settle(
            server_groups,
            component,
            *objective,
            &patterns,
            target,
            &meter,
            Some(meter.spent() + quota),
        )
        .await;
        if component.lower_bound(*objective) <= lower && component.cutoff(*objective) == cutoff {
            return;
        }
    }
}
