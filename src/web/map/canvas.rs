//! A canvas that repaints, at most once a frame, whenever anything that it shows has changed.

use leptos::html::Canvas;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ResizeObserver};

use super::cache::Cached;
use super::furniture::{Caption, Tooltip};
use super::gestures::Gestures;
use super::ground::Ground;
use super::keys;
use super::painter::{Scene, dot_size};
use super::pen::{DARK, LIGHT, Pen, Theme};
use super::tiles::Tiles;
use super::users::Raster;
use crate::model::{Allocation, Loads};
use crate::view::hit::Item;
use crate::view::viewport::Viewport;
use crate::web::browser;
use crate::web::state::{Panel, State, use_state};

/// By server: users, share of capacity in use, and index in the palette.
type Usage = (Vec<usize>, Vec<f64>, Vec<usize>);

/// By viewport, pixel ratio and theme.
type GroundPicture = Cached<(Viewport, f64, &'static str)>;

/// Paints the first map or the second on any canvas.
#[derive(Clone, Copy)]
pub struct Artist {
    state: State,
    second: bool,
    usage: Memo<Usage>,
    ground: StoredValue<Option<(Ground, GroundPicture)>, LocalStorage>,
    raster: StoredValue<Raster, LocalStorage>,
    tiles: Tiles,
}

impl Artist {
    fn new(state: State, second: bool) -> Self {
        let usage = Memo::new(move |_| state.with_shown(second, |allocation| usage(state, allocation)));
        let (ground, raster, tiles) =
            (StoredValue::new_local(None), StoredValue::new_local(Raster::default()), Tiles::new(state.notices));
        Effect::new(move || ground.set_value((state.layers.backdrop.track(), None).1));
        Effect::new(move || {
            if !state.layers.tiles.get() {
                tiles.forget()
            }
        });
        Self { state, second, usage, ground, raster, tiles }
    }

    fn track(self) {
        let State { layers, .. } = self.state;
        [layers.links, layers.all_circles, layers.names, layers.tiles, self.state.is_dark]
            .iter()
            .for_each(Track::track);
        [self.state.selected, self.state.pointed].iter().for_each(Track::track);
        self.state.with_shown(self.second, |_| ());
        self.state.solver.answers.track();
        self.state.document.track();
        self.state.viewport.track();
        self.state.panel.track();
        layers.backdrop.track();
        self.tiles.track();
    }

    /// With `emphasis`, what is selected or pointed at stands out.
    pub fn paint(self, context: &CanvasRenderingContext2d, pixel_ratio: f64, emphasis: bool) {
        let (state, pen) = (self.state, Pen(context));
        let (view, theme) = (state.viewport.get(), if state.is_dark.get() { &DARK } else { &LIGHT });
        pen.round_ends();
        self.paint_ground(&pen, pixel_ratio, theme);
        if state.layers.tiles.get() {
            self.tiles.paint(&pen, view, state.is_dark.get());
        }

        let (usage, document, projected, answers) =
            (self.usage.read(), state.document.read(), state.projected.read(), state.solver.answers.read());
        let overlay = state.overlay.read().as_ref().filter(|_| !self.second).map(|overlay| overlay.spotlight);
        let present = |item: Option<Item>| item.filter(|item| emphasis && item.find(&document.scenario).is_some());
        let focus = present(state.pointed.get().or(overlay.flatten()).or(state.selected.get()));
        state.with_shown(self.second, |allocation| {
            let scene = Scene {
                pen,
                view,
                pixel_ratio,
                theme,
                scenario: &document.scenario,
                projected: &projected,
                allocation,
                is_complete: overlay.is_none(),
                in_range: &answers.in_range,
                occupancy: &usage.0,
                fullness: &usage.1,
                colour_of: &usage.2,
                selected: present(state.selected.get()),
                focus,
                lifted: if let Some(Item::Server(server)) = present(state.pointed.get()) {
                    Some(server).filter(|&s| usage.0[s] > 0)
                } else {
                    None
                },
                bottleneck: answers.proof.as_ref().filter(|_| state.panel.get() == Some(Panel::Why)),
                shows_links: state.layers.links.get(),
                shows_all_circles: state.layers.all_circles.get(),
                shows_names: state.layers.names.get(),
                dot_size: dot_size(view, &projected),
            };
            scene.paint(&mut self.raster.write_value());
        });
    }

    fn paint_ground(self, pen: &Pen<'_>, pixel_ratio: f64, theme: &'static Theme) {
        let (view, mut ground) = (self.state.viewport.get(), self.ground.write_value());
        let new_ground = || (Ground::new(self.state.layers.backdrop.get().as_deref()), Cached::default());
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

    fn repaint(self, canvas: &HtmlCanvasElement) {
        let (state, ratio) = (self.state, window().device_pixel_ratio());
        let view = state.viewport.get();
        let (width, height) = ((view.size.0 * ratio).round() as u32, (view.size.1 * ratio).round() as u32);
        if (canvas.width(), canvas.height()) != (width, height) {
            canvas.set_width(width);
            canvas.set_height(height);
        }
        let context = browser::context_of(canvas);
        let _ = context.set_transform(ratio, 0.0, 0.0, ratio, 0.0, 0.0);
        self.paint(&context, ratio, true);
        let _ = canvas.set_attribute("data-view", &format!("{} {} {}", view.centre.0, view.centre.1, view.scale));
        let _ =
            canvas.set_attribute("data-drawn", &state.solver.answers.read().revision(state.method.get()).to_string());
    }
}

fn usage(state: State, allocation: Option<&Allocation>) -> Usage {
    let (document, projected, nobody) = (state.document.read(), state.projected.read(), Allocation::default());
    let (servers, allocation) = (&document.scenario.servers, allocation.unwrap_or(&nobody));
    let (occupancy, loads) = (allocation.occupancy(servers.len()), Loads::of(&document.scenario, allocation));
    let hired = (0..servers.len())
        .filter(|&server| occupancy[server] > 0)
        .map(|server| (servers[server].id(), projected.servers[server]));
    let mut colours = state.colours.write_value();
    colours.extend(&hired.collect::<Vec<_>>());
    let colour_of = servers.iter().map(|server| colours.get(&server.id).unwrap_or(0)).collect();
    (occupancy, (0..servers.len()).map(|server| loads.fullness(server)).collect(), colour_of)
}

#[component]
pub fn MapCanvas(second: bool) -> impl IntoView {
    let (state, canvas) = (use_state(), NodeRef::<Canvas>::new());
    let (artist, gestures, is_due) = (Artist::new(state, second), Gestures::new(state), StoredValue::new(false));
    super::picture::enlist(artist, second);
    Effect::new(move |was_held: Option<bool>| {
        artist.track();
        let (is_held, canvas) = (state.solver.is_held(), canvas.get());
        let repaint = move || {
            untrack(|| canvas.iter().filter(|_| !state.solver.is_held()).for_each(|canvas| artist.repaint(canvas)))
        };
        if was_held == Some(true) {
            // By the next frame the pointer will have moved on.
            repaint();
        } else if !is_held && !std::mem::replace(&mut *is_due.write_value(), true) {
            request_animation_frame(move || {
                if is_due.try_set_value(false).is_none() {
                    repaint();
                }
            });
        }
        is_held
    });
    Effect::new(move || canvas.get().filter(|_| !second).iter().for_each(|canvas| follow_size(state, canvas)));
    let label = "Map of servers and users. S and U select them, arrow keys move them, and the question mark lists every shortcut.";
    view! {
        <div class="pane">
            <canvas node_ref=canvas data-testid=if second { "second-map" } else { "map" } tabindex="0" role="application" aria-label=label
                style:cursor=move || gestures.cursor()
                on:pointerdown=move |event| gestures.press(&event)
                on:pointermove=move |event| gestures.travel(&event)
                on:pointerup=move |event| gestures.release(&event)
                on:pointercancel=move |event| gestures.release(&event)
                on:pointerleave=move |_| gestures.leave()
                on:wheel=move |event| gestures.wheel(&event)
                on:keydown=move |event| keys::press(state, &event)
                on:keyup=move |_| state.end_gesture() />
            <Caption second />
            <Tooltip second at=gestures.hover />
        </div>
    }
}

fn follow_size(state: State, canvas: &HtmlCanvasElement) {
    let measured = canvas.clone();
    let resize = Closure::<dyn Fn()>::new(move || {
        let frame = measured.get_bounding_client_rect();
        if frame.width() >= 1.0 && frame.height() >= 1.0 {
            state.viewport.write().size = (frame.width(), frame.height());
            if state.is_fitted.get_value() {
                state.fit();
            }
        }
    });
    ResizeObserver::new(resize.into_js_value().unchecked_ref()).iter().for_each(|observer| observer.observe(canvas));
}
