//! Users on the map: shapes while they can be told apart, pixels for a whole city.

use super::user_pixels::PixelBuffer;
use super::user_shapes::Sprites;
use crate::app::ui::map::render::frame::Frame;
use crate::model::UserIndex;
use crate::picture::viewport::Xy;

/// More shapes than this cannot be drawn within a frame.
pub const MOST_SHAPES: usize = 2000;
/// A user this many pixels outside the view may still have its dot in it.
const DOT_REACH: f64 = 6.0;

/// What drawing users keeps between frames.
#[derive(Default)]
pub struct UserBuffers {
    pixels: PixelBuffer,
    sprites: Sprites,
}

impl Frame<'_> {
    pub fn paint_users(&self, buffers: &mut UserBuffers, is_wanted: &dyn Fn(UserIndex) -> bool) {
        let visible = self
            .scenario
            .each_user()
            .map(|user| (user, self.user_at(user)))
            .filter(|&(_, at)| self.view.shows(at, DOT_REACH));
        let shapes: Vec<(UserIndex, Xy)> = visible.clone().take(MOST_SHAPES + 1).collect();
        if shapes.len() > MOST_SHAPES {
            self.paint_pixels(visible, &mut buffers.pixels)
        } else {
            self.paint_shapes(&shapes, &mut buffers.sprites, is_wanted)
        }
    }
}
