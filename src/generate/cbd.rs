//! A synthetic stand-in for Melbourne's CBD: sites and users on the Hoddle Grid.

use super::{Points, Pool};
use crate::model::Position;
use crate::random::Random;

pub const SITES: usize = 125;
pub const USERS: usize = 816;
/// Blocks from Spencer Street to Spring Street, and from Flinders Street to La Trobe Street.
pub const BLOCKS: (f64, f64) = (8.0, 4.0);

/// The paper's year. With the constants below it fixes the pool, which released links draw from.
const SEED: u64 = 2018;
/// Masts keep their distance, and their markers stay apart.
const SITE_SPACING_M: f64 = 60.0;
/// How far from a street's middle, in blocks: masts stand at the kerb, and users are indoors too.
const SITE_SCATTER: f64 = 0.03;
const USER_SCATTER: f64 = 0.2;
/// The share of points on the east–west streets, which are the longer ones.
const EAST_WEST_SHARE: f64 = 0.6;
/// In each direction. East–west, every other one is a lane, half a block from the next.
const STREETS: usize = 9;

const FLINDERS_SPENCER: Position = Position::new(-37.8211, 144.9551);
const FLINDERS_SPRING: Position = Position::new(-37.8153, 144.9749);
const LA_TROBE_SPENCER: Position = Position::new(-37.8132, 144.9514);

/// The point so many blocks east of Spencer Street and north of Flinders Street.
pub fn on_grid(east: f64, north: f64) -> Position {
    let along = |part: fn(Position) -> f64| {
        let origin = part(FLINDERS_SPENCER);
        origin
            + (part(FLINDERS_SPRING) - origin) * east / BLOCKS.0
            + (part(LA_TROBE_SPENCER) - origin) * north / BLOCKS.1
    };
    Position::new(along(|at| at.lat), along(|at| at.lon)).rounded()
}

pub fn pool() -> Pool {
    let mut random = Random::new(SEED, "cbd");
    let mut sites: Vec<Position> = Vec::new();
    while sites.len() < SITES {
        let at = on_a_street(&mut random, SITE_SCATTER);
        let is_clear = |other: &Position| {
            let (east, north) = other.metres_to(at);
            east * east + north * north > SITE_SPACING_M * SITE_SPACING_M
        };
        if sites.iter().all(is_clear) {
            sites.push(at);
        }
    }
    let users = (0..USERS)
        .map(|_| on_a_street(&mut random, USER_SCATTER))
        .collect();
    Pool {
        name: "Synthetic CBD".into(),
        sites: Points::numbered("s", sites),
        users: Points::numbered("u", users),
        distances: None,
        day: None,
    }
}

/// A point within `scatter` blocks of a street or lane.
fn on_a_street(random: &mut Random, scatter: f64) -> Position {
    let (east, north) = if random.unit() < EAST_WEST_SHARE {
        (
            random.between(0.0, BLOCKS.0),
            random.below(STREETS) as f64 / 2.0,
        )
    } else {
        (random.below(STREETS) as f64, random.between(0.0, BLOCKS.1))
    };
    on_grid(
        east + random.between(-scatter, scatter),
        north + random.between(-scatter, scatter),
    )
}
