//! The controls that each kind of step brings with it.

use leptos::context::Provider;
use leptos::prelude::*;

use super::stage::Stage;
use super::{day, experiment, variables};
use crate::Method;
use crate::app::course::{Kind, Task};
use crate::app::explain::Trace;
use crate::app::scene::hit::Item;
use crate::app::ui::controls::button;
use crate::app::ui::panels::algorithm_editor;
use crate::app::ui::state::{Mode, Overlay, Showing, use_camera};
use crate::app::ui::{by_hand, ilp_view};
use crate::model::Allocation;

pub fn tool(stage: Stage) -> AnyView {
    match stage.task {
        Task::Allocate | Task::Variables => allocate(stage),
        Task::Site => site(stage),
        Task::Algorithm => algorithm(stage),
        Task::Explore => {
            stage.on_demonstration(move || make_example_moves(stage));
            ().into_any()
        }
        Task::Greedy => greedy(stage),
        Task::Compare => compare(stage),
        Task::Relaxation | Task::Tree => {
            let (view, finish) = if stage.task == Task::Tree {
                ilp_view::second_tree(stage.reached)
            } else {
                ilp_view::relaxation(stage.reached)
            };
            stage.on_demonstration(move || finish.run(()));
            view
        }
        Task::Day => day::watch(stage),
        Task::Plan => day::plan(stage),
        Task::Experiment => experiment::experiment(stage),
    }
}

fn make_example_moves(stage: Stage) {
    let Stage { editor, .. } = stage;
    let step = stage.step();
    let Ok(moved) = step.example.scenario(&step) else {
        return;
    };
    editor.as_one_step(|| {
        for server in step
            .scene
            .each_server()
            .filter(|&server| step.may_move_server(server))
        {
            editor.move_item(Item::Server(server), moved.servers[server].at);
        }
        for user in moved.each_user().filter(|_| step.may_move_users()) {
            editor.move_item(Item::User(user), moved.users[user].at);
        }
    });
}

fn allocate(stage: Stage) -> AnyView {
    let placed = by_hand::placements_on_map();
    stage.on_demonstration(move || {
        let step = stage.step();
        let example = step
            .example
            .allocation(&step.scene)
            .ok()
            .filter(|_| !step.example.allocation.is_empty());
        let optimum = || Some(stage.solution(Method::Optimal)?.allocation);
        if let Some(allocation) = example.or_else(optimum) {
            stage.practice.set(&allocation);
        }
    });
    if stage.task == Task::Variables {
        return variables::grid(stage, placed);
    }
    let is_own = move || stage.classroom.showing() == Showing::Own;
    let on_map = Memo::new(move |_| match stage.solution(stage.activity.method()) {
        Some(solution) if !is_own() => solution.allocation,
        _ => placed.get(),
    });
    view! {
        {by_hand::refusal()}
        {(stage.kind != Kind::Lesson).then(|| view! { <p class="hint" hidden=move || !is_own() || placed.read().links().next().is_some()>{by_hand::HOW}</p> })}
        {by_hand::servers(on_map)}
        <fieldset disabled=move || !is_own()>{by_hand::users(placed)}</fieldset>
    }
    .into_any()
}

fn site(stage: Stage) -> AnyView {
    let Stage {
        editor, classroom, ..
    } = stage;
    let camera = use_camera();
    stage.on_demonstration(move || make_example_moves(stage));
    let step = stage.step();
    let most = step.most_servers();
    let left = move || most.saturating_sub(editor.document().read().scenario.servers.len());
    let add = move |_| editor.as_one_step(|| editor.add_server(untrack(|| camera.view()).middle()));
    let on_map = Memo::new(move |_| match stage.solution(Method::Optimal) {
        Some(best) if !stage.activity.is_withheld() => best.allocation,
        _ => Allocation::default(),
    });
    view! {
        <div class="row" hidden=step.may_add == 0>
            <button type="button" disabled=move || left() == 0 || classroom.showing() != Showing::Own on:click=add>"Add a server"</button>
            <p class="hint">{move || if left() == 0 { "No more may be added.".into() } else { format!("{} left. It appears in the middle of the map: drag it from there.", left()) }}</p>
        </div>
        {by_hand::servers(on_map)}
    }
    .into_any()
}

fn algorithm(stage: Stage) -> AnyView {
    let algorithm = stage.classroom.algorithm;
    stage.on_demonstration(move || {
        if let Some(code) = stage.step().example.code.clone() {
            algorithm.replace(code);
        }
        algorithm.run();
    });
    let back_to_mine = move || stage.classroom.show(Showing::Own, None);
    view! {
        <fieldset on:focusin=move |_| back_to_mine()><Provider value=algorithm>{algorithm_editor()}</Provider></fieldset>
    }
    .into_any()
}

fn greedy(stage: Stage) -> AnyView {
    let Stage {
        activity, editor, ..
    } = stage;
    let users = stage.step().scene.users.len();
    let placed = RwSignal::new(0);
    stage.on_demonstration(move || placed.set(users));
    activity.choose(Method::Greedy);
    activity.enter(Mode::Stepping);
    let told = Memo::new(move |_| {
        let scenario = &editor.document().read().scenario;
        let answer = stage
            .solution(Method::Greedy)
            .filter(|_| stage.is_current())?;
        Some(Trace::of_one_pass(scenario, answer).step(scenario, placed.get()))
    });
    Effect::new(move || {
        stage.reached.write().is_finished = placed.get() == users;
        if let Some(step) = told.get() {
            let title = format!("Greedy, after {} of {users} users", placed.get());
            // At the end it is greedy's own answer, on which those left out have the cloud's marks.
            let overlay = (placed.get() < users).then(|| Overlay {
                spotlight: step.user.map(Item::User),
                ..Overlay::new(title.clone(), step.allocation)
            });
            activity.set_title(Some(title));
            activity.show(Mode::Stepping, overlay);
        }
    });
    let on_map = Memo::new(move |_| told.get().map(|step| step.allocation).unwrap_or_default());
    view! {
        <div class="row">
            <button type="button" class="primary" disabled=move || placed.get() == users on:click=move |_| placed.set(users.min(placed.get() + 1))>"Place the next user"</button>
            {button("Take one back", move || placed.set(placed.get().saturating_sub(1)))}
        </div>
        <p data-testid="step-caption" aria-live="polite">{move || told.get().filter(|_| placed.get() > 0).map(|step| step.caption)}</p>
        {by_hand::servers(on_map)}
    }
    .into_any()
}

fn compare(stage: Stage) -> AnyView {
    let activity = stage.activity;
    activity.choose(Method::Greedy);
    stage.on_demonstration(move || activity.choose(Method::Optimal));
    Effect::new(move || stage.reached.write().is_finished = activity.method() == Method::Optimal);
    Effect::new(move || {
        activity.set_title((activity.method() == Method::Greedy).then(|| "Greedy’s answer".into()))
    });
    let option = |method: Method| {
        view! { <button type="button" aria-pressed=move || (activity.method() == method).to_string() on:click=move |_| activity.choose(method)>{method.label()}</button> }
    };
    view! { <div class="row switch" role="group" aria-label="Method on the map">{[Method::Greedy, Method::Optimal].map(option)}</div> }.into_any()
}
