//! Hall's condition as rows over servers: for any set T of users, Σ min(room, users of T in reach) · y ≥ |T|.
//!
//! These are the Benders feasibility cuts of the flow that places the users. A minimum cut finds violated ones, at
//! fractional points too.
//!
//! # References
//!
//! - "A Tailored Branch-and-Benders-Cut Approach for Backup Covering Problems", doi:10.1287/ijoc.2025.1394, for
//!   Benders cuts that are separated without a linear program.

use crate::model::ServerIndex;
use crate::solve::optimal::instance::{ClassIndex, Graph, Instance};
use crate::solve::optimal::mip::Row;
use crate::solve::optimal::network::max_flow::Flow;
use crate::solve::optimal::parameters::cuts::LEAST_SQUARED_NORM;

/// Σ weight · y ≥ need, in whole numbers.
#[derive(Clone)]
pub struct CoveringRow {
    pub weights: Vec<(ServerIndex, i64)>,
    pub need: i64,
}

impl CoveringRow {
    /// Hall's condition for the users of `classes`. Servers in `forced` are known to be hired.
    pub fn hall(instance: &Instance, classes: &[ClassIndex], forced: &[bool]) -> Self {
        let graph = &instance.graph;
        let mut reach = vec![0; graph.servers()];
        let mut need = 0;
        for &class in classes {
            need += i64::from(graph.counts[class]);
            for &server in graph.servers_of(class) {
                reach[server] += graph.counts[class];
            }
        }

        let mut weights = Vec::new();
        for server in graph.each_server().filter(|&server| reach[server] > 0) {
            let weight = i64::from(reach[server].min(instance.room[server]));
            if forced[server] {
                need -= weight;
            } else {
                weights.push((server, weight));
            }
        }
        Self { weights, need }.clipped()
    }

    /// One of `servers` must be hired.
    pub fn any_of(servers: impl Iterator<Item = ServerIndex>) -> Self {
        Self {
            weights: servers.map(|server| (server, 1)).collect(),
            need: 1,
        }
    }

    /// Coefficient tightening: no server can give more than is needed.
    pub fn clipped(mut self) -> Self {
        for (_, weight) in &mut self.weights {
            *weight = self.need.min(*weight);
        }
        self.weights.retain(|&(_, weight)| weight > 0);
        self
    }

    /// What is still needed if so many of its users are left out.
    pub fn less(&self, left_out: usize) -> Self {
        Self {
            weights: self.weights.clone(),
            need: self.need - left_out as i64,
        }
        .clipped()
    }

    /// The distance by which `y` violates the row, where `left_out` of its users need no server.
    pub fn efficacy(&self, y: &[f64], left_out: f64) -> f64 {
        let mut given = left_out;
        let mut squared_norm = LEAST_SQUARED_NORM;
        for &(server, weight) in &self.weights {
            given += weight as f64 * y[server];
            squared_norm += weight as f64 * weight as f64;
        }
        (self.need as f64 - given) / squared_norm.sqrt()
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        self.weights
            .iter()
            .map(|&(server, weight)| (server.get(), weight as f64))
    }

    pub fn row(&self) -> Row {
        Row::at_least(self.terms(), self.need as f64)
    }
}

/// The Hall sets that servers opened to `y` cannot serve: the connected parts of the minimum cut's source side.
pub fn violated_sets(
    graph: &Graph,
    room: &[u32],
    flow: &mut Flow<'_>,
    y: &[f64],
) -> Vec<Vec<ClassIndex>> {
    flow.open(|server| {
        let openness = y[server].max(0.0);
        (openness, openness * f64::from(room[server]))
    });
    let (classes, servers) = flow.min_cut();
    graph.components(&classes, &servers)
}
