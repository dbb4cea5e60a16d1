//! A short trail behind each user who is moving, in the colour of its server.

use crate::app::scene::moment::Trail;
use crate::app::ui::map::render::frame::Frame;
use crate::picture::colours::{COLOURS, css};

impl Frame<'_> {
    pub fn paint_trails(&self, trails: &[Trail]) {
        for colour in (0..COLOURS).map(Some).chain([None]) {
            self.ctx.begin_path();
            for (user, points) in trails {
                if self
                    .server_of(*user)
                    .map(|server| self.usage.colour_of[server])
                    == colour
                {
                    for (x, y) in points
                        .iter()
                        .map(|&point| self.view.to_screen(point))
                        .take(1)
                    {
                        self.ctx.move_to(x, y);
                    }
                    for (x, y) in points[1..].iter().map(|&point| self.view.to_screen(point)) {
                        self.ctx.line_to(x, y);
                    }
                }
            }
            let colour = colour.map_or(self.theme.stranded, |colour| self.theme.hired[colour]);
            self.ctx.stroked(&css(colour), 0.3, 1.1 * self.sizes.dot);
        }
    }
}
