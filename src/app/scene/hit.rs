//! The things on the map that can be pointed at, and their places.

use crate::Scenario;
use crate::generate::cbd::on_grid;
use crate::model::{Position, ServerIndex, UserIndex};
use crate::picture::viewport::{Xy, project};

/// Fitting sorts its points, so it takes only about this many users and as many servers.
const FIT_SAMPLE: usize = 5000;
/// Up to this many servers are fitted with their whole circles, unless those are the size of a continent.
const MOST_CIRCLES_FITTED: usize = 8;
const LARGEST_FITTED_RADIUS_M: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Server(ServerIndex),
    User(UserIndex),
}

impl Item {
    /// Such a user goes its own way, and cannot be moved by hand.
    pub fn has_track(self, scenario: &Scenario) -> bool {
        matches!(self, Self::User(user) if scenario.users.get(user.get()).is_some_and(|user| user.track.is_some()))
    }

    /// The id and position, if the item is still in the scenario.
    pub fn find(self, scenario: &Scenario) -> Option<(&str, Position)> {
        match self {
            Self::Server(index) => scenario
                .servers
                .get(index.get())
                .map(|server| (&*server.id, server.at)),
            Self::User(index) => scenario
                .users
                .get(index.get())
                .map(|user| (&*user.id, user.at)),
        }
    }
}

/// A scenario's points on the world map.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Projected {
    pub servers: Vec<Xy>,
    pub users: Vec<Xy>,
}

impl Projected {
    pub fn of(scenario: &Scenario) -> Self {
        Self {
            servers: scenario
                .servers
                .iter()
                .map(|server| project(server.at))
                .collect(),
            users: scenario.users.iter().map(|user| project(user.at)).collect(),
        }
    }
}

/// What fitting should show: a sample of the points, whole circles if they are few, and the CBD if there is nothing.
pub fn points_to_fit(scenario: &Scenario) -> Vec<Xy> {
    let servers = &scenario.servers;
    let users = &scenario.users;
    let mut points: Vec<Position> = users
        .iter()
        .step_by(1 + users.len() / FIT_SAMPLE)
        .map(|user| user.at)
        .collect();
    if scenario.time.is_some() {
        let samples = users
            .iter()
            .filter_map(|user| user.track.as_deref())
            .flat_map(|track| track.samples());
        points.extend(
            samples
                .step_by(1 + scenario.samples() / FIT_SAMPLE)
                .map(|sample| sample.at),
        );
    }
    for server in servers.iter().step_by(1 + servers.len() / FIT_SAMPLE) {
        let reach = if servers.len() <= MOST_CIRCLES_FITTED && scenario.reach.is_none() {
            server.radius_m.min(LARGEST_FITTED_RADIUS_M)
        } else {
            0.0
        };
        points.extend([-reach, reach].map(|side| server.at.offset_m(side, side)));
    }
    if points.is_empty() {
        points.extend(
            [(0.0, 0.0), (8.0, 0.0), (8.0, 4.0), (0.0, 4.0)]
                .map(|(east, north)| on_grid(east, north)),
        );
    }
    points.into_iter().map(project).collect()
}
