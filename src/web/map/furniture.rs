//! What surrounds the canvas: tools, captions, the tooltip, the legend and the credits.

use leptos::prelude::*;

use super::tiles;
use crate::generate::cbd::on_grid;

use crate::view::viewport::Xy;
use crate::web::icons::{self, IconButton};
use crate::web::panels::story;
use crate::web::state::{State, Tool, use_state};

pub const LEGEND: [&str; 5] =
    ["Hired server and its load", "Idle server", "User", "Cloud: no room", "Cloud: out of range"];

#[component]
pub fn Tools() -> impl IntoView {
    let state = use_state();
    let tools = [
        (Tool::Move, icons::POINTER, "Select and move"),
        (Tool::AddUser, icons::ADD_USER, "Add a user"),
        (Tool::AddServer, icons::ADD_SERVER, "Add a server"),
        (Tool::Crowd, icons::CROWD, "Paint a crowd"),
        (Tool::Erase, icons::ERASE, "Erase"),
    ];
    let button = |(tool, icon, label): (Tool, &'static str, &'static str)| {
        view! { <IconButton icon label attr:aria-pressed=move || (state.tool.get() == tool).to_string() on:click=move |_| state.tool.set(tool) /> }
    };
    view! { <div class="tools card" role="group" aria-label="Tools">{tools.map(button)}</div> }
}

#[component]
pub fn Zoom() -> impl IntoView {
    let state = use_state();
    let zoom = move |factor| move |_| state.move_view(|view| view.zoomed(factor, view.middle()));
    view! {
        <div class="zoom card" role="group" aria-label="Zoom">
            <IconButton icon=icons::PLUS label="Zoom in" on:click=zoom(1.5) />
            <IconButton icon=icons::MINUS label="Zoom out" on:click=zoom(1.0 / 1.5) />
            <IconButton icon=icons::FIT label="Fit to the data" on:click=move |_| state.fit() />
        </div>
    }
}

#[component]
pub fn Tip() -> impl IntoView {
    let state = use_state();
    move || {
        let tip = state.tip.get().filter(|_| state.rival.read().is_none() && state.overlay.read().is_none())?;
        Some(
            view! { <div class="tip card"><p>{tip}</p><IconButton icon=icons::CLOSE label="Hide this tip" on:click=move |_| state.tip.set(None) /></div> },
        )
    }
}

/// What a map shows, and its score.
pub fn caption(state: State, second: bool) -> String {
    let overlay = state.overlay.read().as_ref().filter(|_| !second).map(|overlay| overlay.title.clone());
    let title = overlay.unwrap_or(state.method_on(second).label().into());
    let servers = state.document.read().scenario.servers.len();
    let score = state.with_shown_if_current(second, |allocation| allocation.score(servers).to_string());
    format!("{title}: {}", score.unwrap_or("no answer yet".into()))
}

#[component]
pub fn Caption(second: bool) -> impl IntoView {
    let state = use_state();
    let is_needed = move || state.rival.read().is_some() || state.overlay.read().is_some();
    view! { <Show when=is_needed><p class="caption card">{move || caption(state, second)}</p></Show> }
}

#[component]
pub fn Tooltip(second: bool, at: RwSignal<Option<Xy>>) -> impl IntoView {
    let state = use_state();
    move || {
        let ((x, y), item, (width, height)) = (at.get()?, state.pointed.get()?, state.viewport.get().size);
        let (title, text) = story(state, item, second)?;
        let across =
            if x > width / 2.0 { format!("right:{}px", width - x + 16.0) } else { format!("left:{}px", x + 16.0) };
        let down =
            if y > height - 130.0 { format!("bottom:{}px", height - y + 12.0) } else { format!("top:{}px", y + 12.0) };
        Some(
            view! { <div class="tooltip card" data-testid="tooltip" style=format!("{across};{down}")><b>{title}</b><p>{text}</p></div> },
        )
    }
}

pub fn credits(state: State) -> Vec<String> {
    let view = state.viewport.get();
    let shows_schematic = !state.layers.tiles.get() && view.shows(view.locate(on_grid(4.0, 2.0)), view.scale / 2e4);
    let ground = match state.layers.backdrop.get() {
        Some(backdrop) => backdrop.credit.clone(),
        None => shows_schematic.then(|| "schematic map".into()),
    };
    std::iter::once(state.document.read().origin.credit.line().into()).chain(ground).collect()
}

#[component]
pub fn Footer() -> impl IntoView {
    let state = use_state();
    let credit = Memo::new(move |_| credits(state).join(" · "));
    view! {
        <div class="map-footer">
            <ul class="legend" aria-label="Legend">{LEGEND.map(|label| view! { <li>{label}</li> })}</ul>
            <p data-testid="credit">
                {credit}
                <Show when=move || state.layers.tiles.get()>
                    " · "<a href="https://www.openstreetmap.org/copyright" target="_blank" rel="noreferrer">{tiles::CREDIT}</a>
                </Show>
            </p>
        </div>
    }
}
