//! Sweeps, the data that they ran on, and how far they got.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::Method;
use crate::app::document::{Credit, Document, Source};
use crate::experiment::{Factor, Point, Record, Sweep, Trial, paper};
use crate::generate::{Reading, cbd};
use crate::text::{counted, duration, thousands};

pub const NOTHING_TO_DRAW_FROM: &str = "Experiments need servers and users with positions and radii. Open a preset or your files on the map first.";
pub const UNNAMED: &str = "your scenario";
/// A longer name would push the caption out of the chart.
const LONGEST_DATA_NAME: usize = 28;

/// A sweep, and the data that it ran on.
#[derive(Clone, Debug, PartialEq)]
pub struct Study {
    pub serial: u64,
    pub sweep: Sweep,
    pub source: Source,
    pub credit: Credit,
    pub data_name: String,
    pub reading: Reading,
    /// Why the visitor’s algorithm has fewer runs than the others.
    pub failure: Option<String>,
}

/// Whether figures on this data can stand beside the paper's: it is the paper's CBD, or the stand-in for it.
pub fn is_like_the_papers(source: &Source, credit: Credit) -> bool {
    match source {
        Source::Cbd => true,
        Source::Pool(pool) => {
            credit == Credit::Eua
                && pool.sites.len() == cbd::SITES
                && pool.users.len() >= paper::USERS
        }
        Source::Metro | Source::Scenario | Source::Day(_) => false,
    }
}

impl Study {
    pub fn is_like_the_papers(&self) -> bool {
        is_like_the_papers(&self.source, self.credit)
    }

    /// The reading's name, unless the sweep has other demands or another capacity rule.
    fn reading_name(&self) -> Option<&'static str> {
        let (own, usual) = (self.sweep.base, self.reading.settings());
        let name = match self.reading {
            Reading::AsRun => "as run",
            Reading::AsWritten => "as written",
        };
        (own.demands == usual.demands && own.capacity_rule == usual.capacity_rule).then_some(name)
    }

    /// What it ran on, once it has run.
    pub fn ran_on(&self) -> Option<String> {
        let Sweep { base, values, .. } = &self.sweep;
        let users = match self.sweep.factor {
            Factor::Users => {
                let most = values.iter().copied().fold(0.0, f64::max);
                format!("up to {}", counted(most as usize, "user"))
            }
            _ => counted(base.users, "user"),
        };
        let own = format!(
            "with demands “{}” and the capacity rule “{}”",
            base.demands.name(),
            base.capacity_rule.name()
        );
        let settings = self.reading_name().unwrap_or(&own);
        (!self.data_name.is_empty()).then(|| format!("{}, {users}, {settings}", self.data_name))
    }

    /// The line under a chart of these points.
    pub fn caption(&self, series: &[(Method, Vec<Point>)]) -> String {
        let points = || series.iter().flat_map(|series| &series.1);
        let runs = || points().map(|point| point.runs);
        let runs = match runs().min().zip(runs().max()) {
            None => return "Not run yet".into(),
            Some((fewest, most)) if fewest == most => counted(most, "run"),
            Some((fewest, most)) => format!("{fewest}–{most} runs"),
        };
        let unproved = if points().any(|point| point.unproved > 0) {
            "; hollow: some unproved"
        } else {
            ""
        };
        let name: String = self.data_name.chars().take(LONGEST_DATA_NAME).collect();
        let settings = self.reading_name().unwrap_or("own settings");
        format!("Mean of {runs}, 95% interval{unproved}. {name}, {settings}")
    }
}

/// How far the last sweeps got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
    pub seconds: f64,
}

#[derive(Debug, Default, PartialEq)]
pub struct Results {
    /// The last to be run come first.
    pub studies: Vec<Study>,
    pub records: Vec<Record>,
    pub progress: Progress,
    /// The visitor's algorithm as the last sweeps run it, so that they go on with the same.
    pub code: Option<String>,
}

impl Results {
    /// The paper's three sets, before any has run.
    pub fn empty() -> Self {
        let study = |set| Study {
            serial: set as u64,
            sweep: Sweep::paper(set, Reading::AsRun.settings()),
            reading: Reading::AsRun,
            source: Source::Cbd,
            credit: Credit::Synthetic,
            data_name: String::new(),
            failure: None,
        };
        Self {
            studies: (1..=3).map(study).collect(),
            ..Self::default()
        }
    }

    /// Makes `sweeps` the last, on the document's data, in place of any earlier results of the same sets.
    pub fn begin(
        &mut self,
        sweeps: Vec<Sweep>,
        document: &Document,
        reading: Reading,
        code: Option<String>,
    ) -> Result<(), &'static str> {
        let source = document.source();
        let pool = source.pool().unwrap_or_default();
        if pool.sites.len() == 0 || pool.users.len() == 0 {
            return Err(NOTHING_TO_DRAW_FROM);
        }
        let newest = self.studies.iter().map(|study| study.serial).max();
        let is_replaced = |set: &str| sweeps.iter().any(|sweep| sweep.set == set);
        self.records.retain(|record| !is_replaced(&record.set));
        self.studies.retain(|study| !is_replaced(&study.sweep.set));
        let study = |(serial, mut sweep): (u64, Sweep)| {
            sweep.methods.extend(code.as_ref().map(|_| Method::Yours));
            Study {
                serial,
                sweep: sweep.within(pool.users.len()),
                source: source.clone(),
                credit: document.origin.credit,
                data_name: if pool.name.is_empty() {
                    UNNAMED
                } else {
                    &pool.name
                }
                .into(),
                reading,
                failure: None,
            }
        };
        let serials = newest.unwrap_or(0) + 1..;
        self.studies.splice(..0, serials.zip(sweeps).map(study));
        self.code = code;
        self.progress = Progress {
            total: self.missing(false).len(),
            ..Progress::default()
        };
        Ok(())
    }

    /// How many studies the last sweeps are: one of the visitor's own, or else the paper's sets.
    fn latest(&self) -> usize {
        let sets = self.studies.iter().map(|study| &study.sweep.set);
        sets.take_while(|set| *set != "custom").count().max(1)
    }

    /// The last sweeps' trials that the visitor's algorithm, or else the other methods, have yet to do.
    /// They go round the settings, so that every chart fills in at once and the time left is a fair guess.
    pub fn missing(&self, by_yours: bool) -> Vec<Trial> {
        let done: FxHashSet<_> = self
            .records
            .iter()
            .filter(|record| (record.method == Method::Yours) == by_yours)
            .map(|record| (&record.set, record.value.to_bits(), record.run))
            .collect();
        let mut trials: Vec<Trial> = self.studies[..self.latest()]
            .iter()
            .filter(|_| !by_yours || self.code.is_some())
            .flat_map(|study| study.sweep.trials())
            .filter(|trial| !done.contains(&(&trial.set, trial.value.to_bits(), trial.run)))
            .collect();
        trials.sort_by_cached_key(|trial| trial.run);
        trials
    }

    /// The other methods go on without it.
    pub fn give_up_on_yours(&mut self, why: &str) {
        self.code = None;
        let latest = self.latest();
        for study in &mut self.studies[..latest] {
            study.failure = Some(why.into());
        }
    }

    pub fn summary(&self, is_running: bool) -> String {
        let Progress {
            done,
            total,
            seconds,
        } = self.progress;
        let exact = self.records.iter().any(|record| record.method.is_exact());
        let unproved = self.records.iter().filter(|record| record.is_unproved());
        let mut notes = match unproved.count() {
            0 if exact => " Every optimal run is proved.".into(),
            0 => String::new(),
            runs => format!(" {} ended unproved: hollow markers.", counted(runs, "run")),
        };
        if self.studies[0].failure.is_some() {
            notes += " Yours failed, and has fewer runs.";
        }
        let count = format!("{} of {} runs", thousands(done), thousands(total));
        match (is_running, done) {
            _ if total == 0 => "Nothing has run yet.".into(),
            (true, 0) => "Starting…".into(),
            (true, _) => {
                let left = (seconds * (total - done) as f64 / done as f64).ceil();
                format!("{count}, about {left:.0} s left.{notes}")
            }
            (false, _) if done < total => format!("Stopped after {count}.{notes}"),
            (false, _) => format!("{count} in {}.{notes}", duration(seconds)),
        }
    }
}
