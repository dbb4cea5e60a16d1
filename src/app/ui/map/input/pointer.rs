//! Mouse, pen and touch on the map.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, MouseEvent, PointerEvent, WheelEvent};

use crate::app::browser;
use crate::app::scene::geometry::{distance, midpoint};
use crate::app::scene::hit::Item;
use crate::app::ui::map::render::renderer::Renderer;
use crate::app::ui::state::{Activity, Camera, Editor, Mode, Practice, Selection, Solver, Tool};
use crate::model::{ServerIndex, UserIndex};
use crate::picture::viewport::Xy;

/// Pixels that a press must travel to be a drag.
const SLOP: f64 = 4.0;
/// Pixels that a drag must travel to count again, so that a resting hand makes no edits.
const LEAST_MOVE: f64 = 0.5;
/// Pixels between the dabs of a painted crowd, and the users in each.
const DAB_SPACING: f64 = 12.0;
const USERS_PER_DAB: usize = 3;
/// Pixels within which an item is hit. A finger is less exact than a mouse.
const TOUCH_REACH: f64 = 14.0;
const MOUSE_REACH: f64 = 7.0;
const ERASER_REACH: f64 = 10.0;
/// An item must be this many pixels nearer than a rim to be hit in its place.
const RIM_BIAS: f64 = 2.0;
/// Some mice count lines, and a trackpad's pinch comes as small steps with Ctrl held.
const PIXELS_PER_LINE: f64 = 30.0;
const PINCH_GAIN: f64 = 5.0;
/// One wheel event counts as at most this many pixels, so that a flick does not lose the map.
const LARGEST_SCROLL: f64 = 300.0;
/// Scrolling this many pixels zooms by a factor of e.
const SCROLL_PER_ZOOM: f64 = 500.0;

/// Pixels within which a user that is dropped goes to a server.
const DROP_REACH: f64 = 28.0;

#[derive(Clone, Copy)]
enum Drag {
    Pan,
    /// An item, held at an offset from its centre.
    Move(Item, Xy),
    Resize(ServerIndex),
    /// While practising: a user on its way to a server.
    Assign(UserIndex),
    Paint,
    Erase,
}

#[derive(Clone, Copy)]
struct Press {
    drag: Drag,
    /// Where the pointer was when it last had an effect.
    last: Xy,
    has_moved: bool,
    /// The numbers of servers and users when it began.
    counts: (usize, usize),
}

#[derive(Clone, Copy)]
pub struct PointerInput {
    camera: Camera,
    editor: Editor,
    selection: Selection,
    renderer: Renderer,
    activity: Activity,
    practice: Practice,
    solver: Solver,
    pointers: StoredValue<Vec<(i32, Xy)>>,
    press: StoredValue<Option<Press>>,
    pub hover: RwSignal<Option<Xy>>,
    is_on_rim: RwSignal<bool>,
}

fn place(event: &MouseEvent) -> Xy {
    let frame = event.target().map(|target| {
        target
            .unchecked_into::<Element>()
            .get_bounding_client_rect()
    });
    let (left, top) = frame.map_or((0.0, 0.0), |frame| (frame.left(), frame.top()));
    (
        f64::from(event.client_x()) - left,
        f64::from(event.client_y()) - top,
    )
}

fn reach(event: &PointerEvent) -> f64 {
    if event.pointer_type() == "touch" {
        TOUCH_REACH
    } else {
        MOUSE_REACH
    }
}

impl PointerInput {
    pub fn new(renderer: Renderer) -> Self {
        let pointers = StoredValue::default();
        let press = StoredValue::default();
        Self {
            camera: expect_context(),
            editor: expect_context(),
            selection: expect_context(),
            renderer,
            activity: expect_context(),
            practice: expect_context(),
            solver: expect_context(),
            pointers,
            press,
            hover: RwSignal::new(None),
            is_on_rim: RwSignal::new(false),
        }
    }

    pub fn cursor(self) -> &'static str {
        match (self.selection.tool(), self.selection.pointed()) {
            (Tool::Move, _) if self.is_on_rim.get() => "ew-resize",
            (Tool::Move, None) => "grab",
            (Tool::Move | Tool::Erase, Some(_)) | (Tool::Pin, Some(Item::Server(_))) => "pointer",
            _ => "crosshair",
        }
    }

    fn item_at(self, at: Xy, reach: f64) -> Option<Item> {
        self.renderer.item_at(at, reach)
    }

    fn may_move(self, item: Item) -> bool {
        match item {
            Item::Server(server) => self.editor.rules().may_move_server(server),
            Item::User(_) => {
                self.editor.rules().may_move_users()
                    && !self.editor.scenario(|scenario| item.has_track(scenario))
            }
        }
    }

    fn server_at(self, at: Xy) -> Option<ServerIndex> {
        self.renderer.drop_target(at, DROP_REACH)
    }

    fn counts(self) -> (usize, usize) {
        self.editor
            .scenario(|scenario| (scenario.servers.len(), scenario.users.len()))
    }

    /// The selected server, if its rim is nearer to `at` than any item is.
    fn rim_at(self, at: Xy, reach: f64) -> Option<ServerIndex> {
        let selected = self.selection.selected();
        let Item::Server(index) = selected.filter(|_| self.editor.rules().is_free())? else {
            return None;
        };
        let view = self.camera.view();
        let server = self.editor.scenario(|scenario| {
            scenario
                .servers
                .get(index.get())
                .filter(|_| scenario.reach.is_none())
                .cloned()
        })?;
        let off_rim = (server.at.distance_m(view.position(at)) - server.radius_m).abs()
            * view.pixels_per_metre(server.at);
        let is_at_centre = distance(at, view.locate(server.at)) <= reach;
        if off_rim > reach || is_at_centre {
            return None;
        }
        let nearer_item = self.item_at(at, off_rim - RIM_BIAS);
        nearer_item.is_none().then_some(index)
    }

    pub fn press(self, event: &PointerEvent) {
        if event.button() != 0 {
            return;
        }
        let Self {
            editor, selection, ..
        } = self;
        let at = place(event);
        let _ = event_target::<Element>(event).set_pointer_capture(event.pointer_id());
        self.pointers.write_value().push((event.pointer_id(), at));
        self.hover.set(None);
        selection.point_at(None);
        editor.end_gesture();
        if self.pointers.read_value().len() > 1 {
            return self.press.set_value(None);
        }
        let held = |item| {
            let centre = self.renderer.locate(item);
            self.may_move(item)
                .then_some(Drag::Move(item, (centre.0 - at.0, centre.1 - at.1)))
        };
        let drag = match selection.tool() {
            Tool::Move
                if self.activity.mode() == Mode::Practising && self.practice.is_possible() =>
            {
                match self.item_at(at, reach(event)) {
                    Some(Item::User(user)) => Some(Drag::Assign(user)),
                    _ => None,
                }
            }
            Tool::Move => self
                .rim_at(at, reach(event))
                .map(Drag::Resize)
                .or_else(|| held(self.item_at(at, reach(event))?)),
            Tool::Crowd => Some(Drag::Paint),
            Tool::Erase => Some(Drag::Erase),
            Tool::AddUser | Tool::AddServer | Tool::Pin => None,
        };
        self.press.set_value(Some(Press {
            drag: drag.unwrap_or(Drag::Pan),
            last: at,
            has_moved: false,
            counts: self.counts(),
        }));
    }

    pub fn moved(self, event: &PointerEvent) {
        let at = place(event);
        let before = self.pointers.get_value();
        let Some(index) = before
            .iter()
            .position(|pointer| pointer.0 == event.pointer_id())
        else {
            let is_on_rim = self.rim_at(at, reach(event)).is_some();
            let item = self.item_at(at, reach(event)).filter(|_| !is_on_rim);
            self.selection.point_at(item);
            self.is_on_rim.set(is_on_rim);
            return self.hover.set(Some(at));
        };
        self.pointers.write_value()[index].1 = at;
        match &before[..] {
            [a, b, ..] if index < 2 => {
                let (from, other) = if index == 0 { (a.1, b.1) } else { (b.1, a.1) };
                self.pinch(from, at, other);
            }
            _ => self.drag_to(at),
        }
    }

    /// One finger has moved, while the `other` has not.
    fn pinch(self, from: Xy, to: Xy, other: Xy) {
        let shift = ((to.0 - from.0) / 2.0, (to.1 - from.1) / 2.0);
        let middle = midpoint(to, other);
        let factor = distance(to, other).max(1.0) / distance(from, other).max(1.0);
        self.camera
            .change(|view| view.panned(shift).zoomed(factor, middle));
    }

    fn drag_to(self, at: Xy) {
        let Some(Press {
            drag,
            last,
            has_moved,
            counts,
        }) = self.press.get_value()
        else {
            return;
        };
        // A key has deleted or added something, so the index that is held may now be another item's.
        let holds_an_item = matches!(drag, Drag::Move(..) | Drag::Resize(_) | Drag::Assign(_));
        if holds_an_item && counts != self.counts() {
            self.practice.pull.set(None);
            self.solver.end_drag();
            return self.press.set_value(None);
        }
        let least = if matches!(drag, Drag::Paint) {
            DAB_SPACING
        } else if has_moved {
            LEAST_MOVE
        } else {
            SLOP
        };
        if distance(at, last) < least {
            return;
        }
        self.press.set_value(Some(Press {
            drag,
            last: at,
            has_moved: true,
            counts,
        }));
        let Self {
            camera,
            editor,
            solver,
            ..
        } = self;
        let view = self.camera.view();
        if matches!(drag, Drag::Move(..) | Drag::Resize(_)) {
            solver.before_drag_edit();
        }
        match drag {
            Drag::Pan => return camera.change(|view| view.panned((at.0 - last.0, at.1 - last.1))),
            Drag::Assign(user) => {
                self.selection
                    .point_at(self.server_at(at).map(Item::Server));
                return self.practice.pull.set(Some((user, at)));
            }
            Drag::Move(item, offset) => {
                self.selection.point_at(Some(item));
                editor.move_item(
                    item,
                    view.position((at.0 + offset.0, at.1 + offset.1)).rounded(),
                )
            }
            Drag::Resize(index) => editor.change_server(index, |server| {
                server.radius_m = server.at.distance_m(view.position(at)).round()
            }),
            Drag::Paint => editor.add_users(at, USERS_PER_DAB),
            Drag::Erase => {
                if let Some(item) = self.item_at(at, ERASER_REACH) {
                    editor.remove(item);
                }
            }
        }
        camera.stay_put();
    }

    pub fn release(self, event: &PointerEvent) {
        let editor = self.editor;
        let at = place(event);
        self.pointers
            .write_value()
            .retain(|pointer| pointer.0 != event.pointer_id());

        if event.type_() == "pointerup" {
            self.drag_to(at);
            match self.press.get_value() {
                Some(Press {
                    has_moved: false, ..
                }) => self.tap(at, self.item_at(at, reach(event))),
                Some(Press {
                    drag: Drag::Assign(user),
                    ..
                }) => self.practice.assign(user, self.server_at(at)),
                _ => (),
            }
        }
        self.practice.pull.set(None);
        self.selection.point_at(None);
        self.solver.end_drag();
        self.press.set_value(None);
        editor.end_gesture();
    }

    fn tap(self, at: Xy, item: Option<Item>) {
        let Self {
            editor,
            selection,
            camera,
            ..
        } = self;
        match selection.tool() {
            Tool::Move if item.is_some_and(|item| self.activity.takes_tap(item)) => (),
            Tool::Move => selection.select(item),
            Tool::AddUser => editor.add_users(at, 1),
            Tool::AddServer => editor.add_server(at),
            Tool::Crowd => editor.add_users(at, 2 * USERS_PER_DAB),
            Tool::Pin => {
                if let Some(Item::Server(server)) = item {
                    editor.pin_or_free(server);
                }
            }
            Tool::Erase => {
                if let Some(item) = item {
                    editor.remove(item);
                }
            }
        }
        if selection.tool() != Tool::Move {
            camera.stay_put();
        }
    }

    pub fn leave(self) {
        self.hover.set(None);
        self.selection.point_at(None);
    }

    pub fn wheel(self, event: &WheelEvent) {
        // A reader who scrolls past an embedded map does not mean to zoom it.
        let is_chosen = event_target::<Element>(event).matches(":focus") == Ok(true);
        if browser::is_embedded() && !is_chosen {
            return;
        }
        event.prevent_default();
        let gain = if event.delta_mode() != WheelEvent::DOM_DELTA_PIXEL {
            PIXELS_PER_LINE
        } else if event.ctrl_key() {
            PINCH_GAIN
        } else {
            1.0
        };
        let pixels = (gain * event.delta_y()).clamp(-LARGEST_SCROLL, LARGEST_SCROLL);
        let factor = (-pixels / SCROLL_PER_ZOOM).exp();
        self.camera.change(|view| view.zoomed(factor, place(event)));
    }
}
