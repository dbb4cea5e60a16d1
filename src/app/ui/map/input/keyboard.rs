//! The keyboard on the map.

use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::app::scene::hit::Item;
use crate::app::ui::state::{
    Activity, Camera, Clicker, Editor, Mode, Notices, Pane, Selection, Shown, Tool,
};
use crate::model::{ServerIndex, UserIndex};
use crate::picture::viewport::{Xy, ZOOM_STEP};

/// Pixels that an arrow key moves the selection, without and with Shift.
const STEP: f64 = 10.0;
const LONG_STEP: f64 = 50.0;
/// The map has further to go than an item, and moves so many times as far.
const PAN_GAIN: f64 = 4.0;
/// A bracket changes a radius by this factor.
const RESIZE_STEP: f64 = 1.1;
/// Half way round the Earth, which covers all of it.
const LARGEST_RADIUS_M: f64 = 2e7;
const USERS_IN_A_CROWD: usize = 10;
pub const SHORTCUTS: [(&str, &str); 13] = [
    ("S", "Select the next server; with Shift, the one before"),
    ("U", "Select the next user; with Shift, the one before"),
    (
        "Arrows",
        "Move the selection, or else the map; further with Shift",
    ),
    ("[ ]", "Shrink or widen the selected server’s circle"),
    ("O", "Switch the selected server off or on"),
    (
        "A, N, C",
        "Add a user, a new server or a crowd in the middle of the map",
    ),
    ("Delete", "Delete the selection"),
    (
        "Esc",
        "Select nothing, and go back to the first tool; then leave the mode, and the presenter’s layout",
    ),
    ("+ − 0", "Zoom in, zoom out, fit"),
    (
        "PgDn, PgUp",
        "Step the open task forward or back, as a clicker does",
    ),
    ("Ctrl Z", "Undo"),
    ("Ctrl Y", "Redo"),
    ("?", "This help"),
];

#[derive(Clone, Copy)]
pub struct KeyboardInput {
    activity: Activity,
    camera: Camera,
    clicker: Clicker,
    editor: Editor,
    notices: Notices,
    selection: Selection,
    shown: Shown,
}

impl KeyboardInput {
    pub fn new() -> Self {
        Self {
            activity: expect_context(),
            camera: expect_context(),
            clicker: expect_context(),
            editor: expect_context(),
            notices: expect_context(),
            selection: expect_context(),
            shown: expect_context(),
        }
    }

    pub fn press(self, event: &KeyboardEvent) {
        let Self {
            camera,
            editor,
            selection,
            ..
        } = self;
        // AltGr, which some layouts need for brackets, reports both.
        if event.meta_key() || event.ctrl_key() != event.alt_key() {
            return;
        }
        let selected = selection.selected();
        let middle = camera.view().middle();
        let step = if event.shift_key() { LONG_STEP } else { STEP };
        match (&*event.key().to_lowercase(), selected) {
            (key, None) if key.starts_with("arrow") && self.clicker.takes_every_arrow() => return,
            ("arrowleft", _) => self.nudge((-step, 0.0)),
            ("arrowright", _) => self.nudge((step, 0.0)),
            ("arrowup", _) => self.nudge((0.0, -step)),
            ("arrowdown", _) => self.nudge((0.0, step)),
            (key @ ("s" | "u"), _) => self.select_next(key == "s", event.shift_key()),
            ("[", Some(Item::Server(index))) => {
                editor.resize(index, |radius_m| (radius_m / RESIZE_STEP).floor())
            }
            ("]", Some(Item::Server(index))) => {
                // The extra metre lets a radius of 0 grow.
                editor.resize(index, |radius_m| {
                    (radius_m * RESIZE_STEP + 1.0).floor().min(LARGEST_RADIUS_M)
                })
            }
            ("o", Some(Item::Server(index))) => {
                editor.change_server(index, |server| server.off ^= true)
            }
            ("a", _) => editor.add_users(middle, 1),
            ("c", _) => editor.add_users(middle, USERS_IN_A_CROWD),
            ("n", _) => editor.add_server(middle),
            ("delete" | "backspace", Some(item)) => editor.remove(item),
            // A course keeps its step's mode.
            ("escape", None) if !editor.rules().is_free() => return,
            ("escape", None) if selection.tool() == Tool::Move => {
                let was_in_mode = self.activity.mode() != Mode::Exploring;
                self.activity.leave();
                // With nothing left to end here, the key is the layout's.
                if !was_in_mode {
                    return;
                }
            }
            ("escape", _) => selection.reset(),
            ("+" | "=", _) => camera.change(|view| view.zoomed(ZOOM_STEP, middle)),
            ("-", _) => camera.change(|view| view.zoomed(1.0 / ZOOM_STEP, middle)),
            ("0", _) => camera.fit(),
            _ => return,
        }
        event.prevent_default();
    }

    fn nudge(self, by: Xy) {
        let held = self
            .selection
            .selected()
            .filter(|&item| !self.editor.scenario(|scenario| item.has_track(scenario)))
            .and_then(|item| Some((item, self.camera.locate(item)?)));
        let Some((item, (x, y))) = held else {
            return self
                .camera
                .change(|view| view.panned((-PAN_GAIN * by.0, -PAN_GAIN * by.1)));
        };
        self.editor.move_item(
            item,
            self.camera.view().position((x + by.0, y + by.1)).rounded(),
        );
        self.camera.bring_into_view(item);
    }

    fn select_next(self, of_servers: bool, backwards: bool) {
        let count = self.editor.scenario(|scenario| {
            if of_servers {
                scenario.servers.len()
            } else {
                scenario.users.len()
            }
        });
        if count == 0 {
            return;
        }
        let current = match self.selection.selected() {
            Some(Item::Server(server)) if of_servers => Some(server.get()),
            Some(Item::User(user)) if !of_servers => Some(user.get()),
            _ => None,
        };
        let after = |index: Option<usize>| match (index, backwards) {
            (None, false) => 0,
            (None, true) => count - 1,
            (Some(index), false) => (index + 1) % count,
            (Some(index), true) => (index + count - 1) % count,
        };
        let is_here = |&index: &usize| {
            of_servers
                || !self.shown.is_day()
                || self.shown.scenario().users[UserIndex::new(index)].count > 0
        };
        let in_turn =
            std::iter::successors(Some(after(current)), |&index| Some(after(Some(index))));
        let Some(next) = in_turn.take(count).find(is_here) else {
            return;
        };
        let item = if of_servers {
            Item::Server(ServerIndex::new(next))
        } else {
            Item::User(UserIndex::new(next))
        };
        self.selection.select(Some(item));
        if !self.editor.scenario(|scenario| item.has_track(scenario)) {
            self.camera.bring_into_view(item);
        }
        if let Some((title, text)) = self.shown.story(Pane::First, item) {
            self.notices.announce(format!("{title}. {text}"));
        }
    }
}
