//! Scenarios that each make one point.

use leptos::prelude::*;

use crate::app::ui::state::use_editor;
use crate::generate::Preset;

pub fn panel() -> AnyView {
    let editor = use_editor();
    let entry = |preset: Preset| {
        let (title, notice) = preset.words();
        view! { <button type="button" class="preset" on:click=move |_| editor.open_preset(preset)><b>{title}</b><span>{notice}</span></button> }
    };
    Preset::ALL.map(entry).into_any()
}

/// The paper's two settings, always one click away.
pub fn shortcuts() -> impl IntoView {
    let editor = use_editor();
    let link = move |label: &'static str, preset: Preset| view! { <button type="button" class="link" title=preset.words().1 on:click=move |_| editor.open_preset(preset)>{label}</button> };
    view! { <p class="hint paper">"The paper’s 512 users:"{link("as run", Preset::AsRun)}{link("as written", Preset::Headline)}</p> }
}
