//! From a sheet and its layout to servers or users, and from two such tables to a pool.

mod ids;
pub mod merge;
pub mod refusal;
mod repeats;
mod required;
pub mod row_reader;
pub mod rows;
mod skipped;
mod trace;
mod units;
