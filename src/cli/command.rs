//! The commands, and how each ends.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, Subcommand};

use super::input::Input;
use super::values::seconds;
use super::{check, experiment, generate, simulate, solve};
use crate::formats;
use crate::{Error, Options, Solution, frontier};

/// The exit status for flags that do not go together, as clap has it.
const BAD_USAGE: u8 = 2;
/// The exit status of `check` for an allocation that breaks a constraint.
const NOT_VALID: u8 = 3;

#[derive(Parser)]
#[command(
    name = "eua",
    version,
    about = "Solve edge user allocation: most users, then fewest servers"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Allocate the users of a scenario (by default the built-in CBD)
    Solve(solve::Arguments),
    /// Play a day of moving users with one policy
    Simulate(simulate::Arguments),
    /// Judge an allocation: every broken constraint, then how far it is from the optimum
    Check(check::Arguments),
    /// Print the most users for each cost, as CSV
    Frontier {
        #[command(flatten)]
        input: Input,
        /// For the whole curve
        #[arg(long, default_value = "10", value_name = "SECONDS", value_parser = seconds, help_heading = "Options")]
        time_limit: Duration,
    },
    /// Print the scenario that the files describe, with every row kept
    Convert {
        #[command(flatten)]
        input: Input,
    },
    /// Print a scenario drawn as the page and the experiments draw them
    Generate(generate::Arguments),
    /// Run the paper's experiments, or a sweep of your own, and print a CSV row for each run and method
    Experiment(experiment::Arguments),
}

/// Runs the command line and returns its exit status.
pub fn main() -> ExitCode {
    let printed = run(Cli::parse().command).and_then(|(text, status)| {
        match std::io::stdout().write_all(text.as_bytes()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Error::at("standard output", error))
            }
            _ => Ok(status),
        }
    });
    match printed {
        Ok(status) => status,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Returns the whole output, so that a failure prints none of it.
fn run(command: Command) -> Result<(String, ExitCode), Error> {
    let text = match command {
        Command::Check(arguments) => {
            let (text, is_valid) = arguments.run()?;
            return Ok((text, ExitCode::from(if is_valid { 0 } else { NOT_VALID })));
        }
        Command::Frontier { input, time_limit } => {
            let (scenario, seed) = input.scenario()?;
            if scenario.budget.is_some() {
                eprintln!("note: the curve covers every cost, whatever the budget");
            }
            let points = frontier(
                &scenario,
                Options::default().time_limit(time_limit).seed(seed),
            )
            .map_err(|error| input.blame(error))?;
            let stats = points.first().and_then(Solution::stats);
            if let Some(note) =
                stats.and_then(|stats| formats::frontier::incompleteness(stats.stop))
            {
                eprintln!("note: {note}");
            }
            Ok(formats::frontier::to_csv(&points))
        }
        Command::Solve(arguments) => arguments.run(),
        Command::Simulate(arguments) => arguments.run(),
        Command::Convert { input } => Ok(input.scenario()?.0.to_json()),
        Command::Generate(arguments) => {
            if let Some(conflict) = arguments.conflict() {
                eprintln!("error: {conflict}");
                return Ok((String::new(), ExitCode::from(BAD_USAGE)));
            }
            arguments.run()
        }
        Command::Experiment(arguments) => arguments.run(),
    }?;
    Ok((text, ExitCode::SUCCESS))
}
