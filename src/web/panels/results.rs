//! The chosen method's result and status, and the table that compares the methods.

use leptos::prelude::*;

use crate::text::{duration, sentence, thousands};
use crate::web::browser::{self, Timer};
use crate::web::controls::button;
use crate::web::solver::Status;
use crate::web::state::{Panel, State, use_state};
use crate::{Method, Solution};

/// A screen reader hears a result once it has stood this long.
const ANNOUNCE_AFTER_MS: u64 = 700;

#[component]
pub fn Results() -> impl IntoView {
    let (state, solver) = (use_state(), use_state().solver);
    let shows_all = RwSignal::new(false);
    let listed = Memo::new(move |_| {
        let in_use = |method: &Method| state.method.get() == *method || state.rival.get() == Some(*method);
        Method::ALL
            .into_iter()
            .filter(|method| shows_all.get() || Method::PAPER.contains(method) || in_use(method))
            .collect::<Vec<_>>()
    });
    Effect::new(move || {
        // The paper's ILP takes seconds, so it runs only while it is on a map.
        let is_wanted = |method: &Method| {
            *method != Method::Ilp || [Some(state.method.get()), state.rival.get()].contains(&Some(Method::Ilp))
        };
        let (methods, wants_proof) =
            (listed.get().into_iter().filter(is_wanted).collect(), state.panel.get() == Some(Panel::Why));
        untrack(|| solver.want(methods, wants_proof));
    });
    let figure = move |read: fn(&Solution) -> usize| {
        move || solver.with_current(state.method.get(), read).map_or("…".into(), |count| count.to_string())
    };
    let total =
        move |read: fn(&crate::Scenario) -> usize| move || format!(" of {}", read(&state.document.read().scenario));
    view! {
        <section class="results" aria-label="Result">
            <p class="scenario-name" data-testid="scenario-name">{move || state.document.read().scenario.name.clone()}</p>
            <div class="figures" class:long=move || state.document.read().scenario.users.len().ge(&10_000)>
                <p><span data-testid="users-allocated"><b>{figure(Solution::users_allocated)}</b>{total(|scenario| scenario.users.len())}</span><small>"users allocated"</small></p>
                <p><span data-testid="servers-hired"><b>{figure(Solution::servers_hired)}</b>{total(crate::Scenario::offered)}</span><small>"servers hired"</small></p>
            </div>
            {status_line(state)}
            <table class="methods" data-testid="methods">
                <thead><tr><th scope="col">"Method"</th><th scope="col">"Users"</th><th scope="col">"Servers"</th><th scope="col">"Time"</th></tr></thead>
                <tbody><For each=move || listed.get() key=|method| *method children=move |method| method_row(state, method) /></tbody>
            </table>
            <button type="button" class="link" on:click=move |_| shows_all.update(|shows_all| *shows_all ^= true)>
                {move || if shows_all.get() { "Fewer methods" } else { "More methods" }}
            </button>
        </section>
    }
}

fn status_line(state: State) -> impl IntoView {
    let solver = state.solver;
    let status = Memo::new(move |_| solver.status(state.method.get()));
    let current =
        move |read: fn(&Solution) -> String| solver.with_current(state.method.get(), read).unwrap_or_default();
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
        (Memo::new(move |_| (solver.revision.get(), state.method.get(), js_sys::Date::now())), RwSignal::new(0.0));
    browser::every(200, move || elapsed_s.set((js_sys::Date::now() - started.get_untracked().2) / 1000.0));
    Effect::new(move || elapsed_s.set((started.track(), 0.0).1));
    let is_long = Memo::new(move |_| code.get() == "solving" && elapsed_s.get() > 0.3);

    let quiet = Timer::new();
    Effect::new(move || {
        let counts = current(|solution| format!("{}, ", solution.score));
        let result = sentence(format!("{}: {counts}{}", state.method.get().label(), words()));
        if code.get() == "solving" {
            quiet.cancel()
        } else {
            quiet.after(ANNOUNCE_AFTER_MS, move || state.notices.announce(result))
        }
    });
    view! {
        <div class="status-line">
            <p class="status" data-testid="status" data-status=code data-revision=solver.revision
                data-seconds=move || current(|solution| solution.seconds.to_string())
                data-bounds=move || current(|solution| solution.bounds.map(|bounds| format!("{} {}", bounds.users, bounds.servers)).unwrap_or_default())>
                {words}
            </p>
            <Show when=move || is_long.get()>
                {button("Stop", move || solver.stop(state.method.get_untracked()))}
                <progress aria-label="Time used of the limit" max=solver.time_limit_s value=elapsed_s />
            </Show>
            <Show when=move || code.get() == "error">{button("Try again", move || solver.solve_again())}</Show>
        </div>
    }
}

fn method_row(state: State, method: Method) -> impl IntoView {
    let is_chosen = move || state.method.get() == method;
    let cell =
        move |read: fn(&Solution) -> String| move || state.solver.with_current(method, read).unwrap_or("–".into());
    let share = move || {
        let hired = state.solver.answers.read().solution(method).map_or(0, Solution::servers_hired);
        format!("{}%", 100 * hired / state.document.read().scenario.offered().max(1))
    };
    view! {
        <tr class:chosen=is_chosen data-method=method.name()>
            <th scope="row">
                <label class="check"><input type="radio" name="method" prop:checked=is_chosen on:change=move |_| state.method.set(method) />{method.label()}</label>
            </th>
            <td>{cell(|solution| thousands(solution.score.users))}</td>
            <td><span class="bar" aria-hidden="true"><i style:width=share /></span><span class="count">{cell(|solution| thousands(solution.score.servers))}</span></td>
            <td>{cell(|solution| duration(solution.seconds))}</td>
        </tr>
    }
}
