//! Web Workers, from both sides.

mod envelope;
mod handle;
mod job_slot;
mod kind;
mod message_loops;
mod packer;

pub use handle::{GRACE, WorkerHandle};
pub use job_slot::JobSlot;
pub use kind::WorkerKind;
pub use message_loops::{start_file_reader, start_packer, start_worker};
pub use packer::Packer;
