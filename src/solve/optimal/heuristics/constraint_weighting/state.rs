//! An allocation that may violate capacities, with the weights and penalties of its servers.
//!
//! Amounts are rounded in the allocation's favour, so one without a penalty has still to be
//! checked.

use super::simd::{Chunk, Table, minus, penalty_of, plus, total};
use crate::model::ServerIndex;
use crate::solve::optimal::instance::{ClassIndex, Graph, Instance, Placement};
use crate::solve::optimal::parameters::constraint_weighting::{
    CLOUD_WEIGHT_INCREASE, INCREASES_BETWEEN_DECAYS, PENALTY_OFFSET, WEIGHT_DECAY, WEIGHT_INCREASE,
};
use crate::solve::optimal::portfolio::meter::Meter;

/// The largest useful capacity, in the units of [`Table`]. Four times as much still adds up
/// exactly.
const UNITS: f64 = (1 << 22) as f64;
/// Stands in for a resource that nobody has or needs, so that its scale is finite.
const LEAST_CAPACITY: f64 = 1e-200;

#[derive(Clone, Copy)]
pub struct Move {
    pub class: ClassIndex,
    pub from: ServerIndex,
    pub to: ServerIndex,
}

pub struct WeightedState<'a> {
    pub instance: &'a Instance,
    pub meter: Meter,
    /// One past the last server. It holds `cloud_limit` users free of charge.
    pub cloud: ServerIndex,
    pub cloud_limit: usize,
    pub cloud_weight: f32,
    /// The most that the open servers may cost.
    pub cost_limit: f64,
    /// The class of each user on each server, and in the cloud.
    pub members: Vec<Vec<ClassIndex>>,
    pub is_open: Vec<bool>,
    pub demand: Table,
    capacity: Table,
    /// Load less capacity.
    pub excess: Table,
    pub weights: Table,
    /// The weights that make an excess of one mean user cost 1.
    base_weights: Table,
    /// What any excess costs beyond its size.
    pub offset: Table,
    pub penalties: Vec<f32>,
    /// The servers that have a penalty, and the cloud if it does.
    pub violated: Vec<ServerIndex>,
    /// A bit for each pair of server and class.
    reaches: Vec<u64>,
    pub journal: Vec<Move>,
    /// Since the weights last decayed.
    increases: usize,
}

fn reach_bits(graph: &Graph) -> Vec<u64> {
    let mut bits = vec![0; (graph.servers() * graph.classes()).div_ceil(64)];
    for arc in 0..graph.arcs() {
        let bit = graph.server(arc).get() * graph.classes() + graph.class(arc).get();
        bits[bit / 64] |= 1 << (bit % 64);
    }
    bits
}

impl<'a> WeightedState<'a> {
    pub fn new(instance: &'a Instance, meter: &Meter) -> Self {
        let graph = &instance.graph;
        let resources = instance.resources();
        let demand_of = |k: usize| {
            graph
                .each_class()
                .map(|class| instance.demand(class)[k] * f64::from(graph.counts[class]))
                .sum::<f64>()
        };
        let totals: Vec<f64> = (0..resources).map(demand_of).collect();
        let useful = |server: usize, k: usize| instance.limits[server][k].min(totals[k]);
        let scale = |k: usize| {
            UNITS
                / (0..graph.servers())
                    .map(|server| useful(server, k))
                    .fold(LEAST_CAPACITY, f64::max)
        };
        let scales: Vec<f64> = (0..resources).map(scale).collect();
        let mean = |k: usize| (totals[k] * scales[k] / graph.users() as f64).max(1.0);

        let reaches = reach_bits(&instance.graph);
        meter.add(10 * graph.arcs() + reaches.len());

        let places = graph.servers() + 1;
        Self {
            instance,
            meter: meter.clone(),
            cloud: ServerIndex::new(graph.servers()),
            cloud_limit: 0,
            cloud_weight: 1.0,
            cost_limit: f64::INFINITY,
            members: vec![Vec::new(); places],
            is_open: vec![false; places],
            demand: Table::new(graph.classes(), resources, |class, k| {
                (instance.demand(ClassIndex::new(class))[k] * scales[k]).floor()
            }),
            capacity: Table::new(graph.servers(), resources, |server, k| {
                (useful(server, k) * scales[k]).ceil()
            }),
            excess: Table::new(graph.servers(), resources, |_, _| 0.0),
            weights: Table::new(graph.servers(), resources, |_, k| 1.0 / mean(k)),
            base_weights: Table::new(1, resources, |_, k| 1.0 / mean(k)),
            offset: Table::new(1, resources, |_, k| PENALTY_OFFSET * mean(k)),
            penalties: vec![0.0; places],
            violated: Vec::new(),
            reaches,
            journal: Vec::new(),
            increases: 0,
        }
    }

    /// Starts from a feasible placement, with its hired servers open and every weight at its base.
    pub fn restart(&mut self, placement: &[u32], cloud_limit: usize) {
        let graph = &self.instance.graph;
        for members in &mut self.members {
            members.clear();
        }
        for class in graph.each_class() {
            let mut waiting = graph.counts[class];
            for arc in graph.arcs_of_class(class).filter(|&arc| placement[arc] > 0) {
                self.members[graph.server(arc)]
                    .extend(std::iter::repeat_n(class, placement[arc] as usize));
                waiting -= placement[arc];
            }
            self.members[self.cloud].extend(std::iter::repeat_n(class, waiting as usize));
        }

        self.cloud_limit = cloud_limit;
        self.cloud_weight = 1.0;
        for server in graph.each_server() {
            self.is_open[server] = !self.members[server].is_empty();
            self.weights
                .row_mut(server.get())
                .copy_from_slice(self.base_weights.row(0));
            self.recount(server);
        }
        self.recount(self.cloud);
        self.meter.add(3 * graph.arcs());
    }

    pub fn placement(&self) -> Placement {
        let graph = &self.instance.graph;
        let mut placement = vec![0; graph.arcs()];
        for server in graph.each_server() {
            for &class in &self.members[server] {
                let arc = graph
                    .arc_between(class, server)
                    .expect("users stay within reach");
                placement[arc] += 1;
            }
        }
        placement
    }

    #[inline(always)]
    pub fn reaches(&self, server: ServerIndex, class: ClassIndex) -> bool {
        let bit = server.get() * self.instance.graph.classes() + class.get();
        self.reaches[bit / 64] >> (bit % 64) & 1 == 1
    }

    pub fn open_servers(&self) -> Vec<ServerIndex> {
        self.instance
            .graph
            .each_server()
            .filter(|&server| self.is_open[server])
            .collect()
    }

    pub fn total_penalty(&self) -> f32 {
        self.violated
            .iter()
            .map(|&server| self.penalties[server])
            .sum()
    }

    /// The penalty of `server` if `change` were applied to each chunk of its excess.
    #[inline(always)]
    pub fn penalty_after(
        &self,
        server: ServerIndex,
        change: impl Fn(Chunk, usize) -> Chunk,
    ) -> f32 {
        let excess = self.excess.row(server.get());
        let weights = self.weights.row(server.get());
        let offset = self.offset.row(0);
        let mut sum = [0.0; 4];
        for chunk in 0..excess.len() {
            sum = plus(
                sum,
                penalty_of(change(excess[chunk], chunk), weights[chunk], offset[chunk]),
            );
        }
        total(sum)
    }

    /// How much the penalty of `server` would rise with one more user of `class`.
    #[inline(always)]
    pub fn cost_of_adding(&self, class: ClassIndex, server: ServerIndex) -> f32 {
        let demand = self.demand.row(class.get());
        self.penalty_after(server, |excess, chunk| plus(excess, demand[chunk]))
            - self.penalties[server]
    }

    pub fn saving_of_removing(&self, class: ClassIndex, server: ServerIndex) -> f32 {
        let demand = self.demand.row(class.get());
        self.penalties[server]
            - self.penalty_after(server, |excess, chunk| minus(excess, demand[chunk]))
    }

    pub fn cost_of_cloud(&self) -> f32 {
        if self.members[self.cloud].len() < self.cloud_limit {
            0.0
        } else {
            self.cloud_weight
        }
    }

    pub fn apply(&mut self, step: Move) {
        let place = self.members[step.from]
            .iter()
            .rposition(|&class| class == step.class)
            .expect("the user is there");
        self.members[step.from].swap_remove(place);
        self.members[step.to].push(step.class);
        self.journal.push(step);
        self.recount(step.from);
        self.recount(step.to);
    }

    /// Takes back the moves in the journal.
    pub fn roll_back(&mut self) {
        for Move { class, from, to } in std::mem::take(&mut self.journal).into_iter().rev() {
            self.apply(Move {
                class,
                from: to,
                to: from,
            });
        }
        self.journal.clear();
    }

    /// Adds the load up afresh, since a great overload would leave rounding errors behind.
    fn recount(&mut self, server: ServerIndex) {
        if server != self.cloud {
            for (chunk, excess) in self.excess.row_mut(server.get()).iter_mut().enumerate() {
                let demands = self.members[server]
                    .iter()
                    .map(|class| self.demand.row(class.get())[chunk]);
                *excess = demands.fold(
                    minus([0.0; 4], self.capacity.row(server.get())[chunk]),
                    plus,
                );
            }
            self.meter
                .add(30 + 2 * self.members[server].len() * self.demand.width());
        }
        self.update_penalty(server);
    }

    fn update_penalty(&mut self, server: ServerIndex) {
        let penalty = if server == self.cloud {
            self.members[server].len().saturating_sub(self.cloud_limit) as f32 * self.cloud_weight
        } else {
            self.penalty_after(server, |excess, _| excess)
        };
        match (self.penalties[server] > 0.0, penalty > 0.0) {
            (false, true) => self.violated.push(server),
            (true, false) => self.violated.retain(|&other| other != server),
            _ => (),
        }
        self.penalties[server] = penalty;
    }

    /// Makes a violation that no move relieves dearer. Now and then every weight decays.
    pub fn increase_weights(&mut self, server: ServerIndex) {
        if server == self.cloud {
            self.cloud_weight += CLOUD_WEIGHT_INCREASE;
        } else {
            let excess = self.excess.row(server.get()).as_flattened();
            let base = self.base_weights.row(0).as_flattened();
            let weights = self.weights.row_mut(server.get()).as_flattened_mut();
            for (k, weight) in weights.iter_mut().enumerate() {
                if excess[k] > 0.0 {
                    *weight += WEIGHT_INCREASE * base[k];
                }
            }
        }
        self.update_penalty(server);

        self.increases += 1;
        if self.increases > INCREASES_BETWEEN_DECAYS + self.violated.len() {
            self.increases = 0;
            self.decay_weights();
        }
    }

    fn decay_weights(&mut self) {
        let bases = self.base_weights.row(0).as_flattened().iter().cycle();
        for (weight, base) in self.weights.all_mut().iter_mut().zip(bases) {
            *weight = base + WEIGHT_DECAY * (*weight - base);
        }
        self.cloud_weight = 1.0 + WEIGHT_DECAY * (self.cloud_weight - 1.0);

        for server in self.violated.clone() {
            self.update_penalty(server);
        }
        self.meter.add(4 * self.members.len() * self.demand.width());
    }

    /// Opens a server at the mean weights of those that are open, so that it is neither favoured
    /// nor shunned.
    pub fn open_at_mean_weights(&mut self, server: ServerIndex, open: &[ServerIndex]) {
        for chunk in 0..self.demand.width() {
            let sum = open
                .iter()
                .map(|other| self.weights.row(other.get())[chunk])
                .fold(self.base_weights.row(0)[chunk], plus);
            self.weights.row_mut(server.get())[chunk] =
                sum.map(|sum| sum / (open.len() + 1) as f32);
        }
        self.is_open[server] = true;
    }
}
