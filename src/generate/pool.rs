//! The sites and users that scenarios are drawn from.

use serde::{Deserialize, Serialize};

use crate::Error;
#[cfg(feature = "web")]
use crate::Scenario;
use crate::model::limits::MAX_PEOPLE;
use crate::model::{Position, ServerIndex, Time, Track, serialize_with_later_fields};
#[cfg(feature = "web")]
use crate::model::{check_amount, check_latitude, check_longitude};

/// The resource that a capacity of one number becomes.
pub const SLOTS: &str = "slots";

/// Sites or users, a column for each field. A value that is absent is left to the generator.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
pub struct Points {
    pub ids: Vec<String>,
    pub at: Vec<Position>,
    pub radius_m: Vec<Option<f64>>,
    /// Capacity or demand as one number of standard users.
    pub heads: Vec<Option<f64>>,
    /// Capacity or demand by resource name.
    pub amounts: Vec<(String, Vec<Option<f64>>)>,
    #[serde(default)]
    pub prices: Vec<Option<f64>>,
    /// The people in each row of users.
    #[serde(default)]
    pub counts: Vec<Option<u32>>,
    /// Whether each site must be hired.
    #[serde(default)]
    pub required: Vec<bool>,
}

serialize_with_later_fields!(
    Points { ids, at, radius_m, heads, amounts, prices, counts }
    later { required = Vec::<bool>::new() }
);

impl Points {
    /// Ids are `prefix` and a count from 1.
    pub fn numbered(prefix: &str, at: Vec<Position>) -> Self {
        Self {
            ids: (1..=at.len())
                .map(|number| format!("{prefix}{number}"))
                .collect(),
            at,
            ..Self::default()
        }
    }

    #[cfg(feature = "web")]
    fn named<'a>(items: impl Iterator<Item = (&'a String, Position)>) -> Self {
        let (ids, at) = items.map(|(id, at)| (id.clone(), at)).unzip();
        Self {
            ids,
            at,
            ..Self::default()
        }
    }

    /// A scenario's servers, or its users, with every value that they have.
    #[cfg(feature = "web")]
    pub fn of(scenario: &Scenario, servers: bool) -> Self {
        let sites = || scenario.servers.iter().filter(|_| servers);
        let users = || scenario.users.iter().filter(|_| !servers);
        let column = |k: usize| {
            sites()
                .map(|server| server.capacity[k])
                .chain(users().map(|user| user.demand[k]))
                .map(Some)
                .collect()
        };
        Self {
            radius_m: sites().map(|server| Some(server.radius_m)).collect(),
            prices: if scenario.is_priced() {
                sites().map(|server| Some(server.price)).collect()
            } else {
                Vec::new()
            },
            counts: if servers {
                Vec::new()
            } else {
                counts_of(scenario)
            },
            required: if scenario.has_required() {
                sites().map(|server| server.required).collect()
            } else {
                Vec::new()
            },
            amounts: scenario
                .resources
                .iter()
                .enumerate()
                .map(|(k, name)| (name.clone(), column(k)))
                .collect(),
            ..Self::named(
                sites()
                    .map(|server| (&server.id, server.at))
                    .chain(users().map(|user| (&user.id, user.at))),
            )
        }
    }

    pub fn len(&self) -> usize {
        self.at.len()
    }

    pub fn radius_of(&self, index: usize) -> Option<f64> {
        *self.radius_m.get(index)?
    }

    /// The amount of a resource that is given, directly or as a number of users who each take `standard`.
    pub fn amount_of(&self, index: usize, resource: &str, standard: f64) -> Option<f64> {
        let direct = self
            .amounts
            .iter()
            .find(|column| column.0 == resource)
            .and_then(|column| *column.1.get(index)?);
        direct.or_else(|| Some((*self.heads.get(index)?)? * standard))
    }

    pub fn count_of(&self, index: usize) -> u32 {
        self.counts.get(index).copied().flatten().unwrap_or(1)
    }

    pub fn is_required(&self, index: usize) -> bool {
        self.required.get(index) == Some(&true)
    }

    pub fn check_people(&self) -> Result<(), Error> {
        let people: u64 = (0..self.len())
            .map(|index| u64::from(self.count_of(index)))
            .sum();
        if people > u64::from(MAX_PEOPLE) {
            return Err(Error::too_many("people", MAX_PEOPLE as usize));
        }
        Ok(())
    }

    pub fn has_amounts(&self) -> bool {
        !self.heads.is_empty() || !self.amounts.is_empty()
    }

    #[cfg(feature = "web")]
    fn validate(&self) -> Result<(), String> {
        if self.ids.len() != self.at.len() {
            return Err("ids and positions differ in number".into());
        }
        for at in &self.at {
            check_latitude(at.lat)?;
            check_longitude(at.lon)?;
        }
        let columns = self.amounts.iter().map(|column| &column.1).chain([
            &self.radius_m,
            &self.heads,
            &self.prices,
        ]);
        for &amount in columns.flatten().flatten() {
            check_amount(amount)?;
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pool {
    pub name: String,
    pub sites: Points,
    pub users: Points,
    /// They replace the circles. The page stores no pool that has them.
    #[serde(skip)]
    pub distances: Option<Links>,
    /// With a track for each user. The page stores no pool that has one either.
    #[serde(skip)]
    pub day: Option<(Time, Vec<Track>)>,
}

/// For each user of a pool, the sites in its reach with the distance to each.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Links {
    pub of_users: Vec<Vec<(ServerIndex, f64)>>,
    /// Empty if it has no name.
    pub unit: String,
}

#[cfg(feature = "web")]
fn counts_of(scenario: &Scenario) -> Vec<Option<u32>> {
    if scenario.has_counts() {
        scenario.users.iter().map(|user| Some(user.count)).collect()
    } else {
        Vec::new()
    }
}

#[cfg(feature = "web")]
impl Pool {
    /// A scenario's places and counts alone, so that every setting applies to them.
    pub fn of(scenario: &Scenario) -> Self {
        Self {
            name: scenario.name.clone(),
            sites: Points::named(
                scenario
                    .servers
                    .iter()
                    .map(|server| (&server.id, server.at)),
            ),
            users: Points {
                counts: counts_of(scenario),
                ..Points::named(scenario.users.iter().map(|user| (&user.id, user.at)))
            },
            distances: None,
            day: None,
        }
    }

    pub fn validate(&self) -> Result<(), Error> {
        self.users.check_people()?;
        self.sites
            .validate()
            .and(self.users.validate())
            .map_err(|cause| Error::at("the sites and users", cause))
    }
}
