//! The price of a handover, and what each price that has been tried did to `replan`.

use leptos::prelude::*;

use crate::Scenario;
use crate::app::document::{Edit, Planner};
use crate::app::ui::state::{use_editor, use_planning, use_solver};
use crate::text::amount;

/// The slider's places, in what a typical server costs for a step. Most of the trade happens at the low end.
const PLACES: [f64; 11] = [0.0, 0.02, 0.05, 0.1, 0.15, 0.25, 0.4, 0.6, 1.0, 2.0, 5.0];
/// Under a goal of distance, a server's step stands for so many metres.
const METRES_IN_A_UNIT: f64 = 1000.0;

/// A power of ten, so that the prices are round.
fn unit(day: &Scenario) -> f64 {
    let mean =
        day.servers.iter().map(|server| server.price).sum::<f64>() / day.servers.len() as f64;
    match day.counts_prices() {
        true if mean.is_normal() => 10_f64.powi(mean.log10().round() as i32),
        true => 1.0,
        false => METRES_IN_A_UNIT,
    }
}

/// A price, with the cost and the handovers that it led to.
type Trial = (f64, f64, u64);

fn trade(first: Trial, now: Trial) -> String {
    let ((_, cost, handovers), (old_price, old_cost, old_handovers)) = (now, first);
    let change = |new: f64, old: f64| {
        format!(
            "{:+.0}%",
            100.0 * (new / old.max(f64::MIN_POSITIVE) - 1.0).min(9.99)
        )
    };
    format!(
        "Against a price of {}, Replan’s handovers change by {}, and its servers’ cost by {}.",
        amount(old_price),
        change(handovers as f64, old_handovers as f64),
        change(cost, old_cost)
    )
}

pub fn price() -> AnyView {
    let (editor, planning, solver) = (use_editor(), use_planning(), use_solver());
    let price = Memo::new(move |_| editor.document().read().scenario.handover_price());
    let unit = Memo::new(move |_| unit(&editor.document().read().scenario));
    let place = move || {
        PLACES
            .iter()
            .position(|place| place * unit.get() >= price.get() * 0.999)
            .unwrap_or(PLACES.len() - 1)
    };
    // The trial before the slider was touched, and the editor's count of changes after its last move.
    let start = RwSignal::new(None::<(Trial, u64)>);
    let trial = move || {
        planning.with_current(Planner::Replan, |plan| {
            plan.whole()
                .map(|it| (price.get(), it.cost(), it.handovers()))
        })
    };
    let first = move || {
        start
            .get()
            .filter(|start| start.1 == editor.changes())
            .map(|start| start.0)
    };
    let slide = move |event: web_sys::Event| {
        let first = untrack(|| first().or_else(trial));
        let place = event_target_value(&event).parse().unwrap_or(0);
        solver.before_drag_edit();
        editor.apply(Edit::SetHandoverPrice(crate::model::tidied(
            PLACES[place] * unit.get_untracked(),
        )));
        start.set(first.map(|first| (first, untrack(|| editor.changes()))));
    };
    let let_go = move |_| {
        solver.end_drag();
        editor.end_gesture();
    };
    let words = move || {
        match (first().filter(|first| first.0 != price.get()), trial()) {
        (Some(first), Some(now)) => trade(first, now),
        (Some(_), None) => "Planning the day again…".into(),
        _ => "A handover is a change of server. The dearer it is, the more servers are hired to avoid it.".into(),
    }
    };
    view! {
        <div class="slider">
            <label for="handover-price">"Price of a handover"</label>
            <span aria-hidden="true">{move || amount(price.get())}</span>
            <input id="handover-price" type="range" min="0" max=PLACES.len() - 1 aria-valuetext=move || amount(price.get()) prop:value=place on:input=slide on:change=let_go />
        </div>
        <p class="hint" data-testid="trade" aria-live="polite">{words}</p>
    }
    .into_any()
}
