//! Users as shapes: a linked dot in its server's colour, or a mark that says why it is in the cloud.

use crate::app::ui::map::render::cache::Cached;
use crate::app::ui::map::render::context::Context2d;
use crate::app::ui::map::render::frame::{CROWD, Frame};
use crate::model::UserIndex;
use crate::picture::colours::{COLOURS, css};
use crate::picture::user_sizes::RADII;
use crate::picture::viewport::Xy;

/// Up to this many users get bold links and exact curves.
const MOST_FINE: usize = 60;
/// How many radii the corners of a diamond or a triangle stand out.
const CORNERS: f64 = 1.5;
/// The users of the server that is pointed at grow by this factor, and the rest fade to this opacity.
const HIGHLIGHT_SCALE: f64 = 1.3;
const DIMMED_OPACITY: f64 = 0.4;
/// The width in pixels of the outline that parts a dot from its neighbours.
const OUTLINE: f64 = 1.6;

#[derive(Default)]
pub struct Sprites {
    dots: [Sprite; COLOURS],
    diamond: Sprite,
    triangle: Sprite,
}

/// A bitmap of one user for each size, by its radius in half pixels and its outline's colour.
type Sprite = [Cached<(u32, &'static str)>; RADII.len()];

/// Served users who look alike, and so are drawn in one go.
struct Batch {
    users: Vec<(UserIndex, Xy)>,
    /// The place in the palette.
    colour: usize,
    opacity: f64,
    /// How much larger than usual the dots are.
    growth: f64,
    has_links: bool,
    /// Without a graphics card, hairlines and sprites cost a quarter of what wider lines and curves do.
    is_plain: bool,
}

impl Frame<'_> {
    pub fn paint_shapes(
        &self,
        users: &[(UserIndex, Xy)],
        sprites: &mut Sprites,
        is_wanted: &dyn Fn(UserIndex) -> bool,
    ) {
        let opacity = if self.highlighted.is_some() {
            DIMMED_OPACITY
        } else {
            1.0
        };
        let batch = |colour| Batch {
            users: Vec::new(),
            colour,
            opacity,
            growth: 1.0,
            has_links: self.shows_links,
            is_plain: users.len() > MOST_FINE,
        };
        let mut batches: Vec<Batch> = (0..COLOURS).map(batch).collect();
        let mut highlighted = Vec::new();
        let mut cloud = Vec::new();
        for &(user, at) in users.iter().filter(|&&(user, _)| is_wanted(user)) {
            match self.server_of(user) {
                Some(server) if self.highlighted == Some(server) => highlighted.push((user, at)),
                Some(server) => batches[self.usage.colour_of[server]].users.push((user, at)),
                None => cloud.push((user, at)),
            }
        }
        if let Some(server) = self.highlighted {
            batches.push(Batch {
                users: highlighted,
                colour: self.usage.colour_of[server],
                opacity: 1.0,
                growth: HIGHLIGHT_SCALE,
                has_links: true,
                is_plain: false,
            });
        }
        batches.retain(|batch| !batch.users.is_empty());

        let is_crowded = users.len() > CROWD;
        for batch in batches.iter().filter(|batch| batch.has_links) {
            self.paint_links(batch, is_crowded);
        }
        let crowds = if self.user_sizes.has_crowds {
            users
        } else {
            &[]
        };
        if self.shows_links {
            self.paint_other_links(crowds, opacity);
        }
        for batch in &batches {
            self.paint_dots(batch, &mut sprites.dots[batch.colour]);
        }
        self.paint_slices(crowds, opacity);
        self.paint_cloud(&cloud, opacity, is_crowded, sprites);
    }

    fn paint_links(&self, batch: &Batch, is_crowded: bool) {
        let (strength, width) = match (batch.is_plain, is_crowded) {
            (true, true) => (0.42, self.hairline()),
            (true, false) => (0.8, self.hairline()),
            (false, _) => (0.7, 0.3 * batch.growth * self.dot_size),
        };
        self.ctx.begin_path();
        for &(user, at) in &batch.users {
            if let Some(server) = self.server_of(user) {
                self.ctx.segment(at, self.server_at(server));
            }
        }
        self.ctx.stroked(
            &css(self.theme.hired[batch.colour]),
            batch.opacity * strength,
            width,
        );
    }

    fn paint_dots(&self, batch: &Batch, sprite: &mut Sprite) {
        let colour = css(self.theme.hired[batch.colour]);
        if batch.is_plain {
            let dot = |ctx: &Context2d<'_>, centre, radius| {
                ctx.path(|| ctx.circle(centre, radius))
                    .stroked(self.theme.background, 1.0, OUTLINE)
                    .filled(&colour, 1.0);
            };
            self.ctx.set_global_alpha(batch.opacity);
            return self.paint_sprites(&batch.users, sprite, 1.0, &dot);
        }
        self.ctx.begin_path();
        for &(user, at) in &batch.users {
            self.ctx.circle(at, batch.growth * self.user_size(user));
        }
        self.ctx
            .stroked(self.theme.background, batch.opacity, OUTLINE)
            .filled(&colour, batch.opacity);
    }

    fn paint_cloud(
        &self,
        users: &[(UserIndex, Xy)],
        opacity: f64,
        is_crowded: bool,
        sprites: &mut Sprites,
    ) {
        let ctx = &self.ctx;
        let theme = self.theme;
        let is_decided = self.allocation.is_some() && self.is_complete;
        let mut out_of_range = Vec::new();
        let mut undecided = Vec::new();
        let mut priced_out = Vec::new();
        let mut without_room = Vec::new();
        for &(user, at) in users {
            if self.scenario.users[user].count == 0 {
                undecided.push((user, at));
            } else if self.is_out_of_range(user) {
                out_of_range.push((user, at));
            } else if !is_decided {
                undecided.push((user, at));
            } else if self.is_priced_out(user) {
                priced_out.push((user, at));
            } else {
                without_room.push((user, at));
            }
        }

        let cross_colour = if is_crowded {
            theme.faint_text
        } else {
            theme.text
        };
        ctx.begin_path();
        for (user, at) in out_of_range {
            ctx.cross(at, 0.85 * self.user_size(user));
        }
        ctx.stroked(cross_colour, opacity, 1.8);

        ctx.begin_path();
        for (user, at) in undecided {
            ctx.circle(at, 0.8 * self.user_size(user));
        }
        ctx.filled(theme.background, 1.0)
            .stroked(theme.faint_text, 1.0, 1.2);
        let diamond = |ctx: &Context2d<'_>, centre, radius| {
            ctx.path(|| ctx.diamond(centre, radius))
                .filled(theme.background, 1.0)
                .stroked(theme.money, 1.0, 1.5);
        };
        let triangle = |ctx: &Context2d<'_>, centre, radius| {
            ctx.path(|| ctx.triangle(centre, radius))
                .filled(theme.background, 1.0)
                .stroked(&css(theme.stranded), 1.0, 1.3);
        };
        ctx.set_global_alpha(opacity);
        self.paint_sprites(&priced_out, &mut sprites.diamond, CORNERS, &diamond);
        self.paint_sprites(&without_room, &mut sprites.triangle, CORNERS, &triangle);
    }

    /// `shape` draws a user of some centre and radius, and stays within `extent` times that radius.
    fn paint_sprites(
        &self,
        users: &[(UserIndex, Xy)],
        sprite: &mut Sprite,
        extent: f64,
        shape: &dyn Fn(&Context2d<'_>, Xy, f64),
    ) {
        let ratio = self.pixel_ratio;
        for (step, sprite) in sprite.iter_mut().enumerate() {
            let is_of_size = |&&(user, _): &&(UserIndex, Xy)| self.user_sizes.step(user) == step;
            let mut of_size = users.iter().filter(is_of_size).peekable();
            if of_size.peek().is_none() {
                continue;
            }
            // These two are in device pixels.
            let radius =
                (2.0 * self.dot_size * self.user_sizes.magnification() * RADII[step] * ratio)
                    .round()
                    / 2.0;
            let half = (extent * radius + ratio).ceil();
            let draw = |ctx: &Context2d<'_>| {
                let _ = ctx.scale(ratio, ratio);
                ctx.round_ends();
                shape(ctx, (half / ratio, half / ratio), radius / ratio);
            };
            let key = ((2.0 * radius) as u32, self.theme.background);
            let bitmap = sprite.get(key, (2.0 * half, 2.0 * half), draw);
            let side = 2.0 * half / ratio;
            // On whole device pixels, a copy needs no resampling.
            let snapped = |along: f64| ((along * ratio).round() - half) / ratio;
            for &(_, (x, y)) in of_size {
                let _ = self.ctx.draw_image_with_html_canvas_element_and_dw_and_dh(
                    bitmap,
                    snapped(x),
                    snapped(y),
                    side,
                    side,
                );
            }
        }
    }
}
