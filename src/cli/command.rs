//! The commands, and how each ends.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use super::input::{self, Files, Generator, Input};
use super::values::seconds;
use super::{experiment, output};
use crate::generate::Preset;
use crate::{Error, Method, Options, solve};

#[derive(Parser)]
#[command(name = "eua", version, about = "Solve edge user allocation: most users, then fewest servers")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Allocate the users of a scenario (by default the built-in CBD)
    Solve {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        solving: Solving,
        #[command(flatten)]
        outputs: output::Outputs,
    },
    /// Print the scenario that the files describe, with every row kept
    Convert {
        #[command(flatten)]
        input: Input,
    },
    /// Print a scenario drawn as the page and the experiments draw them
    Generate {
        /// Start from a preset's settings
        #[arg(long)]
        preset: Option<Preset>,
        #[command(flatten)]
        files: Files,
        #[command(flatten)]
        generator: Generator,
    },
    /// Run the paper's experiments, or a sweep of your own, and print a CSV row for each run and method
    Experiment(experiment::Arguments),
}

#[derive(Args)]
struct Solving {
    /// optimal, ilp, greedy, random, random-once or mcf
    #[arg(long, default_value = "optimal", value_name = "NAME")]
    method: Method,
    /// Stop searching after this long, with the best answer and its bounds
    #[arg(long, default_value = "10", value_name = "SECONDS", value_parser = seconds)]
    time_limit: Duration,
}

/// Runs the command line and returns its exit status.
pub fn main() -> ExitCode {
    let printed = run(Cli::parse().command).and_then(|text| match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::at("standard output", error)),
        _ => Ok(()),
    });
    match printed {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Returns the whole output, so that a failure prints none of it.
fn run(command: Command) -> Result<String, Error> {
    match command {
        Command::Solve { input, solving, outputs } => {
            let (scenario, seed) = input.scenario()?;
            let options = Options::default().method(solving.method).time_limit(solving.time_limit).seed(seed);
            let solution = solve(&scenario, options).map_err(|error| input.blame(error))?;
            outputs.write(&scenario, &solution, options)
        }
        Command::Convert { input } => Ok(input.scenario()?.0.to_json()),
        Command::Generate { preset, files, generator } => Ok(input::generate(preset, &files, &generator)?.to_json()),
        Command::Experiment(arguments) => arguments.run(),
    }
}
