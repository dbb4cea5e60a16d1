//! The page's frame: header, the two views, and what is shared between them.

use leptos::prelude::*;

use super::browser;
use super::experiments::{Experiments, Lab};
use super::files::Importer;
use super::header::Header;
use super::keeping::{self, Keeper};
use super::map::Maps;
use super::panels::Sidebar;
use super::state::State;

const DARK: &str = "(prefers-color-scheme: dark)";

#[component]
pub fn App() -> impl IntoView {
    let state = State::new();
    provide_context(state);
    let (keeper, importer) = (Keeper::start(state), Importer::new(state));

    provide_context(importer);
    provide_context(Lab::new(state));
    follow_theme(state);
    browser::listen(&window(), "new-release", move |_| {
        state.notices.problem("A new release is installed. Reload the page to use it.")
    });

    let on_experiments = || browser::hash() == "#/experiments";
    let is_experiments = RwSignal::new(on_experiments());
    browser::listen(&window(), "hashchange", move |_| is_experiments.set(on_experiments()));
    view! {
        <Header is_experiments />
        <Show when=move || state.visited_link.read().is_some()>
            <section class="visit" aria-label="Shared scenario">
                <p>"You are looking at a shared scenario. Your own work is untouched."</p>
                <a href="#/">"Back to my work"</a>
                <button type="button" on:click=move |_| keeper.adopt()>"Make this my work"</button>
            </section>
        </Show>
        <main class="explorer" hidden=is_experiments><Maps /><Sidebar /></main>
        <Show when=move || is_experiments.get()><Experiments /></Show>
        {importer.view()}
        {state.notices.view()}
    }
}

/// The system's theme, until the user picks one.
fn follow_theme(state: State) {
    let choose = move || {
        state
            .is_dark
            .set(keeping::recall(keeping::THEME).map_or_else(|| browser::media_matches(DARK), |theme| theme == "dark"))
    };
    choose();
    if let Ok(Some(preference)) = window().match_media(DARK) {
        browser::listen(&preference, "change", move |_| choose());
    }
    Effect::new(move || browser::set_root_attribute("data-theme", if state.is_dark.get() { "dark" } else { "light" }));
}
