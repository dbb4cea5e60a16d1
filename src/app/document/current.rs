//! A scenario together with where it came from.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::goal::StoredGoal;
use super::{Credit, DayRecipe, Origin, Source};
use crate::generate::{Pool, Preset, Settings};
use crate::picture::layout::laid_out;
use crate::text::counted;
use crate::{Error, Scenario};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Document {
    pub scenario: Scenario,
    pub origin: Origin,
}

impl Document {
    pub fn drawn(source: Source, credit: Credit, settings: Settings) -> Result<Self, Error> {
        let scenario = match source {
            Source::Day(recipe) => recipe.draw()?,
            _ => source.pool().unwrap_or_default().draw(&settings)?,
        };
        Ok(Self {
            scenario,
            origin: Origin {
                source,
                credit,
                settings,
                is_as_drawn: true,
            },
        })
    }

    /// Drawn from the same source with other settings. The second goal stays.
    pub fn redrawn(&self, settings: Settings) -> Result<Self, Error> {
        let mut next = Self::drawn(self.source(), self.origin.credit, settings)?;
        next.scenario = StoredGoal::of(&self.scenario).given_to(next.scenario)?;
        Ok(next)
    }

    /// A synthetic day. The second goal and the price of a handover stay, if this is a day too.
    pub fn with_day(&self, recipe: DayRecipe) -> Result<Self, Error> {
        let mut next = Self::drawn(Source::Day(recipe), Credit::Synthetic, Settings::default())?;
        if let Some(time) = self.scenario.time {
            next.origin.is_as_drawn = time.handover_price == next.scenario.handover_price();
            next.scenario = StoredGoal::of(&self.scenario)
                .given_to(next.scenario.with_handover_price(time.handover_price)?)?;
        }
        Ok(next)
    }

    /// A scenario that no pool stands behind.
    pub fn standalone(scenario: Scenario, credit: Credit) -> Self {
        let settings = Settings {
            users: scenario.users.len(),
            ..Settings::default()
        };
        Self {
            scenario: laid_out(scenario),
            origin: Origin {
                source: Source::Scenario,
                credit,
                settings,
                is_as_drawn: false,
            },
        }
    }

    /// A preset. Those set in the CBD are drawn from `cbd`, which is the stand-in or the real dataset.
    pub fn preset(preset: Preset, cbd: (Source, Credit)) -> Result<Self, Error> {
        let (source, credit) = if preset == Preset::Metro {
            (Source::Metro, Credit::Synthetic)
        } else {
            cbd
        };
        match preset.fixed() {
            Some(scenario) => Ok(Self::standalone(scenario, Credit::Synthetic)),
            None => Self::drawn(source, credit, preset.settings()),
        }
    }

    /// What a new visitor sees, on the EUA dataset if that is at hand.
    pub fn first_look(dataset: Option<Arc<Pool>>) -> Self {
        Self::preset(Preset::FirstLook, Source::cbd(dataset)).expect("the CBD has users and sites")
    }

    /// Whether it was edited or came from a file, so that neither a preset nor its settings give it again.
    pub fn is_hand_made(&self) -> bool {
        let is_this = |fixed| laid_out(fixed) == self.scenario;
        !self.origin.is_as_drawn
            && !Preset::ALL
                .into_iter()
                .filter_map(Preset::fixed)
                .any(is_this)
    }

    /// Whether `next`, in its place, would lose something that a few clicks do not give again.
    pub fn is_lost_to(&self, next: &Self) -> bool {
        let loses_own_data =
            self.origin.credit == Credit::Own && self.origin.source != next.origin.source;
        (loses_own_data || self.is_hand_made()) && self != next
    }

    /// What it is called in a list.
    pub fn title(&self) -> String {
        let users = counted(self.scenario.users.len(), "user");
        let servers = counted(self.scenario.servers.len(), "server");
        match &*self.scenario.name {
            "" => format!("{users}, {servers}"),
            name => format!("{name}: {users}, {servers}"),
        }
    }

    /// What to draw other scenarios from: the pool behind this one, or else its own places, if it has circles.
    pub fn source(&self) -> Source {
        match &self.origin.source {
            Source::Scenario if self.scenario.reach.is_none() => {
                Source::Pool(Pool::of(&self.scenario).into())
            }
            Source::Day(_) => Source::Cbd,
            source => source.clone(),
        }
    }
}
