//! The map as a PNG, with its result, legend and credits.

use leptos::prelude::*;

use super::render::context::Context2d;
use super::render::renderer::Renderers;
use super::widgets::legend::{credits, keys};
use crate::app::browser;
use crate::app::ui::state::{Appearance, Camera, Layers, Pane, Shown, Solver};
use crate::picture::glyphs::SMALLEST_TYPE;
use crate::picture::legend::Key;

/// Device pixels to each CSS pixel: sharp on a slide.
const SCALE: f64 = 2.0;
/// These are in CSS pixels.
const LINE: f64 = 22.0;
const MARGIN: f64 = 14.0;
const PANE_GAP: f64 = 2.0;
const LEGEND_LEFT: f64 = 22.0;
const LEGEND_SIZE: f64 = 13.0;
const CREDIT_SIZE: f64 = SMALLEST_TYPE;
/// In [`LINE`]s.
const CREDIT_LEADING: f64 = 0.7;
const CAPTION_TOP: f64 = 0.9;
const LEGEND_TOP: f64 = 1.9;

#[derive(Clone, Copy)]
pub struct PngExport {
    renderers: Renderers,
    appearance: Appearance,
    camera: Camera,
    layers: Layers,
    shown: Shown,
    solver: Solver,
    credits: Memo<String>,
    keys: Memo<Vec<Key>>,
}

impl PngExport {
    pub fn new() -> Self {
        Self {
            renderers: expect_context(),
            appearance: expect_context(),
            camera: expect_context(),
            layers: expect_context(),
            shown: expect_context(),
            solver: expect_context(),
            credits: credits(),
            keys: keys(),
        }
    }

    pub fn save(self, name: String) {
        let Self {
            appearance, camera, ..
        } = self;
        let panes = 1 + usize::from(self.shown.is_split());
        let (width, height) = camera.view().size;
        let theme = appearance.theme();
        let total = width * panes as f64;
        let legend = self.legend_places(total);
        let legend_rows = legend.last().map_or(0.0, |&(.., row)| row) + 1.0;
        let credit_lines = self.credit_lines(total - 2.0 * MARGIN);
        let below = (legend_rows + 2.0 + CREDIT_LEADING * credit_lines.len() as f64) * LINE;
        let (canvas, context) = browser::blank_canvas((total, height + below), SCALE);
        let ctx = Context2d(&context);
        ctx.round_ends();
        ctx.path(|| ctx.rect(0.0, 0.0, total, height + below))
            .filled(theme.background, 1.0);
        let line = |text: &str, (x, y): (f64, f64), room: f64| {
            ctx.set_global_alpha(1.0);
            ctx.set_fill_style_str(theme.text);
            let _ = ctx.fill_text_with_max_width(text, x, height + y * LINE, room);
        };
        for (place, pane) in [Pane::First, Pane::Second]
            .into_iter()
            .enumerate()
            .take(panes)
        {
            ctx.save();
            let _ = ctx.translate(place as f64 * width, 0.0);
            ctx.font("600", 14.0, "left");
            line(
                &self.caption(pane),
                (MARGIN, CAPTION_TOP),
                width - 2.0 * MARGIN,
            );
            let gap = if place + 1 < panes { PANE_GAP } else { 0.0 };
            ctx.path(|| ctx.rect(0.0, 0.0, width - gap, height)).clip();
            if let Some(renderer) = self.renderers.of(pane) {
                renderer.paint(&context, SCALE, false);
            }
            ctx.restore();
        }

        ctx.font("", LEGEND_SIZE, "left");
        for (key, x, row) in legend {
            ctx.parts(
                &key.sample(theme),
                (x, height + (row + LEGEND_TOP) * LINE),
                1.0,
            );
            line(key.words(), (x + 14.0, row + LEGEND_TOP), total);
        }
        ctx.font("", CREDIT_SIZE, "left");
        for (index, text) in credit_lines.iter().enumerate() {
            line(
                text,
                (
                    MARGIN,
                    legend_rows + LEGEND_TOP + CREDIT_LEADING * index as f64,
                ),
                total - 2.0 * MARGIN,
            );
        }
        browser::save_png(name, &canvas);
    }

    /// A picture has no status line beside it, so it says what is left to prove.
    fn caption(self, pane: Pane) -> String {
        let caption = self.shown.caption(pane);
        let gap = self.solver.with_current(self.shown.method(pane), |answer| {
            (answer.method.is_exact() && !answer.is_optimal()).then(|| answer.verdict())
        });
        match (gap.flatten(), self.shown.with_overlay(|_| ())) {
            (Some(gap), None) => format!("{caption} · {gap}"),
            _ => caption,
        }
    }

    /// Where each key starts, and its row.
    fn legend_places(self, width: f64) -> Vec<(Key, f64, f64)> {
        let context = browser::blank_canvas((1.0, 1.0), 1.0).1;
        let ctx = Context2d(&context);
        let mut x = LEGEND_LEFT;
        let mut row = 0.0;
        ctx.font("", LEGEND_SIZE, "left");
        let place = |key: Key| {
            let length = ctx.width_of(key.words());
            if x + length + 20.0 > width {
                x = LEGEND_LEFT;
                row += 1.0;
            }
            let start = x;
            x += length + 42.0;
            (key, start, row)
        };
        self.keys.get().into_iter().map(place).collect()
    }

    /// The credits, broken between words to fit `width`.
    fn credit_lines(self, width: f64) -> Vec<String> {
        let context = browser::blank_canvas((1.0, 1.0), 1.0).1;
        let ctx = Context2d(&context);
        ctx.font("", CREDIT_SIZE, "left");
        let tiles = self
            .layers
            .tiles
            .get()
            .then(|| super::render::layers::tiles::credit().0);
        let text = [self.credits.get()]
            .into_iter()
            .chain(tiles)
            .chain(["EUA Explorer".into()])
            .collect::<Vec<_>>()
            .join(" · ");
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(line) if ctx.width_of(&format!("{line} {word}")) <= width => {
                    line.extend([" ", word])
                }
                _ => lines.push(word.into()),
            }
        }
        lines
    }
}
