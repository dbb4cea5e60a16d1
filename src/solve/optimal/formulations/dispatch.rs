//! Which tree suits a component, for either objective, and in what order the trees run.

use super::{benders, column_generation, head_counts, logic_benders};
use crate::solve::optimal::instance::Instance;
use crate::solve::optimal::parameters::portfolio::{
    CROWDED_CLASS, LEADING_SHARES, WORK_BEFORE_CORES, WORK_BEFORE_LOGIC_BENDERS,
};
use crate::solve::optimal::portfolio::component::{Component, Objective, Stage};
use crate::solve::optimal::portfolio::lane::Lane;
use crate::solve::optimal::portfolio::meter::Meter;
use crate::solve::optimal::portfolio::switches::Engine;

/// With one demand, all that is in doubt is which servers to hire.
fn suits_benders(component: &Component) -> bool {
    let is_a_choice_of_servers =
        component.is_covering() || (component.instance.is_uniform() && component.has_budget());
    is_a_choice_of_servers && component.switches.runs(Engine::Benders)
}

/// `None` where the component is too large for any tree.
pub fn engine_for(component: &Component) -> Option<Engine> {
    if suits_benders(component) {
        Some(Engine::Benders)
    } else {
        head_counts::is_tractable(&component.instance).then_some(Engine::HeadCounts)
    }
}

pub async fn maximise_users(component: &Component, meter: &Meter, work_limit: Option<u64>) {
    if component.users_proved() {
        return;
    }
    if suits_benders(component) && component.has_budget() {
        benders::search(component, Objective::MostUsers, meter, work_limit).await;
    } else {
        head_counts::maximise_users(component, meter, work_limit).await;
    }
}

pub async fn minimise_cost(component: &Component, meter: &Meter, work_limit: Option<u64>) {
    if component.cost_proved() {
        return;
    }
    if suits_benders(component) {
        benders::search(
            component,
            component.objective(Stage::Cost),
            meter,
            work_limit,
        )
        .await;
    } else {
        head_counts::minimise_cost(component, meter, work_limit).await;
    }
}

/// With many people in each class, a relaxation is all but an answer, and patterns are too long to be of use.
fn is_crowded(instance: &Instance) -> bool {
    instance.graph.users() / CROWDED_CLASS > instance.graph.classes()
}

/// Goes on to prove what a tree can.
pub fn with_trees(lane: Lane, component: &Component) -> Lane {
    let instance = &component.instance;
    let Some(engine) = engine_for(component) else {
        return lane;
    };
    if head_counts::suits_enumeration(component, is_crowded(instance))
        && component.switches.runs(Engine::HeadCounts)
    {
        lane.then(Engine::HeadCounts, head_counts::enumerate)
    } else if !instance.is_uniform() && head_counts::has_few_kinds(instance) {
        with_trees_for_few_kinds(lane, component)
    } else if !instance.is_uniform() && is_crowded(instance) {
        lane.then(engine, head_counts::prove_users)
            .then(engine, async |component, meter| {
                head_counts::minimise_cost(component, meter, None).await;
            })
    } else if instance.is_uniform() || !component.counts_servers() {
        // Column generation goes on with the same program, on a core and with stronger rows.
        let is_relieved = column_generation::applies(component)
            && component.switches.runs(Engine::ColumnGeneration);
        lane.then(engine, async move |component, meter| {
            let work_limit = || is_relieved.then(|| meter.spent() + WORK_BEFORE_CORES);
            maximise_users(component, meter, work_limit()).await;
            minimise_cost(component, meter, work_limit()).await;
        })
    } else {
        lane
    }
}

fn with_trees_for_few_kinds(mut lane: Lane, component: &Component) -> Lane {
    lane = lane.then(Engine::HeadCounts, head_counts::prove_users);
    if logic_benders::is_suited(component) {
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
