//! Branch and cut over servers alone: flows check each point and supply the rows that it breaks.

use super::hall::{Cover, forced_servers, short_groups};
use super::rounding::Known;
use crate::solve::optimal::dominance;
use crate::solve::optimal::flow::Flow;
use crate::solve::optimal::meter::Meter;
use crate::solve::optimal::mip::{self, Column, Model, Program, Row};
use crate::solve::optimal::part::Part;
use crate::solve::optimal::repair::repair;

/// Seed rows come from classes with at most this many servers; wider ones seldom bind.
const NARROW: usize = 12;
const NUDGE: f64 = 0.02;

/// Minimises servers, with every user of `part` served.
pub async fn fewest_servers(part: &Part, meter: &Meter, work_limit: u64) {
    if part.is_proved() {
        return;
    }
    let (instance, graph) = (&part.instance, &part.instance.graph);
    let forced = forced_servers(instance);
    let everyone = Cover::of(instance, &graph.each_class().collect::<Vec<_>>(), &forced);
    let (mut covers, mut known) = (vec![everyone], Known::default());
    let mut lazy_rows = Vec::new();
    for class in graph.each_class().filter(|&class| graph.servers_of(class).len() <= NARROW) {
        let servers = graph.servers_of(class).iter().map(|&server| server.get());
        if !servers.clone().any(|server| forced[server]) {
            lazy_rows.push(Row::at_least(servers.map(|server| (server, 1.0)), 1.0));
        }
    }
    lazy_rows.extend(dominance::rows(instance));
    covers.retain(|cover| cover.need > 0);
    meter.add(20 * graph.arcs());
    let columns = forced.iter().map(|&forced| Column { lower: f64::from(forced), ..Column::integer(1.0, 1.0, 0) });
    let program = Program {
        columns: columns.collect(),
        rows: known.rows(covers, &vec![1.0; forced.len()], false, meter),
        lazy_rows,
        ..Program::default()
    };
    let mut model = Servers { part, meter, forced, flow: Flow::new(graph, meter), known };
    mip::minimise(program, &mut model, meter, work_limit).await;
}

struct Servers<'a> {
    part: &'a Part,
    meter: &'a Meter,
    forced: Vec<bool>,
    flow: Flow<'a>,
    known: Known,
}

impl Model for Servers<'_> {
    fn best(&self) -> f64 {
        self.part.score().servers as f64
    }

    fn raise_bound(&mut self, bound: f64) -> bool {
        self.part.limit_servers(bound as usize);
        self.part.is_proved()
    }

    fn separate(&mut self, y: &[f64], thorough: bool) -> Vec<Row> {
        let instance = &self.part.instance;
        // A group that is short even with every server a little more open gives a deeper cut.
        let nudged: Vec<f64> = y.iter().map(|&y| y + NUDGE * (1.0 - y)).collect();
        let mut groups = if thorough { short_groups(instance, &mut self.flow, &nudged) } else { Vec::new() };
        if groups.is_empty() {
            groups = short_groups(instance, &mut self.flow, y);
        }
        let found: Vec<Cover> = groups.iter().map(|group| Cover::of(instance, group, &self.forced)).collect();
        self.known.rows(found, y, thorough, self.meter)
    }

    async fn round(&mut self, y: &[f64], is_whole: bool) {
        let open: Vec<bool> = y.iter().map(|&y| y > 0.5).collect();
        if is_whole {
            self.flow.open_only(&self.part.instance.room, |server| open[server]);
        }
        let start: Vec<u32> = (self.flow.on_arc.iter().enumerate())
            .map(|(arc, &users)| if open[self.part.instance.graph.server(arc)] { (users + 0.5) as u32 } else { 0 })
            .collect();
        repair(self.part, &start, &open, self.meter).await;
    }
}
