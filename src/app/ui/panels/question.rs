//! The problem, in the terms of the scenario on the map.

use leptos::prelude::*;

use crate::app::ui::state::use_editor;

#[component]
pub fn Question() -> impl IntoView {
    let editor = use_editor();
    let wording = Memo::new(move |_| {
        let scenario = &editor.document().read().scenario;
        let first = if scenario.budget.is_some() {
            "Serve the most users within the budget, "
        } else {
            "Serve the most users, "
        };
        let second = scenario.yardstick().manner();
        let rule = if scenario.time.is_some() {
            "People move, so servers are hired step by step."
        } else if scenario.reach.is_some() {
            "A server takes users within its reach until it is full."
        } else {
            "A server takes users inside its circle until it is full."
        };
        (first, second, rule)
    });
    view! {
        <div class="question" data-testid="problem">
            <h2>{move || wording.get().0}<span>{move || wording.get().1}"."</span></h2>
            <p>{move || wording.get().2}" The rest use the cloud."</p>
        </div>
    }
}
