//! What is under the pointer.

use geo::{Coord, Intersects, Rect};

use super::geometry::distance;
use crate::Scenario;
use crate::generate::cbd::on_grid;
use crate::model::{Position, ServerIndex, UserIndex};
use crate::picture::viewport::{Viewport, Xy, project};

/// The margin around a box, in pixels.
const HALO: f64 = 1.5;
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

    /// The nearest item within `reach` pixels. A hired server has a box, `disc` pixels from its centre, drawn over everything else.
    pub fn item_at(
        &self,
        view: Viewport,
        pointer: Xy,
        reach: f64,
        disc: impl Fn(ServerIndex) -> Option<f64>,
    ) -> Option<Item> {
        // There can be a million users, and a box is far cheaper to test than a distance.
        let (x, y) = pointer;
        let nearby = Rect::new((x - reach, y - reach), (x + reach, y + reach));
        let servers = ServerIndex::all(self.servers.len()).map(|server| {
            let to_centre = distance(view.to_screen(self.servers[server]), pointer);
            let to_edge = disc(server).map_or(to_centre, |disc| to_centre - disc - HALO);
            (to_edge, Item::Server(server))
        });
        let users = UserIndex::all(self.users.len()).filter_map(|user| {
            let at = view.to_screen(self.users[user]);
            nearby
                .intersects(&Coord::from(at))
                .then(|| (distance(at, pointer), Item::User(user)))
        });
        let within = servers.chain(users).filter(|&(pixels, _)| pixels <= reach);
        within
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, item)| item)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_item_in_reach_is_hit() {
        let view = Viewport {
            centre: (0.5, 0.5),
            scale: 1000.0,
            size: (1000.0, 1000.0),
        };
        let points = Projected {
            servers: vec![(0.1, 0.1)],
            users: vec![(0.1, 0.1), (0.11, 0.1)],
        };
        let hits = [100.0, 109.0, 130.0].map(|x| points.item_at(view, (x, 100.0), 8.0, |_| None));
        assert_eq!(
            hits,
            [
                Some(Item::Server(ServerIndex::new(0))),
                Some(Item::User(UserIndex::new(1))),
                None
            ]
        );
        let pair = Projected {
            servers: vec![(0.1, 0.1), (0.107, 0.1)],
            users: Vec::new(),
        };
        let first_is_hired = |server: ServerIndex| (server.get() == 0).then_some(8.0);
        assert_eq!(
            pair.item_at(view, (107.0, 100.0), 14.0, first_is_hired),
            Some(Item::Server(ServerIndex::new(0)))
        );
    }
}
