//! The table that compares the policies over the whole day.

use leptos::prelude::*;

use super::price::price;
use super::status::status_code;
use crate::Simulation;
use crate::app::document::Planner;
use crate::app::explain::plans::{contrast, rule_of};
use crate::app::ui::control_flow::keyed;
use crate::app::ui::controls::choice;
use crate::app::ui::state::{use_algorithm, use_layout, use_planning};
use crate::text::{amount, counted};

pub fn policies() -> AnyView {
    let (planning, algorithm, layout) = (use_planning(), use_algorithm(), use_layout());
    let listed = Memo::new(move |_| {
        let is_listed = |planner: &Planner| {
            planner.policy().is_some()
                || algorithm.approved().is_some()
                || algorithm.failure().is_some()
        };
        Vec::from_iter(Planner::ALL.into_iter().filter(is_listed))
    });
    let note = Memo::new(move |_| {
        let whole = |planner| planning.with_current(planner, |plan| plan.whole().cloned());
        let ours = planning.planner();
        let of_two = || {
            let theirs = planning.rival()?;
            Some(contrast([(ours, &whole(ours)?), (theirs, &whole(theirs)?)]))
        };
        of_two().unwrap_or(rule_of(ours).into())
    });
    let rival = move || {
        let others = listed
            .get()
            .into_iter()
            .map(|planner| (Some(planner), planner.label()));
        let options = [(None, "Nothing")].into_iter().chain(others).collect();
        choice(
            "Play beside it",
            options,
            move || planning.rival(),
            move |rival| planning.set_rival(rival),
        )
    };
    let head = |words: &'static str, title: &'static str| view! { <th scope="col" title=title>{words}</th> };
    view! {
        <section class="comparison policies" aria-label="Comparison of policies" tabindex="-1">
            <table class="methods" data-testid="policies">
                <thead><tr>
                    {head("Whole day", "A policy is a rule that allocates the users at every step")}
                    {head("Served", "The share of those present who are on a server")}
                    {head("Cost", "The hired servers’ prices, added up over the steps")}
                    {head("Handovers", "Changes of server, and moves to or from the cloud")}
                    {head("Total", "Lower is better: the cost, or the distance where that is the goal, plus the price of the handovers")}
                    {head("Mean", "The mean distance from a served user to its server")}
                </tr></thead>
                <tbody>{keyed(move || listed.get(), |planner| *planner, row)}</tbody>
            </table>
            <div class="about" hidden=move || layout.task().is_some()>
                <p class="hint" data-testid="policy-note">{note}</p>
                <div class="beside">{rival}</div>
                {price()}
                <p class="hint nudge">"Drag or switch off a server, and the day is planned again."</p>
            </div>
        </section>
    }
    .into_any()
}

/// Rounded down, so that it says 100% only of everyone.
fn share_served(plan: &Simulation) -> String {
    let tenths = (1000 * plan.served())
        .checked_div(plan.present())
        .unwrap_or(1000);
    format!("{}%", tenths as f64 / 10.0)
}

fn row(planner: Planner) -> AnyView {
    let planning = use_planning();
    let is_chosen = move || planning.planner() == planner;
    let figures = Memo::new(move |_| {
        planning.with_current(planner, |plan| {
            let plan = plan.whole()?;
            let numbers = [
                plan.served() as f64,
                plan.cost(),
                plan.handovers() as f64,
                plan.total(),
            ];
            let short = |number: f64| {
                amount(if number >= 1000.0 {
                    number.round()
                } else {
                    number
                })
            };
            let words = [
                share_served(plan),
                short(numbers[1]),
                short(numbers[2]),
                short(numbers[3]),
                format!("{:.0} m", plan.mean_distance()),
            ];
            let gap = plan
                .total_lower_bound()
                .map(|least| 1.0 - least / plan.total());
            let remark = match (gap, plan.unproved_steps()) {
                _ if plan.is_optimal() => "proved optimal".into(),
                (Some(gap), _) if plan.served_upper_bound() == Some(plan.served()) => {
                    format!("within {:.0}% of best", (100.0 * gap).ceil())
                }
                (Some(_), _) => "unproved".into(),
                (None, 0) => String::new(),
                (None, steps) => format!("{} unproved", counted(steps, "step")),
            };
            Some((numbers, words, remark, plan.total_lower_bound()))
        })
    });
    let number = move |place: usize| move || figures.read().as_ref().map(|it| it.0[place]);
    let code = move || status_code(planning, planner);
    let cell = move |place: usize| {
        let words = move || {
            figures
                .read()
                .as_ref()
                .map_or(if code() == "error" { "–" } else { "…" }.into(), |it| {
                    it.1[place].clone()
                })
        };
        view! { <td>{words}</td> }
    };
    let remark = move || match &*figures.read() {
        _ if code() == "error" => "failed".into(),
        _ if code() == "solving" && figures.read().is_some() => "improving…".into(),
        figures => figures.as_ref().map(|it| it.2.clone()).unwrap_or_default(),
    };
    view! {
        <tr class:chosen=is_chosen data-testid=format!("policy-{}", planner.name()) data-status=code data-served=number(0) data-cost=number(1)
            data-handovers=number(2) data-total=number(3) data-bound=move || figures.read().as_ref().and_then(|it| it.3)>
            <th scope="row">
                <label title=rule_of(planner)><input type="radio" name="policy" prop:checked=is_chosen on:change=move |_| planning.choose(planner) />{planner.label()}</label>
                <small class="remark">{remark}</small>
            </th>
            {[0, 1, 2, 3, 4].map(cell)}
        </tr>
    }
    .into_any()
}
