//! The map: drawing it, and working on it.

mod artist;
mod cache;
mod canvas;
mod circles;
mod cues;
mod frame;
mod gestures;
mod ground;
mod keys;
mod labels;
mod legend;
mod maps;
mod painter;
mod pen;
mod picture;
mod prices;
mod reach;
mod stirred;
mod tiles;
mod toolbars;
mod underlay;
mod users;

pub use artist::Artists;
pub use keys::SHORTCUTS;
pub use maps::Maps;
pub use picture::Picture;
