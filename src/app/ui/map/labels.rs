//! Words over the map: the tip, each map's caption, and the tooltip.

use leptos::prelude::*;

use crate::app::scene::viewport::Xy;
use crate::app::ui::icons::{self, IconButton};
use crate::app::ui::state::{Activity, Pane, use_activity, use_camera, use_selection, use_shown, use_tip};

fn has_caption(activity: Activity) -> bool {
    activity.rival().is_some() || activity.overlay().read().is_some()
}

#[component]
pub fn Tip() -> impl IntoView {
    let (tip, activity) = (use_tip(), use_activity());
    move || {
        let text = tip.text().filter(|_| !has_caption(activity))?;
        Some(
            view! { <div class="tip card"><p>{text}</p><IconButton icon=icons::CLOSE label="Hide this tip" on:click=move |_| tip.hide() /></div> },
        )
    }
}

#[component]
pub fn Caption(pane: Pane) -> impl IntoView {
    let (shown, activity) = (use_shown(), use_activity());
    view! { <Show when=move || has_caption(activity)><p class="caption card">{move || shown.caption(pane)}</p></Show> }
}

#[component]
pub fn Tooltip(pane: Pane, at: RwSignal<Option<Xy>>) -> impl IntoView {
    let (shown, selection, camera) = (use_shown(), use_selection(), use_camera());
    move || {
        let ((x, y), item, (width, height)) = (at.get()?, selection.pointed()?, camera.view().size);
        let (title, text) = shown.story(pane, item)?;
        let across =
            if x > width / 2.0 { format!("right:{}px", width - x + 16.0) } else { format!("left:{}px", x + 16.0) };
        let down =
            if y > height - 130.0 { format!("bottom:{}px", height - y + 12.0) } else { format!("top:{}px", y + 12.0) };
        Some(
            view! { <div class="tooltip card" data-testid="tooltip" style=format!("{across};{down}")><b>{title}</b><p>{text}</p></div> },
        )
    }
}
