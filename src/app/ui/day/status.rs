//! How far the plan on the map is proved.

use leptos::prelude::*;

use crate::app::document::Planner;
use crate::app::explain::plans::{Plan, Progress, status_of};
use crate::app::ui::state::{Planning, use_planning, use_playback, use_shown, use_solver};

/// A plan's `data-status`.
pub fn status_code(planning: Planning, planner: Planner) -> &'static str {
    let code = |plan: &Plan| match plan.progress {
        Progress::Begun | Progress::Improving => None,
        Progress::Failed(_) => Some("error"),
        Progress::Done if plan.simulation.is_optimal() => Some("optimal"),
        Progress::Done => Some("feasible"),
    };
    planning.with_current(planner, code).unwrap_or("solving")
}

pub fn status() -> AnyView {
    let (planning, playback, shown, solver) =
        (use_planning(), use_playback(), use_shown(), use_solver());
    let code = move || status_code(planning, planning.planner());
    let words = move || {
        let planner = planning.planner();
        let words = planning.with_current(planner, |plan| {
            Some(status_of(planner, plan, playback.step.get()))
        });
        words.unwrap_or("planning…".into())
    };
    let is_aside = move || planning.planner() != Planner::Hindsight && code() != "error";
    view! {
        <div class="status-line">
            <p class="status" class:aside=is_aside data-testid="status" data-status=code data-revision=move || solver.revision() data-answer=move || shown.fingerprint()>{words}</p>
        </div>
    }
    .into_any()
}
