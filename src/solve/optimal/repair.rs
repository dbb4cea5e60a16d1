//! Turns any start into a good allocation: place who waits, open servers for who is stuck, close what is spare.

use std::cmp::Reverse;

use super::graph::ClassIndex;
use super::meter::Meter;
use super::packing::Packing;
use super::part::Part;
use crate::model::ServerIndex;
use crate::order::Order;

/// The stuck users that a closed server could take: those who wait themselves, and then any.
struct Relief {
    waiting: u32,
    stuck: u32,
}

/// Repairs `start`, with the servers in `also_open` to help, and offers the result to `part`.
pub async fn repair(part: &Part, start: &[u32], also_open: &[bool], meter: &Meter) {
    let mut packing = Packing::new(&part.instance, start, meter);
    for server in ServerIndex::all(also_open.len()).filter(|&server| also_open[server]) {
        packing.set_open(server, true);
    }
    packing.complete(part.bounds().users).await;
    if packing.served >= part.score().users {
        part.offer(&packing.placement);
        packing.prune().await;
        part.offer(&packing.placement);
    }
}

impl Packing<'_> {
    /// Opens servers until `target` users are served or no server helps.
    pub async fn complete(&mut self, target: usize) {
        let graph = &self.instance.graph;
        let mut classes: Vec<ClassIndex> = graph.each_class().collect();
        if !self.instance.is_uniform() {
            // Light users first: more of them fit.
            let share = |class: ClassIndex| {
                let limit = &self.instance.limits[graph.servers_of(class)[0]];
                self.instance.demand(class).iter().zip(limit).map(|(amount, limit)| amount / limit).fold(0.0, f64::max)
            };
            classes.retain(|&class| self.waiting[class] > 0);
            classes.order_by(|&class| share(class));
        }
        loop {
            classes.retain(|&class| self.waiting[class] > 0);
            for &class in &classes {
                self.place(class);
                self.meter.pause().await;
            }
            self.commit();
            if self.served >= target || !self.open_for(&classes) {
                return;
            }
        }
    }

    /// Opens the closed server that could relieve most stuck users; in a large instance, one for each district.
    fn open_for(&mut self, waiting_classes: &[ClassIndex]) -> bool {
        let graph = &self.instance.graph;
        // With several kinds a later chain may have wiped the marks, so look again.
        let served = self.served;
        waiting_classes.iter().for_each(|&class| self.place(class));
        let mut gains: Vec<(Relief, ServerIndex)> = Vec::new();
        for server in graph.each_server().filter(|&server| !self.open[server]) {
            let (mut waiting, mut stuck) = (0, 0);
            for class in graph.classes_of(server).filter(|&class| self.is_stuck(class)) {
                waiting += self.waiting[class];
                stuck += graph.counts[class];
            }
            if stuck > 0 {
                let room = self.instance.room[server];
                gains.push((Relief { waiting: waiting.min(room), stuck: stuck.min(room) }, server));
            }
        }
        self.meter.add(2 * graph.arcs());
        gains.order_by(|(gain, _)| Reverse((gain.waiting, gain.stuck)));
        let mut claimed = vec![false; graph.classes()];
        for &(_, server) in gains.iter().take(1 + gains.len() / 50) {
            if !graph.classes_of(server).any(|class| claimed[class]) {
                graph.classes_of(server).for_each(|class| claimed[class] = true);
                self.set_open(server, true);
            }
        }
        !gains.is_empty() || self.served > served
    }

    /// Closes every server whose users the others can take, the emptiest first.
    pub async fn prune(&mut self) {
        let mut servers: Vec<ServerIndex> =
            self.instance.graph.each_server().filter(|&server| self.open[server]).collect();
        servers.order_by(|&server| (self.users_on[server], self.instance.room[server]));
        for server in servers {
            self.try_to_close(server);
            self.meter.pause().await;
        }
    }

    fn try_to_close(&mut self, server: ServerIndex) {
        self.commit();
        let before = self.waiting.clone();
        for class in self.close(server) {
            self.place(class);
            if self.waiting[class] > before[class] {
                self.roll_back();
                self.set_open(server, true);
                return;
            }
        }
    }
}
