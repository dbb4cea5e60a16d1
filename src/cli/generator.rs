//! The flags that change how a scenario is drawn.

use clap::Args;

use super::values::{given, range};
use crate::generate::{CapacityRule, Demands, Pool, Reading, Settings};
use crate::text::counted;

#[derive(Args)]
#[command(next_help_heading = "Generator (fills in what files lack)")]
pub struct Generator {
    /// The paper as it seems to have been run: --radius 150-200 --capacity-rule dealt --demands as-run
    #[arg(long)]
    as_run: bool,
    /// Draw this many of the users [default: all of a file's, 512 of the built-in ones]
    #[arg(long, value_name = "N")]
    pub count: Option<usize>,
    /// Offer this share of the servers that cover someone [default: 100]
    #[arg(long, value_name = "PERCENT")]
    offered: Option<f64>,
    /// Total capacity as a share of total demand [default: 300]
    #[arg(long, value_name = "PERCENT")]
    capacity: Option<f64>,
    /// How capacity is drawn [default: share]
    #[arg(long, value_name = "RULE")]
    capacity_rule: Option<CapacityRule>,
    /// The range of radii in metres [default: 450-750]
    #[arg(long, value_name = "MIN-MAX", value_parser = range)]
    radius: Option<(f64, f64)>,
    /// The spread of capacity between servers [default: 0.25]
    #[arg(long)]
    sigma: Option<f64>,
    /// The users' demands [default: uniform]
    #[arg(long)]
    demands: Option<Demands>,
    /// Seeds the generator and the methods [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Generator {
    /// The flags given, but for the seed, which prices and methods use too.
    pub fn flags(&self) -> Vec<&'static str> {
        given(&[
            ("--as-run", self.as_run),
            ("--count", self.count.is_some()),
            ("--offered", self.offered.is_some()),
            ("--capacity", self.capacity.is_some()),
            ("--capacity-rule", self.capacity_rule.is_some()),
            ("--radius", self.radius.is_some()),
            ("--sigma", self.sigma.is_some()),
            ("--demands", self.demands.is_some()),
        ])
    }

    /// Whether some of a file's rows are to be drawn, rather than all kept.
    pub fn asks_for_a_draw(&self) -> bool {
        self.count.is_some() || self.offered.is_some()
    }

    /// Notes each flag that the capacity rule does not read.
    pub fn note_unused(&self, rule: CapacityRule) {
        for flag in given(&[
            (
                "--capacity",
                self.capacity.is_some() && rule == CapacityRule::Normal,
            ),
            (
                "--sigma",
                self.sigma.is_some() && rule != CapacityRule::Share,
            ),
        ]) {
            eprintln!("note: {flag} has no effect under the capacity rule {rule}");
        }
    }

    pub fn note_shortage(&self, pool: &Pool) {
        if self.count.is_some_and(|count| count > pool.users.len()) {
            note_pool_size(pool);
        }
    }

    pub fn over(&self, base: Settings) -> Settings {
        let reading = if self.as_run {
            Reading::AsRun.settings()
        } else {
            base
        };
        Settings {
            users: self.count.unwrap_or(base.users),
            offered_pct: self.offered.unwrap_or(base.offered_pct),
            capacity_pct: self.capacity.unwrap_or(base.capacity_pct),
            capacity_rule: self.capacity_rule.unwrap_or(reading.capacity_rule),
            radius_m: self.radius.unwrap_or(reading.radius_m),
            sigma: self.sigma.unwrap_or(base.sigma),
            demands: self.demands.unwrap_or(reading.demands),
            seed: self.seed.unwrap_or(base.seed),
        }
    }
}

pub fn note_pool_size(pool: &Pool) {
    let users = counted(pool.users.len(), "user");
    eprintln!("note: there are only {users} to draw from");
}
