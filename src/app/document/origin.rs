//! Where a scenario came from.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::DayRecipe;
use crate::generate::{Pool, Settings, cbd, metro};
use crate::picture::credits;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub source: Source,
    pub credit: Credit,
    pub settings: Settings,
    /// Whether drawing again gives this very scenario but for its second goal, so that storing the settings is enough.
    pub is_as_drawn: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Source {
    Cbd,
    Metro,
    Pool(Arc<Pool>),
    /// Nothing but the scenario itself.
    Scenario,
    /// A synthetic day, which no setting but its own changes. Only from version 4.
    Day(DayRecipe),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Credit {
    Synthetic,
    Eua,
    Own,
}

impl Source {
    /// Where the CBD's presets come from: the EUA dataset if that is at hand, or else its stand-in.
    pub fn cbd(dataset: Option<Arc<Pool>>) -> (Self, Credit) {
        dataset.map_or((Self::Cbd, Credit::Synthetic), |pool| {
            (Self::Pool(pool), Credit::Eua)
        })
    }

    pub fn pool(&self) -> Option<Arc<Pool>> {
        match self {
            Self::Cbd => Some(cbd::pool().into()),
            Self::Metro => Some(metro::pool(metro::USERS).into()),
            Self::Pool(pool) => Some(pool.clone()),
            Self::Scenario | Self::Day(_) => None,
        }
    }

    /// How many users there are to draw from, if there is a pool.
    pub fn users(&self) -> Option<usize> {
        match self {
            Self::Cbd => Some(cbd::USERS),
            Self::Metro => Some(metro::USERS),
            Self::Pool(pool) => Some(pool.users.len()),
            Self::Scenario | Self::Day(_) => None,
        }
    }
}

impl Credit {
    pub fn line(self) -> &'static str {
        match self {
            Self::Synthetic => credits::SYNTHETIC,
            Self::Eua => credits::EUA_DATASET,
            Self::Own => "Your data",
        }
    }
}
