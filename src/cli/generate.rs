//! `eua generate`: a preset, with changes.

use clap::Args;

use super::day::DayFlags;
use super::files::Files;
use super::generator::Generator;
use super::goal::Goal;
use super::money::Money;
use crate::Error;
use crate::generate::Preset;
use crate::text::listed;

#[derive(Args)]
pub struct Arguments {
    /// Start from a preset's settings
    #[arg(long, default_value = "headline")]
    preset: Preset,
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

impl Arguments {
    /// Why the flags cannot all be obeyed, if they cannot.
    pub fn conflict(&self) -> Option<String> {
        let flags = [self.generator.flags(), self.files.flags()].concat();
        if flags.is_empty() || self.preset.fixed().is_none() {
            return None;
        }
        let flags = listed(&flags, usize::MAX);
        Some(format!(
            "{flags} cannot change the preset {}, which is hand-made",
            self.preset
        ))
    }

    pub fn run(&self) -> Result<String, Error> {
        let settings = self.generator.over(self.preset.settings());
        settings.validate()?;
        self.generator.note_unused(settings.capacity_rule);
        let own_pool = self.files.pool(&settings, &self.day)?;
        let others = [self.generator.flags(), self.files.flags()].concat();
        let weekday = self
            .day
            .weekday(self.generator.count, settings.seed, &others)?;
        let scenario = match weekday.or_else(|| self.preset.fixed()) {
            Some(scenario) => scenario,
            None => {
                let pool = own_pool.unwrap_or_else(|| self.preset.pool(settings.users));
                self.generator.note_shortage(&pool);
                pool.draw(&settings)?
            }
        };
        let scenario = self.day.applied_to(scenario, settings.seed)?;
        let scenario = self.money.applied_to(scenario, settings.seed)?;
        Ok(self.goal.applied_to(scenario)?.to_json())
    }
}
