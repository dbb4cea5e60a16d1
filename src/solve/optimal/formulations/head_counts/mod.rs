//! The compact formulation for several kinds of demand: how many users of each kind does each server take?
//!
//! Once those head counts are integral, a flow places the users.

mod enumeration;
mod model;
mod program;
mod slots;

pub use enumeration::{enumerate, suits_enumeration};
pub use model::{maximise_users, minimise_cost, prove_users, search_with};
pub use program::{Profits, has_few_kinds, has_small_cells, is_tractable};
