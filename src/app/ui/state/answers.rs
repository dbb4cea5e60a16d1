//! The latest answer of each method.

use std::collections::BTreeMap;

use crate::app::document::Edit;
use crate::app::explain::Proof;
use crate::{Method, Solution};

pub struct Answer {
    pub revision: u64,
    pub is_final: bool,
    pub outcome: Result<Solution, String>,
}

/// The latest word from each method. Allocations always fit the scenario's indices, but may be out of date.
#[derive(Default)]
pub struct Answers {
    pub(super) by_method: BTreeMap<Method, Answer>,
    pub in_range: Vec<bool>,
    pub proof: Option<Proof>,
}

impl Answers {
    pub fn solution(&self, method: Method) -> Option<&Solution> {
        self.by_method.get(&method)?.outcome.as_ref().ok()
    }

    /// Keeps the allocations that an edit which adds or removes items leaves meaningful.
    pub(super) fn renumber(&mut self, edit: &Edit) {
        self.in_range.clear();
        self.proof = None;
        self.by_method.retain(|_, answer| {
            let Ok(solution) = &mut answer.outcome else { return false };
            let Some(carried) = edit.carry(std::mem::take(&mut solution.allocation)) else { return false };
            solution.allocation = carried;
            true
        });
    }

    pub fn revision(&self, method: Method) -> u64 {
        self.by_method.get(&method).map_or(0, |answer| answer.revision)
    }
}

#[derive(Clone, PartialEq)]
pub enum Status {
    /// Whatever is shown belongs to an earlier scenario.
    Waiting,
    /// Not run for this scenario, and not about to be.
    Idle,
    Improving,
    Done,
    Failed(String),
}
