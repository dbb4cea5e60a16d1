//! Between the Earth and the screen, by Web Mercator: metres are equal in both directions, and map tiles line up.

use std::f64::consts::{PI, TAU};

use geo::{Destination, Haversine, Point};
use ordered_float::OrderedFloat;

use crate::model::{EARTH_RADIUS_M, Position};
use crate::text::brief;

/// A point on the screen in CSS pixels, or on the world map, which is one unit wide.
pub type Xy = (f64, f64);

/// Pixels across the whole world: from all of it in a window, to about a centimetre a pixel.
const SCALES: (f64, f64) = (300.0, 4e9);
/// Fitting never shows less than this, about 300 m.
const SMALLEST_FIT: f64 = 1e-5;
/// A key or a button zooms by this factor.
pub const ZOOM_STEP: f64 = 1.5;
/// The poles themselves are infinitely far in this projection.
const HIGHEST_LATITUDE: f64 = 89.999;
/// Where that latitude falls on the world map, and so how far the view can be panned.
const TOP: f64 = -1.4;
const BOTTOM: f64 = 2.4;
/// Keeps the scale finite at a pole.
const LEAST_PARALLEL_SCALE: f64 = 1e-5;
/// Fitting first sets aside one point in so many at each end, if there are enough to tell an outlier.
const TRIM_ONE_IN: usize = 20;
const FEWEST_TRIMMED: usize = 5;
/// A point is an outlier beyond so many times the range of the rest.
const OUTLIER_RANGES: f64 = 2.0;
/// In pixels.
const LONGEST_SCALE_BAR: f64 = 100.0;
/// Three degrees each, which looks smooth.
const RIM_SEGMENTS: u32 = 120;

pub fn project(at: Position) -> Xy {
    let lat = at.lat.clamp(-HIGHEST_LATITUDE, HIGHEST_LATITUDE);
    let x = at.lon / 360.0 + 0.5;
    let y = 0.5 - lat.to_radians().sin().atanh() / TAU;
    (x, y)
}

#[inline(always)]
fn wrapped(across: f64) -> f64 {
    if across.abs() <= 0.5 {
        across
    } else {
        across - across.round()
    }
}

/// The pixels that fitting leaves free on each side.
#[derive(Clone, Copy)]
pub struct Margins {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Margins {
    #[cfg(any(test, not(target_arch = "wasm32")))]
    pub const fn all(pixels: f64) -> Self {
        Self {
            left: pixels,
            top: pixels,
            right: pixels,
            bottom: pixels,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub centre: Xy,
    /// Pixels across the whole world.
    pub scale: f64,
    pub size: Xy,
}

impl Viewport {
    #[inline(always)]
    pub fn to_screen(self, world: Xy) -> Xy {
        (
            wrapped(world.0 - self.centre.0) * self.scale + self.size.0 / 2.0,
            (world.1 - self.centre.1) * self.scale + self.size.1 / 2.0,
        )
    }

    pub fn locate(self, at: Position) -> Xy {
        self.to_screen(project(at))
    }

    fn to_world(self, screen: Xy) -> Xy {
        (
            self.centre.0 + (screen.0 - self.size.0 / 2.0) / self.scale,
            self.centre.1 + (screen.1 - self.size.1 / 2.0) / self.scale,
        )
    }

    pub fn position(self, screen: Xy) -> Position {
        let (x, y) = self.to_world(screen);
        Position::new(
            ((0.5 - y) * TAU).sinh().atan().to_degrees(),
            (x - 0.5) * 360.0,
        )
        .normalised()
    }

    pub fn middle(self) -> Xy {
        (self.size.0 / 2.0, self.size.1 / 2.0)
    }

    pub fn pixels_per_metre(self, at: Position) -> f64 {
        let parallel_scale = at.lat.to_radians().cos().max(LEAST_PARALLEL_SCALE);
        self.scale / (TAU * EARTH_RADIUS_M * parallel_scale)
    }

    #[inline(always)]
    pub fn shows(self, (x, y): Xy, margin: f64) -> bool {
        x >= -margin && y >= -margin && x <= self.size.0 + margin && y <= self.size.1 + margin
    }

    pub fn panned(self, by: Xy) -> Self {
        let centre = (
            (self.centre.0 - by.0 / self.scale).rem_euclid(1.0),
            (self.centre.1 - by.1 / self.scale).clamp(TOP, BOTTOM),
        );
        Self { centre, ..self }
    }

    /// Zooms so that the point under `anchor` stays there.
    pub fn zoomed(self, factor: f64, anchor: Xy) -> Self {
        let zoomed = Self {
            scale: (self.scale * factor).clamp(SCALES.0, SCALES.1),
            ..self
        };
        let before = self.to_world(anchor);
        let after = zoomed.to_world(anchor);
        Self {
            centre: (
                self.centre.0 + before.0 - after.0,
                self.centre.1 + before.1 - after.1,
            ),
            ..zoomed
        }
    }

    /// Shows the whole of a rectangle of the world map.
    pub fn showing(self, centre: Xy, extent: Xy) -> Self {
        let scale = (self.size.0 / extent.0)
            .min(self.size.1 / extent.1)
            .clamp(SCALES.0, SCALES.1);
        Self {
            centre,
            scale,
            ..self
        }
        .panned((0.0, 0.0))
    }

    /// Shows the world `points`, but for a few far from all the rest.
    pub fn fitted(self, points: &[Xy], margins: Margins) -> Self {
        // The circular mean, so that a town on the date line stays whole.
        let sine: f64 = points.iter().map(|point| (point.0 * TAU).sin()).sum();
        let cosine: f64 = points.iter().map(|point| (point.0 * TAU).cos()).sum();
        let meridian = f64::atan2(sine, cosine) / TAU;
        let (west, east) = bulk(
            points
                .iter()
                .map(|point| wrapped(point.0 - meridian))
                .collect(),
        );
        let (north, south) = bulk(points.iter().map(|point| point.1).collect());
        let Margins {
            left,
            top,
            right,
            bottom,
        } = margins;
        let scale = |pixels: f64, extent: f64| pixels / extent.max(SMALLEST_FIT);
        let scale = scale(self.size.0 - left - right, east - west)
            .min(scale(self.size.1 - top - bottom, south - north))
            .clamp(SCALES.0, SCALES.1);
        Self {
            centre: (
                (meridian + west.midpoint(east)).rem_euclid(1.0),
                north.midpoint(south),
            ),
            scale,
            ..self
        }
        .panned(((left - right) / 2.0, (top - bottom) / 2.0))
    }

    /// A round length for the scale bar, in words and in pixels.
    pub fn scale_bar(self) -> (String, f64) {
        let per_metre = self.pixels_per_metre(self.position(self.middle()));
        let power = 10_f64.powf((LONGEST_SCALE_BAR / per_metre).log10().floor());
        let metres = [5.0, 2.0]
            .map(|digit| digit * power)
            .into_iter()
            .find(|metres| metres * per_metre <= LONGEST_SCALE_BAR)
            .unwrap_or(power);
        let words = if metres < 1000.0 {
            format!("{} m", brief(metres))
        } else {
            format!("{} km", brief(metres / 1000.0))
        };
        (words, metres * per_metre)
    }
}

/// The range of the values, less those that lie far outside the middle nine tenths.
fn bulk(mut values: Vec<f64>) -> (f64, f64) {
    values.sort_by_cached_key(|&value| OrderedFloat(value));
    let trimmed = if values.len() < FEWEST_TRIMMED {
        0
    } else {
        values.len().div_ceil(TRIM_ONE_IN)
    };
    let (Some(&low), Some(&high)) = (values.get(trimmed), values.iter().nth_back(trimmed)) else {
        return (0.0, 0.0);
    };
    let reach = OUTLIER_RANGES * (high - low).max(SMALLEST_FIT);
    values.retain(|&value| value >= low - reach && value <= high + reach);
    (values[0], values[values.len() - 1])
}

/// The rim of a circle on the Earth, for circles too large to look round on the map.
pub fn rim(centre: Position, radius_m: f64) -> Vec<Position> {
    let to_antipode = PI * EARTH_RADIUS_M;
    let point = |step: u32| {
        let bearing = 360.0 * f64::from(step) / f64::from(RIM_SEGMENTS);
        Position::from(Haversine.destination(
            Point::from(centre),
            bearing,
            radius_m.min(to_antipode),
        ))
    };
    (0..=RIM_SEGMENTS).map(point).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const VIEW: Viewport = Viewport {
        centre: (0.9, 0.6),
        scale: 1e7,
        size: (800.0, 600.0),
    };

    #[test]
    fn metres_are_equal_both_ways_and_zoom_keeps_its_anchor() {
        let at = VIEW.position((100.0, 200.0));
        let east = VIEW.locate(at.offset_m(100.0, 0.0));
        let north = VIEW.locate(at.offset_m(0.0, 100.0));
        for pixels in [east.0 - 100.0, 200.0 - north.1] {
            assert!((pixels - 100.0 * VIEW.pixels_per_metre(at)).abs() < 1e-3);
        }
        assert!(
            VIEW.zoomed(3.0, (100.0, 200.0))
                .position((100.0, 200.0))
                .distance_m(at)
                < 1e-6
        );
        assert!(
            rim(at, 2e6)
                .iter()
                .all(|point| (point.distance_m(at) - 2e6).abs() < 1e-3)
        );
    }

    #[test]
    fn fit_ignores_an_outlier_and_crosses_the_date_line() {
        let town: Vec<Xy> = (0..30)
            .map(|step| project(Position::new(-17.0, 179.99 + f64::from(step) / 1e3).normalised()))
            .collect();
        let view = VIEW.fitted(
            &[&town[..], &[project(Position::default())]].concat(),
            Margins::all(30.0),
        );
        assert!(
            town.iter()
                .all(|&point| view.shows(view.to_screen(point), 0.0))
        );
        assert!(view.to_screen(town[29]).0 - view.to_screen(town[0]).0 > 600.0);
    }
}
