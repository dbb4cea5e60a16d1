//! Words on the map: the mode, the tool in hand, the tip, what just changed and the captions.

use leptos::prelude::*;

use crate::app::explain::Change;
use crate::app::ui::control_flow::When;
use crate::app::ui::icons::{self, IconButton};
use crate::app::ui::panels::find_task;
use crate::app::ui::state::{
    Mode, Pane, Tool, use_activity, use_editor, use_layout, use_practice, use_recent,
    use_selection, use_shown, use_tip,
};

fn use_of(tool: Tool) -> Option<&'static str> {
    match tool {
        Tool::Move => None,
        Tool::AddUser => Some("Click the map to add a user"),
        Tool::AddServer => Some("Click the map to add a server"),
        Tool::Crowd => Some("Drag over the map to paint a crowd"),
        Tool::Pin => Some("Click a server that must stay hired"),
        Tool::Erase => Some("Click a user or a server to erase it"),
    }
}

/// The cards along the top of the map.
#[component]
pub fn Banners() -> impl IntoView {
    let tip = use_tip();
    let activity = use_activity();
    let recent = use_recent();
    let practice = use_practice();
    let editor = use_editor();
    let mode = Memo::new(move |_| activity.mode().name().filter(|_| editor.rules().is_free()));
    let layout = use_layout();
    let opener = move || layout.task().map(|task| task.door.id());
    let mode_sign = move |name| view! { <div class="mode card" data-testid="mode" data-focus-next=opener><b>{name}</b><button type="button" on:click=move |_| activity.leave()>"Done"</button></div> };
    let shown = use_shown();
    let day_sign = move || view! { <div class="mode card" data-testid="mode"><b>"A day"</b><button type="button" on:click=move |_| find_task("day").into_iter().for_each(|task| layout.open(task))>"Change…"</button><button type="button" on:click=move |_| { layout.close_task(); editor.leave_day() }>"Done"</button></div> };
    let selection = use_selection();
    let tool_sign = move |words| view! { <div class="mode card" data-testid="tool"><b>{words}</b><button type="button" on:click=move |_| selection.choose_tool(Tool::Move)>"Finish"</button></div> };
    let tip_sign = move |text| view! { <div class="tip card"><p>{text}</p><IconButton icon=icons::CLOSE label="Hide this tip" on:click=move |_| tip.hide() /></div> };
    let change = Memo::new(move |_| recent.change().read().as_ref().and_then(Change::words));
    let is_laid_out = Memo::new(move |_| editor.document().read().scenario.is_laid_out);
    let has_change = Memo::new(move |_| change.read().is_some());
    let refusal = move || {
        practice
            .refusal()
            .filter(|_| activity.mode() == Mode::Practising)
    };
    view! {
        <div class="signs">
            <When holds=move || is_laid_out.get()><p class="layout card" data-testid="layout-note">"Automatic layout: positions and distances mean nothing."</p></When>
            {move || mode.get().map(mode_sign)}
            {move || (shown.is_day() && editor.rules().is_free()).then(day_sign)}
            {move || use_of(selection.tool()).map(tool_sign)}
            {move || activity.caption().map(|caption| view! { <p class="mode-caption card" data-testid="mode-caption">{caption}</p> })}
            {move || tip.text().filter(|_| mode.get().is_none()).map(tip_sign)}
            <When holds=move || has_change.get()><p class="change card" data-testid="change">{change}</p></When>
            {move || refusal().map(|refusal| view! { <p class="refusal card" data-testid="map-refusal">{refusal.why}</p> })}
        </div>
    }
}

#[component]
pub fn Caption(pane: Pane) -> impl IntoView {
    let shown = use_shown();
    view! { <When holds=move || shown.is_split()><p class="caption card">{move || shown.caption(pane)}</p></When> }
}
