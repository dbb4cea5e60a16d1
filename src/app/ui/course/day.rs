//! The steps that are days: one to watch, and one to plan by hand.

use std::sync::Arc;

use leptos::prelude::*;

use super::stage::Stage;
use crate::app::course::{Kind, Work};
use crate::app::document::Planner;
use crate::app::explain::plans::Progress;
use crate::app::session::Deed;
use crate::app::ui::controls::table;
use crate::app::ui::state::{Planning, use_planning, use_playback};
use crate::model::UserIndex;
use crate::text::sentence;
use crate::{Scenario, Simulation};

fn whole(planning: Planning, planner: Planner) -> Option<Simulation> {
    planning.with_current(planner, |plan| plan.whole().cloned())
}

/// Gives the sentences each planner's figures, and says when the step is finished.
fn report(stage: Stage, is_finished: impl Fn() -> bool + 'static) {
    let planning = use_planning();
    let is_finished: Box<dyn Fn() -> bool> = Box::new(is_finished);
    Effect::new(move || {
        let days = Planner::ALL.map(|planner| {
            whole(planning, planner).map(|plan| (plan.cost(), plan.handovers(), plan.total()))
        });
        let is_finished = stage.is_current() && is_finished();
        stage
            .reached
            .update(|reached| (reached.days, reached.is_finished) = (days, is_finished));
    });
}

pub fn watch(stage: Stage) -> AnyView {
    let playback = use_playback();
    let last = stage.step().scene.time.map_or(0, |time| time.steps - 1);
    stage.on_demonstration(move || playback.play());
    report(stage, move || playback.step.get() == last);
    ().into_any()
}

pub fn plan(stage: Stage) -> AnyView {
    let (planning, playback) = (use_planning(), use_playback());
    let step = stage.step();
    let day = Arc::new(step.scene.clone());
    let work = RwSignal::new(
        untrack(|| {
            stage
                .classroom
                .whereabouts
                .study(|study| study.work.clone())
        })
        .unwrap_or_default(),
    );
    let refusal = RwSignal::new(None::<String>);
    let try_out = move |next: Work| {
        let outcome = next.simulation(&stage.step().scene);
        refusal.set(outcome.as_ref().err().map(sentence));
        // Set in any case, so that a refused choice is taken back.
        work.update(|work| *work = if outcome.is_ok() { next } else { work.clone() });
        stage
            .classroom
            .whereabouts
            .act(Deed::Work(work.get_untracked()));
        planning.choose(Planner::Yours);
    };
    planning.choose(Planner::Yours);
    Effect::new(move || {
        if let Some(simulation) = work
            .read()
            .simulation(&stage.step().scene)
            .ok()
            .filter(|_| stage.is_current())
        {
            planning.update(Planner::Yours, stage.solver.revision(), |plan| {
                (plan.simulation, plan.progress) = (simulation, Progress::Done)
            });
        }
    });
    let best = move || whole(planning, Planner::Hindsight).filter(Simulation::is_optimal);
    let is_best = move || {
        best()
            .zip(whole(planning, Planner::Yours))
            .is_some_and(|(best, own)| !best.beats(&own))
    };
    report(stage, is_best);
    stage.on_demonstration(move || {
        if let Some(best) = untrack(best) {
            try_out(Work::of_plan(&stage.step().scene, &best));
        }
    });
    let is_revealed = move || planning.planner() == Planner::Hindsight;
    let on_map = Memo::new(move |_| match best().filter(|_| is_revealed()) {
        Some(best) => Work::of_plan(&stage.step().scene, &best),
        None => work.get(),
    });

    let cell = |user: UserIndex, number: usize, still: &Scenario| {
        let id = day.users[user].id.clone();
        let Some(present) = still.each_user().find(|&other| still.users[other].id == id) else {
            return view! { <span title="Not here">"–"</span> }.into_any();
        };
        let covering = still
            .each_server()
            .filter(|&server| still.covers(server, present));
        let places = covering
            .map(|server| Some(still.servers[server].id.clone()))
            .chain([None]);
        let (label, own) = (format!("{id} at step {number}"), id.clone());
        let option = move |place: Option<String>| {
            let (id, value) = (own.clone(), place.clone().unwrap_or_default());
            let words = place.clone().unwrap_or("cloud".into());
            let is_chosen = move || {
                work.track();
                on_map
                    .read()
                    .plan
                    .get(number)
                    .and_then(|step| step.get(&id))
                    == place.as_ref()
            };
            view! { <option value=value prop:selected=is_chosen>{words}</option> }
        };
        let choose = move |event: web_sys::Event| {
            playback.go_to(number);
            try_out(
                work.get_untracked()
                    .with_place(number, &id, event_target_value(&event)),
            );
        };
        view! {
            <select aria-label=label class:now=move || playback.step.get() == number disabled=is_revealed on:focus=move |_| playback.go_to(number) on:change=choose>
                {places.map(option).collect_view()}
            </select>
        }
        .into_any()
    };
    let stills: Vec<Scenario> = (0..).map_while(|number| day.at_step(number).ok()).collect();
    let row = |user: UserIndex| {
        let cells = stills
            .iter()
            .enumerate()
            .map(|(number, still)| cell(user, number, still));
        [day.users[user].id.clone().into_any()]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let head = ["Step".into()]
        .into_iter()
        .chain((0..stills.len()).map(|number| number.to_string()))
        .collect();
    let score = stage.sentence(move || {
        let served = whole(planning, Planner::Yours).zip(best()).is_some_and(|(own, best)| own.served() < best.served());
        let name = if is_revealed() { "hindsight" } else { "yours" };
        let lack = if served && !is_revealed() { " But more users could be served, and that comes first." } else { "" };
        format!("Servers cost {{cost-of {name}}}, and with {{handovers-of {name}}} the total is {{total-of {name}}}.{lack}")
    });
    let switch = move |_| {
        planning.choose(if untrack(is_revealed) {
            Planner::Yours
        } else {
            Planner::Hindsight
        })
    };
    view! {
        <div class="day-plan">{table("Each user’s server at each step", head, day.each_user().map(row).collect())}</div>
        <p class="error" role="alert">{refusal}</p>
        <p data-testid="own-score" aria-live="polite">{score}</p>
        <div class="row" hidden=stage.kind == Kind::Lesson || step.never_reveal>
            <button type="button" data-testid="reveal" on:click=switch>{move || if is_revealed() { "Back to mine" } else { "Reveal the best" }}</button>
        </div>
    }
    .into_any()
}
