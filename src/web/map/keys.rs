//! The keyboard on the map.

use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::view::hit::Item;
use crate::view::viewport::Xy;
use crate::web::panels::story;
use crate::web::state::{State, Tool};

pub const SHORTCUTS: [(&str, &str); 12] = [
    ("S", "Select the next server; with Shift, the one before"),
    ("U", "Select the next user; with Shift, the one before"),
    ("Arrows", "Move the selection, or else the map; further with Shift"),
    ("[ ]", "Shrink or widen the selected server’s circle"),
    ("O", "Switch the selected server off or on"),
    ("A, N, C", "Add a user, a new server or a crowd in the middle of the map"),
    ("Delete", "Delete the selection"),
    ("Esc", "Select nothing, and go back to the first tool"),
    ("+ − 0", "Zoom in, zoom out, fit"),
    ("Ctrl Z", "Undo"),
    ("Ctrl Y", "Redo"),
    ("?", "This help"),
];

pub fn press(state: State, event: &KeyboardEvent) {
    // AltGr, which some layouts need for brackets, reports both.
    if event.meta_key() || event.ctrl_key() != event.alt_key() {
        return;
    }
    let (selected, middle) = (state.selected.get_untracked(), state.viewport.get_untracked().middle());
    let step = if event.shift_key() { 50.0 } else { 10.0 };
    match (&*event.key().to_lowercase(), selected) {
        ("arrowleft", _) => nudge(state, (-step, 0.0)),
        ("arrowright", _) => nudge(state, (step, 0.0)),
        ("arrowup", _) => nudge(state, (0.0, -step)),
        ("arrowdown", _) => nudge(state, (0.0, step)),
        (key @ ("s" | "u"), _) => select_next(state, key == "s", event.shift_key()),
        ("[", Some(Item::Server(index))) => {
            state.change_server(index, |server| server.radius_m = (server.radius_m / 1.1).floor())
        }
        ("]", Some(Item::Server(index))) => {
            state.change_server(index, |server| server.radius_m = (server.radius_m * 1.1 + 1.0).floor().min(2e7))
        }
        ("o", Some(Item::Server(index))) => state.change_server(index, |server| server.off ^= true),
        ("a", _) => state.add_users(middle, 1),
        ("c", _) => state.add_users(middle, 10),
        ("n", _) => state.add_server(middle),
        ("delete" | "backspace", Some(item)) => state.remove(item),
        ("escape", _) => {
            state.selected.set(None);
            state.tool.set(Tool::Move);
        }
        ("+" | "=", _) => state.move_view(|view| view.zoomed(1.5, middle)),
        ("-", _) => state.move_view(|view| view.zoomed(1.0 / 1.5, middle)),
        ("0", _) => state.fit(),
        _ => return,
    }
    event.prevent_default();
}

fn nudge(state: State, by: Xy) {
    let view = state.viewport.get_untracked();
    let held = state
        .selected
        .get_untracked()
        .and_then(|item| state.scenario(|scenario| Some((item, view.locate(item.find(scenario)?.1)))));
    let Some((item, (x, y))) = held else { return state.move_view(|view| view.panned((-4.0 * by.0, -4.0 * by.1))) };
    state.move_item(item, view.position((x + by.0, y + by.1)).rounded());
    state.reveal(item);
}

fn select_next(state: State, of_servers: bool, backwards: bool) {
    let count = state.scenario(|scenario| if of_servers { scenario.servers.len() } else { scenario.users.len() });
    let current = match (state.selected.get_untracked(), of_servers) {
        (Some(Item::Server(index)), true) | (Some(Item::User(index)), false) => Some(index),
        _ => None,
    };
    let next = if backwards { current.unwrap_or(0) + count.max(1) - 1 } else { current.map_or(0, |index| index + 1) };
    if let Some(item) = next.checked_rem(count).map(if of_servers { Item::Server } else { Item::User }) {
        state.reveal(item);
        untrack(|| story(state, item, false))
            .inspect(|(title, text)| state.notices.announce(format!("{title}. {text}")));
    }
}
