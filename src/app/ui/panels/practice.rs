//! The student allocates by hand, and the verifier judges each move.

use leptos::prelude::*;

use crate::Method;
use crate::app::course::{Goal, Live};
use crate::app::ui::by_hand;
use crate::app::ui::controls::button;
use crate::app::ui::files::save_own_allocation;
use crate::app::ui::state::{
    MOST_IN_PRACTICE, Mode, use_activity, use_editor, use_practice, use_solver,
};
use crate::generate::Preset;

pub fn panel() -> AnyView {
    let editor = use_editor();
    let practice = use_practice();
    use_activity().enter_while_shown(Mode::Practising);
    let is_possible = Memo::new(move |_| practice.is_possible());
    let invitation = move || {
        view! {
            <p>{format!("This needs a small scenario: at most {MOST_IN_PRACTICE} users and as many servers, and no crowds, which cannot be split by hand.")}</p>
            {button("Open the worked example", move || editor.open_preset(Preset::WorkedExample))}
        }
        .into_any()
    };
    (move || {
        if is_possible.get() {
            untrack(attempt)
        } else {
            invitation()
        }
    })
    .into_any()
}

fn attempt() -> AnyView {
    let editor = use_editor();
    let solver = use_solver();
    let practice = use_practice();
    let placed = by_hand::placements_on_map();
    let is_revealed = RwSignal::new(false);
    let score = move || {
        let optimum = solver.with_current(Method::Optimal, Clone::clone);
        let placed = placed.read();
        let scenario = &editor.document().read().scenario;
        let live = Live {
            allocation: Some(&placed),
            optimum: optimum.as_ref(),
            ..Live::of(scenario)
        };
        live.fill(if live.meets(&Goal::Optimal) {
            "You have {score}. That is optimal. Well done!"
        } else if is_revealed.get() {
            "You have {score}. The optimum is {optimum}."
        } else {
            "You have {score}."
        })
    };
    view! {
        <p>{by_hand::HOW}</p>
        <p class="callout" data-testid="practice-score" aria-live="polite">{score}</p>
        {by_hand::refusal()}
        <div class="row">
            {button("Start again", move || practice.start_again())}
            <button type="button" data-testid="reveal" hidden=is_revealed on:click=move |_| is_revealed.set(true)>"Tell me the optimum"</button>
        </div>
        {by_hand::servers(placed)}
        {by_hand::users(placed)}
        {button("Save my allocation (CSV)", move || save_own_allocation(editor, practice))}
    }
    .into_any()
}
