//! The problem: scenarios, who covers whom, allocations, and the one verifier.

mod allocation;
mod coverage;
mod index;
pub(crate) mod limits;
mod load;
mod position;
mod scenario;
mod verify;

pub(crate) use allocation::{Allocation, Score};
pub(crate) use coverage::Coverage;
pub(crate) use index::{ServerIndex, UserIndex, index_type};
pub(crate) use load::{Loads, Sum, tolerated, whole_users};
pub(crate) use position::{EARTH_RADIUS_M, Position};
pub use scenario::{Scenario, Server, User};
pub(crate) use scenario::{check_amount, check_latitude, check_longitude};
pub(crate) use verify::verify;
