//! `eua experiment`: trials on every core.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};

use super::day::DayFlags;
use super::files::Files;
use super::generator::{Generator, note_pool_size};
use crate::experiment::{Factor, Record, Sweep, Trial, csv_header, paper};
use crate::generate::{CapacityRule, Pool, Settings, cbd};
use crate::text::counted;
use crate::{Error, Method};

#[derive(Clone, Copy, ValueEnum)]
enum Set {
    #[value(name = "1")]
    One = 1,
    #[value(name = "2")]
    Two,
    #[value(name = "3")]
    Three,
    All,
}

#[derive(Args)]
pub struct Arguments {
    /// The paper's set: 1 varies users, 2 servers offered, 3 capacity
    #[arg(long, required_unless_present = "factor", conflicts_with = "factor")]
    set: Option<Set>,
    /// The setting that a sweep of your own varies
    #[arg(long, requires = "values")]
    factor: Option<Factor>,
    /// The factor's values, separated by commas
    #[arg(long, value_delimiter = ',', requires = "factor")]
    values: Vec<f64>,
    /// Runs for each value
    #[arg(long, default_value_t = 100, value_name = "N")]
    runs: usize,
    /// Methods, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "optimal,greedy,random")]
    methods: Vec<Method>,
    /// For each solve
    #[arg(long, default_value = "10", value_name = "SECONDS", value_parser = super::values::seconds)]
    time_limit: Duration,
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<std::num::NonZero<usize>>,
    /// Print our figures beside the paper's, instead of the CSV
    #[arg(long, conflicts_with = "factor")]
    figures: bool,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    generator: Generator,
}

impl Arguments {
    pub fn run(&self) -> Result<String, Error> {
        let base = self.generator.over(Settings::default());
        let paper = |set| Sweep {
            methods: self.methods.clone(),
            runs: self.runs,
            time_limit: self.time_limit,
            ..Sweep::paper(set, base)
        };
        let sweeps = match (self.factor, self.set) {
            (Some(factor), _) => vec![Sweep {
                set: "custom".into(),
                factor,
                values: self.values.clone(),
                ..paper(1)
            }],
            (None, Some(Set::All) | None) => (1..=3).map(paper).collect(),
            (None, Some(set)) => vec![paper(set as usize)],
        };
        for sweep in &sweeps {
            sweep.validate()?;
        }
        if self.files.has_distances() {
            let cause = "an experiment draws circles and measures metres, so it takes no table of distances";
            return Err(Error::at("--distances", cause));
        }
        self.note_unused(&sweeps, base.capacity_rule);
        let pool = self
            .files
            .pool(&base, &DayFlags::default())?
            .unwrap_or_else(cbd::pool);
        if pool.sites.len() == 0 || pool.users.len() == 0 {
            return Err(Error::at(
                "--servers and --users",
                "an experiment needs both, each with at least one row",
            ));
        }
        let trials: Vec<Trial> = sweeps.iter().flat_map(Sweep::trials).collect();
        if trials
            .iter()
            .any(|trial| trial.settings.users > pool.users.len())
        {
            note_pool_size(&pool);
        }
        let records = self.perform(&trials, &pool)?;
        let unproved = records.iter().filter(|record| record.is_unproved()).count();
        if unproved > 0 {
            eprintln!(
                "note: {} ended unproved, with the status \"feasible\"",
                counted(unproved, "run")
            );
        }
        if self.figures {
            return Ok(figures_table(&records));
        }
        Ok(csv_header().to_string() + &records.iter().map(Record::csv_line).collect::<String>())
    }

    /// Notes a flag whose setting is the one swept, and a sweep of what the capacity rule does not read.
    fn note_unused(&self, sweeps: &[Sweep], rule: CapacityRule) {
        self.generator.note_unused(rule);
        for sweep in sweeps {
            let (flag, is_read) = match sweep.factor {
                Factor::Users => ("--count", true),
                Factor::Offered => ("--offered", true),
                Factor::Capacity => ("--capacity", rule != CapacityRule::Normal),
                Factor::Radius => ("--radius", true),
                Factor::Sigma => ("--sigma", rule == CapacityRule::Share),
            };
            let set = &sweep.set;
            if !is_read {
                eprintln!(
                    "note: set {set} varies {flag}, which the capacity rule {rule} does not read"
                );
            } else if self.generator.flags().contains(&flag) {
                eprintln!("note: {flag} has no effect on set {set}, which varies it");
            }
        }
    }

    fn perform(&self, trials: &[Trial], pool: &Pool) -> Result<Vec<Record>, Error> {
        // The bar hides itself when standard error is not a terminal.
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {eta} left")
            .expect("the template is valid");
        let bar = ProgressBar::new(trials.len() as u64).with_style(style);
        let next = AtomicUsize::new(0);
        let results: Vec<_> = trials.iter().map(|_| OnceLock::new()).collect();
        let work = || {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for index in indices.take_while(|&index| index < trials.len()) {
                if results[index]
                    .get_or_init(|| trials[index].perform(pool))
                    .is_err()
                {
                    next.store(trials.len(), Ordering::Relaxed);
                }
                bar.inc(1);
            }
        };
        let threads = self
            .threads
            .or(std::thread::available_parallelism().ok())
            .map_or(1, usize::from);
        std::thread::scope(|scope| {
            for _ in 0..threads.min(trials.len()) {
                scope.spawn(work);
            }
        });
        bar.finish_and_clear();
        Ok(results
            .into_iter()
            .filter_map(OnceLock::into_inner)
            .collect::<Result<Vec<_>, _>>()?
            .concat())
    }
}

/// Our figures beside the paper's, in Markdown.
fn figures_table(records: &[Record]) -> String {
    let mut table = String::from("| Figure | Paper | Ours |\n|---|---|---|\n");
    for figure in paper::figures(records) {
        if let Some(ours) = figure.ours {
            table += &format!("| {} | {} | {ours} |\n", figure.what, figure.paper);
        }
    }
    table
}
