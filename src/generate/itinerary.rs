//! One person's way along the streets of the Hoddle Grid.

use geo::{Coord, Vector2DOps};

use super::cbd::on_grid;
use crate::model::{Sample, Track};
use crate::random::Random;

/// Blocks east of Spencer Street and north of Flinders Street. Streets run east at every half block north, and north
/// at every whole block east.
pub type Spot = (f64, f64);

/// A stroll with waits at the lights, in metres a second. It is slow enough to follow when a day takes a minute.
const PACE: (f64, f64) = (0.6, 0.9);
/// People keep up to so many blocks to one side of a street's middle, so that their marks do not hide each other.
const PAVEMENT: f64 = 0.045;

pub struct Itinerary {
    samples: Vec<Sample>,
    /// On a street that runs east. The person may be indoors beside it.
    street: Spot,
    side: Spot,
    pace: f64,
    second: f64,
}

impl Itinerary {
    pub fn from(street: Spot, second: f64, random: &mut Random) -> Self {
        let mut aside = || random.between(-PAVEMENT, PAVEMENT);
        let mut itinerary = Self {
            samples: Vec::new(),
            street,
            side: (aside(), aside()),
            pace: random.between(PACE.0, PACE.1),
            second: second.round().max(0.0),
        };
        itinerary.walk_straight_to(street);
        itinerary
    }

    pub fn second(&self) -> f64 {
        self.second
    }

    fn walk_straight_to(&mut self, (east, north): Spot) {
        let at = on_grid(east + self.side.0, north + self.side.1);
        if let Some(last) = self.samples.last() {
            if last.at == at {
                return;
            }
            let metres = Coord::from(last.at.metres_to(at))
                .magnitude_squared()
                .sqrt();
            self.second += (metres / self.pace).ceil();
        }
        self.samples.push(Sample {
            second: self.second,
            at,
        });
    }

    /// Along this street, up or down one that crosses it, along the street of `door`, and from there to `inside`.
    pub fn walk_to(&mut self, door: Spot, inside: Spot, random: &mut Random) {
        let (from, to) = (self.street, door);
        let crossing = random.between(from.0, to.0).round();
        self.walk_straight_to(from);
        if from.1 != to.1 {
            self.walk_straight_to((crossing, from.1));
            self.walk_straight_to((crossing, to.1));
        }
        self.walk_straight_to(door);
        self.walk_straight_to(inside);
        self.street = door;
    }

    pub fn stay_until(&mut self, second: f64) {
        if let Some(&last) = self.samples.last().filter(|_| second > self.second + 1.0) {
            self.second = second.round();
            self.samples.push(Sample {
                second: self.second,
                ..last
            });
        }
    }

    pub fn track(self) -> Track {
        Track::new(vec![self.samples])
    }
}
