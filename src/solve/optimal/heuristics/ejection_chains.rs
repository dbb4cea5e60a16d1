//! Ejection chains, on a feasible placement that can be changed and changed back.
//!
//! A chain puts a user on a full server, whose ejected user moves on to the next, until one lands
//! in spare capacity. With one kind of demand a chain is an augmenting path, so none is missed;
//! with several it is a heuristic.
//!
//! # References
//!
//! - "Fast Ejection Chain Algorithms for Vehicle Routing with Time Windows",
//!   <https://core.ac.uk/works/2877986>, for the idea on another problem.

use crate::model::{ServerIndex, Sum, whole_users};
use crate::solve::optimal::instance::{ClassIndex, Instance, Placement};
use crate::solve::optimal::parameters::heuristics::{MOST_TRICKLES, TRICKLE};
use crate::solve::optimal::parameters::tolerances::CAPACITY_DRIFT;
use crate::solve::optimal::portfolio::meter::Meter;

const NO_ARC: usize = usize::MAX;

/// A user on the move in a chain.
#[derive(Clone, Copy)]
struct Ejection {
    class: ClassIndex,
    /// The arc that it leaves, and the arc that takes its place there.
    leaves: usize,
    replaced_by: usize,
    parent: usize,
}

pub struct Packing<'a> {
    pub instance: &'a Instance,
    pub meter: Meter,
    pub placement: Placement,
    pub waiting: Vec<u32>,
    pub served: usize,
    pub open: Vec<bool>,
    pub users_on: Vec<u32>,
    /// Each server's arcs that carry users.
    occupied: Vec<Vec<usize>>,
    /// Capacity left, a row of resources for each server. Unused with one kind, where `room` says
    /// it all.
    left: Vec<f64>,
    resources: usize,
    /// The changes of users on arcs since the last commit.
    journal: Vec<(usize, i32)>,
    /// Marks are current when they equal `visit`. They outlive a failed search, since what it saw
    /// leads nowhere.
    visit: u32,
    class_mark: Vec<u32>,
    /// With a bit for each kind of demand, modulo 64, that has tried the server.
    server_mark: Vec<(u32, u64)>,
    ejections: Vec<Ejection>,
}

impl<'a> Packing<'a> {
    /// Holds as much of `start` as fits. The servers that then have users are open.
    pub fn new(instance: &'a Instance, start: &[u32], meter: &Meter) -> Self {
        let graph = &instance.graph;
        let resources = if instance.is_uniform() {
            0
        } else {
            instance.resources()
        };
        let mut packing = Self {
            instance,
            meter: meter.clone(),
            placement: vec![0; graph.arcs()],
            waiting: graph.counts.clone(),
            served: 0,
            open: vec![false; graph.servers()],
            users_on: vec![0; graph.servers()],
            occupied: vec![Vec::new(); graph.servers()],
            left: instance
                .limits
                .iter()
                .flat_map(|limit| &limit[..resources])
                .copied()
                .collect(),
            resources,
            journal: Vec::new(),
            visit: 1,
            class_mark: vec![0; graph.classes()],
            server_mark: vec![(0, 0); graph.servers()],
            ejections: Vec::new(),
        };
        packing.load(start);
        meter.add(4 * graph.arcs() + 50 * graph.servers());
        packing
    }

    fn load(&mut self, start: &[u32]) {
        let graph = &self.instance.graph;
        for (arc, &users) in start.iter().enumerate().filter(|(_, users)| **users > 0) {
            let class = graph.class(arc);
            let server = graph.server(arc);
            let wanted = users.min(self.waiting[class]);
            // Near the limit `vacancies` may say too few, so it is asked again.
            loop {
                let more = (wanted - self.placement[arc]).min(self.vacancies(server, class));
                if more == 0 {
                    break;
                }
                self.shift(arc, more as i32);
            }
            self.open[server] = self.users_on[server] > 0;
        }
        self.journal.clear();
    }

    pub fn set_open(&mut self, server: ServerIndex, open: bool) {
        self.open[server] = open;
        self.visit += 1;
    }

    /// Takes every user off `server`, closes it, and returns their classes.
    pub fn close(&mut self, server: ServerIndex) -> Vec<ClassIndex> {
        self.set_open(server, false);
        let classes = self.classes_on(server).collect();
        for arc in self.occupied[server].clone() {
            self.shift(arc, -(self.placement[arc] as i32));
        }
        classes
    }

    /// Makes the present placement the one that [`Self::roll_back`] returns to.
    pub fn commit(&mut self) {
        self.journal.clear();
    }

    pub fn roll_back(&mut self) {
        for (arc, users) in std::mem::take(&mut self.journal).into_iter().rev() {
            self.shift(arc, -users);
        }
        self.journal.clear();
    }

    /// Places every waiting user of `class` that a chain can place.
    pub fn place(&mut self, class: ClassIndex) {
        let mut trickles = 0;
        while self.waiting[class] > 0 && trickles < MOST_TRICKLES {
            let before = self.waiting[class];
            if !self.run_chain(class) {
                return;
            }
            let is_a_trickle = before - self.waiting[class] < before / TRICKLE;
            trickles += usize::from(is_a_trickle && !self.instance.is_uniform());
        }
    }

    /// The classes that failed chains have met since the last change.
    pub fn is_stuck(&self, class: ClassIndex) -> bool {
        self.class_mark[class] == self.visit
    }

    /// The servers that failed chains have found full since the last change.
    pub fn is_exhausted(&self, server: ServerIndex) -> bool {
        self.server_mark[server].0 == self.visit
    }

    pub fn classes_on(&self, server: ServerIndex) -> impl Iterator<Item = ClassIndex> {
        self.occupied[server]
            .iter()
            .map(|&arc| self.instance.graph.class(arc))
    }

    #[inline(always)]
    fn left_on(&self, server: ServerIndex) -> &[f64] {
        &self.left[server.get() * self.resources..][..self.resources]
    }

    /// How many more users of `class` surely fit. At the very limit, that may be fewer than do.
    fn vacancies(&self, server: ServerIndex, class: ClassIndex) -> u32 {
        let heads = self.instance.room[server] - self.users_on[server];
        if heads == 0 || self.resources == 0 {
            return heads;
        }
        if !self.fits(server, class, None) {
            return 0;
        }

        let each = self
            .left_on(server)
            .iter()
            .zip(&self.instance.limits[server])
            .zip(self.instance.demand(class));
        each.map(|((left, limit), &amount)| {
            whole_users(&[left - CAPACITY_DRIFT * limit], &[amount])
        })
        .fold(heads, u32::min)
        .max(1)
    }

    #[inline(always)]
    fn can_replace(&self, server: ServerIndex, entering: ClassIndex, leaving: ClassIndex) -> bool {
        self.instance.kind_of[entering] == self.instance.kind_of[leaving]
            || self.fits(server, entering, Some(leaving))
    }

    /// Whether a user of class `entering` fits, once one of class `leaving` has gone.
    #[inline(always)]
    fn fits(&self, server: ServerIndex, entering: ClassIndex, leaving: Option<ClassIndex>) -> bool {
        let demand = self.instance.demand(entering);
        let freed = leaving.map(|class| self.instance.demand(class));
        self.left_on(server)
            .iter()
            .zip(&self.instance.limits[server])
            .enumerate()
            .all(|(k, (left, &limit))| {
                let change = [demand[k], -freed.map_or(0.0, |freed| freed[k])];
                let spare = left - change[0] - change[1];
                if spare.abs() >= CAPACITY_DRIFT * limit {
                    spare >= 0.0
                } else {
                    self.recount(server, k, change) <= limit
                }
            })
    }

    /// A load as the verifier would add it up.
    #[cold]
    fn recount(&self, server: ServerIndex, resource: usize, change: [f64; 2]) -> f64 {
        let amount = |&arc: &usize| {
            self.instance.demand(self.instance.graph.class(arc))[resource]
                * f64::from(self.placement[arc])
        };
        self.occupied[server]
            .iter()
            .map(amount)
            .chain(change)
            .fold(Sum::default(), Sum::plus)
            .value()
    }

    /// Adds `users` to an arc, or takes them off if negative.
    fn shift(&mut self, arc: usize, users: i32) {
        if users == 0 {
            return;
        }
        let class = self.instance.graph.class(arc);
        let server = self.instance.graph.server(arc);
        if self.placement[arc] == 0 {
            self.occupied[server].push(arc);
        }
        self.placement[arc] = self.placement[arc].wrapping_add_signed(users);
        if self.placement[arc] == 0 {
            self.occupied[server].retain(|&other| other != arc);
        }

        self.waiting[class] = self.waiting[class].wrapping_add_signed(-users);
        self.users_on[server] = self.users_on[server].wrapping_add_signed(users);
        self.served = self.served.wrapping_add_signed(users as isize);
        for k in 0..self.resources {
            self.left[server.get() * self.resources + k] -=
                f64::from(users) * self.instance.demand(class)[k];
        }
        self.journal.push((arc, users));
        self.visit += 1;
    }

    /// Breadth first, so that chains are short and few users move.
    fn run_chain(&mut self, first: ClassIndex) -> bool {
        if self.is_stuck(first) {
            return false;
        }

        let graph = &self.instance.graph;
        self.class_mark[first] = self.visit;
        self.ejections.clear();
        self.ejections.push(Ejection {
            class: first,
            leaves: NO_ARC,
            replaced_by: NO_ARC,
            parent: 0,
        });

        let mut next = 0;
        let mut work = 0;
        // Every ejection is a user that could leave its server if its parent took the place. Those
        // before `next` found no room.
        while let Some(&Ejection { class, .. }) = self.ejections.get(next) {
            let kind_bit = 1 << (self.instance.kind_of[class] % 64);
            work += graph.arcs_of_class(class).len();
            for arc in graph.arcs_of_class(class) {
                let server = graph.server(arc);
                let (visit, kinds) = self.server_mark[server];
                let kinds = if visit == self.visit { kinds } else { 0 };
                let was_tried = kinds & kind_bit != 0;
                if !self.open[server]
                    || was_tried
                    || (kinds != 0 && self.chain_passes(next, server))
                {
                    continue;
                }

                let vacancies = self.vacancies(server, class);
                if vacancies > 0 {
                    self.meter.add(6 * work + 100);
                    self.apply_chain(next, arc, vacancies);
                    return true;
                }

                self.server_mark[server] = (self.visit, kinds | kind_bit);
                work += self.occupied[server].len();
                for &leaves in &self.occupied[server] {
                    let ejected = graph.class(leaves);
                    if self.class_mark[ejected] != self.visit
                        && self.can_replace(server, class, ejected)
                    {
                        self.class_mark[ejected] = self.visit;
                        self.ejections.push(Ejection {
                            class: ejected,
                            leaves,
                            replaced_by: arc,
                            parent: next,
                        });
                    }
                }
            }
            next += 1;
        }
        self.meter.add(6 * work);
        false
    }

    /// The ejected users of a chain, from its end back to its start.
    fn chain(&self, end: usize) -> impl Iterator<Item = Ejection> {
        let ejections = std::iter::successors(Some(self.ejections[end]), |ejection| {
            Some(self.ejections[ejection.parent])
        });
        ejections.take_while(|ejection| ejection.leaves != NO_ARC)
    }

    fn chain_passes(&self, end: usize, server: ServerIndex) -> bool {
        self.chain(end)
            .any(|ejection| self.instance.graph.server(ejection.leaves) == server)
    }

    /// How often the exchange surely fits on its server, given that it does once.
    fn most_exchanges(
        &self,
        Ejection {
            class,
            leaves,
            replaced_by,
            ..
        }: Ejection,
    ) -> u32 {
        let graph = &self.instance.graph;
        let server = graph.server(leaves);
        let growths = std::iter::zip(
            self.instance.demand(graph.class(replaced_by)),
            self.instance.demand(class),
        );
        let spares = self
            .left_on(server)
            .iter()
            .zip(&self.instance.limits[server]);
        let each = growths
            .zip(spares)
            .map(|((entering, leaving), (left, limit))| {
                whole_users(
                    &[left - CAPACITY_DRIFT * limit],
                    &[(entering - leaving).max(0.0)],
                )
            });
        each.fold(self.placement[leaves], u32::min).max(1)
    }

    /// Moves as many users along the chain as can all go the same way.
    fn apply_chain(&mut self, end: usize, lands_on: usize, vacancies: u32) {
        let chain: Vec<Ejection> = self.chain(end).collect();
        let first = self.ejections[0].class;
        let movable = chain.iter().map(|&ejection| self.most_exchanges(ejection));
        let users = movable.fold(vacancies.min(self.waiting[first]), u32::min) as i32;

        let mut entering = lands_on;
        for ejection in chain {
            self.shift(ejection.leaves, -users);
            self.shift(entering, users);
            entering = ejection.replaced_by;
        }
        self.shift(entering, users);
    }
}
