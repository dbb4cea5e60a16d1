//! The student allocates by hand, and the verifier judges each move.

use leptos::prelude::*;

use crate::Method;
use crate::app::scene::hit::Item;
use crate::app::ui::controls::{button, choice};
use crate::app::ui::state::{
    MOST_IN_PRACTICE, Mode, Overlay, use_activity, use_editor, use_practice, use_selection, use_solver,
};
use crate::generate::Preset;
use crate::model::{Score, ServerIndex, UserIndex};

pub fn panel() -> AnyView {
    let (editor, practice) = (use_editor(), use_practice());
    use_activity().enter_while_shown(Mode::Practising);
    let ids = Memo::new(move |_| {
        let scenario = &editor.document().read().scenario;
        practice.is_possible().then(|| {
            (
                scenario.users.iter().map(|u| u.id.clone()).collect(),
                scenario.servers.iter().map(|s| s.id.clone()).collect(),
            )
        })
    });
    let invitation = move || {
        view! {
            <p>{format!("This needs a small scenario: at most {MOST_IN_PRACTICE} users and as many servers.")}</p>
            {button("Open the worked example", move || editor.open_preset(Preset::WorkedExample))}
        }
        .into_any()
    };
    (move || ids.get().map_or_else(invitation, |(users, servers)| untrack(|| exercise(users, servers)))).into_any()
}

fn exercise(users: Vec<String>, servers: Vec<String>) -> AnyView {
    let (editor, solver, selection, activity) = (use_editor(), use_solver(), use_selection(), use_activity());
    let (count, practice) = (users.len(), use_practice());
    selection.reset();
    let valid = Memo::new(move |_| practice.allocation());
    Effect::new(move || {
        editor.document().track();
        activity.show(
            Mode::Practising,
            Some(Overlay { title: "Your allocation".into(), allocation: valid.get(), spotlight: None }),
        );
    });

    let on_select = move |now: &Option<Item>, before: Option<&Option<Item>>, _| {
        if let (Some(Some(Item::User(user))), Some(Item::Server(server))) = (before, now) {
            practice.assign(*user, Some(*server));
            selection.select(None);
        }
    };
    Effect::watch(move || selection.selected(), on_select, false);

    let options: Vec<_> = [(None, "Cloud".to_string())]
        .into_iter()
        .chain(ServerIndex::all(servers.len()).map(Some).zip(servers))
        .collect();
    let list = |(user, id)| {
        choice(
            id,
            options.clone(),
            // A refusal puts the list back to where the user is.
            move || {
                practice.refusal();
                valid.read().server_of(user)
            },
            move |server| practice.assign(user, server),
        )
    };
    let score = move || {
        let ours = valid.read().score(editor.document().read().scenario.servers.len());
        verdict(ours, solver.with_current(Method::Optimal, |best| best.is_optimal().then_some(best.score)).flatten())
    };
    view! {
        <p>"Drag a user onto a server, or onto open ground to take it off. Clicking one and then the other works too, as do the lists."</p>
        <p class="callout" data-testid="practice-score" aria-live="polite">{score}</p>
        <p class="error" data-testid="practice-refusal" role="alert">{move || practice.refusal().map(|refusal| refusal.why)}</p>
        <div class="fields narrow">{UserIndex::all(count).zip(users).map(list).collect_view()}</div>
        {button("Start again", move || practice.start_again())}
    }
    .into_any()
}

fn verdict(ours: Score, optimum: Option<Score>) -> String {
    match optimum {
        Some(optimum) if optimum == ours => format!("You have {ours}. That is optimal. Well done!"),
        Some(optimum) => format!("You have {ours}. The optimum is {optimum}."),
        None => format!("You have {ours}."),
    }
}
