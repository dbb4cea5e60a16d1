//! The methods, behind one entry point.

pub(crate) mod baselines;
mod entry;
pub(crate) mod ilp;
mod method;
pub(crate) mod optimal;
mod options;
mod run;
mod solution;
#[cfg(test)]
pub(crate) mod tests;

pub use entry::solve;
pub use method::Method;
pub use options::Options;
pub(crate) use run::Run;
pub(crate) use solution::Bounds;
pub use solution::Solution;
