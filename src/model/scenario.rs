//! Servers, users and the rules that their values must keep.

use std::collections::HashSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::limits::{MAX_AMOUNT, MAX_RESOURCES, MAX_SERVERS, MAX_USERS};
use super::{Position, ServerIndex, UserIndex};
use crate::Error;

/// An instance of edge user allocation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub(crate) name: String,
    pub(crate) resources: Vec<String>,
    pub(crate) servers: Vec<Server>,
    pub(crate) users: Vec<User>,
    /// For each user, the servers that cover it, in ascending order. Where given, it replaces distance.
    pub(crate) reach: Option<Vec<Vec<ServerIndex>>>,
}

/// An edge server: a coverage circle and a capacity for each resource.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Server {
    pub(crate) id: String,
    pub(crate) at: Position,
    pub(crate) radius_m: f64,
    pub(crate) capacity: Vec<f64>,
    /// A server that is switched off covers nobody.
    pub(crate) off: bool,
}

/// A user: a position and a demand for each resource.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct User {
    pub(crate) id: String,
    pub(crate) at: Position,
    /// Shared, since a million users often have one demand between them.
    pub(crate) demand: Arc<[f64]>,
}

impl Server {
    /// Stands for a radius that a scenario with `reach` leaves out.
    pub(crate) const NO_RADIUS: f64 = f64::INFINITY;

    pub(crate) fn known_radius_m(&self) -> Option<f64> {
        (self.radius_m != Self::NO_RADIUS).then_some(self.radius_m)
    }

    /// A server at `lat` and `lon` degrees that covers `radius_m` metres around it.
    pub fn new(id: impl Into<String>, lat: f64, lon: f64, radius_m: f64, capacity: &[f64]) -> Self {
        Self { id: id.into(), at: Position::new(lat, lon), radius_m, capacity: capacity.to_vec(), off: false }
    }

    /// The id, unique among the scenario's servers.
    pub fn id(&self) -> &str {
        &self.id
    }

    pub(crate) fn covers(&self, at: Position) -> bool {
        !self.off && self.at.distance_m(at) <= self.radius_m
    }
}

impl User {
    /// A user at `lat` and `lon` degrees.
    pub fn new(id: impl Into<String>, lat: f64, lon: f64, demand: &[f64]) -> Self {
        Self { id: id.into(), at: Position::new(lat, lon), demand: demand.into() }
    }

    /// The id, unique among the scenario's users.
    pub fn id(&self) -> &str {
        &self.id
    }
}

impl Scenario {
    /// Builds a scenario. Capacities and demands hold one number for each of `resources`.
    ///
    /// # Errors
    /// A repeated id, a position off the Earth, or an amount that is negative, not finite or missing.
    pub fn new(resources: &[&str], servers: Vec<Server>, users: Vec<User>) -> Result<Self, Error> {
        let resources = resources.iter().map(ToString::to_string).collect();
        let scenario = Self { name: String::new(), resources, servers, users, reach: None };
        scenario.validate().map(|()| scenario)
    }

    /// The servers, in the order given.
    pub fn servers(&self) -> &[Server] {
        &self.servers
    }

    /// The users, in the order given.
    pub fn users(&self) -> &[User] {
        &self.users
    }

    pub(crate) fn each_server(
        &self,
    ) -> impl DoubleEndedIterator<Item = ServerIndex> + ExactSizeIterator + Clone + use<> {
        ServerIndex::all(self.servers.len())
    }

    pub(crate) fn each_user(&self) -> impl DoubleEndedIterator<Item = UserIndex> + ExactSizeIterator + Clone + use<> {
        UserIndex::all(self.users.len())
    }

    /// Servers that are switched on.
    pub(crate) fn offered(&self) -> usize {
        self.servers.iter().filter(|server| !server.off).count()
    }

    /// The demand that every user has, if there is one.
    pub(crate) fn common_demand(&self) -> Option<&[f64]> {
        let first = &self.users.first()?.demand;
        self.users.iter().all(|user| user.demand == *first).then_some(first)
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        for (what, count, limit) in [
            ("servers", self.servers.len(), MAX_SERVERS),
            ("users", self.users.len(), MAX_USERS),
            ("resources", self.resources.len(), MAX_RESOURCES),
        ] {
            if count > limit {
                return Err(Error::too_many(what, limit));
            }
        }
        let mut ids = HashSet::new();
        for (index, server) in self.servers.iter().enumerate() {
            let radius_m = if self.reach.is_some() { server.known_radius_m().unwrap_or(0.0) } else { server.radius_m };
            self.check_item(&mut ids, &server.id, server.at, "capacity", &server.capacity)
                .and_then(|()| check_amount(radius_m).map_err(|cause| format!("radius_m {cause}")))
                .map_err(|cause| Error::at(format!("server {} ({:?})", index + 1, server.id), cause))?;
        }
        let mut ids = HashSet::with_capacity(self.users.len());
        for (index, user) in self.users.iter().enumerate() {
            self.check_item(&mut ids, &user.id, user.at, "demand", &user.demand)
                .map_err(|cause| Error::at(format!("user {} ({:?})", index + 1, user.id), cause))?;
        }
        Ok(())
    }

    fn check_item<'a>(
        &self,
        ids: &mut HashSet<&'a str>,
        id: &'a str,
        at: Position,
        field: &str,
        amounts: &[f64],
    ) -> Result<(), String> {
        if !ids.insert(id) {
            return Err("an earlier one has the same id".into());
        }
        if self.reach.is_none() || at.known().is_some() {
            check_latitude(at.lat).map_err(|cause| format!("lat {cause}"))?;
            check_longitude(at.lon).map_err(|cause| format!("lon {cause}"))?;
        }
        if amounts.len() != self.resources.len() {
            return Err(format!("{field} has {} numbers for {} resources", amounts.len(), self.resources.len()));
        }
        std::iter::zip(amounts, &self.resources).try_for_each(|(&amount, resource)| {
            check_amount(amount).map_err(|cause| format!("{field} of {resource:?} {cause}"))
        })
    }
}

pub fn check_amount(amount: f64) -> Result<(), String> {
    match amount {
        0.0..=MAX_AMOUNT => Ok(()),
        ..0.0 => Err(format!("must not be negative, but is {amount}")),
        _ => Err(format!("must be a finite number of at most {MAX_AMOUNT:e}")),
    }
}

pub fn check_latitude(degrees: f64) -> Result<(), String> {
    check_angle(degrees, 90.0)
}

pub fn check_longitude(degrees: f64) -> Result<(), String> {
    check_angle(degrees, 180.0)
}

fn check_angle(degrees: f64, limit: f64) -> Result<(), String> {
    if degrees.abs() <= limit { Ok(()) } else { Err(format!("must be between -{limit} and {limit}, but is {degrees}")) }
}
