//! Valid inequalities, their separation, and the cut pool.

pub mod archive;
pub mod exchange;
pub mod facets;
pub mod gomory;
pub mod hall;
pub mod mir;
pub mod pool;
