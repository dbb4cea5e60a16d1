//! The Hall rows found so far. A point that keeps such a row may still violate its rounding.

use crate::solve::optimal::parameters::cuts::{CALLS_A_REVIEW, MOST_ARCHIVED};

pub struct Archive<T> {
    rows: Vec<T>,
    calls: usize,
}

impl<T> Archive<T> {
    pub fn new() -> Self {
        Self {
            rows: Vec::new(),
            calls: 0,
        }
    }

    /// Adds rows that come from another point, and so can wait for the next review.
    pub fn extend(&mut self, rows: impl IntoIterator<Item = T>) {
        self.rows.extend(rows);
    }

    /// Adds the rows just `found`. Returns those to round: the new ones, and now and then all of them.
    pub fn add(&mut self, found: Vec<T>, is_thorough: bool) -> &[T] {
        self.rows
            .drain(..self.rows.len().saturating_sub(MOST_ARCHIVED));
        self.calls += 1;
        let is_review = is_thorough || self.calls.is_multiple_of(CALLS_A_REVIEW);
        let first = if is_review { 0 } else { self.rows.len() };
        self.rows.extend(found);
        &self.rows[first..]
    }
}
