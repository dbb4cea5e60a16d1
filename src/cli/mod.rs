//! The `eua` command line.

mod command;
mod experiment;
mod input;
mod output;
mod values;

pub use command::main;
