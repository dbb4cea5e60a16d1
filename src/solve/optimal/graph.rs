//! Classes of interchangeable users, joined by arcs to the servers that can take them.

use std::ops::Range;

use crate::model::Score;

/// How many users are on each arc.
pub type Placement = Vec<u32>;

#[derive(Clone)]
pub struct Graph {
    /// Users in each class.
    pub counts: Vec<u32>,
    first_arc: Vec<u32>,
    arc_server: Vec<u32>,
    arc_class: Vec<u32>,
    server_arcs: Vec<Vec<u32>>,
}

impl Graph {
    pub fn new(servers: usize) -> Self {
        let server_arcs = vec![Vec::new(); servers];
        Self { counts: Vec::new(), first_arc: vec![0], arc_server: Vec::new(), arc_class: Vec::new(), server_arcs }
    }

    pub fn add_class(&mut self, count: u32, servers: impl IntoIterator<Item = u32>) {
        let first = self.arc_server.len();
        self.arc_server.extend(servers);
        self.arc_class.resize(self.arc_server.len(), self.counts.len() as u32);
        for (arc, &server) in (first as u32..).zip(&self.arc_server[first..]) {
            self.server_arcs[server as usize].push(arc);
        }
        self.counts.push(count);
        self.first_arc.push(self.arc_server.len() as u32);
    }

    pub fn classes(&self) -> usize {
        self.counts.len()
    }

    pub fn servers(&self) -> usize {
        self.server_arcs.len()
    }

    pub fn arcs(&self) -> usize {
        self.arc_server.len()
    }

    pub fn users(&self) -> usize {
        self.counts.iter().sum::<u32>() as usize
    }

    #[inline(always)]
    pub fn server(&self, arc: usize) -> usize {
        self.arc_server[arc] as usize
    }

    #[inline(always)]
    pub fn class(&self, arc: usize) -> usize {
        self.arc_class[arc] as usize
    }

    #[inline(always)]
    pub fn arcs_of_class(&self, class: usize) -> Range<usize> {
        self.first_arc[class] as usize..self.first_arc[class + 1] as usize
    }

    #[inline(always)]
    pub fn servers_of(&self, class: usize) -> &[u32] {
        &self.arc_server[self.arcs_of_class(class)]
    }

    #[inline(always)]
    pub fn arcs_of_server(&self, server: usize) -> &[u32] {
        &self.server_arcs[server]
    }

    pub fn classes_of(&self, server: usize) -> impl Iterator<Item = usize> + Clone {
        self.server_arcs[server].iter().map(|&arc| self.class(arc as usize))
    }

    pub fn arc_between(&self, class: usize, server: usize) -> Option<usize> {
        let place = self.servers_of(class).binary_search(&(server as u32)).ok()?;
        Some(self.first_arc[class] as usize + place)
    }

    /// Users that `server` could take, capacity aside.
    pub fn reach(&self, server: usize) -> u32 {
        self.classes_of(server).map(|class| self.counts[class]).sum()
    }

    pub fn occupancy(&self, placement: &[u32]) -> Vec<usize> {
        let mut occupancy = vec![0; self.servers()];
        for (&users, &server) in placement.iter().zip(&self.arc_server).filter(|(users, _)| **users > 0) {
            occupancy[server as usize] += users as usize;
        }
        occupancy
    }

    pub fn hired(&self, placement: &[u32]) -> Vec<bool> {
        self.occupancy(placement).into_iter().map(|users| users > 0).collect()
    }

    pub fn score(&self, placement: &[u32]) -> Score {
        Score::of_occupancy(&self.occupancy(placement))
    }

    /// The connected groups of the chosen classes, joined through the chosen servers.
    pub fn components(&self, classes: &[bool], servers: &[bool]) -> Vec<Vec<usize>> {
        let (mut classes, mut servers) = (classes.to_vec(), servers.to_vec());
        let mut components = Vec::new();
        for first in 0..self.classes() {
            if !std::mem::take(&mut classes[first]) {
                continue;
            }
            let (mut members, mut next) = (vec![first], 0);
            while let Some(&class) = members.get(next) {
                next += 1;
                for &server in self.servers_of(class) {
                    if std::mem::take(&mut servers[server as usize]) {
                        members.extend(self.classes_of(server as usize).filter(|&c| std::mem::take(&mut classes[c])));
                    }
                }
            }
            members.sort_unstable();
            components.push(members);
        }
        components
    }
}
