//! The selected server or user: its story, and its values as numbers.

use leptos::prelude::*;

use crate::model::{Allocation, Loads, Position, check_amount, check_latitude, check_longitude};
use crate::solve::explain::{covering_servers, difference, user_story};
use crate::text::{brief, counted, listed};
use crate::view::hit::Item;
use crate::web::controls::{button, check, field, parse_number};
use crate::web::icons::{self, IconButton};
use crate::web::state::{Panel, State, use_state};
use crate::web::workers::JobSlot;
use crate::work::job::{Job, Outcome};
use crate::{Method, Scenario};

/// A title and a few sentences about an item on the first map, or the `second`.
pub fn story(state: State, item: Item, second: bool) -> Option<(String, String)> {
    let scenario = &state.document.read().scenario;
    let id = item.find(scenario)?.0;
    let tell =
        |tell: &dyn Fn(&Allocation) -> String| state.with_shown_if_current(second, tell).unwrap_or("Solving…".into());
    Some(match item {
        Item::Server(server) => {
            (format!("Server {id}"), tell(&|allocation| server_story(scenario, allocation, server)))
        }
        Item::User(user) => {
            let covering: Vec<&str> =
                covering_servers(scenario, user).into_iter().map(|server| scenario.servers[server].id()).collect();
            let range =
                if covering.is_empty() { String::new() } else { format!(" In range of {}.", listed(&covering, 4)) };
            (format!("User {id}"), tell(&|allocation| user_story(scenario, allocation, user)) + &range)
        }
    })
}

fn server_story(scenario: &Scenario, allocation: &Allocation, index: usize) -> String {
    let (server, loads) = (&scenario.servers[index], Loads::of(scenario, allocation));
    let load = |(k, name): (usize, &String)| {
        format!("{name} {} of {}", brief(loads.used(index, k)), brief(server.capacity[k]))
    };
    let loads: Vec<String> = scenario.resources.iter().enumerate().map(load).collect();
    match allocation.links().filter(|link| link.1 == index).count() {
        _ if server.off => "Switched off.".into(),
        0 => format!("Idle. Reaches {} m.", brief(server.radius_m)),
        users => {
            format!("Serves {} within {} m: {}.", counted(users, "user"), brief(server.radius_m), listed(&loads, 6))
        }
    }
}

#[component]
pub fn Inspector() -> impl IntoView {
    let state = use_state();
    let subject = Memo::new(move |_| {
        let item = state.selected.get().filter(|_| state.panel.get() != Some(Panel::Practice))?;
        Some((item, state.document.read().scenario.resources.clone()))
    });
    move || subject.get().map(|(item, resources)| untrack(|| card(state, item, resources)))
}

fn card(state: State, item: Item, resources: Vec<String>) -> impl IntoView {
    let told = Memo::new(move |_| story(state, item, false).unwrap_or_default());
    type Get = Box<dyn Fn(&Scenario) -> Option<f64> + Send + Sync>;
    let number = move |label: String, get: Get, check: fn(f64) -> Result<(), String>, set: Box<dyn Fn(f64)>| {
        let commit = move |text: &str| {
            let value = parse_number(text).and_then(|value| check(value).map(|()| value))?;
            state.as_one_step(|| set(value));
            Ok(())
        };
        field(
            label,
            move || get(&state.document.read().scenario).map(|value| value.to_string()).unwrap_or_default(),
            commit,
        )
    };
    let at = move |scenario: &Scenario| item.find(scenario).map(|found| found.1);
    let shift = move |change: &dyn Fn(Position) -> Position| {
        state.scenario(at).into_iter().for_each(|old| state.move_item(item, change(old)))
    };
    let mut fields = vec![
        number(
            "Latitude".into(),
            Box::new(move |s| Some(at(s)?.lat)),
            check_latitude,
            Box::new(move |lat| shift(&|old| Position { lat, ..old })),
        ),
        number(
            "Longitude".into(),
            Box::new(move |s| Some(at(s)?.lon)),
            check_longitude,
            Box::new(move |lon| shift(&|old| Position { lon, ..old })),
        ),
    ];
    if let Item::Server(index) = item {
        let set = move |radius_m| state.change_server(index, |server| server.radius_m = radius_m);
        fields.push(number(
            "Radius (m)".into(),
            Box::new(move |s| Some(s.servers.get(index)?.radius_m)),
            check_amount,
            Box::new(set),
        ));
    }
    let amount = |(k, name): (usize, String)| {
        let get = move |scenario: &Scenario| match item {
            Item::Server(index) => scenario.servers.get(index)?.capacity.get(k).copied(),
            Item::User(index) => scenario.users.get(index)?.demand.get(k).copied(),
        };
        number(name, Box::new(get), check_amount, Box::new(move |amount| state.set_amount(item, k, amount)))
    };
    view! {
        <section class="inspector card" aria-label="Selection" data-testid="inspector">
            <div class="heading">
                <h2>{move || told.get().0}</h2>
                <IconButton icon=icons::ERASE label="Delete" on:click=move |_| state.as_one_step(|| state.remove(item)) />
                <IconButton icon=icons::CLOSE label="Select nothing" on:click=move |_| state.selected.set(None) />
            </div>
            <p class="story" data-testid="story">{move || told.get().1}</p>
            <div class="fields narrow">{fields}</div>
            <h3>{if matches!(item, Item::Server(_)) { "Capacity" } else { "Demand" }}</h3>
            <div class="fields narrowest">{resources.into_iter().enumerate().map(amount).collect_view()}</div>
            {if let Item::Server(index) = item { Some(outage(state, index)) } else { None }}
        </section>
    }
}

/// The switch, and a second solve that says what switching off would cost.
fn outage(state: State, index: usize) -> impl IntoView {
    let is_on =
        Signal::derive(move || state.document.read().scenario.servers.get(index).is_some_and(|server| !server.off));
    let switch = move |on: bool| state.as_one_step(|| state.change_server(index, |server| server.off = !on));
    let (solver, without) = (JobSlot::new(), RwSignal::new(None));
    Effect::new(move || (state.solver.revision.track(), solver.cancel(), without.set(None)).2);
    let ask = move || {
        let mut scenario = state.scenario(Clone::clone);
        scenario.servers[index].off = true;
        without.set(Some(Err("Solving without it…".to_string())));
        solver.start(Job::Solve(scenario, state.solver.options()), move |outcome| {
            without.try_set(Some(outcome.and_then(Outcome::solution))).and(None)
        });
    };
    let answer = move || {
        let words = without.get()?.and_then(|without| {
            let compare = |with: &crate::Solution| {
                let best =
                    if with.is_optimal() && without.is_optimal() { "the optimum" } else { "the best answer found" };
                format!("Without it, {best} serves {}.", difference(without.score, with.score))
            };
            state.solver.with_current(Method::Optimal, compare).ok_or("Solving…".to_string())
        });
        Some(view! { <p class="callout" data-testid="without" role="status">{words.unwrap_or_else(|why| why)}</p> })
    };
    view! {
        <div class="row spread">
            {check("Switched on", is_on, Callback::new(switch))}
            <Show when=move || is_on.get()>{button("What if it failed?", ask)}</Show>
        </div>
        {answer}
    }
}
