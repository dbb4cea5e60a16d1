//! The side bar: the results, always in view, above panels that open one at a time.

mod compare;
mod inspector;
mod layers;
mod practice;
mod presets;
mod results;
mod servers;
mod settings;
mod steps;
mod walk;
mod why;

pub use inspector::{Inspector, story};
pub use settings::{CAPACITY_RULES, DEMANDS};

use leptos::prelude::*;

use super::icons::{self, Icon};
use super::state::{Panel, State, use_state};

/// A panel, its title, and what builds its content when it opens.
type Entry = (Panel, &'static str, fn(State) -> AnyView);

const PANELS: [Entry; 10] = [
    (Panel::Presets, "Presets", presets::panel),
    (Panel::Settings, "Settings", settings::panel),
    (Panel::Compare, "Compare", compare::panel),
    (Panel::Servers, "Servers", servers::panel),
    (Panel::Why, "Why is this the best?", why::panel),
    (Panel::Steps, "Step through", steps::panel),
    (Panel::Practice, "Try it yourself", practice::panel),
    (Panel::Walk, "Moving users", walk::panel),
    (Panel::Files, "Files", super::files::panel),
    (Panel::Layers, "Map layers", layers::panel),
];

#[component]
pub fn Sidebar() -> impl IntoView {
    let state = use_state();
    let section = |(panel, title, content): Entry| {
        let is_open = Memo::new(move |_| state.panel.get() == Some(panel));
        let element = NodeRef::<leptos::html::Section>::new();
        Effect::new(move || {
            if let Some(element) = element.get().filter(|_| is_open.get()) {
                request_animation_frame(move || element.scroll_into_view());
            }
        });
        view! {
            <section class="panel" node_ref=element>
                <h2>
                    <button type="button" aria-expanded=move || is_open.get().to_string()
                        on:click=move |_| state.panel.set((!is_open.get_untracked()).then_some(panel))>
                        {title}<Icon path=icons::FORWARD />
                    </button>
                </h2>
                {move || is_open.get().then(|| view! { <div class="content">{untrack(|| content(state))}</div> })}
            </section>
        }
    };
    view! { <aside aria-label="Results and controls"><results::Results /><div class="panels">{PANELS.map(section)}</div></aside> }
}
