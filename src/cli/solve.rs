//! `eua solve`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use clap::Args;
use clap::builder::PossibleValuesParser;
use signal_hook::consts::SIGINT;

use super::input::Input;
use super::output::Outputs;
use super::values::seconds;
use crate::solve::optimal::Switches;
use crate::solve::{Listener, solve_with};
use crate::{Error, Method, Options, Progress};

/// What a shell gives for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 128 + SIGINT;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    outputs: Outputs,
}

#[derive(Args)]
struct Solving {
    /// optimal, ilp, greedy, random, random-once, mcf, nearest, best-fit or fuzzy
    #[arg(long, default_value = "optimal", value_name = "NAME")]
    method: Method,
    /// Stop searching after this long, with the best answer and its bounds
    #[arg(long, default_value = "10", value_name = "SECONDS", value_parser = seconds)]
    time_limit: Duration,
    /// Log each better answer and bound to standard error, with its time and engine
    #[arg(long)]
    verbose: bool,
    /// For the ablation benchmark, and no part of the interface: engines and separators to switch off
    #[arg(long, hide = true, value_delimiter = ',', value_parser = PossibleValuesParser::new(Switches::names()))]
    without: Vec<String>,
}

impl Arguments {
    pub fn run(&self) -> Result<String, Error> {
        let Self {
            input,
            solving,
            outputs,
        } = self;
        let (scenario, seed) = input.scenario()?;
        let options = Options::default()
            .method(solving.method)
            .time_limit(solving.time_limit)
            .seed(seed);
        let off: Vec<&str> = solving.without.iter().map(String::as_str).collect();
        let mut print = |progress: &Progress| eprintln!("{progress}");
        let listener = solving.verbose.then_some::<Listener<'_>>(&mut print);

        let is_interrupted = Arc::new(AtomicBool::new(false));
        if solving.verbose || outputs.stats {
            catch_ctrl_c(&is_interrupted).map_err(|error| Error::at("Ctrl-C", error))?;
        }
        let should_stop = || is_interrupted.load(Ordering::Relaxed);
        let solution = solve_with(
            &scenario,
            options,
            Switches::without(&off),
            None,
            listener,
            should_stop,
        )
        .map_err(|error| input.blame(error))?;
        // With no search left to stop, Ctrl-C ends the program.
        is_interrupted.store(true, Ordering::Relaxed);
        outputs.write(&scenario, &solution, options)
    }
}

/// Ctrl-C sets the flag, or ends the program if it is already set.
fn catch_ctrl_c(is_interrupted: &Arc<AtomicBool>) -> std::io::Result<()> {
    signal_hook::flag::register_conditional_shutdown(SIGINT, INTERRUPTED, is_interrupted.clone())?;
    signal_hook::flag::register(SIGINT, is_interrupted.clone())?;
    Ok(())
}
