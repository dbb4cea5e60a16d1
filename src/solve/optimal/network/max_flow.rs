//! Maximum flow from classes to servers by Dinic's algorithm, warm-started after any change of
//! capacities.
//!
//! Amounts are floats so that the same code finds cuts for fractional points. Integral amounts stay
//! exact.
//!
//! # References
//!
//! - cp-algorithms, "Maximum flow - Dinic's algorithm", which credits Dinitz (1970).

use crate::model::ServerIndex;
use crate::solve::optimal::instance::{ClassIndex, Graph, Placement};
use crate::solve::optimal::parameters::network::FLOW_TOLERANCE;
use crate::solve::optimal::portfolio::meter::Meter;

const UNREACHED: u32 = u32::MAX;

pub struct Flow<'a> {
    graph: &'a Graph,
    meter: Meter,
    pub on_arc: Vec<f64>,
    /// Users of each class with no server.
    pub waiting: Vec<f64>,
    pub spare: Vec<f64>,
    /// The share of a class that each server may take.
    openness: Vec<f64>,
    /// The arcs to servers that are open at all, class by class, and where each class's start.
    open_arcs: Vec<u32>,
    first_open_arc: Vec<u32>,
    class_level: Vec<u32>,
    server_level: Vec<u32>,
    /// Working space for [`Self::list_new_senders`].
    senders: Vec<ClassIndex>,
}

impl<'a> Flow<'a> {
    /// An empty flow with every server closed.
    pub fn new(graph: &'a Graph, meter: &Meter) -> Self {
        Self {
            graph,
            meter: meter.clone(),
            on_arc: vec![0.0; graph.arcs()],
            waiting: graph.counts.iter().map(|&count| f64::from(count)).collect(),
            spare: vec![0.0; graph.servers()],
            openness: vec![0.0; graph.servers()],
            open_arcs: vec![0; graph.arcs()],
            first_open_arc: vec![0; graph.classes() + 1],
            class_level: vec![UNREACHED; graph.classes()],
            server_level: vec![UNREACHED; graph.servers()],
            senders: graph.each_class().collect(),
        }
    }

    /// Puts users on arcs of an empty flow. The next [`Self::open`] sheds what does not fit.
    pub fn preload(&mut self, placement: &[u32]) {
        for (arc, &users) in placement
            .iter()
            .enumerate()
            .filter(|(_, users)| **users > 0)
        {
            self.on_arc[arc] = f64::from(users);
            self.waiting[self.graph.class(arc)] -= f64::from(users);
        }
    }

    /// Lets only so many of each class ask for a server, from the next [`Self::open`] on.
    pub fn supply(&mut self, users: &[f64]) {
        for class in self.graph.each_class() {
            let mut left = users[class].max(0.0);
            for placed in &mut self.on_arc[self.graph.arcs_of_class(class)] {
                *placed = placed.min(left);
                left -= *placed;
            }
            self.waiting[class] = left;
        }
    }

    /// Gives each server an openness and a capacity, and makes the flow maximum.
    pub fn open(&mut self, setting: impl Fn(ServerIndex) -> (f64, f64)) {
        for server in self.graph.each_server() {
            (self.openness[server], self.spare[server]) = setting(server);
        }
        self.list_open_arcs_and_shed();
        self.augment();
    }

    /// Keeps as much of the old flow as the new capacities hold.
    fn list_open_arcs_and_shed(&mut self) {
        let graph = self.graph;
        let mut listed = 0;
        for class in graph.each_class() {
            let count = f64::from(graph.counts[class]);
            for arc in graph.arcs_of_class(class) {
                let server = graph.server(arc);
                self.open_arcs[listed] = arc as u32;
                listed += usize::from(self.openness[server] > 0.0);
                if self.on_arc[arc] > 0.0 {
                    let kept = self.on_arc[arc]
                        .min(self.openness[server] * count)
                        .min(self.spare[server]);
                    self.waiting[class] += self.on_arc[arc] - kept;
                    self.on_arc[arc] = kept;
                    self.spare[server] -= kept;
                }
            }
            self.first_open_arc[class.get() + 1] = listed as u32;
        }
        self.meter.add(2 * graph.arcs());
    }

    fn augment(&mut self) {
        let mut path = Vec::new();
        // Each phase finds a blocking flow: it fills every shortest path from a waiting user to
        // spare capacity, so the paths only grow longer.
        while self.build_levels() {
            for class in self.graph.each_class() {
                if self.waiting[class] > FLOW_TOLERANCE && self.class_level[class] != UNREACHED {
                    self.waiting[class] -=
                        self.push_from_class(class, self.waiting[class], &mut path);
                }
            }
        }
    }

    /// Opens the chosen servers fully, with their `room`.
    pub fn open_only(&mut self, room: &[u32], chosen: impl Fn(ServerIndex) -> bool) {
        self.open(|server| {
            if chosen(server) {
                (1.0, f64::from(room[server]))
            } else {
                (0.0, 0.0)
            }
        });
    }

    pub fn unserved(&self) -> usize {
        self.waiting.iter().sum::<f64>().round() as usize
    }

    pub fn placement(&self) -> Placement {
        self.on_arc.iter().map(|&users| rounded(users)).collect()
    }

    /// The same on the `open` servers alone.
    pub fn placement_on(&self, open: &[bool]) -> Placement {
        let kept = |(arc, &users): (usize, &f64)| {
            if open[self.graph.server(arc)] {
                rounded(users)
            } else {
                0
            }
        };
        self.on_arc.iter().enumerate().map(kept).collect()
    }

    /// The waiting side of the minimum cut: classes that compete with a waiting user, and the full
    /// servers at stake.
    pub fn min_cut(&self) -> (Vec<bool>, Vec<bool>) {
        let graph = self.graph;
        let is_waiting = |&waiting: &f64| waiting > FLOW_TOLERANCE;
        let mut competing: Vec<bool> = self.waiting.iter().map(is_waiting).collect();
        let mut full = vec![false; graph.servers()];
        let mut unexplored: Vec<ClassIndex> = graph
            .each_class()
            .filter(|&class| competing[class])
            .collect();
        let mut work = graph.classes();
        while let Some(class) = unexplored.pop() {
            for &arc in self.open_arcs_of(class) {
                let server = graph.server(arc as usize);
                if full[server] || self.residual(arc as usize, class, server) <= FLOW_TOLERANCE {
                    continue;
                }
                full[server] = true;
                work += graph.arcs_of_server(server).len();
                for &back in graph.arcs_of_server(server) {
                    let other = graph.class(back as usize);
                    if !competing[other] & (self.on_arc[back as usize] > FLOW_TOLERANCE) {
                        competing[other] = true;
                        unexplored.push(other);
                    }
                }
            }
        }
        self.meter.add(8 * work);
        (competing, full)
    }

    #[inline(always)]
    fn open_arcs_of(&self, class: ClassIndex) -> &[u32] {
        let (first, end) = (
            self.first_open_arc[class],
            self.first_open_arc[class.get() + 1],
        );
        &self.open_arcs[first as usize..end as usize]
    }

    #[inline(always)]
    fn residual(&self, arc: usize, class: ClassIndex, server: ServerIndex) -> f64 {
        self.openness[server] * f64::from(self.graph.counts[class]) - self.on_arc[arc]
    }

    /// Builds the level graph, and says whether a waiting user is in it.
    ///
    /// Levels are distances to spare capacity, not from waiting users, so no phase searches again
    /// among those who can never be placed.
    fn build_levels(&mut self) -> bool {
        let graph = self.graph;
        self.class_level.fill(UNREACHED);
        self.server_level.fill(UNREACHED);
        let mut queue = Vec::with_capacity(graph.servers());
        for server in graph.each_server() {
            if self.spare[server] > FLOW_TOLERANCE {
                self.server_level[server] = 0;
                queue.push(server);
            }
        }

        let is_waiting = |&&waiting: &&f64| waiting > FLOW_TOLERANCE;
        let waiting_classes = self.waiting.iter().filter(is_waiting).count();
        let mut reached = 0;
        let mut next = 0;
        let mut work = graph.classes();
        while next < queue.len() && reached < waiting_classes {
            let server = queue[next];
            next += 1;
            let level = self.server_level[server];
            work += graph.arcs_of_server(server).len();
            for index in 0..self.list_new_senders(server) {
                let class = self.senders[index];
                self.class_level[class] = level;
                reached += usize::from(self.waiting[class] > FLOW_TOLERANCE);
                let arcs = self.first_open_arc[class]..self.first_open_arc[class.get() + 1];
                work += arcs.len();
                for &arc in &self.open_arcs[arcs.start as usize..arcs.end as usize] {
                    let other = graph.server(arc as usize);
                    let carries_users = self.on_arc[arc as usize] > FLOW_TOLERANCE;
                    if carries_users & (self.server_level[other] == UNREACHED) {
                        self.server_level[other] = level + 1;
                        queue.push(other);
                    }
                }
            }
        }
        self.meter.add(6 * work);
        reached > 0
    }

    /// Lists the classes without a level that could send more users to `server`, and counts them.
    /// The loop has no branch, since none could be predicted.
    #[inline(always)]
    fn list_new_senders(&mut self, server: ServerIndex) -> usize {
        let mut listed = 0;
        for &arc in self.graph.arcs_of_server(server) {
            let class = self.graph.class(arc as usize);
            let can_send = self.residual(arc as usize, class, server) > FLOW_TOLERANCE;
            self.senders[listed] = class;
            listed += usize::from(can_send & (self.class_level[class] == UNREACHED));
        }
        listed
    }

    /// Depth first, on a stack of its own: a road of servers makes paths too long for recursion.
    fn push_from_class(&mut self, class: ClassIndex, wanted: f64, path: &mut Vec<Visit>) -> f64 {
        let mut visit = Visit {
            node: class.get(),
            via: 0,
            tried: 0,
            wanted,
            left: wanted,
        };
        // The path alternates between classes and servers. Each visit has passed on `wanted - left`
        // of what it was offered.
        loop {
            let is_class = path.len().is_multiple_of(2);
            if visit.left > FLOW_TOLERANCE {
                let onward = if is_class {
                    self.next_server(&mut visit)
                } else {
                    self.next_class(&mut visit)
                };
                if let Some(onward) = onward {
                    path.push(std::mem::replace(&mut visit, onward));
                    continue;
                }
                let levels = if is_class {
                    &mut self.class_level
                } else {
                    &mut self.server_level
                };
                levels[visit.node] = UNREACHED;
            }

            let pushed = visit.wanted - visit.left;
            let Some(parent) = path.pop() else {
                return pushed;
            };
            self.on_arc[visit.via] += if is_class { -pushed } else { pushed };
            visit = Visit {
                left: parent.left - pushed,
                ..parent
            };
        }
    }

    /// The next server that the visited class can send users to, which takes what it has room for.
    #[inline(always)]
    fn next_server(&mut self, from: &mut Visit) -> Option<Visit> {
        let class = ClassIndex::new(from.node);
        let level = self.class_level[class];
        for &via in &self.open_arcs_of(class)[from.tried..] {
            from.tried += 1;
            let via = via as usize;
            let server = self.graph.server(via);
            if self.server_level[server] == level
                && self.residual(via, class, server) > FLOW_TOLERANCE
            {
                let wanted = from.left.min(self.residual(via, class, server));
                let absorbed = wanted.min(self.spare[server]);
                self.spare[server] -= absorbed;
                return Some(Visit {
                    node: server.get(),
                    via,
                    tried: 0,
                    wanted,
                    left: wanted - absorbed,
                });
            }
        }
        None
    }

    /// The next class that the visited server could ask to move.
    #[inline(always)]
    fn next_class(&self, from: &mut Visit) -> Option<Visit> {
        let level = self.server_level[from.node].checked_sub(1)?;
        for &via in &self.graph.arcs_of_server(ServerIndex::new(from.node))[from.tried..] {
            from.tried += 1;
            let via = via as usize;
            let class = self.graph.class(via);
            if (self.on_arc[via] > FLOW_TOLERANCE) & (self.class_level[class] == level) {
                let wanted = from.left.min(self.on_arc[via]);
                return Some(Visit {
                    node: class.get(),
                    via,
                    tried: 0,
                    wanted,
                    left: wanted,
                });
            }
        }
        None
    }
}

/// Rounds a flow, which is not negative.
#[inline(always)]
fn rounded(users: f64) -> u32 {
    (users + 0.5) as u32
}

/// A class or a server on the path being pushed along.
struct Visit {
    node: usize,
    /// The arc that led here.
    via: usize,
    /// How many of the node's own arcs have been tried.
    tried: usize,
    wanted: f64,
    left: f64,
}
