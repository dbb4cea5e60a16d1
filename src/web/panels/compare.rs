//! Two methods on linked maps.

use leptos::prelude::*;

use crate::Method;
use crate::solve::explain::difference;
use crate::web::controls::choice;
use crate::web::state::State;

pub fn panel(state: State) -> AnyView {
    if state.rival.get_untracked().is_none() {
        state.rival.set(Some(if state.method.get_untracked() == Method::Greedy {
            Method::Optimal
        } else {
            Method::Greedy
        }));
    }
    let methods = || Method::ALL.into_iter().map(|method| (method, method.label()));
    let rivals = methods().map(|(method, label)| (Some(method), label)).chain([(None, "None: one map")]).collect();
    let verdict = move || {
        let (ours, theirs) = (state.method.get(), state.rival.get()?);
        let [first, second] = [ours, theirs].map(|method| state.solver.with_current(method, |solution| solution.score));
        let words = |(first, second)| {
            format!("Against {}, {} serves {}.", theirs.label(), ours.label(), difference(first, second))
        };
        Some(
            view! { <p class="callout" data-testid="difference">{first.zip(second).map_or("Waiting for both answers…".into(), words)}</p> },
        )
    };
    view! {
        <div class="fields">
            {choice("First map", methods().collect(), move || state.method.get(), move |method| state.method.set(method))}
            {choice("Second map", rivals, move || state.rival.get(), move |rival| state.rival.set(rival))}
        </div>
        {verdict}
        <p class="hint">"The maps move together, and an edit on either applies to both."</p>
    }
    .into_any()
}
