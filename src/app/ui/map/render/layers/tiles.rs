//! Map tiles, fetched only when switched on, only for what is in view, and only once the map is still.

use std::collections::HashMap;

use leptos::prelude::*;
use web_sys::HtmlImageElement;

use crate::app::browser::{self, Timer};
use crate::app::scene::tile_address::Template;
use crate::app::ui::map::render::context::Context2d;
use crate::app::ui::state::Notices;
use crate::picture::theme::Theme;
use crate::picture::viewport::Viewport;

/// The deepest that OpenStreetMap serves.
const DEEPEST_ZOOM: f64 = 19.0;
const TILE_PIXELS: f64 = 256.0;
/// Tiles up to so many levels coarser stand in until the right ones arrive.
const FALLBACK_LEVELS: u32 = 2;
/// About 100 MB once decoded.
const MOST_KEPT: usize = 400;
/// Views that a pan or a zoom only passes through ask nothing of the host.
const STILL_MS: u64 = 200;

/// Zoom, column and row.
type Key = (u32, i64, i64);

#[derive(Clone, Copy)]
pub struct Tiles {
    /// A tile that failed stays here, so that it is not asked for again and again.
    images: StoredValue<HashMap<Key, HtmlImageElement>, LocalStorage>,
    loaded: Trigger,
    stillness: Timer,
    notices: Notices,
}

fn in_view(view: Viewport, zoom: u32) -> impl Iterator<Item = Key> {
    let count = f64::from(1 << zoom);
    let span = move |centre: f64, pixels: f64| {
        [-0.5, 0.5].map(|side| ((centre + side * pixels / view.scale) * count).floor() as i64)
    };
    let [west, east] = span(view.centre.0, view.size.0);
    let [north, south] = span(view.centre.1, view.size.1);
    (west..=east).flat_map(move |column| {
        (north.max(0)..=south.min((1 << zoom) - 1)).map(move |row| (zoom, column, row))
    })
}

/// Who made the tiles, and the address of their terms. A host that changes `tile-url` says so beside it.
pub fn credit() -> (String, Option<String>) {
    let terms = browser::site_setting("tile-terms").filter(|address| address.starts_with("http"));
    (
        browser::site_setting("tile-attribution").unwrap_or_default(),
        terms,
    )
}

/// Fades the present path, and for the dark theme inverts it. Blending does it, since Safari has no canvas filter.
fn fade(ctx: &Context2d<'_>, theme: &Theme) {
    let blend = |mode: &str, colour: &str, opacity: f64| {
        let _ = ctx.set_global_composite_operation(mode);
        ctx.filled(colour, opacity);
    };
    if theme.is_dark {
        blend("saturation", "#808080", 1.0);
        blend("difference", "#ffffff", 1.0);
        blend("source-over", theme.ground, 0.45);
    } else {
        blend("saturation", "#808080", 0.7);
        blend("source-over", theme.ground, 0.25);
    }
}

fn wrapped((zoom, column, row): Key) -> Key {
    (zoom, column.rem_euclid(1 << zoom), row)
}

impl Tiles {
    pub fn new(notices: Notices) -> Self {
        Self {
            images: StoredValue::new_local(HashMap::new()),
            loaded: Trigger::new(),
            stillness: Timer::new(),
            notices,
        }
    }

    pub fn track(self) {
        self.loaded.track();
    }

    pub fn forget(self) {
        self.stillness.cancel();
        self.images.write_value().clear();
    }

    pub fn paint(self, ctx: &Context2d<'_>, view: Viewport, theme: &Theme) {
        let zoom = (view.scale / TILE_PIXELS)
            .log2()
            .round()
            .clamp(0.0, DEEPEST_ZOOM) as u32;

        let images = self.images.read_value();
        let levels = zoom.saturating_sub(FALLBACK_LEVELS)..=zoom;
        // The path gathers what the tiles cover, which is then faded.
        ctx.begin_path();
        for key @ (level, column, row) in levels.flat_map(|level| in_view(view, level)) {
            let is_loaded =
                |image: &&HtmlImageElement| image.complete() && image.natural_width() > 0;
            let Some(image) = images.get(&wrapped(key)).filter(is_loaded) else {
                continue;
            };
            let side = view.scale / f64::from(1 << level);
            // Rounded, so that neighbours meet without a seam.
            let edge = |index: i64, centre: f64, pixels: f64| {
                (index as f64 * side - centre * view.scale + pixels / 2.0).round()
            };
            let left = edge(column, view.centre.0, view.size.0);
            let top = edge(row, view.centre.1, view.size.1);
            let width = edge(column + 1, view.centre.0, view.size.0) - left;
            let height = edge(row + 1, view.centre.1, view.size.1) - top;
            let _ = ctx
                .draw_image_with_html_image_element_and_dw_and_dh(image, left, top, width, height);
            ctx.rect(left, top, width, height);
        }
        fade(ctx, theme);
        self.stillness.after(STILL_MS, move || {
            self.fetch(in_view(view, zoom).map(wrapped).collect())
        });
    }

    fn fetch(self, keys: Vec<Key>) {
        let template = match Template::parse(&browser::site_setting("tile-url").unwrap_or_default())
        {
            Ok(template) => template,
            Err(why) => {
                return self
                    .notices
                    .problem(format!("This site’s tile-url cannot be used: {why}."));
            }
        };
        let mut images = self.images.write_value();
        let is_sharp = window().device_pixel_ratio() > 1.0;
        if images.len() > MOST_KEPT {
            images.retain(|key, _| keys.contains(key));
        }
        for key @ (zoom, column, row) in keys {
            images.entry(key).or_insert_with(|| {
                let image: HtmlImageElement = browser::create("img");
                // Without this the canvas could no longer be saved as a picture.
                image.set_cross_origin(Some("anonymous"));
                // OpenStreetMap refuses a request that does not say which site it is from, whatever the host's own policy.
                image.set_referrer_policy("origin");
                browser::listen(&image, "load", move |_| self.loaded.notify());
                browser::listen(&image, "error", move |_| {
                    self.notices
                        .inform("Map tiles cannot be loaded. Everything else still works.")
                });
                image.set_src(&template.address(zoom, column, row, is_sharp));
                image
            });
        }
    }
}
