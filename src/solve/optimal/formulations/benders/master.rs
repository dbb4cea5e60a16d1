//! The master problem, for either objective. Its columns are the servers, and then any for the users served.

use super::subproblem::{Served, Subproblem};
use crate::solve::optimal::cuts::hall::CoveringRow;
use crate::solve::optimal::formulations::objective::{ScaledObjective, hired_servers};
use crate::solve::optimal::heuristics::repair::repair;
use crate::solve::optimal::instance::{Graph, Placement};
use crate::solve::optimal::mip::{
    self, Column, GlobalBounds, Model, Program, Round, Row, Separator, Strategy,
};
use crate::solve::optimal::parameters::benders::{
    MANY_LEFT_OUT, MOST_CLASS_COLUMNS, NARROW_CLASS, NARROW_CLASS_WITH_COLUMN,
    RELIABILITY_WITH_COLUMNS, SMALL_GAP,
};
use crate::solve::optimal::parameters::mip::{NODE_ROUNDS, SHALLOW_NODE_ROUNDS};
use crate::solve::optimal::portfolio::component::{Component, Objective};
use crate::solve::optimal::portfolio::meter::Meter;
use crate::solve::optimal::portfolio::switches::CutFamily;

pub async fn search(
    component: &Component,
    objective: Objective,
    meter: &Meter,
    work_limit: Option<u64>,
) {
    let graph = &component.instance.graph;
    let served = if objective
        == (Objective::LeastCost {
            users: graph.users(),
        }) {
        Served::Everyone
    } else if suits_class_columns(component) {
        Served::ByClass
    } else {
        Served::InTotal
    };
    let mut master = Master {
        objective: ScaledObjective::new(component, objective),
        subproblem: Subproblem::new(component, served, meter),
        meter,
    };

    let mut program = match served {
        Served::Everyone => master.covering_program(),
        Served::ByClass => master.program_with_columns(&graph.counts),
        Served::InTotal => master.program_with_columns(&[graph.users() as u32]),
    };
    // A forced server that is dearer than the incumbent leaves no better answer.
    if program
        .columns
        .iter()
        .any(|column| column.lower > column.upper)
    {
        return component.bound_cost(component.incumbent_value().cost);
    }
    program.debug_point = master.debug_point();
    mip::minimise(program, &mut master, component.switches, meter, work_limit).await;
}

/// A column for each class makes a node dearer, and pays where place decides more than room does: in small cells,
/// when few users are left out or the hired servers are far from full.
fn suits_class_columns(component: &Component) -> bool {
    let graph = &component.instance.graph;
    let has_small_cells = graph.arcs() <= NARROW_CLASS_WITH_COLUMN * graph.classes();

    let users = graph.users() as f64;
    let served = component.incumbent_value().users as f64;
    let gap = component.bounds().users as f64 - served;
    let room_decides = users - served > MANY_LEFT_OUT * users && gap <= SMALL_GAP * served;
    graph.classes() <= MOST_CLASS_COLUMNS && has_small_cells && !room_decides
}

struct Master<'a> {
    objective: ScaledObjective<'a>,
    subproblem: Subproblem<'a>,
    meter: &'a Meter,
}

impl<'a> Master<'a> {
    fn graph(&self) -> &'a Graph {
        &self.objective.component.instance.graph
    }

    fn debug_point(&self) -> Option<Vec<f64>> {
        let (optimum, mut point) = self.objective.debug_solution()?;
        let by_class = self.graph().served_by_class(optimum).map(f64::from);
        match self.subproblem.served {
            Served::Everyone => (),
            Served::InTotal => point.push(by_class.sum()),
            Served::ByClass => point.extend(by_class),
        }
        Some(point)
    }

    /// The most users that an answer may leave out and still be of interest.
    fn allowance(&self) -> usize {
        let ScaledObjective {
            component,
            objective,
            ..
        } = self.objective;
        // A debug solution is checked against every row, even once it no longer beats the incumbent.
        let is_matched = |optimum: &Placement| {
            component.instance.value(optimum).users == component.incumbent_value().users
        };
        if component.debug_solution(objective).is_some_and(is_matched) {
            return component.left_out();
        }
        component.most_left_out(objective)
    }

    /// Capacitated set covering: everyone is served, so the servers are the only columns.
    fn covering_program(&mut self) -> Program {
        let graph = self.graph();
        let mut program = Program {
            rows: self.subproblem.first_rows(),
            ..Program::default()
        };
        let forced = self.subproblem.forced();
        for (column, &is_forced) in self.objective.server_columns().into_iter().zip(forced) {
            program.columns.push(Column {
                lower: f64::from(is_forced),
                ..column
            });
        }
        for class in graph.each_class() {
            let servers = graph.servers_of(class);
            if servers.len() <= NARROW_CLASS && !servers.iter().any(|&server| forced[server]) {
                program
                    .lazy_rows
                    .push(CoveringRow::any_of(servers.iter().copied()).row());
            }
        }
        self.meter.add(20 * graph.arcs());
        program
    }

    /// Maximal or partial covering, with a column for the users served out of each of `counts`.
    fn program_with_columns(&mut self, counts: &[u32]) -> Program {
        let graph = self.graph();
        let mut program = Program {
            columns: self.objective.server_columns(),
            rows: self.subproblem.first_rows(),
            strategy: Strategy {
                node_rounds: match self.subproblem.served {
                    Served::InTotal => SHALLOW_NODE_ROUNDS,
                    _ => NODE_ROUNDS,
                },
                takes_shallow_cuts: true,
                reliability: RELIABILITY_WITH_COLUMNS,
                ..Strategy::default()
            },
            ..Program::default()
        };
        for &count in counts {
            program.columns.push(Column {
                cost: self.objective.cost_of_a_user(),
                ..Column::continuous(f64::from(count))
            });
        }

        program.rows.extend(self.objective.budget_row());
        if let Objective::LeastCost { users } = self.objective.objective {
            let served = (graph.servers()..program.columns.len()).map(|column| (column, 1.0));
            program.rows.push(Row::at_least(served, users as f64));
        }
        if self.subproblem.served == Served::ByClass {
            for class in graph.each_class() {
                if graph.servers_of(class).len() <= NARROW_CLASS_WITH_COLUMN {
                    program.lazy_rows.push(self.subproblem.row_of(class));
                }
            }
        }
        program
    }
}

impl Model for Master<'_> {
    fn bounds(&self) -> &impl GlobalBounds {
        &self.objective
    }

    fn separators(&mut self) -> Vec<&mut dyn Separator> {
        vec![self]
    }

    async fn round(&mut self, point: &[f64], is_integral: bool) {
        let y = &point[..self.graph().servers()];
        let exchange = &self.objective.component.exchange;
        if exchange.has_search() && !is_integral {
            return exchange.show_point(y);
        }
        let hired = hired_servers(y);
        let start = self.subproblem.placement_on(&hired, is_integral);
        repair(self.objective.component, &start, &hired, self.meter).await;
    }
}

impl Separator for Master<'_> {
    fn family(&self) -> CutFamily {
        CutFamily::Hall
    }

    fn separate(&mut self, point: &[f64], round: Round) -> Vec<Row> {
        let y = &point[..self.graph().servers()];
        self.objective.component.exchange.show_point(y);
        self.subproblem.separate(point, round, self.allowance())
    }
}
