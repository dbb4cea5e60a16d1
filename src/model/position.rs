//! Points on the Earth.
//!
//! Distances are `geo`'s. It calls the platform's sine and cosine, whose last bits differ between
//! systems, so whatever a seed draws is worked out here with `libm`, and tested against `geo`.

use geo::{Distance, Haversine, Point};
use serde::{Deserialize, Serialize};

/// The mean radius of the GRS 80 ellipsoid.
pub const EARTH_RADIUS_M: f64 = Haversine.radius();
const METRES_PER_DEGREE: f64 = EARTH_RADIUS_M * std::f64::consts::PI / 180.0;
/// Keeps a step east finite at a pole, where a parallel has no length.
const MIN_PARALLEL_SCALE: f64 = 1e-9;
/// A millionth of a degree is a tenth of a metre, and keeps files and links short.
const STEPS_PER_DEGREE: f64 = 1e6;

/// Latitude and longitude in degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Position {
    pub lat: f64,
    pub lon: f64,
}

impl Position {
    /// Of a server or user in a scenario that lists who covers whom, and so needs no positions.
    pub const UNKNOWN: Self = Self::new(f64::INFINITY, f64::INFINITY);

    pub fn known(self) -> Option<Self> {
        (self != Self::UNKNOWN).then_some(self)
    }

    pub fn degrees(self) -> Option<(f64, f64)> {
        self.known().map(|at| (at.lat, at.lon))
    }

    pub const fn new(lat: f64, lon: f64) -> Self {
        Self { lat, lon }
    }

    /// By the haversine formula.
    pub fn distance_m(self, other: Self) -> f64 {
        Haversine.distance(Point::from(self), Point::from(other))
    }

    /// The point on the unit sphere (its n-vector), which `geo` does not offer.
    pub fn unit_vector(self) -> [f64; 3] {
        let (sin_lat, cos_lat) = libm::sincos(self.lat.to_radians());
        let (sin_lon, cos_lon) = libm::sincos(self.lon.to_radians());
        [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
    }

    /// The point a short way east and north of this one, by the equirectangular approximation.
    /// Released seeds depend on its exact bits.
    pub fn offset_m(self, east: f64, north: f64) -> Self {
        let parallel_scale = libm::cos(self.lat.to_radians()).max(MIN_PARALLEL_SCALE);
        let lon = self.lon + east / (METRES_PER_DEGREE * parallel_scale);
        Self::new(self.lat + north / METRES_PER_DEGREE, lon).normalised()
    }

    /// Metres east and north to a nearby point: the inverse of [`Self::offset_m`].
    pub fn metres_to(self, other: Self) -> (f64, f64) {
        let parallel_scale = libm::cos(self.lat.to_radians());
        let east = wrap_degrees(other.lon - self.lon) * METRES_PER_DEGREE * parallel_scale;
        let north = (other.lat - self.lat) * METRES_PER_DEGREE;
        (east, north)
    }

    pub fn normalised(self) -> Self {
        Self::new(self.lat.clamp(-90.0, 90.0), wrap_degrees(self.lon))
    }

    /// To six decimals.
    pub fn rounded(self) -> Self {
        let round = |degrees: f64| (degrees * STEPS_PER_DEGREE).round() / STEPS_PER_DEGREE;
        Self::new(round(self.lat), round(self.lon))
    }
}

impl From<Position> for Point {
    fn from(at: Position) -> Self {
        Self::new(at.lon, at.lat)
    }
}

impl From<Point> for Position {
    fn from(point: Point) -> Self {
        Self::new(point.y(), point.x())
    }
}

fn wrap_degrees(angle: f64) -> f64 {
    if angle.abs() <= 180.0 {
        angle
    } else {
        (angle + 180.0).rem_euclid(360.0) - 180.0
    }
}

pub fn check_latitude(degrees: f64) -> Result<(), String> {
    check_angle(degrees, 90.0)
}

pub fn check_longitude(degrees: f64) -> Result<(), String> {
    check_angle(degrees, 180.0)
}

fn check_angle(degrees: f64, limit: f64) -> Result<(), String> {
    if degrees.abs() <= limit {
        Ok(())
    } else {
        Err(format!(
            "must be between -{limit} and {limit}, but is {degrees}"
        ))
    }
}

#[cfg(test)]
mod tests {
    use geo::Destination;

    use super::*;
    use crate::random::Random;

    #[test]
    fn short_offsets_agree_with_geo() {
        let mut random = Random::new(1, "offsets");
        for _ in 0..1000 {
            let start = Position::new(random.between(-60.0, 60.0), random.between(-180.0, 180.0));
            let bearing = random.between(0.0, 360.0);
            let metres = random.between(0.0, 1000.0);
            let east = metres * bearing.to_radians().sin();
            let north = metres * bearing.to_radians().cos();
            let end = Position::from(Haversine.destination(start.into(), bearing, metres));
            assert!(start.offset_m(east, north).distance_m(end) < 0.25);
            let (found_east, found_north) = start.metres_to(end);
            assert!((found_east - east).hypot(found_north - north) < 0.25);
        }
    }
}
