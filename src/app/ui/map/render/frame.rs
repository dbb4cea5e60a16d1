//! Everything that one frame of the map shows.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::Deref;

use super::arrangement::Arrangement;
use super::context::Context2d;
use super::sprites::Sprites;
use crate::Scenario;
use crate::app::explain::Proof;
use crate::app::scene::detail::Detail;
use crate::app::scene::fractions::Fractions;
use crate::app::scene::geometry::distance;
use crate::app::scene::hit::Item;
use crate::model::{Allocation, ServerIndex, UserIndex};
use crate::picture::colours::css;
use crate::picture::glyphs::Glyph;
use crate::picture::label_places::{Area, LabelPlaces};
use crate::picture::legend::Key;
use crate::picture::mark_sizes::{MarkSizes, is_small};
use crate::picture::theme::Theme;
use crate::picture::viewport::Xy;

/// More servers or circles than this would take several frames to draw.
pub const MOST_DRAWN: usize = 20_000;
/// From about this many users in view, the map is read by its colours and not by single users.
pub const CROWD: usize = 250;
/// Pixels between a mark and the ring that selects it.
pub const RING_GAP: f64 = 4.0;
/// Pixels between a mark and a ring that a sentence puts on it: just outside the selection's.
pub const MARK_GAP: f64 = RING_GAP + 1.0;

/// What painting a frame finds out.
pub struct Record {
    pub places: LabelPlaces,
    /// The kinds of mark that were drawn.
    pub keys: BTreeSet<Key>,
    /// Where each server's name or card is.
    pub server_labels: Vec<(Area, ServerIndex)>,
}

pub struct Frame<'a> {
    pub ctx: Context2d<'a>,
    pub arrangement: Arrangement<'a>,
    pub sizes: MarkSizes,
    pub pixel_ratio: f64,
    /// Type and marks are this much larger than usual.
    pub scale: f64,
    pub record: &'a RefCell<Record>,
    pub sprites: &'a RefCell<Sprites>,
    pub theme: &'static Theme,
    pub scenario: &'a Scenario,
    pub allocation: Option<&'a Allocation>,
    /// Drawn in place of the allocation.
    pub fractions: Option<&'a Fractions>,
    /// False while an allocation is being built, when a user on no server has not been refused yet.
    pub is_complete: bool,
    pub in_range: &'a [bool],
    pub selected: Option<Item>,
    pub focus: Option<Item>,
    /// The server whose users stand out.
    pub highlighted: Option<ServerIndex>,
    pub bottleneck: Option<&'a Proof>,
    pub is_dragging: bool,
    pub shows_links: bool,
    pub shows_all_circles: bool,
    pub shows_names: bool,
    pub detail: Detail,
}

impl<'a> Deref for Frame<'a> {
    type Target = Arrangement<'a>;

    fn deref(&self) -> &Self::Target {
        &self.arrangement
    }
}

impl Frame<'_> {
    #[inline(always)]
    pub fn server_of(&self, user: UserIndex) -> Option<ServerIndex> {
        self.allocation?.server_of(user)
    }

    /// The width of a line of whole device pixels, which is the quickest to draw.
    pub fn hairline(&self) -> f64 {
        self.pixel_ratio.floor().max(1.0) / self.pixel_ratio
    }

    /// The area with its edges on device pixels, where it is crisp and quickest to fill.
    pub fn sharp(&self, area: Area) -> Area {
        let snapped = |along: f64| (along * self.pixel_ratio).round() / self.pixel_ratio;
        Area {
            left: snapped(area.left),
            top: snapped(area.bottom()) - snapped(area.height),
            width: snapped(area.width),
            height: snapped(area.height),
        }
    }

    /// Draws a mark at the context's opacity, and says where exactly.
    pub fn stamp(&self, glyph: Glyph, size: f64, at: Xy) -> Xy {
        self.sprites.borrow_mut().stamp(&self.ctx, glyph, size, at)
    }

    /// Has the legend explain a kind of mark.
    pub fn list(&self, key: Key) {
        self.record.borrow_mut().keys.insert(key);
    }

    /// A ring of the item's own shape, `gap` pixels outside it.
    pub fn trace_outline(&self, item: Item, gap: f64) {
        let area = self.area_of(item, gap);
        match item {
            Item::Server(_) => self.ctx.rounded(area, 0.3 * area.height + 0.4 * gap),
            Item::User(_) => self.ctx.circle(area.centre(), area.width / 2.0),
        }
    }

    /// A line from a user to a server that leaves both marks uncovered.
    pub fn trace_link(&self, user: UserIndex, server: ServerIndex) {
        let from = self.user_at(user);
        let to = self.server_at(server);
        let (across, down) = (to.0 - from.0, to.1 - from.1);
        let start = (self.user_size(user) + RING_GAP) / distance(from, to);
        let mark = self.area_of(Item::Server(server), RING_GAP);
        let end = 1.0 - (mark.width / across.abs()).min(mark.height / down.abs()) / 2.0;
        let point = |share: f64| (from.0 + share * across, from.1 + share * down);
        if start < end {
            self.ctx.segment(point(start), point(end));
        }
    }

    pub fn colour(&self, server: ServerIndex) -> String {
        css(if self.is_hired(server) {
            self.theme.hired[self.usage.colour_of[server]]
        } else {
            self.theme.idle
        })
    }

    /// The centre of a server's circle, which its mark may have had to leave.
    pub fn centre_of(&self, server: ServerIndex) -> Xy {
        self.view.to_screen(self.projected.servers[server])
    }

    pub fn radius(&self, server: ServerIndex) -> f64 {
        let server = &self.scenario.servers[server];
        server.radius_m * self.view.pixels_per_metre(server.at)
    }

    pub fn is_small(&self) -> bool {
        is_small(self.scenario)
    }
}
