//! Web Workers, from both sides.

mod envelope;
mod inside;
mod job_slot;
mod link;

pub use inside::{start_helper, start_solving_worker};
pub use job_slot::JobSlot;
pub use link::Link;
