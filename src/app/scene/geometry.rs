//! Plane geometry on the screen, by `geo`.

use geo::{Centroid, Coord, Distance, Euclidean, Line};

use crate::picture::viewport::Xy;

pub fn distance(a: Xy, b: Xy) -> f64 {
    Euclidean.distance(Coord::from(a), Coord::from(b))
}

pub fn midpoint(a: Xy, b: Xy) -> Xy {
    Line::new(a, b).centroid().x_y()
}
