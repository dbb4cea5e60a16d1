//! The editing tools and the zoom buttons.

use leptos::prelude::*;

use crate::app::ui::icons::{self, IconButton};
use crate::app::ui::state::{Tool, use_camera, use_editor, use_selection};
use crate::picture::viewport::ZOOM_STEP;

#[component]
pub fn Tools() -> impl IntoView {
    let selection = use_selection();
    let editor = use_editor();
    let has_reach = Memo::new(move |_| editor.document().read().scenario.reach.is_some());
    Effect::watch(
        move || has_reach.get(),
        move |_, _, _| selection.choose_tool(Tool::Move),
        false,
    );
    let tools = [
        (Tool::Move, icons::POINTER, "Select and move"),
        (Tool::AddUser, icons::ADD_USER, "Add a user"),
        (Tool::AddServer, icons::ADD_SERVER, "Add a server"),
        (Tool::Crowd, icons::CROWD, "Paint a crowd"),
        (Tool::Erase, icons::ERASE, "Erase"),
    ];
    let button = |(tool, icon, label): (Tool, &'static str, &'static str)| {
        view! { <IconButton icon label attr:aria-pressed=move || (selection.tool() == tool).to_string() on:click=move |_| selection.choose_tool(tool) /> }
    };
    view! { <div class="tools" role="group" aria-label="Tools" hidden=move || has_reach.get() || !editor.rules().is_free()>{tools.map(button)}</div> }
}

#[component]
pub fn Zoom() -> impl IntoView {
    let camera = use_camera();
    let zoom = move |factor| move |_| camera.change(|view| view.zoomed(factor, view.middle()));
    view! {
        <div class="zoom" role="group" aria-label="Zoom">
            <IconButton icon=icons::PLUS label="Zoom in" on:click=zoom(ZOOM_STEP) />
            <IconButton icon=icons::MINUS label="Zoom out" on:click=zoom(1.0 / ZOOM_STEP) />
            <IconButton icon=icons::FIT label="Fit to the data" on:click=move |_| camera.fit() />
        </div>
    }
}
