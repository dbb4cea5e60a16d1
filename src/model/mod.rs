//! The problem: scenarios, who covers whom, allocations, and the one verifier.

mod allocation;
mod counts;
mod coverage;
mod day;
mod distance;
mod distance_table;
mod fault;
pub(crate) mod formulation;
mod goal;
mod index;
mod items;
mod later_fields;
pub(crate) mod limits;
mod load;
mod money;
mod objective;
mod occupancy;
mod position;
mod report;
mod scenario;
mod second_goal;
mod sum;
mod time;
mod track;
mod validation;
mod verify;
mod yardstick;

pub(crate) use allocation::Allocation;
pub(crate) use coverage::Coverage;
pub(crate) use distance::Travel;
pub(crate) use distance_table::DistanceTable;
pub use fault::Fault;
pub(crate) use index::{ServerIndex, UserIndex, index_type};
pub use items::{Server, User};
pub(crate) use later_fields::serialize_with_later_fields;
pub(crate) use load::{Loads, tolerated, whole_users};
pub(crate) use objective::{OBJECTIVE_TOLERANCE, ObjectiveValue};
pub(crate) use occupancy::{Occupancy, Score};
pub(crate) use position::{EARTH_RADIUS_M, Position, check_latitude, check_longitude};
#[cfg(not(target_arch = "wasm32"))]
pub use report::allocation_of;
pub use report::{Report, check, check_shares};
pub use scenario::Scenario;
pub use second_goal::SecondGoal;
pub(crate) use sum::{Sum, tidied};
pub(crate) use time::Time;
pub(crate) use track::{Sample, Track};
pub(crate) use validation::{check_amount, check_count};
#[cfg(feature = "web")]
pub(crate) use validation::{check_distance_price, check_required_cost};
pub(crate) use verify::{faults, verify, verify_and_measure};
pub(crate) use yardstick::Yardstick;
