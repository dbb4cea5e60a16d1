//! The student allocates by hand, and the verifier judges each move.

use leptos::prelude::*;

use crate::Method;
use crate::app::scene::hit::Item;
use crate::app::ui::controls::{button, choice};
use crate::app::ui::state::{Mode, Overlay, use_activity, use_editor, use_selection, use_solver};
use crate::generate::Preset;
use crate::model::{Allocation, Score, ServerIndex, UserIndex, verify};

const MOST_USERS: usize = 60;
const MOST_SERVERS: usize = 60;

pub fn panel() -> AnyView {
    let editor = use_editor();
    use_activity().enter_while_shown(Mode::Practising);
    let ids = Memo::new(move |_| {
        let scenario = &editor.document().read().scenario;
        let is_small =
            (1..=MOST_USERS).contains(&scenario.users.len()) && (1..=MOST_SERVERS).contains(&scenario.servers.len());
        is_small.then(|| {
            (
                scenario.users.iter().map(|u| u.id.clone()).collect(),
                scenario.servers.iter().map(|s| s.id.clone()).collect(),
            )
        })
    });
    let invitation = move || {
        view! {
            <p>{format!("This needs a small scenario: at most {MOST_USERS} users and {MOST_SERVERS} servers.")}</p>
            {button("Open the worked example", move || editor.open_preset(Preset::WorkedExample))}
        }
        .into_any()
    };
    (move || ids.get().map_or_else(invitation, |(users, servers)| untrack(|| exercise(users, servers)))).into_any()
}

fn exercise(users: Vec<String>, servers: Vec<String>) -> AnyView {
    let (editor, solver, selection, activity) = (use_editor(), use_solver(), use_selection(), use_activity());
    let count = users.len();
    let (allocation, refusal) = (RwSignal::new(Allocation::all_cloud(count)), RwSignal::new(None::<String>));
    selection.reset();
    // An edit of the scenario can break earlier moves; those users go back to the cloud.
    let valid = Memo::new(move |_| {
        let scenario = &editor.document().read().scenario;
        let mut kept = Allocation::all_cloud(scenario.users.len());
        for (user, server) in allocation.read().links().filter(|link| link.0.get() < scenario.users.len()) {
            kept.set(user, Some(server));
            kept.set(user, verify(scenario, &kept).is_ok().then_some(server));
        }
        kept
    });
    Effect::new(move || {
        editor.document().track();
        activity.show(
            Mode::Practising,
            Some(Overlay { title: "Your allocation".into(), allocation: valid.get(), spotlight: None }),
        );
    });

    let assign = move |user: UserIndex, server: Option<ServerIndex>| {
        let mut attempt = valid.get_untracked();
        attempt.set(user, server);
        let verdict = editor.scenario(|scenario| verify(scenario, &attempt));
        allocation.set(if verdict.is_ok() { attempt } else { valid.get_untracked() });
        refusal.set(verdict.err().map(|broken| broken.to_string()));
    };
    let on_select = move |now: &Option<Item>, before: Option<&Option<Item>>, _| {
        if let (Some(Some(Item::User(user))), Some(Item::Server(server))) = (before, now) {
            assign(*user, Some(*server));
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
            move || (refusal.track(), valid.read().server_of(user)).1,
            move |server| assign(user, server),
        )
    };
    let score = move || {
        let ours = verify(&editor.document().read().scenario, &valid.read()).unwrap_or_default();
        verdict(ours, solver.with_current(Method::Optimal, |best| best.is_optimal().then_some(best.score)).flatten())
    };
    view! {
        <p>"Click a user and then a server, or use the lists."</p>
        <p class="callout" data-testid="practice-score" aria-live="polite">{score}</p>
        <p class="error" data-testid="practice-refusal" role="alert">{refusal}</p>
        <div class="fields narrow">{UserIndex::all(count).zip(users).map(list).collect_view()}</div>
        {button("Start again", move || allocation.set((refusal.set(None), Allocation::all_cloud(count)).1))}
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
