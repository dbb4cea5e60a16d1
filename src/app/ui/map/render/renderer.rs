//! Paints one map on any canvas, from the page's state.

use std::cell::RefCell;
use std::collections::BTreeSet;

use leptos::prelude::*;
use web_sys::CanvasRenderingContext2d;

use super::arrangement::{Arrangement, Spacing, spacing};
use super::context::{Context2d, font_loaded};
use super::frame::{Frame, Record};
use super::layer_cache::LayerCache;
use super::layers::tiles::Tiles;
use super::layers::user_pixels::PixelBuffer;
use super::sprites::Sprites;
use super::suggestion::suggestion;
use super::surroundings::Surroundings;
use crate::Scenario;
use crate::app::browser::{self, Timer};
use crate::app::scene::detail::{Detail, Reasons};
use crate::app::scene::geometry::distance;
use crate::app::scene::hit::Item;
use crate::app::scene::motion::Motion;
use crate::app::ui::state::{
    Activity, Annotations, Appearance, Camera, Editor, Layers, MOST_IN_PRACTICE, Mode, Pane,
    Playback, Practice, Recent, Selection, Shown, Solver, Usage, use_layers, use_notices,
    use_shown,
};
use crate::model::{Allocation, Position, ServerIndex, UserIndex};
use crate::picture::label_places::{Area, LabelPlaces, Rank};
use crate::picture::legend::Key;
use crate::picture::mark_sizes::is_small;
use crate::picture::viewport::Xy;

/// The legend floats over so many pixels at the foot of the map, at the usual size of type.
const FOOTER: f64 = 36.0;
/// The page around the canvas is measured this long after a frame, when the browser has laid it out anyway.
const MEASURE_AFTER_MS: u64 = 100;

/// The renderers of the maps on the page, which hold the tiles that have been loaded.
#[derive(Clone, Copy, Default)]
pub struct Renderers {
    first: StoredValue<Option<Renderer>>,
    second: StoredValue<Option<Renderer>>,
    /// The kinds of mark that each drew last.
    keys: [RwSignal<BTreeSet<Key>>; 2],
}

impl Renderers {
    pub fn create(self, pane: Pane) -> Renderer {
        let renderer = Renderer::new(pane, self.keys[pane as usize]);
        self.slot(pane).set_value(Some(renderer));
        renderer
    }

    pub fn of(self, pane: Pane) -> Option<Renderer> {
        self.slot(pane).get_value()
    }

    /// The kinds of mark on the first map, or on both.
    pub fn keys(self, of_both: bool) -> Vec<Key> {
        let mut keys = self.keys[0].get();
        if of_both {
            keys.extend(self.keys[1].get());
        }
        keys.into_iter().collect()
    }

    fn slot(self, pane: Pane) -> StoredValue<Option<Renderer>> {
        match pane {
            Pane::First => self.first,
            Pane::Second => self.second,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Renderer {
    pane: Pane,
    annotations: Annotations,
    appearance: Appearance,
    camera: Camera,
    editor: Editor,
    layers: Layers,
    selection: Selection,
    shown: Shown,
    solver: Solver,
    activity: Activity,
    playback: Playback,
    practice: Practice,
    recent: Recent,
    usage: Memo<Usage>,
    spacing: Memo<Spacing>,
    /// A drag for a newcomer to try.
    pub suggestion: Memo<Option<(UserIndex, Position)>>,
    layer_cache: StoredValue<Option<LayerCache>, LocalStorage>,
    pixels: StoredValue<PixelBuffer, LocalStorage>,
    sprites: StoredValue<Option<Sprites>, LocalStorage>,
    motion: StoredValue<Motion>,
    /// Asks for a frame although nothing that is shown has changed.
    again: Trigger,
    keys: RwSignal<BTreeSet<Key>>,
    server_labels: StoredValue<Vec<(Area, ServerIndex)>>,
    tiles: Tiles,
    surroundings: RwSignal<Surroundings>,
    measuring: Timer,
    /// Where the tip is, while there is one.
    pub tip_area: RwSignal<Option<Area>>,
}

impl Renderer {
    fn new(pane: Pane, keys: RwSignal<BTreeSet<Key>>) -> Self {
        let shown = use_shown();
        let layers = use_layers();
        let usage = Memo::new(move |_| shown.usage(pane));
        let layer_cache = StoredValue::new_local(None);
        let surroundings = RwSignal::<Surroundings>::default();
        let again = Trigger::new();
        leptos::task::spawn_local(async move {
            font_loaded().await;
            again.notify();
        });
        let tiles = Tiles::new(use_notices());
        Effect::watch(
            move || layers.backdrop.track(),
            move |(), _, _| layer_cache.set_value(None),
            false,
        );
        Effect::new(move || {
            if !layers.tiles.get() {
                tiles.forget()
            }
        });
        Self {
            pane,
            annotations: expect_context(),
            appearance: expect_context(),
            camera: expect_context(),
            editor: expect_context(),
            layers,
            selection: expect_context(),
            shown,
            solver: expect_context(),
            activity: expect_context(),
            playback: expect_context(),
            practice: expect_context(),
            recent: expect_context(),
            suggestion: suggestion(pane),
            usage,
            layer_cache,
            spacing: spacing(usage, Memo::new(move |_| surroundings.read().scale)),
            pixels: StoredValue::new_local(PixelBuffer::default()),
            sprites: StoredValue::new_local(None),
            motion: StoredValue::default(),
            again,
            keys,
            server_labels: StoredValue::default(),
            tiles,
            surroundings,
            measuring: Timer::new(),
            tip_area: RwSignal::new(None),
        }
    }

    /// Subscribes the running effect to everything that is painted.
    pub fn track(self) {
        self.appearance.theme();
        self.again.track();
        self.solver.status(self.shown.method(self.pane));
        self.camera.view();
        self.solver.explains();
        self.solver.is_dragging();
        self.selection.selected();
        self.selection.pointed();
        self.shown.with_latest(self.pane, |_| ());
        self.solver.answers().track();
        self.editor.document().track();
        self.shown.projected.track();
        self.shown.is_final(self.pane);
        self.recent.change().track();
        self.suggestion.track();
        self.practice.pull.track();
        self.practice.refusal();
        self.layers.track();
        self.tiles.track();
        self.activity.mode();
        self.annotations.marks();
        self.annotations.fractions();
        self.surroundings.track();
        self.tip_area.track();
    }

    /// Finds the cards that words must keep clear of. If they have moved, the map is painted again.
    fn measure_soon(self, context: &CanvasRenderingContext2d) {
        let Some(canvas) = context.canvas().filter(|_| !self.measuring.is_set()) else {
            return;
        };
        self.measuring.after(MEASURE_AFTER_MS, move || {
            let now = Surroundings::of(&canvas);
            if self
                .surroundings
                .try_get_untracked()
                .is_some_and(|old| old != now)
            {
                self.surroundings.set(now);
            }
        });
    }

    /// How much larger than usual the page's type is.
    pub fn scale(self) -> f64 {
        self.surroundings.read().scale
    }

    fn arranged<T>(self, read: impl FnOnce(Arrangement<'_>) -> T) -> T {
        untrack(|| {
            let spacing = self.spacing.read();
            read(Arrangement {
                view: self.camera.view(),
                projected: &self.shown.projected.read(),
                usage: &self.usage.read(),
                user_sizes: &self.shown.user_sizes.read(),
                spacing: &spacing,
            })
        })
    }

    pub fn item_at(self, pointer: Xy, reach: f64) -> Option<Item> {
        self.arranged(|marks| marks.item_at(pointer, reach))
    }

    /// Where an item is drawn.
    pub fn locate(self, item: Item) -> Xy {
        self.arranged(|marks| marks.at(item))
    }

    /// The server whose name or card is under the pointer, or else the nearest within `reach` pixels.
    pub fn drop_target(self, pointer: Xy, reach: f64) -> Option<ServerIndex> {
        let labels = self.server_labels.read_value();
        let labelled = labels
            .iter()
            .find(|(area, _)| area.grown(3.0).holds(pointer));
        labelled.map(|&(_, server)| server).or_else(|| {
            self.arranged(|marks| {
                let servers = marks.visible_servers().into_iter();
                let near =
                    servers.map(|server| (distance(marks.server_at(server), pointer), server));
                let nearest = near
                    .filter(|near| near.0 <= reach)
                    .min_by(|a, b| a.0.total_cmp(&b.0));
                nearest.map(|(_, server)| server)
            })
        })
    }

    fn reasons(self, scenario: &Scenario, usage: &Usage) -> Reasons {
        let is_by_hand = self.activity.mode() == Mode::Practising && self.practice.is_possible();
        let is_taught = is_by_hand || !self.editor.rules().is_free();
        let goes_by_name =
            is_small(scenario) || (is_taught && scenario.users.len() <= MOST_IN_PRACTICE);
        Reasons {
            names: self.layers.names.get() || goes_by_name,
            loads: self.layers.capacity.get(),
            demands_differ: !usage.loads.smallest.is_common,
            is_by_hand,
            has_several_resources: scenario.resources.len() > 1,
        }
    }

    /// With `emphasis`, what is selected, pointed at or moving stands out. A saved picture has none.
    pub fn paint(self, context: &CanvasRenderingContext2d, pixel_ratio: f64, emphasis: bool) {
        let ctx = Context2d(context);
        let theme = self.appearance.theme();
        ctx.round_ends();
        let scale = self.scale();
        let record = RefCell::new(Record {
            places: self.free_places(emphasis),
            keys: BTreeSet::new(),
            server_labels: Vec::new(),
        });
        let sprites = RefCell::new(Sprites::reused(
            self.sprites.write_value().take(),
            theme,
            pixel_ratio,
        ));
        self.arranged(|arrangement| {
            let scenario = &*self.shown.scenario();
            let in_range = self.shown.in_range.read();
            let answers = self.solver.answers().read();
            let fractions = self.shown.fractions(self.pane);
            let spotlight = self.shown.with_overlay(|overlay| overlay.spotlight);
            let present =
                |item: Option<Item>| item.filter(|item| emphasis && item.find(scenario).is_some());
            let selected = present(self.selection.selected());
            let pointed = present(self.selection.pointed());
            let is_dragging = self.solver.is_dragging();
            let reasons = self.reasons(scenario, arrangement.usage);
            self.shown.with_latest(self.pane, |allocation| {
                let frame = Frame {
                    ctx,
                    arrangement,
                    sizes: arrangement.spacing.sizes,
                    pixel_ratio,
                    scale,
                    record: &record,
                    sprites: &sprites,
                    theme,
                    scenario,
                    allocation: allocation.filter(|_| fractions.is_none()),
                    fractions: fractions.as_ref(),
                    is_complete: spotlight.is_none() || self.activity.mode() == Mode::Planning,
                    in_range: in_range.as_ref().unwrap_or(&answers.in_range),
                    selected,
                    focus: pointed.or(present(spotlight.flatten())).or(selected),
                    highlighted: match pointed {
                        Some(Item::Server(server))
                            if arrangement.is_hired(server) && !is_dragging =>
                        {
                            Some(server)
                        }
                        _ => None,
                    },
                    bottleneck: answers.proof.as_ref().filter(|_| self.solver.explains()),
                    is_dragging,
                    shows_links: self.layers.links.get(),
                    shows_all_circles: self.layers.all_circles.get(),
                    shows_names: reasons.names,
                    detail: Detail::of(
                        reasons,
                        arrangement.spacing.in_view,
                        arrangement.view.size,
                        scale,
                    ),
                };
                self.paint_frame(&frame, emphasis);
            });
        });
        self.sprites.set_value(Some(sprites.into_inner()));
        if emphasis {
            self.measure_soon(context);
            let Record {
                keys,
                server_labels,
                ..
            } = record.into_inner();
            self.server_labels.set_value(server_labels);
            if *self.keys.read_untracked() != keys {
                self.keys.set(keys);
            }
        }
    }

    /// The screen, less what the page lays over it.
    fn free_places(self, is_on_the_page: bool) -> LabelPlaces {
        let (width, height) = self.camera.view().size;
        let mut places = LabelPlaces::new((width, height));
        if is_on_the_page {
            let footer = Area::between((0.0, height - FOOTER * self.scale()), (width, height));
            for &card in self.surroundings.read().cards.iter().chain([&footer]) {
                places.take(card, Rank::Solid);
            }
        }
        places
    }

    /// The later that words are written, the more they must give way to.
    fn paint_frame(self, frame: &Frame<'_>, emphasis: bool) {
        let mut layer_cache = self.layer_cache.write_value();
        let layer_cache = layer_cache
            .get_or_insert_with(|| LayerCache::new(self.layers.backdrop.get().as_deref()));
        let has_ground = !frame.scenario.is_laid_out;
        let shows_tiles = self.layers.tiles.get() && has_ground;
        let now = js_sys::Date::now();
        if emphasis {
            self.follow_allocation(frame.scenario, frame.allocation, now);
        }
        let motion = self.motion.read_value();
        let moving = motion
            .under_way(now)
            .map(|(moves, progress)| {
                (
                    moves,
                    self.playback
                        .progress()
                        .map_or(progress, |of_step| of_step.max(progress)),
                )
            })
            .filter(|_| emphasis && !browser::media_matches("(prefers-reduced-motion)"));
        if moving.is_some() {
            self.again.notify();
        }
        let pixels = &mut self.pixels.write_value();
        let dirty = layer_cache.paint(frame, shows_tiles.then_some(self.tiles), pixels);
        frame.paint_trails(&self.shown.trails());
        frame.paint(pixels, dirty, moving);

        if let Some((user, _)) = self.suggestion.get().filter(|_| emphasis) {
            frame.paint_suggestion(user);
        }
        let marks = self.annotations.marks();
        if self.pane == Pane::First {
            frame.paint_marks(&marks);
        }
        frame.paint_labels(&marks);
        let answers = self.solver.answers().read();
        let rejection = answers.rejected.get(&self.shown.method(self.pane));
        if let Some(rejection) =
            rejection.filter(|_| self.shown.with_overlay(|_| ()).is_none() && !self.shown.is_day())
        {
            frame.paint_rejection(rejection);
        }
        if emphasis {
            self.paint_cues(frame);
        }
        if has_ground {
            frame.paint_scale_bar();
        }
        if has_ground && !shows_tiles {
            frame.paint_ground_names(layer_cache.basemap.labels(frame.view));
        }
    }

    /// Only a final answer is animated, and never during a drag.
    fn follow_allocation(self, scenario: &Scenario, allocation: Option<&Allocation>, now: f64) {
        let is_final = self.shown.is_final(self.pane);
        let mut motion = self.motion.write_value();
        match allocation {
            _ if self.solver.is_dragging() => motion.hold(),
            Some(allocation) if is_final => motion.settle(scenario, allocation, now),
            _ => motion.wait(now),
        }
    }

    fn paint_cues(self, frame: &Frame<'_>) {
        if let Some(tip) = self.tip_area.get() {
            frame.keep_clear(tip, Rank::Solid);
        }
        // Half way through a method, the loads are not those that its choice was made on.
        let is_answer = frame.allocation.is_some() && self.activity.mode() != Mode::Stepping;
        if let Some(Item::User(user)) = frame.focus.filter(|_| is_answer && !frame.is_dragging) {
            frame.paint_passed_over(user);
        }
        if let Some(change) = self
            .recent
            .change()
            .read()
            .as_ref()
            .filter(|_| self.pane == Pane::First)
        {
            frame.paint_change(change);
        }
        if let Some((user, pointer)) = self.practice.pull.get() {
            frame.paint_pull(user, pointer);
        }
        if let Some(refusal) = self
            .practice
            .refusal()
            .filter(|_| self.activity.mode() == Mode::Practising)
        {
            frame.paint_refusal(refusal.user, refusal.server);
        }
    }
}
