//! Branch and cut on the program over head counts, for either objective.

use std::cell::Cell;

use super::program::{self, Profits};
use super::slots::Slots;
use crate::solve::optimal::formulations::objective::{Choice, ScaledObjective, hired_servers};
use crate::solve::optimal::heuristics::repair::repair;
use crate::solve::optimal::instance::ClassIndex;
use crate::solve::optimal::mip::{self, GlobalBounds, Model, Program, Round, Row, Separator};
use crate::solve::optimal::network::max_flow::Flow;
use crate::solve::optimal::parameters::head_counts::{
    FIRST_QUOTA, GOMORY_ROUNDS, LARGEST_QUOTA, NEARLY_A_USER, NEGLIGIBLE_HEADS,
    QUOTA_FOR_EACH_OF_COST, QUOTA_GROWTH, WORK_WORTH_CUTTING,
};
use crate::solve::optimal::portfolio::component::{Component, Objective, Stage};
use crate::solve::optimal::portfolio::meter::Meter;
use crate::solve::optimal::portfolio::switches::CutFamily;

/// Works on the first stage until it is proved, and on the second now and then, in case that is never.
pub async fn prove_users(component: &Component, meter: &Meter) {
    let mut quota = FIRST_QUOTA;
    while !component.users_proved() {
        maximise_users(component, meter, Some(meter.spent() + quota)).await;
        if !component.users_proved() {
            let work_limit = meter.spent() + quota / QUOTA_FOR_EACH_OF_COST;
            minimise_cost(component, meter, Some(work_limit)).await;
        }
        quota = quota.saturating_mul(QUOTA_GROWTH).min(LARGEST_QUOTA);
        meter.pause().await;
    }
}

pub async fn maximise_users(component: &Component, meter: &Meter, work_limit: Option<u64>) {
    if !component.users_proved() {
        search(component, Objective::MostUsers, None, meter, work_limit).await;
    }
}

pub async fn minimise_cost(component: &Component, meter: &Meter, work_limit: Option<u64>) {
    if !component.cost_proved() {
        search(
            component,
            component.objective(Stage::Cost),
            None,
            meter,
            work_limit,
        )
        .await;
    }
}

/// Searches for so much work, and returns a bound on the users that `choice` serves.
pub async fn maximise_users_on(
    component: &Component,
    choice: Choice,
    meter: &Meter,
    work: u64,
) -> usize {
    let choice = Cell::new(choice);
    if choice.get().most_users >= choice.get().users_to_win(component) {
        let objective = ScaledObjective::most_users_on(component, &choice);
        let slots = Slots::of(&component.instance);
        let mut program = program::build(&slots, objective, None, meter).await;
        // The program is so small that every row may as well be there from the start.
        program.rows.append(&mut program.lazy_rows);
        program.strategy.gomory_rounds = GOMORY_ROUNDS;
        solve(
            program,
            objective,
            &slots,
            meter,
            Some(meter.spent() + work),
        )
        .await;
    }
    choice.get().most_users
}

/// A search without a limit, on a program that Lagrangian profits make stronger.
pub async fn search_with(
    component: &Component,
    objective: Objective,
    profits: &Profits,
    meter: &Meter,
) {
    search(component, objective, Some(profits), meter, None).await;
}

async fn search(
    component: &Component,
    objective: Objective,
    profits: Option<&Profits>,
    meter: &Meter,
    work_limit: Option<u64>,
) {
    let slots = Slots::of(&component.instance);
    let objective = ScaledObjective::new(component, objective);
    let mut program = program::build(&slots, objective, profits, meter).await;
    let is_long = work_limit.is_none_or(|limit| limit >= meter.spent() + WORK_WORTH_CUTTING);
    if is_long {
        program.strategy.gomory_rounds = GOMORY_ROUNDS;
    }
    solve(program, objective, &slots, meter, work_limit).await;
}

async fn solve(
    program: Program,
    objective: ScaledObjective<'_>,
    slots: &Slots,
    meter: &Meter,
    work_limit: Option<u64>,
) {
    let mut model = HeadCounts {
        objective,
        meter,
        slots,
        flow: Flow::new(&slots.graph, meter),
    };
    mip::minimise(
        program,
        &mut model,
        objective.component.switches,
        meter,
        work_limit,
    )
    .await;
}

struct HeadCounts<'a> {
    objective: ScaledObjective<'a>,
    meter: &'a Meter,
    slots: &'a Slots,
    /// From classes to slots.
    flow: Flow<'a>,
}

impl HeadCounts<'_> {
    /// Hall's condition from the slots' side: those that reach only `classes` hold no more users than these have.
    fn hall_row(&self, classes: &[ClassIndex]) -> Row {
        let graph = &self.slots.graph;
        let mut is_inside = vec![false; graph.classes()];
        let mut users = 0.0;
        for &class in classes {
            is_inside[class] = true;
            users += f64::from(graph.counts[class]);
        }
        let confined = graph
            .each_server()
            .filter(|&slot| graph.classes_of(slot).all(|class| is_inside[class]));
        Row::at_most(
            confined.map(|slot| (self.slots.column(slot.get()), 1.0)),
            users,
        )
    }
}

impl Model for HeadCounts<'_> {
    fn bounds(&self) -> &impl GlobalBounds {
        &self.objective
    }

    fn separators(&mut self) -> Vec<&mut dyn Separator> {
        vec![self]
    }

    async fn round(&mut self, point: &[f64], _: bool) {
        let (y, heads) = point.split_at(self.slots.column(0));
        let hired = hired_servers(y);
        self.flow = Flow::new(&self.slots.graph, self.meter);
        self.flow.open(|slot| {
            let is_open = hired[self.slots.all[slot].server];
            let places = if is_open {
                (heads[slot] + NEARLY_A_USER).floor()
            } else {
                0.0
            };
            (1.0, places)
        });
        repair(
            self.objective.component,
            &self.flow.placement(),
            &hired,
            self.meter,
        )
        .await;
    }
}

impl Separator for HeadCounts<'_> {
    fn family(&self) -> CutFamily {
        CutFamily::Hall
    }

    /// Columns for the arcs say as much as every Hall row.
    fn applies(&self) -> bool {
        !program::has_arc_columns(self.slots)
    }

    fn separate(&mut self, point: &[f64], _: Round) -> Vec<Row> {
        let graph = &self.slots.graph;
        let heads = &point[self.slots.column(0)..];
        self.flow.open(|slot| (1.0, heads[slot].max(0.0)));

        let (competing, full) = self.flow.min_cut();
        let is_exhausted: Vec<bool> = competing.iter().map(|competes| !competes).collect();
        let may_be_short: Vec<bool> = graph
            .each_server()
            .map(|slot| !full[slot] && heads[slot] > NEGLIGIBLE_HEADS)
            .collect();
        let mut rows = Vec::new();
        for classes in graph.components(&is_exhausted, &may_be_short) {
            let mut slots = classes.iter().flat_map(|&class| graph.servers_of(class));
            if slots.any(|&slot| self.flow.spare[slot] > NEGLIGIBLE_HEADS) {
                rows.push(self.hall_row(&classes));
            }
        }
        self.meter.count_cuts(CutFamily::Hall, rows.len());
        rows
    }
}
