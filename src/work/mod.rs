//! What the page's workers do, free of any browser API.

pub mod job;
pub mod live;
pub mod reading;
