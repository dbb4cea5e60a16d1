//! Days: a policy allocates the users at every step, and a referee verifies and counts.

mod day;
mod entry;
mod foresight;
mod hindsight;
mod mobmig;
mod policy;
mod referee;
mod replan;
mod seating;
mod simulation;
#[cfg(test)]
mod tests;

#[cfg(feature = "web")]
pub(crate) use day::Day;
pub use day::Moment;
#[cfg(feature = "web")]
pub(crate) use entry::{online, with_hindsight};
pub use entry::{simulate, simulate_until};
pub use policy::Policy;
pub use referee::Referee;
pub use simulation::{Simulation, Step};
