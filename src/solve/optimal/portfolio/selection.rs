//! Which engines work on a component, and in what order. It depends on the component's structure alone.

use std::rc::Rc;

use super::component::{Component, Stage};
use super::lane::Lane;
use super::switches::Engine;
use crate::solve::optimal::bounds::knapsack;
use crate::solve::optimal::formulations::{
    column_generation, covering, dispatch, head_counts, logic_benders,
};
use crate::solve::optimal::heuristics::repair::repair;
use crate::solve::optimal::heuristics::{
    self, constraint_weighting, hall_search, lns, ruin_and_recreate,
};
use crate::solve::optimal::instance::{Instance, Placement};
use crate::solve::optimal::parameters::covering::{MOST_ARCS_FOR_BENDERS, WORK_BEFORE_COVERING};
use crate::solve::optimal::parameters::portfolio::{
    CROWDED_CLASS, FEWEST_SERVERS_FOR_LNS, LEADING_SHARES, WORK_BEFORE_COLUMN_GENERATION,
    WORK_BEFORE_CORES, WORK_BEFORE_FEW_CHOICES, WORK_BEFORE_LNS, WORK_BEFORE_LOGIC_BENDERS,
    WORK_BEFORE_RUIN,
};

pub fn lanes(component: &Rc<Component>, start: Placement, seed: u64) -> Vec<Lane> {
    let instance = &component.instance;
    let is_covering = covering::is_suited(instance);
    let is_small = instance.graph.arcs() <= MOST_ARCS_FOR_BENDERS;
    let is_all_covering = is_covering
        && !is_small
        && instance
            .graph
            .each_server()
            .all(|server| instance.is_ample(server));
    let can_weight = !instance.is_uniform() && constraint_weighting::is_tractable(instance);
    let suits_logic_benders =
        !instance.is_uniform() && logic_benders::is_suited(instance) && !component.has_budget();
    let has_few_kinds = head_counts::has_few_kinds(instance);
    let is_left_to_trees = instance.is_uniform() || (suits_logic_benders && has_few_kinds);
    let can_generate = !is_left_to_trees && column_generation::is_tractable(instance);

    let mut lanes = vec![repair_lane(component, start)];
    if is_covering {
        lanes.extend(covering_lanes(
            component,
            seed,
            if is_small { WORK_BEFORE_COVERING } else { 0 },
        ));
    }
    if is_all_covering && component.switches.runs(Engine::CoveringRelaxation) {
        return lanes;
    }
    let repair = lanes.remove(0);
    lanes.insert(0, with_trees(repair, component));
    let has_hall_search = hall_search::is_suited(instance)
        && dispatch::engine_for(component) == Some(Engine::Benders)
        && component.switches.runs(Engine::HallSearch);
    if has_hall_search {
        lanes.push(hall_search_lane(component, seed));
    }
    for stage in [Stage::Users, Stage::Cost] {
        if can_weight {
            lanes.push(constraint_weighting_lane(component, stage, seed));
        }
        if can_generate {
            lanes.push(column_generation_lane(component, stage));
        }
    }
    let may_add_logic_benders = !has_few_kinds && can_generate;
    let has_few_choices = !component.counts_servers() && logic_benders::has_few_choices(instance);
    let is_led_by_logic_benders = may_add_logic_benders && has_few_choices;
    if is_led_by_logic_benders || (may_add_logic_benders && suits_logic_benders) {
        lanes.push(logic_benders_lane(component, is_led_by_logic_benders));
    }
    let needs_no_lns = is_led_by_logic_benders || (can_weight && component.counts_servers());
    if instance.graph.servers() >= FEWEST_SERVERS_FOR_LNS && !needs_no_lns {
        lanes.push(lns_lane(component, seed));
    }
    if !component.counts_servers() {
        let can_wait = has_hall_search || is_led_by_logic_benders;
        let head_start = if can_wait { WORK_BEFORE_RUIN } else { 0 };
        lanes.push(ruin_and_recreate_lane(component, seed).after(head_start));
    }
    lanes
}

fn covering_lanes(component: &Rc<Component>, seed: u64, head_start: u64) -> [Lane; 2] {
    let lane = || Lane::new(component).after(head_start);
    [
        lane().then(Engine::CoveringRelaxation, covering::prove),
        lane().then(Engine::CoveringSearch, async move |component, meter| {
            heuristics::covering::improve(component, seed, meter).await;
        }),
    ]
}

fn repair_lane(component: &Rc<Component>, start: Placement) -> Lane {
    let instance = &component.instance;
    let mut lane =
        Lane::new(component).then_always(Engine::Repair, async move |component, meter| {
            repair(component, &start, &[], meter).await;
        });
    if instance.is_uniform() || component.has_budget() {
        lane = lane.then(Engine::Repair, async |component, meter| {
            let cheapest = knapsack::cheapest_cover(&component.instance, component.bounds().users);
            repair(component, &[], &cheapest, meter).await;
        });
    }
    lane
}

/// With many people in each class, a relaxation is all but an answer, and patterns are too long to be of use.
fn is_crowded(instance: &Instance) -> bool {
    instance.graph.users() / CROWDED_CLASS > instance.graph.classes()
}

/// Goes on to prove what a tree can.
fn with_trees(lane: Lane, component: &Component) -> Lane {
    let instance = &component.instance;
    let Some(engine) = dispatch::engine_for(component) else {
        return lane;
    };
    if !instance.is_uniform() && head_counts::has_few_kinds(instance) {
        with_trees_for_few_kinds(lane, component)
    } else if !instance.is_uniform() && is_crowded(instance) {
        lane.then(engine, head_counts::prove_users)
            .then(engine, async |component, meter| {
                head_counts::minimise_cost(component, meter, None).await;
            })
    } else if instance.is_uniform() || !component.counts_servers() {
        // Column generation goes on with the same program, on a core and with stronger rows.
        let is_relieved = !instance.is_uniform()
            && column_generation::is_tractable(instance)
            && component.switches.runs(Engine::ColumnGeneration);
        lane.then(engine, async move |component, meter| {
            let work_limit = || is_relieved.then(|| meter.spent() + WORK_BEFORE_CORES);
            dispatch::maximise_users(component, meter, work_limit()).await;
            dispatch::minimise_cost(component, meter, work_limit()).await;
        })
    } else {
        lane
    }
}

fn with_trees_for_few_kinds(mut lane: Lane, component: &Component) -> Lane {
    lane = lane.then(Engine::HeadCounts, head_counts::prove_users);
    if logic_benders::is_suited(&component.instance) && !component.has_budget() {
        lane = lane.then(Engine::HeadCounts, async |component, meter| {
            let work_limit = meter.spent() + WORK_BEFORE_LOGIC_BENDERS;
            head_counts::minimise_cost(component, meter, Some(work_limit)).await;
        });
        lane = lane.then(Engine::LogicBenders, logic_benders::prove);
        // Prices bring in two more local searches, which would leave the proof a quarter of the turns.
        if !component.counts_servers() {
            lane = lane.with_shares(LEADING_SHARES);
        }
    }
    lane.then(Engine::HeadCounts, async |component, meter| {
        head_counts::minimise_cost(component, meter, None).await;
    })
}

fn constraint_weighting_lane(component: &Rc<Component>, stage: Stage, seed: u64) -> Lane {
    let lane = Lane::new(component).about_cost_alone(stage == Stage::Cost);
    lane.then(
        Engine::ConstraintWeighting,
        async move |component, meter| {
            constraint_weighting::improve(component, stage, seed, meter).await;
        },
    )
}

fn column_generation_lane(component: &Rc<Component>, stage: Stage) -> Lane {
    let mut lane = Lane::new(component).about_cost_alone(stage == Stage::Cost);
    let instance = &component.instance;
    let is_hard_for_head_counts =
        component.has_budget() && head_counts::has_small_cells(&instance.graph);
    if head_counts::has_few_kinds(instance) && !is_hard_for_head_counts {
        lane = lane.after(WORK_BEFORE_COLUMN_GENERATION);
    }
    lane.then(Engine::ColumnGeneration, async move |component, meter| {
        column_generation::prove(component, stage, meter).await;
    })
}

fn logic_benders_lane(component: &Rc<Component>, leads: bool) -> Lane {
    let lane = Lane::new(component).then(Engine::LogicBenders, logic_benders::prove);
    if leads {
        lane.after(WORK_BEFORE_FEW_CHOICES)
            .with_shares(LEADING_SHARES)
    } else {
        lane.after(WORK_BEFORE_LOGIC_BENDERS)
    }
}

fn ruin_and_recreate_lane(component: &Rc<Component>, seed: u64) -> Lane {
    Lane::new(component).then(Engine::RuinAndRecreate, async move |component, meter| {
        ruin_and_recreate::improve(component, seed, meter).await;
    })
}

fn hall_search_lane(component: &Rc<Component>, seed: u64) -> Lane {
    component.exchange.open();
    Lane::new(component).then(Engine::HallSearch, async move |component, meter| {
        hall_search::improve(component, seed, meter).await;
    })
}

fn lns_lane(component: &Rc<Component>, seed: u64) -> Lane {
    let mut lane = Lane::new(component);
    if component.instance.is_uniform() {
        lane = lane.after(WORK_BEFORE_LNS);
    }
    lane.then(Engine::Lns, async move |component, meter| {
        lns::improve(component, seed, meter).await
    })
}
