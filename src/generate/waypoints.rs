//! Random waypoints: each user goes straight to a random point, and then to another. The speeds are those of the MobMig paper.

use geo::{BoundingRect, Coord, MultiPoint, Vector2DOps};

use crate::model::limits::MAX_SAMPLES;
use crate::model::{Position, Sample, Track};
use crate::random::Random;
use crate::{Error, Scenario};

const METRES_A_SECOND_IN_A_MILE_AN_HOUR: f64 = 0.44704;
const SHARE_ON_FOOT: f64 = 0.8;
const WALKING_MPH: (f64, f64) = (1.0, 3.0);
const DRIVING_MPH: (f64, f64) = (6.0, 24.0);

impl Scenario {
    /// A day on which these users set out from their positions by random waypoints, within the box that holds them and
    /// the servers. Four in five walk at 1 to 3 miles an hour, and the rest drive at 6 to 24. [`Referee`](crate::Referee) has an example.
    ///
    /// # Errors
    /// As [`Self::with_steps`], or the tracks would have too many samples.
    pub fn wandering(self, steps: usize, step_s: f64, seed: u64) -> Result<Self, Error> {
        let mut day = self.with_steps(steps, step_s)?;
        let end = day.day_time()?.second(steps - 1);
        let places = day.servers.iter().map(|server| server.at);
        let places: MultiPoint = places.chain(day.users.iter().map(|user| user.at)).collect();
        let Some((low, high)) = places.bounding_rect().map(|area| (area.min(), area.max())) else {
            return Ok(day);
        };
        let mut random = Random::new(seed, "waypoints");
        let mut samples = 0;
        for user in &mut day.users {
            let (slowest, fastest) = if random.unit() < SHARE_ON_FOOT {
                WALKING_MPH
            } else {
                DRIVING_MPH
            };
            let mut last = Sample {
                second: 0.0,
                at: user.at,
            };
            let mut spell = vec![last];
            while last.second < end {
                let at =
                    Position::new(random.between(low.y, high.y), random.between(low.x, high.x))
                        .rounded();
                let speed = random.between(slowest, fastest) * METRES_A_SECOND_IN_A_MILE_AN_HOUR;
                let seconds = Coord::from(last.at.metres_to(at))
                    .magnitude_squared()
                    .sqrt()
                    / speed;
                last = Sample {
                    second: last.second + seconds.ceil().max(1.0),
                    at,
                };
                spell.push(last);
                samples += 1;
                if samples > MAX_SAMPLES {
                    return Err(Error::too_many("samples in tracks", MAX_SAMPLES));
                }
            }
            *user = user.clone().on(Track::new(vec![spell]));
        }
        day.validate().map(|()| day)
    }
}
