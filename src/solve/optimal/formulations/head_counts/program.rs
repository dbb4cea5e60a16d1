//! The integer program. Its columns are each server's y, each slot's head count and, where there are few enough
//! arcs, the users on each arc.

use super::slots::Slots;
use crate::model::ServerIndex;
use crate::solve::optimal::cuts::facets::{MOST_KINDS, facets};
use crate::solve::optimal::formulations::objective::ScaledObjective;
use crate::solve::optimal::instance::{Graph, Instance, loosened};
use crate::solve::optimal::mip::{Column, Program, Row, Strategy};
use crate::solve::optimal::parameters::head_counts::{
    FEW_ARCS_A_SLOT, MOST_ARC_COLUMNS, MOST_ARCS_A_CLASS, MOST_SLOTS, NEGLIGIBLE_SHARE,
    RELIABILITY, VAST_ROOM,
};
use crate::solve::optimal::portfolio::component::{Component, Objective};
use crate::solve::optimal::portfolio::meter::Meter;
use crate::solve::optimal::portfolio::switches::CutFamily;

/// Head counts are branched on after the servers.
const HEAD_COUNT_PRIORITY: u8 = 1;

/// Whether a server's patterns can be listed, for their facets.
pub fn has_few_kinds(instance: &Instance) -> bool {
    instance.demands.len() <= MOST_KINDS
}

pub fn is_tractable(instance: &Instance) -> bool {
    let pairs = instance
        .graph
        .servers()
        .saturating_mul(instance.demands.len());
    pairs.min(instance.graph.arcs()) <= MOST_SLOTS
}

pub fn has_small_cells(graph: &Graph) -> bool {
    graph.arcs() <= MOST_ARCS_A_CLASS * graph.classes()
}

pub fn has_arc_columns(slots: &Slots) -> bool {
    let arcs = slots.graph.arcs();
    (has_small_cells(&slots.graph) && arcs <= MOST_ARC_COLUMNS)
        || arcs <= FEW_ARCS_A_SLOT * slots.all.len()
}

/// A profit for each user, and a bound on the profit that each server can hold.
pub struct Profits {
    pub of_class: Vec<f64>,
    pub most_of_server: Vec<f64>,
}

impl Profits {
    fn row(&self, graph: &Graph, server: ServerIndex, column_of_arc: &[usize]) -> Row {
        let most = self.most_of_server[server];
        let arcs = graph.arcs_of_server(server).iter().map(|&arc| arc as usize);
        let terms = arcs.map(|arc| (column_of_arc[arc], self.of_class[graph.class(arc)]));
        let weighty = terms.filter(|&(_, profit)| profit > NEGLIGIBLE_SHARE * most);
        Row::at_most(weighty.chain([(server.get(), -loosened(most))]), 0.0)
    }
}

pub async fn build(
    slots: &Slots,
    objective: ScaledObjective<'_>,
    profits: Option<&Profits>,
    meter: &Meter,
) -> Program {
    let instance = &objective.component.instance;
    let mut program = Program {
        columns: objective.server_columns(),
        rows: objective.budget_row().into_iter().collect(),
        strategy: Strategy {
            reliability: RELIABILITY,
            ..Strategy::default()
        },
        ..Program::default()
    };
    for slot in &slots.all {
        program.columns.push(Column::integer(
            objective.cost_of_a_user(),
            f64::from(slot.most) * program.columns[slot.server].upper,
            HEAD_COUNT_PRIORITY,
        ));
    }
    for server in instance.graph.each_server() {
        if program.columns[server].upper > 0.0 {
            add_capacity_rows(&mut program, objective.component, slots, server, meter);
        }
        meter.pause().await;
    }

    let mut demand_row: fn(Vec<(usize, f64)>, f64) -> Row = Row::at_most;
    if let Objective::LeastCost { users } = objective.objective {
        if users == instance.graph.users() {
            demand_row = Row::exactly;
        } else {
            let heads = (0..slots.all.len()).map(|slot| (slots.column(slot), 1.0));
            program.rows.push(Row::at_least(heads, users as f64));
        }
    }
    let mut column_of_arc = Vec::new();
    if has_arc_columns(slots) {
        column_of_arc = add_arc_columns(&mut program, slots);
        if let Some(profits) = profits {
            let servers = instance.graph.each_server();
            program
                .rows
                .extend(servers.map(|server| profits.row(&instance.graph, server, &column_of_arc)));
        }
        for class in slots.graph.each_class() {
            let terms = slots
                .graph
                .arcs_of_class(class)
                .map(|arc| (column_of_arc[arc], 1.0));
            program.rows.push(demand_row(
                terms.collect(),
                f64::from(slots.graph.counts[class]),
            ));
        }
    } else {
        let mut terms_by_kind = vec![Vec::new(); instance.demands.len()];
        for (index, slot) in slots.all.iter().enumerate() {
            terms_by_kind[slot.kind].push((slots.column(index), 1.0));
        }
        for (terms, users) in terms_by_kind.into_iter().zip(instance.users_by_kind()) {
            program.rows.push(demand_row(terms, users as f64));
        }
    }
    meter.add(30 * slots.graph.arcs());

    if let Some((optimum, mut point)) = objective.debug_solution() {
        point.extend(
            slots
                .graph
                .occupancy(optimum)
                .into_iter()
                .map(|heads| heads as f64),
        );
        point.resize(program.columns.len(), 0.0);
        for (&column, &users) in column_of_arc.iter().zip(optimum) {
            point[column] = f64::from(users);
        }
        program.debug_point = Some(point);
    }
    program
}

/// Lazy rows of the form Σ weight · heads ≤ most · y: the facets, the room, each resource, and each slot alone.
fn add_capacity_rows(
    program: &mut Program,
    component: &Component,
    slots: &Slots,
    server: ServerIndex,
    meter: &Meter,
) {
    let instance = &component.instance;
    let own = slots.of_server[server].clone();
    let columns = slots.column(own.start)..slots.column(own.end);
    let kinds: Vec<(&[f64], u32)> = slots.all[own]
        .iter()
        .map(|slot| (&*instance.demands[slot.kind], slot.most))
        .collect();
    // Beside a server that holds millions, a single user's weight would be lost in the tolerances.
    let has_no_y = instance.room[server] > VAST_ROOM && program.columns[server].lower == 1.0;
    let mut add_if_binding = |weights: Vec<f64>, most: f64| {
        let heaviest: f64 = weights
            .iter()
            .zip(&kinds)
            .map(|(weight, &(_, heads))| weight * f64::from(heads))
            .sum();
        if heaviest > most {
            let terms = columns.clone().zip(weights);
            program.lazy_rows.push(if has_no_y {
                Row::at_most(terms, most)
            } else {
                Row::at_most(terms.chain([(server.get(), -most)]), 0.0)
            });
        }
    };

    if component.switches.separates(CutFamily::Facets) {
        for facet in facets(&instance.limits[server], &kinds) {
            let weights = facet.weights[..kinds.len()]
                .iter()
                .map(|&weight| f64::from(weight));
            add_if_binding(weights.collect(), f64::from(facet.most));
            meter.add(8000);
            meter.count_cuts(CutFamily::Facets, 1);
        }
    }
    add_if_binding(vec![1.0; kinds.len()], f64::from(instance.room[server]));
    for (resource, &limit) in instance.limits[server].iter().enumerate() {
        let largest = kinds
            .iter()
            .map(|kind| kind.0[resource])
            .fold(0.0, f64::max);
        // Without y, it is the largest demand that sets the row's scale.
        let scale = if has_no_y { largest } else { limit };
        let weights = kinds.iter().map(|&(demand, heads)| {
            if demand[resource] * f64::from(heads) > NEGLIGIBLE_SHARE * scale {
                demand[resource]
            } else {
                0.0
            }
        });
        add_if_binding(weights.collect(), loosened(limit));
    }
    if program.columns[server].lower == 0.0 {
        for (column, (_, heads)) in columns.zip(kinds) {
            program.lazy_rows.push(linking_row(column, heads, server));
        }
    }
}

/// A variable upper bound: the column is at most `most` if `server` is hired, and otherwise 0.
fn linking_row(column: usize, most: u32, server: ServerIndex) -> Row {
    Row::at_most([(column, 1.0), (server.get(), -f64::from(most))], 0.0)
}

/// Returns each arc's column. A slot's only arc shares the slot's column.
fn add_arc_columns(program: &mut Program, slots: &Slots) -> Vec<usize> {
    let graph = &slots.graph;
    let mut column_of_arc = vec![0; graph.arcs()];
    for (index, slot) in slots.all.iter().enumerate() {
        let arcs = graph.arcs_of_server(ServerIndex::new(index));
        if let [only] = *arcs {
            column_of_arc[only as usize] = slots.column(index);
            continue;
        }
        let mut balance = vec![(slots.column(index), -1.0)];
        for &arc in arcs {
            let column = program.columns.len();
            let count = graph.counts[graph.class(arc as usize)];
            program.columns.push(Column::continuous(f64::from(count)));
            column_of_arc[arc as usize] = column;
            balance.push((column, 1.0));
            if program.columns[slot.server].lower < program.columns[slot.server].upper
                && count < slot.most
            {
                program
                    .lazy_rows
                    .push(linking_row(column, count, slot.server));
            }
        }
        program.rows.push(Row::exactly(balance, 0.0));
    }
    column_of_arc
}
