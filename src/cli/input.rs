//! The flags that say what to solve.

use std::path::PathBuf;

use clap::Args;

use super::day::DayFlags;
use super::files::{Files, read_scenario};
use super::generator::Generator;
use super::goal::Goal;
use super::money::Money;
use crate::generate::{Settings, cbd};
use crate::{Error, Scenario};

#[derive(Args)]
pub struct Input {
    /// A scenario file
    #[arg(value_name = "SCENARIO.json", conflicts_with_all = ["servers", "users", "distances", "within", "count", "offered", "capacity", "capacity_rule", "radius", "sigma", "demands", "as_run"])]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    generator: Generator,
    #[command(flatten)]
    money: Money,
    #[command(flatten)]
    goal: Goal,
    #[command(flatten)]
    day: DayFlags,
}

impl Input {
    /// The scenario and the seed.
    pub fn scenario(&self) -> Result<(Scenario, u64), Error> {
        let settings = self.generator.over(Settings::default());
        let file = self.scenario.as_ref().map(|_| "a scenario file");
        let others = [
            self.generator.flags(),
            self.files.flags(),
            Vec::from_iter(file),
        ]
        .concat();
        let scenario = match self
            .day
            .weekday(self.generator.count, settings.seed, &others)?
        {
            Some(weekday) => weekday,
            None => self.read_or_drawn(settings)?,
        };
        let scenario = self
            .day
            .applied_to(scenario, settings.seed)
            .map_err(|error| self.blame(error))?;
        let scenario = self.money.applied_to(scenario, settings.seed)?;
        let scenario = self.goal.applied_to(scenario)?;
        if let Some(note) = scenario.note_on_oversized() {
            eprintln!("note: {note}");
        }
        Ok((scenario, settings.seed))
    }

    fn read_or_drawn(&self, settings: Settings) -> Result<Scenario, Error> {
        self.generator.note_unused(settings.capacity_rule);
        if self.files.has_distances() && self.generator.flags().contains(&"--radius") {
            eprintln!("note: --radius has no effect with --distances; --within limits the reach");
        }
        Ok(
            match (&self.scenario, self.files.pool(&settings, &self.day)?) {
                (Some(path), _) => read_scenario(path).map_err(|error| self.blame(error))?,
                (None, None) => {
                    let pool = cbd::pool();
                    self.generator.note_shortage(&pool);
                    pool.draw(&settings)?
                }
                (None, Some(pool)) if self.generator.asks_for_a_draw() => {
                    self.generator.note_shortage(&pool);
                    let every_user = Settings {
                        users: pool.users.len(),
                        ..settings
                    };
                    pool.draw(&self.generator.over(every_user))?
                }
                (None, Some(pool)) => pool.whole(&settings)?,
            },
        )
    }

    /// Names the scenario file in an error.
    pub fn blame(&self, error: Error) -> Error {
        match &self.scenario {
            Some(path) => error.within(&path.display().to_string()),
            None => error,
        }
    }
}
