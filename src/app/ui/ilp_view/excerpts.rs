//! Parts of the view for a lesson's steps. Each comes with a call that takes it to its end.

use leptos::prelude::*;

use super::state::TreeState;
use super::{on_map, story, trees};
use crate::app::course::Reached;
use crate::app::jobs::tree_run::TreeSize;
use crate::app::textbook::bookmark::Bookmark;
use crate::app::textbook::search::{Stage, Target};
use crate::app::ui::controls::toggle;
use crate::app::ui::state::{Mode, use_activity};

/// Starts where the number of users is settled, and only the servers are left to choose.
fn at_second_root(is_on_map: Signal<bool>) -> TreeState {
    use_activity().enter(Mode::Branching);
    let state = TreeState::new(Bookmark {
        target: Target::SecondRoot,
        ..Bookmark::default()
    });
    on_map::show(state, is_on_map, false.into());
    state
}

fn bound(state: TreeState) -> Option<f64> {
    state.read(|told| TreeSize::of(told.search).root_bound)?
}

fn problem(state: TreeState) -> impl IntoView {
    view! { <p class="error" role="alert">{move || state.problem()}</p> }
}

/// A switch between the optimum and the relaxation.
pub fn relaxation(reached: RwSignal<Reached>) -> (AnyView, Callback<()>) {
    let is_relaxed = RwSignal::new(false);
    let state = at_second_root(is_relaxed.into());
    Effect::new(move || {
        let bound = bound(state);
        reached.set(Reached {
            is_finished: is_relaxed.get() && bound.is_some(),
            bound,
            ..Reached::default()
        })
    });
    let view = view! { <div class="ilp on-map">{toggle("Allow fractions", is_relaxed)}{problem(state)}</div> };
    (
        view.into_any(),
        Callback::new(move |()| is_relaxed.set(true)),
    )
}

/// The tree of the second stage.
pub fn second_tree(reached: RwSignal<Reached>) -> (AnyView, Callback<()>) {
    let state = at_second_root(true.into());
    Effect::new(move || {
        reached.set(Reached {
            is_finished: state.read(|told| told.search.has_reached(Target::End)) == Some(true),
            bound: bound(state),
            nodes: state.read(|told| told.search.size(Stage::Second)),
            ..Reached::default()
        })
    });
    // The last node is usually a dead end, so the map goes on to the best answer.
    let is_finished = Memo::new(move |_| reached.get().is_finished);
    Effect::new(move || {
        if is_finished.get() {
            untrack(|| state.go_to(Target::End));
        }
    });
    // A step taken before the second root is there would be one of the first stage.
    let cannot_step = move || is_finished.get() || reached.get().bound.is_none();
    let view = view! {
        <div class="ilp on-map">
            <div class="row">
                <button type="button" class="primary" data-testid="ilp-step" disabled=cannot_step on:click=move |_| state.step_by(1)>"Solve the next node"</button>
            </div>
            {problem(state)}
            {story::story(state)}
            {trees::trees(state)}
        </div>
    };
    (
        view.into_any(),
        Callback::new(move |()| state.go_to(Target::End)),
    )
}
