//! Which servers cover each user.
//!
//! Points live on the unit sphere, where a circle is a ball around its centre: poles and the date line need no
//! special case. The chord decides all but the pairs within micrometres of a rim, which haversine decides.
//! A chord takes three multiplications where `geo`'s distance takes five trigonometric calls, and a
//! solve tests every pair. The test below holds the two to the same answers.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::limits::MAX_PAIRS;
use super::{EARTH_RADIUS_M, Position, Scenario, Server, ServerIndex, UserIndex};
use crate::Error;

/// On the unit sphere: 6 µm, a thousand times the rounding error of a chord.
const RIM: f64 = 1e-12;
/// Up to here, testing every server is faster than asking the R-tree.
const SCAN_SERVERS: usize = 200;

#[derive(Clone, Copy)]
struct Ball {
    centre: [f64; 3],
    surely_within: f64,
    surely_beyond: f64,
}

impl Ball {
    fn of(server: &Server) -> Self {
        let chord =
            2.0 * libm::sin((server.radius_m / EARTH_RADIUS_M).min(std::f64::consts::PI) / 2.0);
        let squared = |length: f64| {
            if server.off || length < 0.0 {
                -1.0
            } else {
                length * length
            }
        };
        Self {
            centre: point(server.at),
            surely_within: squared(chord - RIM),
            surely_beyond: squared(chord + RIM),
        }
    }

    fn envelope(&self) -> Rectangle<[f64; 3]> {
        let reach = self.surely_beyond.max(0.0).sqrt();
        Rectangle::from_corners(
            self.centre.map(|c| c - reach),
            self.centre.map(|c| c + reach),
        )
    }
}

/// The Earth's centre stands in for an unknown position, which makes all its links equally long.
fn point(at: Position) -> [f64; 3] {
    at.known().map_or([0.0; 3], Position::unit_vector)
}

#[inline(always)]
fn squared_chord(a: &[f64; 3], b: &[f64; 3]) -> f64 {
    let [x, y, z] = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    x * x + y * y + z * z
}

#[derive(Clone, Default)]
pub struct Coverage {
    balls: Vec<Ball>,
    points: Vec<[f64; 3]>,
    /// Each user's range of `servers`. An update appends a new range and abandons the old one.
    ranges: Vec<(u32, u32)>,
    servers: Vec<ServerIndex>,
    pairs: usize,
}

impl Coverage {
    pub fn of(scenario: &Scenario) -> Result<Self, Error> {
        let mut coverage = Self {
            balls: scenario.servers.iter().map(Ball::of).collect(),
            points: scenario.users.iter().map(|user| point(user.at)).collect(),
            ranges: vec![(0, 0); scenario.users.len()],
            ..Self::default()
        };
        if let Some(reach) = &scenario.reach {
            for user in scenario.each_user() {
                let switched_on: Vec<ServerIndex> = reach[user]
                    .iter()
                    .copied()
                    .filter(|&server| !scenario.servers[server].off)
                    .collect();
                coverage.store(user, &switched_on)?;
            }
            return Ok(coverage);
        }
        let index = (coverage.balls.len() > SCAN_SERVERS).then(|| {
            let boxes = scenario
                .each_server()
                .map(|server| GeomWithData::new(coverage.balls[server].envelope(), server));
            RTree::bulk_load(boxes.collect())
        });
        let mut row = Vec::new();
        let mut row_at = None;
        for user in scenario.each_user() {
            // Users at one address are often listed together.
            if row_at.replace(scenario.users[user].at) == Some(scenario.users[user].at) {
                coverage.store(user, &row)?;
                continue;
            }
            if let Some(index) = &index {
                row.clear();
                let near = index
                    .locate_all_at_point(coverage.points[user])
                    .map(|found| found.data);
                row.extend(near.filter(|&server| coverage.decide(scenario, user, server)));
                row.sort_unstable();
            } else {
                coverage.scan(scenario, user, &mut row);
            }
            coverage.store(user, &row)?;
        }
        Ok(coverage)
    }

    /// The servers that cover `user`, in ascending order.
    pub fn servers_of(&self, user: UserIndex) -> &[ServerIndex] {
        let (start, end) = self.ranges[user];
        &self.servers[start as usize..end as usize]
    }

    pub fn covers(&self, server: ServerIndex, user: UserIndex) -> bool {
        self.servers_of(user).binary_search(&server).is_ok()
    }

    pub fn pairs(&self) -> usize {
        self.pairs
    }

    /// How many users each server covers.
    pub fn reach(&self) -> Vec<u32> {
        let mut reach = vec![0; self.balls.len()];
        for user in UserIndex::all(self.ranges.len()) {
            for &server in self.servers_of(user) {
                reach[server] += 1;
            }
        }
        reach
    }

    /// As if the servers not `chosen` covered nobody.
    pub fn only(&self, chosen: &[bool]) -> Self {
        let mut servers = Vec::new();
        let mut kept = 0;
        let narrow = |user: UserIndex| {
            let start = kept;
            servers.resize(start + self.servers_of(user).len(), ServerIndex::default());
            for &server in self.servers_of(user) {
                servers[kept] = server;
                kept += usize::from(chosen[server]);
            }
            (start as u32, kept as u32)
        };
        let ranges = UserIndex::all(self.ranges.len()).map(narrow).collect();
        servers.truncate(kept);
        Self {
            balls: self.balls.clone(),
            points: self.points.clone(),
            ranges,
            servers,
            pairs: kept,
        }
    }

    /// The squared length of a link on the unit sphere: cheap, and ordered as distance is.
    pub fn squared_length(&self, user: UserIndex, server: ServerIndex) -> f64 {
        squared_chord(&self.points[user], &self.balls[server].centre)
    }

    #[cfg(any(test, feature = "web"))]
    pub fn update_user(&mut self, scenario: &Scenario, user: UserIndex) -> Result<(), Error> {
        self.points[user] = scenario.users[user].at.unit_vector();
        let mut row = Vec::new();
        self.scan(scenario, user, &mut row);
        self.store(user, &row)
    }

    #[cfg(any(test, feature = "web"))]
    pub fn update_server(&mut self, scenario: &Scenario, server: ServerIndex) -> Result<(), Error> {
        let old = std::mem::replace(&mut self.balls[server], Ball::of(&scenario.servers[server]));
        for user in scenario.each_user() {
            let covered = self.decide(scenario, user, server);
            if !covered && squared_chord(&self.points[user], &old.centre) > old.surely_beyond {
                continue;
            }
            let mut row = self.servers_of(user).to_vec();
            match row.binary_search(&server) {
                Ok(place) if !covered => _ = row.remove(place),
                Err(place) if covered => row.insert(place, server),
                _ => continue,
            }
            self.store(user, &row)?;
        }
        Ok(())
    }

    fn decide(&self, scenario: &Scenario, user: UserIndex, server: ServerIndex) -> bool {
        let ball = &self.balls[server];
        let length = self.squared_length(user, server);
        let within = length < ball.surely_within;
        if within != (length <= ball.surely_beyond) {
            return scenario.servers[server].covers(scenario.users[user].at);
        }
        within
    }

    /// Writes first and counts after, since a branch on each answer would be mispredicted half the time.
    fn scan(&self, scenario: &Scenario, user: UserIndex, row: &mut Vec<ServerIndex>) {
        row.resize(self.balls.len(), ServerIndex::default());
        let point = self.points[user];
        let mut found = 0;
        let mut is_near_a_rim = false;
        for (server, ball) in self.balls.iter().enumerate() {
            let length = squared_chord(&point, &ball.centre);
            row[found] = ServerIndex::new(server);
            found += usize::from(length <= ball.surely_beyond);
            is_near_a_rim |= (length <= ball.surely_beyond) != (length < ball.surely_within);
        }
        row.truncate(found);
        if is_near_a_rim {
            row.retain(|&server| self.decide(scenario, user, server));
        }
    }

    fn store(&mut self, user: UserIndex, row: &[ServerIndex]) -> Result<(), Error> {
        self.pairs = self.pairs + row.len() - self.servers_of(user).len();
        if self.pairs > MAX_PAIRS {
            return Err(Error::too_many(
                "pairs of a user and a server that covers it",
                MAX_PAIRS,
            ));
        }
        let start = self.servers.len() as u32;
        self.servers.extend_from_slice(row);
        self.ranges[user] = (start, self.servers.len() as u32);
        // Compacting visits every pair and user, so it waits until as much is abandoned.
        let abandoned = self.servers.len().saturating_sub(self.pairs);
        if abandoned > self.pairs + self.ranges.len() {
            self.compact();
        }
        Ok(())
    }

    fn compact(&mut self) {
        let old = std::mem::take(&mut self.servers);
        for (start, end) in &mut self.ranges {
            let row = &old[*start as usize..*end as usize];
            *start = self.servers.len() as u32;
            self.servers.extend_from_slice(row);
            *end = self.servers.len() as u32;
        }
    }
}

impl Scenario {
    /// For each user, the indices of the servers that cover it, in ascending order. [`Self::with_reach`] has an example.
    ///
    /// # Errors
    /// The scenario has too many user–server pairs.
    pub fn reach(&self) -> Result<Vec<Vec<usize>>, Error> {
        let coverage = Coverage::of(self)?;
        Ok(self
            .each_user()
            .map(|user| {
                coverage
                    .servers_of(user)
                    .iter()
                    .map(|server| server.get())
                    .collect()
            })
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::User;
    use crate::model::Position;
    use crate::random::Random;

    fn assert_is_haversine(coverage: &Coverage, scenario: &Scenario) {
        for user in scenario.each_user() {
            let expected = scenario
                .each_server()
                .filter(|&server| scenario.servers[server].covers(scenario.users[user].at));
            assert_eq!(coverage.servers_of(user), expected.collect::<Vec<_>>());
        }
    }

    #[test]
    fn built_and_updated_coverage_is_haversine_anywhere_on_earth() {
        let places = [
            (-37.8, 145.0, 0.01),
            (89.99, 0.0, 0.02),
            (0.0, 180.0, 0.01),
            (0.0, 0.0, 180.0),
        ];
        for ((lat, lon, spread), count) in places
            .into_iter()
            .flat_map(|place| [(place, 20), (place, 300)])
        {
            let mut random = Random::new(count, "coverage");
            let mut draw = || {
                Position::new(random.normal(lat, spread), random.normal(lon, spread)).normalised()
            };
            let users: Vec<User> = (0..60)
                .map(|id| User {
                    count: 1,
                    at: draw(),
                    ..User::new(id.to_string(), 0.0, 0.0, &[])
                })
                .collect();
            // Every rim passes exactly through a user.
            let server = |id: u64| {
                let at = draw();
                Server::new(
                    id.to_string(),
                    at.lat,
                    at.lon,
                    at.distance_m(users[id as usize % 60].at),
                    &[],
                )
            };
            let mut scenario = Scenario::new(&[], (0..count).map(server).collect(), users).unwrap();
            let mut coverage = Coverage::of(&scenario).unwrap();
            assert_is_haversine(&coverage, &scenario);
            for step in 0..200 {
                scenario.users[step % 60].at = draw();
                coverage
                    .update_user(&scenario, UserIndex::new(step % 60))
                    .unwrap();
                scenario.servers[step % 20].at = draw();
                scenario.servers[step % 20].off = step % 7 == 0;
                coverage
                    .update_server(&scenario, ServerIndex::new(step % 20))
                    .unwrap();
            }
            assert_is_haversine(&coverage, &scenario);
        }
    }
}
