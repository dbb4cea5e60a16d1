//! Servers and users.

use std::sync::Arc;

use serde::Deserialize;

use super::{Position, Track, serialize_with_later_fields};

/// An edge server: a coverage circle, a capacity for each resource, and a price.
///
/// ```
/// let server = eua::Server::new("town hall", -37.815, 144.9666, 400.0, &[4.0, 8.0]).with_price(2.5);
/// assert_eq!((server.position(), server.radius_m()), (Some((-37.815, 144.9666)), Some(400.0)));
/// assert_eq!((server.capacity(), server.price()), (&[4.0, 8.0][..], 2.5));
///
/// let user = eua::User::new("ada", -37.816, 144.9666, &[1.0, 2.0]);
/// assert_eq!((user.position(), user.demand()), (Some((-37.816, 144.9666)), &[1.0, 2.0][..]));
/// assert_eq!(server.distance_m(&user).map(f64::round), Some(111.0));
/// ```
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Server {
    pub(crate) id: String,
    pub(crate) at: Position,
    pub(crate) radius_m: f64,
    pub(crate) capacity: Vec<f64>,
    /// A server that is switched off covers nobody.
    pub(crate) off: bool,
    #[serde(default = "unit_price")]
    pub(crate) price: f64,
    /// Hired and paid for in every allocation, even while it is switched off.
    #[serde(default)]
    pub(crate) required: bool,
}

serialize_with_later_fields!(Server { id, at, radius_m, capacity, off, price } later { required = false });

fn unit_price() -> f64 {
    1.0
}

/// A user: a position and a demand for each resource. [`Server`] has an example.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct User {
    pub(crate) id: String,
    pub(crate) at: Position,
    /// Shared, since a million users often have one demand between them.
    pub(crate) demand: Arc<[f64]>,
    #[serde(default = "one_person")]
    pub(crate) count: u32,
    /// In a day, a user without one is always at its position.
    #[serde(default)]
    pub(crate) track: Option<Arc<Track>>,
}

serialize_with_later_fields!(User { id, at, demand } later { count = 1, track = None });

fn one_person() -> u32 {
    1
}

impl Server {
    /// Stands for a radius that a scenario with `reach` leaves out.
    pub(crate) const NO_RADIUS: f64 = f64::INFINITY;

    /// A server at `lat` and `lon` degrees that covers `radius_m` metres around it. Its price is 1.
    pub fn new(id: impl Into<String>, lat: f64, lon: f64, radius_m: f64, capacity: &[f64]) -> Self {
        let at = Position::new(lat, lon);
        Self {
            id: id.into(),
            at,
            radius_m,
            capacity: capacity.to_vec(),
            off: false,
            price: unit_price(),
            required: false,
        }
    }

    /// A server with no position or radius, for [`Scenario::with_reach`](crate::Scenario::with_reach).
    pub fn unplaced(id: impl Into<String>, capacity: &[f64]) -> Self {
        Self::new(
            id,
            Position::UNKNOWN.lat,
            Position::UNKNOWN.lon,
            Self::NO_RADIUS,
            capacity,
        )
    }

    /// Sets what hiring it costs: 0 for a server that is already paid for.
    #[must_use]
    pub fn with_price(self, price: f64) -> Self {
        Self { price, ..self }
    }

    /// Sets whether it is hired, paid for and counted in every allocation, with or without users.
    #[must_use]
    pub fn with_required(self, required: bool) -> Self {
        Self { required, ..self }
    }

    /// Whether every allocation hires it.
    pub fn is_required(&self) -> bool {
        self.required
    }

    /// The id, unique among the scenario's servers.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Latitude and longitude in degrees, if known.
    pub fn position(&self) -> Option<(f64, f64)> {
        self.at.degrees()
    }

    /// The radius of its circle, if known.
    pub fn radius_m(&self) -> Option<f64> {
        (self.radius_m != Self::NO_RADIUS).then_some(self.radius_m)
    }

    /// What it has of each resource.
    pub fn capacity(&self) -> &[f64] {
        &self.capacity
    }

    /// What hiring it costs.
    pub fn price(&self) -> f64 {
        self.price
    }

    /// The haversine distance, if both positions are known.
    pub fn distance_m(&self, user: &User) -> Option<f64> {
        Some(self.at.known()?.distance_m(user.at.known()?))
    }

    pub(crate) fn covers(&self, at: Position) -> bool {
        self.reaches(self.at.distance_m(at))
    }

    pub(crate) fn reaches(&self, metres: f64) -> bool {
        !self.off && metres <= self.radius_m
    }
}

impl User {
    /// A user at `lat` and `lon` degrees.
    pub fn new(id: impl Into<String>, lat: f64, lon: f64, demand: &[f64]) -> Self {
        Self {
            id: id.into(),
            at: Position::new(lat, lon),
            demand: demand.into(),
            count: one_person(),
            track: None,
        }
    }

    /// A user with no position, for [`Scenario::with_reach`](crate::Scenario::with_reach).
    pub fn unplaced(id: impl Into<String>, demand: &[f64]) -> Self {
        Self::new(id, Position::UNKNOWN.lat, Position::UNKNOWN.lon, demand)
    }

    /// The id, unique among the scenario's users.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Latitude and longitude in degrees, if known.
    pub fn position(&self) -> Option<(f64, f64)> {
        self.at.degrees()
    }

    /// What it needs of each resource.
    pub fn demand(&self) -> &[f64] {
        &self.demand
    }

    /// The same row standing for `count` people, each with its demand and reach. They may go to different servers.
    ///
    /// ```
    /// use eua::{Options, Scenario, Server, User};
    ///
    /// let servers = vec![Server::unplaced("a", &[600.0]), Server::unplaced("b", &[300.0])];
    /// let block = User::unplaced("block 7", &[1.0]).with_count(1000);
    /// let scenario = Scenario::with_reach(&["slots"], servers, vec![block], &[vec![0, 1]])?;
    /// let best = eua::solve(&scenario, Options::default())?;
    /// assert_eq!(best.users_allocated(), 900);
    /// assert_eq!(best.shares().next(), Some(vec![(0, 600), (1, 300)]));
    /// # Ok::<(), eua::Error>(())
    /// ```
    #[must_use]
    pub fn with_count(self, count: u32) -> Self {
        Self { count, ..self }
    }

    /// The people that this row stands for.
    pub fn count(&self) -> u32 {
        self.count
    }
}
