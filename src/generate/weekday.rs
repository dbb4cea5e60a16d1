//! A synthetic weekday in Melbourne's CBD. Its three peaks on foot, at about 8:00, 13:00 and 17:00, are the real
//! ones. Everything else is made up.

use serde::{Deserialize, Serialize};

use super::itinerary::{Itinerary, Spot};
use super::{SLOTS, cbd};
use crate::model::{Position, Time};
use crate::names::names;
use crate::random::Random;
use crate::{Error, Scenario, Server, User};

/// Where a crowd gathers in the evening. Parses from, and displays as, its command-line name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Event {
    /// In the Bourke Street Mall, in the middle of the grid.
    #[default]
    Concert,
    /// By Flagstaff Gardens, at its edge, where fewer servers reach.
    Market,
    /// Nowhere: everyone goes home.
    None,
}

names!(Event, "event", {
    Concert => "concert",
    Market => "market",
    None => "none",
});

pub const MOST_PEOPLE: usize = 30_000;

const HOUR: f64 = 3600.0;
const START: f64 = 7.0 * HOUR;
const TIME: Time = Time {
    steps: 261,
    step_s: 180.0,
    handover_price: 0.25,
    start_s: START,
};

/// Flinders Street has two exits. Then Southern Cross, Flagstaff, Melbourne Central and Parliament.
const STATIONS: [Spot; 6] = [
    (4.0, 0.0),
    (5.0, 0.0),
    (0.0, 1.5),
    (2.0, 4.0),
    (4.5, 4.0),
    (8.0, 2.5),
];
const LUNCH_LANES: [Spot; 4] = [(1.5, 1.5), (3.5, 3.0), (4.5, 0.5), (6.3, 2.5)];
/// Offices stand around so many towers.
const TOWERS: usize = 14;

/// For each person at the peak, so many of each kind come during the day.
const WORKERS: f64 = 0.88;
const SHOPPERS: f64 = 0.35;
const EVENT_GOERS: f64 = 0.2;
/// The shares of the workers who go out for lunch, and to the event.
const LUNCHING: f64 = 0.7;
const STAYING_ON: f64 = 0.25;

const SERVERS: usize = 48;
const RADIUS_M: (f64, f64) = (235.0, 285.0);
/// A server's capacity, as a share of the people at the peak.
const CAPACITY: (f64, f64) = (0.045, 0.085);

/// A synthetic weekday in the CBD, from 7:00 to 20:00 in steps of three minutes, with about so many `people` at its
/// peak. They come from the stations, work, have lunch, may go to the event, and go home. A seed gives the same day in
/// every release.
///
/// ```
/// let day = eua::weekday(30, eua::Event::None, 1)?;
/// let stay = eua::simulate(&day, eua::Policy::Stay, eua::Options::default())?;
/// assert_eq!(stay.steps().len(), 261);
/// # Ok::<(), eua::Error>(())
/// ```
///
/// # Errors
/// There are no people, or more than 30,000.
pub fn weekday(people: usize, event: Event, seed: u64) -> Result<Scenario, Error> {
    check_people(people)?;
    let mut random = Random::new(seed, "towers");
    let towers: Vec<Spot> = (0..TOWERS).map(|_| on_a_street(&mut random)).collect();
    let venue = match event {
        Event::Concert => Some((4.5, 2.0)),
        Event::Market => Some((1.4, 4.0)),
        Event::None => None,
    };
    let mut users = Vec::new();
    let mut add = |kind: &str, share: f64, plan: &dyn Fn(&mut Random) -> Itinerary| {
        for number in 1..=(share * people as f64).round() as usize {
            // A stream for each person, so that another event leaves the rest of the day as it was.
            let id = format!("{kind} {number}");
            let track = plan(&mut Random::new(seed, &id)).track();
            users.push(User::new(id, 0.0, 0.0, &[1.0]).on(track));
        }
    };
    add("worker", WORKERS, &|random| worker(&towers, venue, random));
    add("shopper", SHOPPERS, &shopper);
    if let Some(venue) = venue {
        add("guest", EVENT_GOERS, &|random| {
            let station = random.pick(&STATIONS);
            let itinerary = Itinerary::from(station, around(17.5, 0.2, random), random);
            going_home(at_the_event(itinerary, venue, random), station, random)
        });
    }
    Ok(Scenario {
        name: "A synthetic weekday".into(),
        resources: vec![SLOTS.into()],
        servers: servers(people, seed),
        users,
        time: Some(TIME),
        ..Scenario::default()
    })
}

pub fn check_people(people: usize) -> Result<(), Error> {
    match people {
        0 => Err(Error::at("people", "must be at least 1")),
        1..=MOST_PEOPLE => Ok(()),
        _ => Err(Error::too_many("people in a synthetic day", MOST_PEOPLE)),
    }
}

/// The sites of the synthetic CBD that are farthest apart, so that every street is covered.
pub fn servers(people: usize, seed: u64) -> Vec<Server> {
    let mut random = Random::new(seed, "day's servers");
    let mut sites = cbd::pool().sites.at;
    let mut chosen = vec![sites.swap_remove(random.below(sites.len()))];
    while chosen.len() < SERVERS {
        let clearance = |site: Position| {
            let squared = |other: &Position| {
                let (east, north) = site.metres_to(*other);
                east * east + north * north
            };
            chosen.iter().map(squared).fold(f64::INFINITY, f64::min)
        };
        let farthest =
            (0..sites.len()).max_by(|&a, &b| clearance(sites[a]).total_cmp(&clearance(sites[b])));
        chosen.push(sites.swap_remove(farthest.unwrap_or_default()));
    }
    let server = |(number, at): (usize, Position)| {
        let radius_m = random.between(RADIUS_M.0, RADIUS_M.1).round();
        let capacity = (people as f64 * random.between(CAPACITY.0, CAPACITY.1)).ceil();
        Server::new(format!("s{number}"), at.lat, at.lon, radius_m, &[capacity])
    };
    (1..).zip(chosen).map(server).collect()
}

/// A second of the day, near an hour of the clock.
fn around(hour: f64, deviation: f64, random: &mut Random) -> f64 {
    let off = random
        .normal(0.0, deviation)
        .clamp(-2.2 * deviation, 2.2 * deviation);
    (hour + off) * HOUR - START
}

fn on_a_street(random: &mut Random) -> Spot {
    (
        random.between(0.4, cbd::BLOCKS.0 - 0.4),
        (1 + random.below(7)) as f64 / 2.0,
    )
}

/// A door within `spread` blocks along a spot's street, and a place within `depth` blocks behind it.
fn near((east, north): Spot, (spread, depth): (f64, f64), random: &mut Random) -> (Spot, Spot) {
    let mut within = |blocks: f64| blocks * (random.unit() - random.unit());
    let east = (east + within(spread)).clamp(0.0, cbd::BLOCKS.0);
    ((east, north), (east, north + within(depth)))
}

fn worker(towers: &[Spot], venue: Option<Spot>, random: &mut Random) -> Itinerary {
    let station = random.pick(&STATIONS);
    let (door, desk) = near(random.pick(towers), (0.7, 0.4), random);
    let mut itinerary = Itinerary::from(station, around(8.1, 0.5, random), random);
    itinerary.walk_to(door, desk, random);
    if random.unit() < LUNCHING {
        let blocks_to = |lane: &Spot| (lane.0 - door.0).abs() + (lane.1 - door.1).abs();
        let lanes = [(); 3].map(|()| random.pick(&LUNCH_LANES));
        let lane = lanes
            .into_iter()
            .min_by(|a, b| blocks_to(a).total_cmp(&blocks_to(b)));
        let (entrance, table) = near(lane.unwrap_or(door), (0.45, 0.25), random);
        itinerary.stay_until(around(12.5, 0.3, random));
        itinerary.walk_to(entrance, table, random);
        itinerary.stay_until(itinerary.second() + random.between(0.4, 0.7) * HOUR);
        itinerary.walk_to(door, desk, random);
    }
    itinerary.stay_until(around(17.0, 0.4, random));
    if let Some(venue) = venue.filter(|_| random.unit() < STAYING_ON) {
        itinerary = at_the_event(itinerary, venue, random);
    }
    going_home(itinerary, station, random)
}

fn shopper(random: &mut Random) -> Itinerary {
    let station = random.pick(&STATIONS);
    let mut itinerary = Itinerary::from(station, random.between(9.0, 15.5) * HOUR - START, random);
    for _ in 0..2 {
        let (door, shop) = near(on_a_street(random), (0.2, 0.2), random);
        itinerary.walk_to(door, shop, random);
        itinerary.stay_until(itinerary.second() + random.between(0.2, 0.6) * HOUR);
    }
    going_home(itinerary, station, random)
}

fn at_the_event(mut itinerary: Itinerary, venue: Spot, random: &mut Random) -> Itinerary {
    let (gate, place) = near(venue, (0.55, 0.45), random);
    itinerary.walk_to(gate, place, random);
    itinerary.stay_until(around(18.9, 0.1, random));
    itinerary
}

fn going_home(mut itinerary: Itinerary, station: Spot, random: &mut Random) -> Itinerary {
    itinerary.walk_to(station, station, random);
    itinerary
}
