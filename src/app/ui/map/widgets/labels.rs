//! Words on and above the map: the problem, the mode, the tip, what just changed and the captions.

use leptos::prelude::*;

use crate::app::explain::Change;
use crate::app::ui::icons::{self, IconButton};
use crate::app::ui::state::{
    Mode, Pane, use_activity, use_editor, use_layout, use_practice, use_recent, use_shown, use_tip,
};

#[component]
pub fn Problem() -> impl IntoView {
    let editor = use_editor();
    let wording = Memo::new(move |_| {
        let scenario = &editor.document().read().scenario;
        let server = if scenario.reach.is_some() {
            "in its reach"
        } else {
            "whose circle covers it and"
        };
        let first = if scenario.budget.is_some() {
            "the budget allows"
        } else {
            "possible"
        };
        let second = if scenario.is_priced() {
            "pay as little"
        } else {
            "hire as few servers"
        };
        (
            format!("Put each user on a server {server} that has room: "),
            format!("first serve as many users as {first}, then {second} as possible."),
        )
    });
    view! {
        <p class="problem-line" data-testid="problem">
            <span class="motive">"Edge servers stand near their users, so apps answer sooner than from the cloud, a distant data centre. "</span>
            <span>{move || wording.get().0}</span><b>{move || wording.get().1}</b>
        </p>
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
    let opener = move || layout.task().map(|task| task.opener_id());
    let mode_sign = move |name| view! { <div class="mode card" data-testid="mode" data-focus-next=opener><b>{name}</b><button type="button" on:click=move |_| activity.leave()>"Done"</button></div> };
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
            <Show when=move || is_laid_out.get()><p class="layout card" data-testid="layout-note">"Automatic layout: positions and distances mean nothing."</p></Show>
            {move || mode.get().map(mode_sign)}
            {move || activity.caption().map(|caption| view! { <p class="mode-caption card" data-testid="mode-caption">{caption}</p> })}
            {move || tip.text().filter(|_| mode.get().is_none()).map(tip_sign)}
            <Show when=move || has_change.get()><p class="change card" data-testid="change">{change}</p></Show>
            {move || refusal().map(|refusal| view! { <p class="refusal card" data-testid="map-refusal">{refusal.why}</p> })}
        </div>
    }
}

#[component]
pub fn Caption(pane: Pane) -> impl IntoView {
    let shown = use_shown();
    let activity = use_activity();
    view! { <Show when=move || activity.rival().is_some()><p class="caption card">{move || shown.caption(pane)}</p></Show> }
}
