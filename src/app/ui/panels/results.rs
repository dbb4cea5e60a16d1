//! The figures of what is on the map, and how far they are proved.

use leptos::prelude::*;

use super::status_line::status_line;
use crate::app::ui::control_flow::When;
use crate::app::ui::day;
use crate::app::ui::state::{Pane, use_activity, use_editor, use_shown, use_solver};
use crate::model::{Occupancy, Travel};
use crate::text::{amount, counted, thousands};
use crate::{SecondGoal, Solution};

/// From this many users, or this much money, the figures need more room.
const LONG_FIGURE: f64 = 10_000.0;
/// From this many they need smaller type too.
const VERY_LONG_FIGURE: f64 = 100_000.0;

#[component]
pub fn Results() -> impl IntoView {
    let editor = use_editor();
    let shown = use_shown();
    let all_users = Memo::new(move |_| shown.scenario().people());
    let has_counts = Memo::new(move |_| editor.document().read().scenario.has_counts());
    let served = Signal::derive(move || {
        if has_counts.get() {
            "people served"
        } else {
            "users served"
        }
    });
    let all_servers = Memo::new(move |_| editor.document().read().scenario.offered());
    let figures = Memo::new(move |_| {
        shown.with_valid(|allocation| {
            let occupancy = Occupancy::of(&shown.scenario(), allocation);
            (occupancy.score(), occupancy.cost())
        })
    });
    let score = Memo::new(move |_| Some(figures.get()?.0));
    let missing = move || if shown.is_awaited() { "…" } else { "–" }.to_string();
    let figure = |id: &'static str,
                  label: Signal<&'static str>,
                  count: Memo<Option<usize>>,
                  total: Memo<usize>| {
        view! {
            <p><span data-testid=id><b>{move || count.get().map_or_else(|| missing().into_any(), grouped)}</b>" of "{move || grouped(total.get())}</span><small>{label}</small></p>
        }
    };

    // The cost, and the budget if there is one.
    let money = Memo::new(move |_| {
        let scenario = &editor.document().read().scenario;
        let budget = scenario
            .budget
            // A point of the trade-off curve may lie beyond it.
            .filter(|&budget| shown.budget() <= Some(budget))
            .map(|budget| format!(" of {}", amount(budget)))
            .unwrap_or_default();
        let cost = || figures.get().map_or_else(missing, |(_, cost)| amount(cost));
        scenario.has_money().then(|| (cost(), budget))
    });
    let has_money = Memo::new(move |_| money.read().is_some());
    // By what could be spent, so that the layout stays still while the answer changes.
    let largest = Memo::new(move |_| {
        let all_prices = editor
            .document()
            .read()
            .scenario
            .servers
            .iter()
            .map(|server| server.price)
            .sum::<f64>();
        let cost = if has_money.get() { all_prices } else { 0.0 };
        cost.max(all_users.get() as f64)
    });
    let is_about_distance =
        Memo::new(move |_| editor.document().read().scenario.goal() != SecondGoal::Cost);
    let cost = move || money.get().map(|money| money.0);
    let budget = move || money.get().map(|money| money.1);
    view! {
        <section class="results" aria-label="Result">
            <div class="figures" class:long=move || largest.get().ge(&LONG_FIGURE) class:very-long=move || largest.get().ge(&VERY_LONG_FIGURE)>
                {figure("users-allocated", served, Memo::new(move |_| score.get().map(|score| score.users)), all_users)}
                {figure("servers-hired", "servers hired".into(), Memo::new(move |_| score.get().map(|score| score.servers)), all_servers)}
                <When holds=move || has_money.get()><p><span data-testid="cost"><b>{cost}</b>{budget}</span><small>{move || if budget().is_some_and(|budget| !budget.is_empty()) { "budget spent" } else { "cost" }}</small></p></When>
                {move || is_about_distance.get().then(distance)}
            </div>
            {move || if shown.is_day() { untrack(day::status) } else { untrack(status_line).into_any() }}
            <div class="travel">{move || (!is_about_distance.get()).then(distance)}</div>
            {faults()}
        </section>
    }
}

/// The mean distance on the map, or the longest where that is the goal.
fn distance() -> AnyView {
    let editor = use_editor();
    let shown = use_shown();
    let solver = use_solver();
    let travel = Memo::new(move |_| {
        let scenario = &*shown.scenario();
        shown.with_valid(|allocation| {
            // A method's answer was measured when it was verified.
            if shown.with_overlay(|_| ()).is_none() && !shown.is_day() {
                let figures = |answer: &Solution| answer.mean_distance().zip(answer.farthest());
                return solver.with_current(shown.method(Pane::First), figures)?;
            }
            let travel = Travel::of(scenario, allocation)?.tidied();
            let served = Occupancy::of(scenario, allocation).score().users;
            Some((travel.mean(served), travel.farthest))
        })?
    });
    let words = Memo::new(move |_| {
        let scenario = &editor.document().read().scenario;
        let (mean, farthest) = travel.get().unzip();
        let (figure, label) = if scenario.counts_farthest() {
            (farthest, "longest distance")
        } else {
            (mean, "mean distance")
        };
        let figure = figure.map_or("–".into(), |figure| scenario.distance_words(figure));
        let (number, unit) = figure.split_once(' ').unwrap_or((&figure, ""));
        [
            number,
            unit,
            if scenario.has_distances() { label } else { "" },
        ]
        .map(String::from)
    });
    let part = move |place: usize| move || words.read()[place].clone();
    view! {
        <p hidden=move || words.read()[2].is_empty()>
            <span data-testid="distance" data-mean=move || travel.get().map(|travel| travel.0) data-farthest=move || travel.get().map(|travel| travel.1)>
                <b>{part(0)}</b><span class="unit">{part(1)}</span>
            </span>
            " "<small>{part(2)}</small>
        </p>
    }
    .into_any()
}

/// The style sheet adds the commas, so that the text stays a plain number for programs that read it.
fn grouped(count: usize) -> AnyView {
    thousands(count)
        .split(',')
        .map(|digits| view! { <span class="digits">{digits.to_string()}</span> })
        .collect_view()
        .into_any()
}

/// Every constraint that the allocation on the map breaks, where the status line cannot hold them all.
fn faults() -> impl IntoView {
    let solver = use_solver();
    let activity = use_activity();
    let faults = Memo::new(move |_| {
        let answers = solver.answers().read();
        let rejection = answers
            .rejected
            .get(&activity.method())
            .filter(|rejection| rejection.fault_count > 1)?;
        Some((rejection.fault_count, rejection.faults.clone()))
    });
    let list = |(count, faults): (usize, Vec<String>)| {
        let shown = if faults.len() < count {
            format!(", the first {} listed", faults.len())
        } else {
            String::new()
        };
        view! {
            <details class="faults" data-testid="faults">
                <summary>{counted(count, "broken constraint")}{shown}</summary>
                <ul tabindex="0">{faults.into_iter().map(|fault| view! { <li>{fault}</li> }).collect_view()}</ul>
            </details>
        }
    };
    move || faults.get().map(list)
}
