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
