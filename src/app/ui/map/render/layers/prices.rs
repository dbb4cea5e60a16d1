//! Price tags beside the servers.

use crate::app::scene::hit::Item;
use crate::app::scene::label_places::{Area, Rank};
use crate::app::ui::map::render::frame::{Frame, RING_GAP};
use crate::model::ServerIndex;
use crate::picture::viewport::Xy;
use crate::text::brief;

/// More tags than this would hide the map.
const MOST_TAGS: usize = 150;
/// Text is slow to draw, so during a drag idle servers have tags only among this many.
const MOST_TAGS_IN_A_DRAG: usize = 30;
/// A tag's rough width, in type sizes.
const TAG_WIDTH: f64 = 2.4;

impl Frame<'_> {
    /// Hired servers come first, and a tag is left out where it would run into another.
    pub fn paint_prices(&self, servers: &[ServerIndex]) {
        let (mut tagged, idle): (Vec<ServerIndex>, Vec<ServerIndex>) =
            servers.iter().partition(|&&server| self.is_hired(server));
        if tagged.len() > MOST_TAGS {
            return;
        }
        let most = if self.is_dragging {
            MOST_TAGS_IN_A_DRAG
        } else {
            MOST_TAGS
        };
        if servers.len() <= most {
            tagged.extend(idle);
        }
        let pixels = self.scale * if self.is_few() { 14.0 } else { 11.0 };
        let mut taken = Vec::<Xy>::new();
        self.ctx.font("600", pixels, "left");
        for server in tagged {
            let (_, y) = self.server_at(server);
            let is_hired = self.is_hired(server);
            let has_ring = [self.selected, self.focus].contains(&Some(Item::Server(server)));
            let gap = if has_ring { RING_GAP } else { 0.0 };
            let at = (
                self.area_of(Item::Server(server), gap).right() + 4.0,
                y + 1.0,
            );
            let is_clear_of = |other: &Xy| {
                (other.0 - at.0).abs() > TAG_WIDTH * pixels || (other.1 - at.1).abs() > pixels
            };
            if taken.iter().all(is_clear_of) {
                let colour = if is_hired {
                    self.theme.money
                } else {
                    self.theme.faint_text
                };
                let price = format!("${}", brief(self.scenario.servers[server].price));
                let width = self.ctx.width_of(&price);
                self.ctx.write(&price, at, colour, self.theme.background);
                let area = Area::around((at.0 + width / 2.0, at.1), (width, pixels));
                self.keep_clear(area, if is_hired { Rank::Label } else { Rank::Dot });
                taken.push(at);
            }
        }
    }
}
