//! A scenario.

use serde::{Deserialize, Deserializer, de};

use super::limits::MAX_SERVERS;
use super::{
    DistanceTable, Position, SecondGoal, Server, ServerIndex, Time, User, UserIndex,
    serialize_with_later_fields,
};
use crate::Error;

/// An instance of edge user allocation. Deserialising refuses whatever [`Self::new`] does.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenario {
    pub(crate) name: String,
    pub(crate) resources: Vec<String>,
    pub(crate) servers: Vec<Server>,
    pub(crate) users: Vec<User>,
    /// For each user, the servers that cover it, in ascending order. Where given, it replaces the circles.
    pub(crate) reach: Option<Vec<Vec<ServerIndex>>>,
    pub(crate) budget: Option<f64>,
    /// The positions were made up for a drawing, and mean nothing.
    pub(crate) is_laid_out: bool,
    /// Only beside `reach`, whose shape it has.
    pub(crate) distances: Option<DistanceTable>,
    pub(crate) goal: SecondGoal,
    pub(crate) distance_price: f64,
    /// Makes it a day.
    pub(crate) time: Option<Time>,
}

serialize_with_later_fields!(
    Scenario { name, resources, servers, users, reach, budget, is_laid_out }
    later { distances = None, goal = SecondGoal::Cost, distance_price = 0.0, time = None }
);

/// The fields of [`Scenario`] as serde reads them, in the same order.
#[derive(Deserialize)]
#[serde(
    remote = "Scenario",
    rename = "Scenario",
    expecting = "struct Scenario"
)]
struct Unchecked {
    name: String,
    resources: Vec<String>,
    servers: Vec<Server>,
    users: Vec<User>,
    reach: Option<Vec<Vec<ServerIndex>>>,
    budget: Option<f64>,
    #[serde(default)]
    is_laid_out: bool,
    #[serde(default)]
    distances: Option<DistanceTable>,
    #[serde(default)]
    goal: SecondGoal,
    #[serde(default)]
    distance_price: f64,
    #[serde(default)]
    time: Option<Time>,
}

impl<'de> Deserialize<'de> for Scenario {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let scenario = Unchecked::deserialize(input)?;
        scenario.validate().map_err(de::Error::custom)?;
        Ok(scenario)
    }
}

impl Scenario {
    /// Builds a scenario. Capacities and demands hold one number for each of `resources`.
    ///
    /// # Errors
    /// A repeated id, a position off the Earth, or an amount that is negative, not finite or missing.
    pub fn new(resources: &[&str], servers: Vec<Server>, users: Vec<User>) -> Result<Self, Error> {
        let resources = resources.iter().map(ToString::to_string).collect();
        let scenario = Self {
            resources,
            servers,
            users,
            ..Self::default()
        };
        scenario.validate().map(|()| scenario)
    }

    /// Builds a scenario in which `reach` lists, for each user, the indices of the servers that cover it.
    ///
    /// ```
    /// use eua::{Scenario, Server, User};
    ///
    /// let servers = vec![Server::unplaced("a", &[2.0]), Server::unplaced("b", &[2.0])];
    /// let scenario = Scenario::with_reach(&["cpu"], servers, vec![User::unplaced("ada", &[1.0])], &[vec![1]])?;
    /// assert_eq!((scenario.resources(), scenario.reach()?), (&["cpu".to_string()][..], vec![vec![1]]));
    /// # Ok::<(), eua::Error>(())
    /// ```
    ///
    /// # Errors
    /// An index that is unknown or repeated, or anything that [`Self::new`] refuses.
    pub fn with_reach(
        resources: &[&str],
        servers: Vec<Server>,
        users: Vec<User>,
        reach: &[Vec<usize>],
    ) -> Result<Self, Error> {
        let ascending = |list: &Vec<usize>| {
            let mut list: Vec<ServerIndex> = list
                .iter()
                .map(|&server| ServerIndex::new(server.min(MAX_SERVERS)))
                .collect();
            list.sort_unstable();
            list
        };
        let resources = resources.iter().map(ToString::to_string).collect();
        let scenario = Self {
            resources,
            servers,
            users,
            reach: Some(reach.iter().map(ascending).collect()),
            ..Self::default()
        };
        scenario.validate().map(|()| scenario)
    }

    /// The names of the resources.
    pub fn resources(&self) -> &[String] {
        &self.resources
    }

    /// Where a server or user really is, if that is known.
    pub(crate) fn true_position(&self, at: Position) -> Option<Position> {
        at.known().filter(|_| !self.is_laid_out)
    }

    /// As the crow flies, whatever a table says. [`Self::distance`] is what counts.
    pub(super) fn distance_m(&self, server: ServerIndex, user: UserIndex) -> Option<f64> {
        self.servers[server]
            .distance_m(&self.users[user])
            .filter(|_| !self.is_laid_out)
    }

    pub(crate) fn has_positions(&self) -> bool {
        let mut places = self
            .servers
            .iter()
            .map(|server| server.at)
            .chain(self.users.iter().map(|user| user.at));
        places.all(|at| self.true_position(at).is_some())
    }

    /// By the list of the user's reach if there is one, and otherwise by distance.
    pub(crate) fn covers(&self, server: ServerIndex, user: UserIndex) -> bool {
        match &self.reach {
            Some(reach) => !self.servers[server].off && reach[user].binary_search(&server).is_ok(),
            None => self.servers[server].covers(self.users[user].at),
        }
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

    pub(crate) fn each_user(
        &self,
    ) -> impl DoubleEndedIterator<Item = UserIndex> + ExactSizeIterator + Clone + use<> {
        UserIndex::all(self.users.len())
    }

    /// Roughly how much there is to copy or to write out, in servers and users.
    #[cfg(feature = "web")]
    pub(crate) fn bulk(&self) -> usize {
        const DISTANCES_TO_A_USER: usize = 10;
        let rows = self.distances.iter().flat_map(|table| &table.rows);
        let distances: usize = rows.map(Vec::len).sum();
        let samples = self.time.map_or(0, |_| self.samples());
        self.servers.len() + self.users.len() + samples + distances / DISTANCES_TO_A_USER
    }

    /// A copy with `users` in place of its own, which are never copied.
    pub(crate) fn with_users(&self, users: Vec<User>) -> Self {
        Self {
            name: self.name.clone(),
            resources: self.resources.clone(),
            servers: self.servers.clone(),
            users,
            reach: self.reach.clone(),
            distances: self.distances.clone(),
            ..*self
        }
    }

    /// Servers that are switched on.
    pub(crate) fn offered(&self) -> usize {
        self.servers.iter().filter(|server| !server.off).count()
    }

    /// The demand that every user has, if there is one.
    pub(crate) fn common_demand(&self) -> Option<&[f64]> {
        let first = &self.users.first()?.demand;
        self.users
            .iter()
            .all(|user| user.demand == *first)
            .then_some(first)
    }
}
