//! What is under the pointer.

use super::viewport::{Viewport, Xy, project};
use crate::Scenario;
use crate::generate::cbd::on_grid;
use crate::model::{Position, ServerIndex, UserIndex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Server(ServerIndex),
    User(UserIndex),
}

impl Item {
    /// The id and position, if the item is still in the scenario.
    pub fn find(self, scenario: &Scenario) -> Option<(&str, Position)> {
        match self {
            Self::Server(index) => scenario.servers.get(index.get()).map(|server| (&*server.id, server.at)),
            Self::User(index) => scenario.users.get(index.get()).map(|user| (&*user.id, user.at)),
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
            servers: scenario.servers.iter().map(|server| project(server.at)).collect(),
            users: scenario.users.iter().map(|user| project(user.at)).collect(),
        }
    }

    /// The nearest item within `reach` pixels. A server's marker is larger, so it counts as a little nearer.
    pub fn item_at(&self, view: Viewport, pointer: Xy, reach: f64) -> Option<Item> {
        let nearest = |points: &[Xy], advantage: f64| {
            let gaps = points
                .iter()
                .enumerate()
                .map(|(index, &point)| (gap(view.to_screen(point), pointer) - advantage, index));
            gaps.filter(|found| found.0 <= reach).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        match (nearest(&self.servers, 4.0), nearest(&self.users, 0.0)) {
            (Some(server), user) if user.is_none_or(|user| server.0 <= user.0) => {
                Some(Item::Server(ServerIndex::new(server.1)))
            }
            (_, user) => user.map(|user| Item::User(UserIndex::new(user.1))),
        }
    }
}

/// What fitting should show: a sample of the points, whole circles if they are few, and the CBD if there is nothing.
pub fn points_to_fit(scenario: &Scenario) -> Vec<Xy> {
    let (servers, users) = (&scenario.servers, &scenario.users);
    let mut points: Vec<Position> = users.iter().step_by(1 + users.len() / 5000).map(|user| user.at).collect();
    for server in servers.iter().step_by(1 + servers.len() / 5000) {
        let reach = if servers.len() <= 8 { server.radius_m.min(1e6) } else { 0.0 };
        points.extend([-reach, reach].map(|side| server.at.offset_m(side, side)));
    }
    if points.is_empty() {
        points.extend([(0.0, 0.0), (8.0, 0.0), (8.0, 4.0), (0.0, 4.0)].map(|(east, north)| on_grid(east, north)));
    }
    points.into_iter().map(project).collect()
}

pub fn gap(a: Xy, b: Xy) -> f64 {
    ((a.0 - b.0) * (a.0 - b.0) + (a.1 - b.1) * (a.1 - b.1)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_item_in_reach_is_hit() {
        let view = Viewport { centre: (0.5, 0.5), scale: 1000.0, size: (1000.0, 1000.0) };
        let points = Projected { servers: vec![(0.1, 0.1)], users: vec![(0.1, 0.1), (0.11, 0.1)] };
        let hits = [100.0, 109.0, 130.0].map(|x| points.item_at(view, (x, 100.0), 8.0));
        assert_eq!(hits, [Some(Item::Server(ServerIndex::new(0))), Some(Item::User(UserIndex::new(1))), None]);
    }
}
