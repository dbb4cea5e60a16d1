//! The day's own task: another size or event, its figures as a file, and one moment as a still scenario.

use leptos::prelude::*;

use super::status::status_code;
use crate::app::browser::save_text;
use crate::app::document::{DayRecipe, Edit, Planner, Source};
use crate::app::ui::controls::{button, choice, field, parse_money, parse_whole};
use crate::app::ui::state::{Editor, Planning, use_editor, use_planning};
use crate::formats::simulation::to_csv;
use crate::generate::Event;
use crate::model::check_amount;

/// Saves each step's figures. It waits for every policy, so that none is missing from the file.
pub fn steps_button() -> AnyView {
    let (editor, planning) = (use_editor(), use_planning());
    let is_coming = move |planner: Planner| {
        let has_figures = planning
            .with_current(planner, |plan| plan.whole().map(drop))
            .is_some();
        planner.policy().is_some() && !has_figures && status_code(planning, planner) != "error"
    };
    let is_waiting = move || Planner::ALL.into_iter().any(is_coming);
    view! { <button type="button" disabled=is_waiting on:click=move |_| save_steps(editor, planning)>"Each step (CSV)"</button> }.into_any()
}

fn save_steps(editor: Editor, planning: Planning) {
    let whole = |planner: Planner| {
        Some((
            planner.name(),
            planning.with_current(planner, |plan| plan.whole().cloned())?,
        ))
    };
    let plans = untrack(|| Vec::from_iter(Planner::ALL.into_iter().filter_map(whole)));
    if let Some(time) = editor.scenario(|scenario| scenario.time) {
        save_text(
            "day.csv",
            &to_csv(
                time,
                &Vec::from_iter(plans.iter().map(|(name, plan)| (*name, plan))),
            ),
        );
    }
}

/// What stands in for a task that needs one allocation.
pub fn freeze_offer() -> AnyView {
    let editor = use_editor();
    view! {
        <p class="callout">"This works on a still picture, and the map shows a day. Freeze the moment on the map to use it. Undo brings the day back."</p>
        <div class="row"><button type="button" class="primary" on:click=move |_| editor.freeze()>"Freeze this moment"</button></div>
    }
    .into_any()
}

pub fn panel() -> AnyView {
    let (editor, planning) = (use_editor(), use_planning());
    if !planning.is_day.get() {
        return view! { <div class="row">{button("Play a day in the city", move || editor.open_day())}</div> }.into_any();
    }
    let recipe = Memo::new(move |_| match editor.document().read().origin.source {
        Source::Day(recipe) => Some(recipe),
        _ => None,
    });
    let is_synthetic = Memo::new(move |_| recipe.read().is_some());
    let price = move || {
        editor
            .document()
            .read()
            .scenario
            .handover_price()
            .to_string()
    };
    let set_price = move |text: &str| {
        let price = parse_money(text)?;
        check_amount(price)
            .map(|()| editor.as_one_step(|| editor.apply(Edit::SetHandoverPrice(price))))
    };
    view! {
        {move || is_synthetic.get().then(|| untrack(|| settings(recipe)))}
        <div class="fields">{field("Exact price of a handover", price, set_price)}</div>
        <div class="fields">
            {steps_button()}
            {button("Freeze this moment", move || editor.freeze())}
            {button("Search for a minute", move || planning.search_longer())}
            {move || (!is_synthetic.get()).then(|| button("Play the built-in day", move || editor.open_day()))}
        </div>
        <p class="hint">"To play a day of your own, open a table of ids, times and positions, or a GPX file, under Files."</p>
    }
    .into_any()
}

fn settings(recipe: Memo<Option<DayRecipe>>) -> AnyView {
    let editor = use_editor();
    let now = move || recipe.get().unwrap_or(DayRecipe::BUILT_IN);
    let redraw = move |recipe| editor.redraw_day(recipe);
    let kinds = vec![
        (Some(Event::Concert), "A weekday with a concert"),
        (Some(Event::Market), "A weekday with a night market"),
        (Some(Event::None), "A quiet weekday"),
        (None, "Random waypoints, as in papers"),
    ];
    let kind = move || Some(now().event).filter(|_| !now().is_by_waypoints);
    let set_kind = move |event: Option<Event>| {
        let _ = redraw(DayRecipe {
            is_by_waypoints: event.is_none(),
            event: event.unwrap_or_default(),
            ..untrack(now)
        });
    };
    let set_people = move |text: &str| {
        let people = parse_whole(&text.replace(',', ""))?.min(u32::MAX.into()) as usize;
        redraw(DayRecipe {
            people,
            ..untrack(now)
        })
    };
    let set_seed = move |text: &str| {
        redraw(DayRecipe {
            seed: parse_whole(text)?,
            ..untrack(now)
        })
    };
    view! {
        {choice("The day", kinds, kind, set_kind)}
        <div class="fields">
            {field("People at the peak", move || now().people.to_string(), set_people)}
            {field("Seed", move || now().seed.to_string(), set_seed)}
        </div>
        <p class="hint">"The people and the servers are made up. A change here draws both again, and capacity grows with the people."</p>
    }
    .into_any()
}
