//! A day on the map. Every user keeps its index all day, and one who is absent is a row of nobody, far off the map.

use super::hit::Projected;
use crate::model::{Position, UserIndex};
use crate::picture::viewport::{Xy, project};
use crate::{Scenario, User};

const OFF_THE_MAP: Xy = (1e6, 1e6);
/// A trail has so many points, and reaches back so many steps.
const TRAIL_POINTS: usize = 5;
const TRAIL_STEPS: f64 = 0.9;
/// Among more users than this, trails would only blur the map.
const MOST_TRAILS: usize = 2000;

pub type Trail = (UserIndex, Vec<Xy>);

pub fn at_second(day: &Scenario, second: f64) -> Scenario {
    let user = |user: &User| {
        let at = user.position_at(second);
        User {
            at: at.unwrap_or(user.at),
            count: at.map_or(0, |_| user.count),
            track: None,
            ..user.clone()
        }
    };
    Scenario {
        time: None,
        ..day.with_users(day.users.iter().map(user).collect())
    }
}

/// The users of a `moment`, where they are at a `second` near it.
pub fn projected(day: &Scenario, moment: &Scenario, second: f64) -> Projected {
    let place = |(user, now): (&User, &User)| match now.count {
        0 => OFF_THE_MAP,
        _ => project(user.position_at(second).unwrap_or(now.at)),
    };
    Projected {
        servers: day
            .servers
            .iter()
            .map(|server| project(server.at))
            .collect(),
        users: day.users.iter().zip(&moment.users).map(place).collect(),
    }
}

/// Where each of those who are moving has just been, the newest point first.
pub fn trails(day: &Scenario, moment: &Scenario, second: f64) -> Vec<Trail> {
    let gap = day.time.map_or(0.0, |time| time.step_s) * TRAIL_STEPS / (TRAIL_POINTS - 1) as f64;
    let trail = |user: UserIndex| {
        let places = (0..TRAIL_POINTS)
            .map_while(|back| day.users[user].position_at(second - gap * back as f64));
        let places: Vec<Position> = places.collect();
        (places.first() != places.last()).then(|| (user, places.into_iter().map(project).collect()))
    };
    let present = || {
        moment
            .each_user()
            .filter(|&user| moment.users[user].count > 0)
    };
    let most = if present().count() > MOST_TRAILS {
        0
    } else {
        usize::MAX
    };
    present().take(most).filter_map(trail).collect()
}
