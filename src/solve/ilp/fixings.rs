//! Variable fixing between the stages: who must be served, and which servers must be hired.
//!
//! With one demand this is the Dulmage–Mendelsohn decomposition of the first stage's flow.
//!
//! # References
//!
//! - Pyomo's documentation, "Dulmage-Mendelsohn Partition".

use super::classes::Classes;
use crate::model::{Allocation, ServerIndex};

pub struct Fixings {
    /// By class: every allocation of as many users serves all of it.
    pub must_serve: Vec<bool>,
    /// By server: every such allocation fills it.
    pub must_fill: Vec<bool>,
}

impl Fixings {
    pub fn none(classes: &Classes<'_>) -> Self {
        Self {
            must_serve: vec![false; classes.all.len()],
            must_fill: vec![false; classes.room.len()],
        }
    }

    /// After a first stage that ended with `best`.
    ///
    /// With one demand, a user in the cloud can take the place of anyone on its servers, who can do
    /// the same in turn. If `best` serves the most, the servers reached that way are always full,
    /// and nobody else is ever left out.
    pub fn after(classes: &Classes<'_>, best: &Allocation, serves_the_most: bool) -> Self {
        let must_serve: Vec<bool> = classes
            .all
            .iter()
            .map(|class| {
                class
                    .users
                    .iter()
                    .map(|&user| best.served(user))
                    .sum::<u32>()
                    == class.people
            })
            .collect();
        let mut contested: Vec<usize> = (0..must_serve.len())
            .filter(|&class| !must_serve[class])
            .collect();
        let is_a_flow = classes.has_one_demand && serves_the_most;
        if !contested.is_empty() && !is_a_flow {
            return Self::none(classes);
        }

        let mut classes_on = vec![Vec::new(); classes.room.len()];
        for (index, class) in classes.all.iter().enumerate() {
            for (server, _) in class.users.iter().flat_map(|&user| best.shares_of(user)) {
                classes_on[server].push(index);
            }
        }

        let mut fixings = Self {
            must_serve,
            ..Self::none(classes)
        };
        while let Some(class) = contested.pop() {
            for &(server, _) in &classes.all[class].links {
                fixings.must_fill[server] = true;
                for displaced in std::mem::take(&mut classes_on[server]) {
                    if fixings.must_serve[displaced] {
                        fixings.must_serve[displaced] = false;
                        contested.push(displaced);
                    }
                }
            }
        }
        fixings
    }

    /// Whether a class can be on a server. Those that must be filled are kept for the users who
    /// compete for them.
    pub fn permits(&self, class: usize, server: ServerIndex) -> bool {
        !(self.must_serve[class] && self.must_fill[server])
    }
}
