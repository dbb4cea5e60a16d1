//! The side bar: the results, always in view, above panels that open one at a time.

use leptos::prelude::*;

use super::{compare, files, layers, practice, presets, results, servers, settings, steps, walk, why};
use crate::app::ui::icons::{self, Icon};

/// A panel's title, and what builds its content when it opens.
type Panel = (&'static str, fn() -> AnyView);

const PANELS: [Panel; 10] = [
    ("Presets", presets::panel),
    ("Settings", settings::panel),
    ("Compare", compare::panel),
    ("Servers", servers::panel),
    ("Why is this the best?", why::panel),
    ("Step through", steps::panel),
    ("Try it yourself", practice::panel),
    ("Moving users", walk::panel),
    ("Files", files::panel),
    ("Map layers", layers::panel),
];

#[component]
pub fn Sidebar() -> impl IntoView {
    let open = RwSignal::new(None);
    let section = |(title, content): Panel| {
        let is_open = Memo::new(move |_| open.get() == Some(title));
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
                        on:click=move |_| open.set((!is_open.get_untracked()).then_some(title))>
                        {title}<Icon path=icons::FORWARD />
                    </button>
                </h2>
                {move || is_open.get().then(|| view! { <div class="content">{untrack(content)}</div> })}
            </section>
        }
    };
    view! { <aside aria-label="Results and controls"><results::Results /><div class="panels">{PANELS.map(section)}</div></aside> }
}
