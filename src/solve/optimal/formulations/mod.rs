//! The exact methods. Each states a component's problem in its own way, and proves bounds.

pub mod benders;
pub mod column_generation;
pub mod covering;
pub mod dispatch;
pub mod head_counts;
pub mod logic_benders;
pub mod objective;
