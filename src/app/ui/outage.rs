//! What the failure of one server would cost.

use leptos::prelude::*;

use super::controls::{button, check};
use super::state::{use_annotations, use_editor, use_planning, use_solver};
use crate::app::browser::JobSlot;
use crate::app::explain::{Change, Outage};
use crate::app::jobs::job::{Job, Outcome};
use crate::app::scene::sentence_marks::outage_marks;
use crate::app::ui::control_flow::When;
use crate::model::ServerIndex;
use crate::{Method, Solution};

/// The switch, and a second solve that says what switching off would cost and marks it on the map.
pub fn outage(index: ServerIndex) -> impl IntoView {
    let editor = use_editor();
    let solver = use_solver();
    let is_on = Signal::derive(move || {
        editor
            .document()
            .read()
            .scenario
            .servers
            .get(index.get())
            .is_some_and(|server| !server.off)
    });
    let switch = move |on: bool| {
        editor.as_one_step(|| editor.change_server(index, |server| server.off = !on))
    };
    let is_day = use_planning().is_day;
    let second_solve = JobSlot::new();
    // Once it is asked: whether other servers may be hired.
    let may_hire = RwSignal::new(None::<bool>);
    Effect::watch(
        move || solver.revision(),
        move |_, _, _| may_hire.set(None),
        false,
    );
    let outage = Memo::new(move |_| {
        Some(Outage {
            failed: index,
            may_hire: may_hire.get()?,
            with: solver.with_current(Method::Optimal, Clone::clone)?,
        })
    });
    let without = RwSignal::new(None::<Result<Solution, String>>);
    // It is asked again if the answer that it starts from improves.
    Effect::new(move || {
        second_solve.cancel();
        without.set(None);
        if let Some(outage) = outage.get() {
            let question = outage.question(editor.scenario(Clone::clone));
            let job = Job::Solve(
                question,
                untrack(|| solver.options()),
                Some(outage.with.allocation),
            );
            second_solve.start(job, move |outcome| {
                without.try_set(Some(outcome.and_then(Outcome::solution)));
                None
            });
        }
    });
    let effect = Memo::new(move |_| {
        let (without, outage) = (without.get()?.ok()?, outage.get()?);
        let scenario = &editor.document().read().scenario;
        let mut change = Change::between(scenario, &outage.with.allocation, &without.allocation);
        change.released.retain(|&server| server != index);
        let mut words = outage.words(&without);
        words.extend(
            change
                .words()
                .map(|marked| format!(" On the map: {marked}.")),
        );
        let offers_to_hire = !outage.may_hire && outage.lost(&without) > 0;
        let marks = outage_marks(scenario, index, &change, &without.allocation);
        Some((words, marks, offers_to_hire))
    });
    let marks = Signal::derive(move || effect.get().map(|effect| effect.1).unwrap_or_default());
    use_annotations().mark_while_shown(marks);
    // The inspector is often too low to show the answer unscrolled.
    let callout = NodeRef::<leptos::html::P>::new();
    Effect::new(move || {
        let inspector = callout.get().and_then(|callout| callout.parent_element());
        if let Some(inspector) = inspector.filter(|_| without.read().is_some()) {
            request_animation_frame(move || inspector.set_scroll_top(inspector.scroll_height()));
        }
    });
    let words = move || match (effect.get(), without.get()) {
        (Some((words, ..)), _) | (_, Some(Err(words))) => words,
        _ => "Solving without it…".into(),
    };
    view! {
        <div class="row spread">
            {check("Switched on", is_on, Callback::new(switch))}
            <When holds=move || is_on.get() && !is_day.get()>{button("What if it failed?", move || may_hire.set(Some(false)))}</When>
        </div>
        <When holds=move || may_hire.get().is_some()><p node_ref=callout class="callout" data-testid="without" role="status">{words}</p></When>
        <When holds=move || effect.get().is_some_and(|effect| effect.2)><div class="row">{button("Hire others in its place", move || may_hire.set(Some(true)))}</div></When>
    }
}
