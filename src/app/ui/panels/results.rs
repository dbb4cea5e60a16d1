//! The chosen method's result and status, and the table that compares the methods.

use leptos::prelude::*;

use crate::app::browser::{self, Timer};
use crate::app::ui::controls::button;
use crate::text::{duration, sentence, thousands};

use crate::app::ui::state::{Status, use_activity, use_editor, use_notices, use_solver};
use crate::{Method, Solution};

/// A screen reader hears a result once it has stood this long.
const ANNOUNCE_AFTER_MS: u64 = 700;

#[component]
pub fn Results() -> impl IntoView {
    let (editor, solver, activity) = (use_editor(), use_solver(), use_activity());
    let shows_all = RwSignal::new(false);
    let listed = Memo::new(move |_| {
        Method::ALL
            .into_iter()
            .filter(|method| shows_all.get() || Method::PAPER.contains(method) || activity.is_on_a_map(*method))
            .collect::<Vec<_>>()
    });
    Effect::new(move || {
        // The paper's ILP takes seconds, so it runs only while it is on a map.
        let is_wanted = |method: &Method| *method != Method::Ilp || activity.is_on_a_map(Method::Ilp);
        let (methods, wants_proof) = (listed.get().into_iter().filter(is_wanted).collect(), solver.explains());
        untrack(|| solver.want(methods, wants_proof));
    });
    let figure = move |read: fn(&Solution) -> usize| {
        move || solver.with_current(activity.method(), read).map_or("…".into(), |count| count.to_string())
    };
    let total =
        move |read: fn(&crate::Scenario) -> usize| move || format!(" of {}", read(&editor.document().read().scenario));
    view! {
        <section class="results" aria-label="Result">
            <p class="scenario-name" data-testid="scenario-name">{move || editor.document().read().scenario.name.clone()}</p>
            <div class="figures" class:long=move || editor.document().read().scenario.users.len().ge(&10_000)>
                <p><span data-testid="users-allocated"><b>{figure(Solution::users_allocated)}</b>{total(|scenario| scenario.users.len())}</span><small>"users allocated"</small></p>
                <p><span data-testid="servers-hired"><b>{figure(Solution::servers_hired)}</b>{total(crate::Scenario::offered)}</span><small>"servers hired"</small></p>
            </div>
            {status_line()}
            <table class="methods" data-testid="methods">
                <thead><tr><th scope="col">"Method"</th><th scope="col">"Users"</th><th scope="col">"Servers"</th><th scope="col">"Time"</th></tr></thead>
                <tbody><For each=move || listed.get() key=|method| *method children=method_row /></tbody>
            </table>
            <button type="button" class="link" on:click=move |_| shows_all.update(|shows_all| *shows_all ^= true)>
                {move || if shows_all.get() { "Fewer methods" } else { "More methods" }}
            </button>
        </section>
    }
}

fn status_line() -> impl IntoView {
    let (solver, activity, notices) = (use_solver(), use_activity(), use_notices());
    let status = Memo::new(move |_| solver.status(activity.method()));
    let current = move |read: fn(&Solution) -> String| solver.with_current(activity.method(), read).unwrap_or_default();
    let code = Memo::new(move |_| match status.get() {
        Status::Waiting | Status::Improving => "solving".into(),
        Status::Failed(_) => "error".into(),
        Status::Done => current(|solution| solution.status().into()),
    });
    let words = move || match status.get() {
        Status::Waiting => "solving…".into(),
        Status::Failed(why) => why,
        Status::Improving | Status::Done => current(Solution::verdict),
    };
    let (started, elapsed_s) =
        (Memo::new(move |_| (solver.revision(), activity.method(), js_sys::Date::now())), RwSignal::new(0.0));
    browser::every(200, move || elapsed_s.set((js_sys::Date::now() - started.get_untracked().2) / 1000.0));
    Effect::watch(move || started.track(), move |(), _, _| elapsed_s.set(0.0), false);
    let is_long = Memo::new(move |_| code.get() == "solving" && elapsed_s.get() > 0.3);

    let quiet = Timer::new();
    Effect::new(move || {
        let counts = current(|solution| format!("{}, ", solution.score));
        let result = sentence(format!("{}: {counts}{}", activity.method().label(), words()));
        if code.get() == "solving" {
            quiet.cancel()
        } else {
            quiet.after(ANNOUNCE_AFTER_MS, move || notices.announce(result))
        }
    });
    view! {
        <div class="status-line">
            <p class="status" data-testid="status" data-status=code data-revision=move || solver.revision()
                data-seconds=move || current(|solution| solution.seconds.to_string())
                data-bounds=move || current(|solution| solution.bounds.map(|bounds| format!("{} {}", bounds.users, bounds.servers)).unwrap_or_default())>
                {words}
            </p>
            <Show when=move || is_long.get()>
                {button("Stop", move || solver.stop(activity.method()))}
                <progress aria-label="Time used of the limit" max=move || solver.time_limit_s() value=elapsed_s />
            </Show>
            <Show when=move || code.get() == "error">{button("Try again", move || solver.solve_again())}</Show>
        </div>
    }
}

fn method_row(method: Method) -> impl IntoView {
    let (editor, solver, activity) = (use_editor(), use_solver(), use_activity());
    let is_chosen = move || activity.method() == method;
    let cell = move |read: fn(&Solution) -> String| move || solver.with_current(method, read).unwrap_or("–".into());
    let share = move || {
        let hired = solver.answers().read().solution(method).map_or(0, Solution::servers_hired);
        format!("{}%", 100 * hired / editor.document().read().scenario.offered().max(1))
    };
    view! {
        <tr class:chosen=is_chosen data-method=method.name()>
            <th scope="row">
                <label class="check"><input type="radio" name="method" prop:checked=is_chosen on:change=move |_| activity.choose(method) />{method.label()}</label>
            </th>
            <td>{cell(|solution| thousands(solution.score.users))}</td>
            <td><span class="bar" aria-hidden="true"><i style:width=share /></span><span class="count">{cell(|solution| thousands(solution.score.servers))}</span></td>
            <td>{cell(|solution| duration(solution.seconds))}</td>
        </tr>
    }
}
