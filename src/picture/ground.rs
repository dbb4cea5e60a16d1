//! The shapes under an allocation: streets, parks and water.

use serde::{Deserialize, Serialize};

use crate::model::Position;

/// In the order in which they are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Feature {
    Land,
    Park,
    Water,
    Lane,
    Street,
    Rail,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    pub feature: Feature,
    pub is_area: bool,
    /// An area's rings, or a line's parts.
    pub paths: Vec<Vec<Position>>,
}
