//! Answers put into words, steps and statistics.

mod amounts;
mod captions;
mod change;
pub mod curve;
pub mod ilp_record;
mod outage;
pub mod paired_tests;
mod passed_over;
pub mod plans;
mod proof;
mod room;
mod smallest_demands;
mod story;
mod suggested_drag;
mod trace;
mod verdict;

pub use crate::picture::shortfall::priced_out;
pub use amounts::{Amount, server_amounts, server_summary, user_amounts};
pub use captions::{answer_name, difference, figures, own_goal};
pub use change::Change;
pub use outage::Outage;
pub use passed_over::{PassedOver, Reason, passed_over};
pub use proof::{Proof, Witness, proof};
pub use room::{Room, ServerLoads, resource_names};
pub use smallest_demands::SmallestDemands;
pub use story::{MOST_LISTED, covering_servers, user_story};
pub use suggested_drag::suggested_drags;
pub use trace::{Step, Trace};
pub use verdict::{Rejection, Verdict, judge};
