//! A microlp ILP over servers, with a Hall row added for each group that its answer cannot serve.
//!
//! With wide circles a round or two gives the optimum. Where the rows pile up, branch and cut takes over.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use super::hall::{Cover, forced_servers, short_groups};
use crate::solve::optimal::flow::Flow;
use crate::solve::optimal::meter::Meter;
use crate::solve::optimal::part::Part;

const ROUNDS: usize = 3;
/// microlp cannot pause, so one call must stay within a millisecond or two.
const MOST_NODES: u64 = 30;
const MOST_SERVERS: usize = 150;
const MOST_ROWS: usize = 8;

pub async fn solve_with_cuts(part: &Part, meter: &Meter) {
    let instance = &part.instance;
    if part.is_proved() || instance.graph.servers() > MOST_SERVERS {
        return;
    }
    let forced = forced_servers(instance);
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let y: Vec<Variable> = forced.iter().map(|&forced| problem.add_integer_var(1.0, (i32::from(forced), 1))).collect();
    let mut flow = Flow::new(&instance.graph, meter);
    let mut groups = vec![instance.graph.each_class().collect::<Vec<_>>()];
    for _ in 0..ROUNDS {
        for cover in groups.iter().map(|group| Cover::of(instance, group, &forced)).filter(|cover| cover.need > 0) {
            let terms: Vec<_> = cover.weights.iter().map(|&(server, weight)| (y[server], weight as f64)).collect();
            problem.add_constraint(terms, ComparisonOp::Ge, cover.need as f64);
        }
        let mut options = SolveOptions::default();
        options.node_limit = Some(MOST_NODES);
        let Ok(Ok(solution)) = problem.solve_with(options).map(|outcome| outcome.into_solution()) else { return };
        // Only the answer is used, after the flow has checked it: every bound comes from our own arithmetic.
        let chosen: Vec<f64> = y.iter().map(|&y| solution.var_value(y).round()).collect();
        groups = short_groups(instance, &mut flow, &chosen);
        if groups.is_empty() {
            return part.offer(&flow.placement());
        }
        meter.add(3000 * y.len());
        meter.pause().await;
        if groups.len() > MOST_ROWS / ROUNDS {
            return;
        }
    }
}
