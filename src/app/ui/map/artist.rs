//! Paints one map on any canvas, from the page's state.

use leptos::prelude::*;
use web_sys::CanvasRenderingContext2d;

use super::cache::Cached;
use super::frame::{Frame, dot_size};
use super::ground::Ground;
use super::pen::{DARK, LIGHT, Pen, Theme};
use super::tiles::Tiles;
use super::users::Raster;
use crate::app::scene::hit::Item;
use crate::app::scene::viewport::Viewport;
use crate::app::ui::state::{
    Appearance, Camera, Editor, Layers, Pane, Selection, Shown, Solver, Usage, use_layers, use_notices, use_shown,
};
use crate::model::Allocation;

/// By viewport, pixel ratio and theme.
type GroundPicture = Cached<(Viewport, f64, &'static str)>;

/// The artists of the maps on the page, which hold the tiles that have been loaded.
#[derive(Clone, Copy, Default)]
pub struct Artists(StoredValue<[Option<Artist>; 2]>);

impl Artists {
    pub fn hire(self, pane: Pane) -> Artist {
        let artist = Artist::new(pane);
        self.0.write_value()[pane as usize] = Some(artist);
        artist
    }

    pub fn of(self, pane: Pane) -> Option<Artist> {
        self.0.read_value()[pane as usize]
    }
}

#[derive(Clone, Copy)]
pub struct Artist {
    pane: Pane,
    appearance: Appearance,
    camera: Camera,
    editor: Editor,
    layers: Layers,
    selection: Selection,
    shown: Shown,
    solver: Solver,
    usage: Memo<Usage>,
    ground: StoredValue<Option<(Ground, GroundPicture)>, LocalStorage>,
    raster: StoredValue<Raster, LocalStorage>,
    tiles: Tiles,
}

impl Artist {
    fn new(pane: Pane) -> Self {
        let (shown, layers) = (use_shown(), use_layers());
        let usage = Memo::new(move |_| {
            shown.with_latest(pane, |allocation| shown.usage(allocation.unwrap_or(&Allocation::default())))
        });
        let (ground, raster, tiles) =
            (StoredValue::new_local(None), StoredValue::new_local(Raster::default()), Tiles::new(use_notices()));
        Effect::watch(move || layers.backdrop.track(), move |(), _, _| ground.set_value(None), false);
        Effect::new(move || {
            if !layers.tiles.get() {
                tiles.forget()
            }
        });
        Self {
            pane,
            appearance: expect_context(),
            camera: expect_context(),
            editor: expect_context(),
            layers,
            selection: expect_context(),
            shown,
            solver: expect_context(),
            usage,
            ground,
            raster,
            tiles,
        }
    }

    /// Subscribes the running effect to everything that is painted.
    pub fn track(self) {
        let _ = (self.appearance.is_dark(), self.camera.view(), self.solver.explains());
        let _ = (self.selection.selected(), self.selection.pointed());
        self.shown.with_latest(self.pane, |_| ());
        self.solver.answers().track();
        self.editor.document().track();
        self.layers.track();
        self.tiles.track();
    }

    /// With `emphasis`, what is selected or pointed at stands out.
    pub fn paint(self, context: &CanvasRenderingContext2d, pixel_ratio: f64, emphasis: bool) {
        let (pen, view, is_dark) = (Pen(context), self.camera.view(), self.appearance.is_dark());
        let theme = if is_dark { &DARK } else { &LIGHT };
        pen.round_ends();
        self.paint_ground(&pen, pixel_ratio, theme);
        if self.layers.tiles.get() {
            self.tiles.paint(&pen, view, is_dark);
        }

        let (usage, projected) = (self.usage.read(), self.shown.projected.read());
        let (document, answers) = (self.editor.document().read(), self.solver.answers().read());
        let spotlight = self.shown.with_overlay(|overlay| overlay.spotlight);
        let present = |item: Option<Item>| item.filter(|item| emphasis && item.find(&document.scenario).is_some());
        let (selected, pointed) = (present(self.selection.selected()), present(self.selection.pointed()));
        let lifted = match pointed {
            Some(Item::Server(server)) if usage.occupancy[server] > 0 => Some(server),
            _ => None,
        };
        self.shown.with_latest(self.pane, |allocation| {
            let frame = Frame {
                pen,
                view,
                pixel_ratio,
                theme,
                scenario: &document.scenario,
                projected: &projected,
                allocation,
                is_complete: spotlight.is_none(),
                in_range: &answers.in_range,
                usage: &usage,
                selected,
                focus: pointed.or(present(spotlight.flatten())).or(selected),
                lifted,
                bottleneck: answers.proof.as_ref().filter(|_| self.solver.explains()),
                shows_links: self.layers.links.get(),
                shows_all_circles: self.layers.all_circles.get(),
                shows_names: self.layers.names.get(),
                dot_size: dot_size(view, &projected),
            };
            frame.paint(&mut self.raster.write_value());
        });
    }

    fn paint_ground(self, pen: &Pen<'_>, pixel_ratio: f64, theme: &'static Theme) {
        let (view, mut ground) = (self.camera.view(), self.ground.write_value());
        let new_ground = || (Ground::new(self.layers.backdrop.get().as_deref()), Cached::default());
        let (ground, cache) = ground.get_or_insert_with(new_ground);
        let (width, height) = ((view.size.0 * pixel_ratio).ceil(), (view.size.1 * pixel_ratio).ceil());
        let picture = cache.get((view, pixel_ratio, theme.ground), (width, height), |pen| {
            pen.path(|| pen.rect(0.0, 0.0, width, height)).filled(theme.ground, 1.0);
            let _ = pen.scale(pixel_ratio, pixel_ratio);
            pen.round_ends();
            ground.paint(pen, view, theme);
        });
        pen.set_global_alpha(1.0);
        let _ = pen.draw_image_with_html_canvas_element_and_dw_and_dh(
            picture,
            0.0,
            0.0,
            width / pixel_ratio,
            height / pixel_ratio,
        );
    }
}
