//! `eua simulate`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::input::Input;
use super::values::seconds;
use crate::formats::simulation::{to_csv, to_json};
use crate::text::{amount, counted};
use crate::{Error, Options, Policy, Simulation, simulate};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// stay, mobmig, replan or hindsight
    #[arg(
        long,
        default_value = "replan",
        value_name = "NAME",
        help_heading = "Options"
    )]
    policy: Policy,
    /// For the whole day
    #[arg(long, default_value = "10", value_name = "SECONDS", value_parser = seconds, help_heading = "Options")]
    time_limit: Duration,
    /// Print the figures and every step's assignment as JSON
    #[arg(long, help_heading = "Options")]
    json: bool,
    /// Write each step's figures
    #[arg(long, value_name = "FILE", help_heading = "Options")]
    csv: Option<PathBuf>,
}

impl Arguments {
    pub fn run(&self) -> Result<String, Error> {
        let (scenario, seed) = self.input.scenario()?;
        let time = (scenario.day_time()).map_err(|error| {
            self.input
                .blame(error.suggesting("--step SECONDS reads a trace; --day draws a day"))
        })?;
        let options = Options::default().time_limit(self.time_limit).seed(seed);
        let simulation =
            simulate(&scenario, self.policy, options).map_err(|error| self.input.blame(error))?;
        if let Some(path) = &self.csv {
            let text = to_csv(time, &[(self.policy.name(), &simulation)]);
            std::fs::write(path, text).map_err(|error| Error::at(path.display(), error))?;
        }
        if self.json {
            to_json(&scenario, self.policy, &simulation)
        } else {
            Ok(summary(self.policy, &simulation))
        }
    }
}

fn summary(policy: Policy, simulation: &Simulation) -> String {
    let [served, present, handovers] = [
        simulation.served(),
        simulation.present(),
        simulation.handovers(),
    ]
    .map(|count| amount(count as f64));
    format!(
        "{policy}, over {}: {}\nserved         {served} of {present}\ncost           {}\nhandovers      {handovers}\ntotal          {}\nmean distance  {:.0} m\n",
        counted(simulation.steps().len(), "step"),
        simulation.verdict(),
        amount(simulation.cost()),
        amount(simulation.total()),
        simulation.mean_distance(),
    )
}
