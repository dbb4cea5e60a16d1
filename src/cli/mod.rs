//! The `eua` command line.

mod check;
mod command;
mod day;
mod distance_file;
mod distances;
mod experiment;
mod files;
mod generate;
mod generator;
mod goal;
mod input;
mod money;
mod output;
mod simulate;
mod solve;
mod values;

pub use command::main;
