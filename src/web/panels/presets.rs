//! Scenarios that each make one point.

use leptos::prelude::*;

use crate::generate::Preset;
use crate::web::state::State;

pub fn panel(state: State) -> AnyView {
    let entry = |preset: Preset| {
        let (title, notice) = preset.words();
        view! { <button type="button" class="preset" on:click=move |_| state.open_preset(preset)><b>{title}</b><span>{notice}</span></button> }
    };
    Preset::ALL.map(entry).into_any()
}
