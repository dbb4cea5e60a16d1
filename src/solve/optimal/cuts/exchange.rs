//! What the Benders master and the Hall search pass to each other between their turns.

use std::cell::{Cell, RefCell};

use super::hall::CoveringRow;
use crate::solve::optimal::parameters::cuts::MOST_EXCHANGED;

#[derive(Default)]
pub struct Exchange {
    has_search: Cell<bool>,
    /// The master's latest values of the servers, until the search starts from them.
    point: RefCell<Option<Vec<f64>>>,
    of_master: RefCell<Vec<CoveringRow>>,
    of_search: RefCell<Vec<CoveringRow>>,
}

impl Exchange {
    /// Until this is called, the master is alone and nothing is kept.
    pub fn open(&self) {
        self.has_search.set(true);
    }

    pub fn has_search(&self) -> bool {
        self.has_search.get()
    }

    pub fn show_point(&self, y: &[f64]) {
        if self.has_search() {
            self.point.replace(Some(y.to_vec()));
        }
    }

    pub fn take_point(&self) -> Option<Vec<f64>> {
        self.point.take()
    }

    pub fn give_to_search(&self, row: &CoveringRow) {
        if self.has_search() {
            keep_the_latest(&self.of_master, row);
        }
    }

    pub fn take_rows_of_master(&self) -> Vec<CoveringRow> {
        self.of_master.take()
    }

    pub fn give_to_master(&self, row: &CoveringRow) {
        keep_the_latest(&self.of_search, row);
    }

    pub fn take_rows_of_search(&self) -> Vec<CoveringRow> {
        self.of_search.take()
    }
}

fn keep_the_latest(rows: &RefCell<Vec<CoveringRow>>, row: &CoveringRow) {
    let mut rows = rows.borrow_mut();
    if rows.len() >= MOST_EXCHANGED {
        rows.drain(..MOST_EXCHANGED / 2);
    }
    rows.push(row.clone());
}
