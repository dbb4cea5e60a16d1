//! A synthetic city the size of metropolitan Melbourne: a dense centre, suburbs along corridors, and a thin fringe.

use super::{Points, Pool, cbd};
use crate::model::Position;
use crate::random::Random;

pub const SITES: usize = 1_464;
pub const USERS: usize = 131_312;
/// Bearings of the corridors in degrees, and their lengths in metres. The bay leaves the south-west empty.
const CORRIDORS: [(f64, f64); 7] = [
    (250.0, 26e3),
    (300.0, 22e3),
    (355.0, 24e3),
    (45.0, 20e3),
    (88.0, 32e3),
    (120.0, 40e3),
    (150.0, 36e3),
];
const SUBURBS: usize = 90;
/// The paper's year. With the constants here it fixes the pool, which released links draw from.
const SEED: u64 = 2018;
/// How far a suburb strays from its corridor's bearing: a standard deviation, in degrees.
const CORRIDOR_WIDTH: f64 = 9.0;
/// Nearer than this is the inner city.
const NEAREST_SUBURB_M: f64 = 3e3;
/// The least and the most spread of a suburb.
const SUBURB_SPREAD_M: (f64, f64) = (500.0, 1400.0);
/// The fringe lies around the suburbs, this many times as widely.
const FRINGE_WIDENING: f64 = 3.0;
/// Cumulative shares of the points, from the middle outwards. The fringe has the rest.
const UP_TO_CENTRE: f64 = 0.07;
const UP_TO_INNER_CITY: f64 = 0.22;
const UP_TO_SUBURBS: f64 = 0.9;

/// A normal distribution of points, placed from the middle of the CBD.
#[derive(Clone, Copy)]
struct Cluster {
    east_m: f64,
    north_m: f64,
    spread_m: f64,
}

const CENTRE: Cluster = Cluster {
    east_m: 0.0,
    north_m: 0.0,
    spread_m: 700.0,
};
/// Set off to the north-east, away from the bay.
const INNER_CITY: Cluster = Cluster {
    east_m: 800.0,
    north_m: 800.0,
    spread_m: 3000.0,
};

pub fn pool(users: usize) -> Pool {
    let mut random = Random::new(SEED, "metro");
    let suburbs: Vec<Cluster> = (0..SUBURBS).map(|_| suburb(&mut random)).collect();
    let middle = cbd::on_grid(cbd::BLOCKS.0 / 2.0, cbd::BLOCKS.1 / 2.0);
    let mut place = |_| -> Position {
        let cluster = pick_cluster(&suburbs, &mut random);
        let east = random.normal(cluster.east_m, cluster.spread_m);
        let north = random.normal(cluster.north_m, cluster.spread_m);
        middle.offset_m(east, north).rounded()
    };
    let sites = Points::numbered("s", (0..SITES).map(&mut place).collect());
    Pool {
        name: "Synthetic metro".into(),
        sites,
        users: Points::numbered("u", (0..users).map(place).collect()),
        distances: None,
        day: None,
    }
}

fn suburb(random: &mut Random) -> Cluster {
    let (bearing, length) = random.pick(&CORRIDORS);
    let (east, north) = libm::sincos(random.normal(bearing, CORRIDOR_WIDTH).to_radians());
    let distance = random.between(NEAREST_SUBURB_M, length);
    Cluster {
        east_m: east * distance,
        north_m: north * distance,
        spread_m: random.between(SUBURB_SPREAD_M.0, SUBURB_SPREAD_M.1),
    }
}

fn pick_cluster(suburbs: &[Cluster], random: &mut Random) -> Cluster {
    match random.unit() {
        ..UP_TO_CENTRE => CENTRE,
        ..UP_TO_INNER_CITY => INNER_CITY,
        ..UP_TO_SUBURBS => random.pick(suburbs),
        _ => {
            let suburb = random.pick(suburbs);
            Cluster {
                spread_m: FRINGE_WIDENING * suburb.spread_m,
                ..suburb
            }
        }
    }
}
