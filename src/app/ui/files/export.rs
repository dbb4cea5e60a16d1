//! Saving the scenario, the allocation, the map and the model.

use leptos::prelude::*;

use crate::app::browser::save_text;
use crate::app::ui::control_flow::When;
use crate::app::ui::controls::button;
use crate::app::ui::day::steps_button;
use crate::app::ui::map::PngExport;
use crate::app::ui::state::{
    Editor, Practice, use_activity, use_editor, use_notices, use_planning, use_practice, use_shown,
    use_solver,
};
use crate::formats::{allocation, lp};
use crate::model::Allocation;
use crate::text::sentence;
use crate::{Method, Scenario, SecondGoal};

pub fn save_scenario(editor: Editor) {
    save_text("scenario.json", &editor.scenario(Scenario::to_json));
}

/// The allocation that was made by hand.
pub fn save_own_allocation(editor: Editor, practice: Practice) {
    let own = untrack(|| practice.allocation());
    let text = editor.scenario(|scenario| allocation::to_csv(scenario, &own));
    save_text("allocation-by-hand.csv", &text);
}

#[component]
pub fn ExportButtons() -> impl IntoView {
    let editor = use_editor();
    let solver = use_solver();
    let activity = use_activity();
    let notices = use_notices();
    let planning = use_planning();
    let png = PngExport::new();
    let practice = use_practice();
    let has_own = move || practice.is_possible() && practice.allocation().links().next().is_some();
    let save = move |name: &str, text: Result<String, String>| match text {
        Ok(text) => save_text(name, &text),
        Err(why) => notices.problem(why),
    };
    let shown = use_shown();
    let no_answer = || Err("There is no answer for this scenario yet.".into());
    let save_allocation = move |extension: &str, write: fn(&Scenario, &Allocation) -> String| {
        let text = shown.with_valid(|on_map| editor.scenario(|scenario| write(scenario, on_map)));
        let name = activity
            .point()
            .map_or(activity.method().name(), |_| "on-the-curve");
        save(
            &format!("allocation-{name}.{extension}"),
            text.map_or_else(no_answer, Ok),
        );
    };
    let model = move |users| {
        editor
            .scenario(|scenario| lp::write(scenario, users))
            .map_err(sentence)
    };
    let second_name = move || match editor.scenario(Scenario::goal) {
        SecondGoal::Cost => "fewest-servers.lp",
        _ => "least-distance.lp",
    };
    let second_stage = move || {
        let most_users = solver.with_current(Method::Optimal, |best| best.score.users);
        most_users.map_or_else(no_answer, |users| model(Some(users)))
    };
    view! {
        <div class="fields">
            {button("Scenario (JSON)", move || save_scenario(editor))}
            {button("Map (PNG)", move || untrack(|| png.save("map.png".into())))}
            {button("Print a report…", || drop(window().print()))}
            <When holds=move || planning.is_day.get()>{steps_button()}</When>
            <When holds=move || !planning.is_day.get()>
            {button("Allocation (CSV)", move || save_allocation("csv", allocation::to_csv))}
            {button("Allocation (GeoJSON)", move || save_allocation("geojson", allocation::to_geojson))}
            <When holds=has_own>{button("My own allocation (CSV)", move || save_own_allocation(editor, practice))}</When>
            {button("ILP stage 1 (LP)", move || save("most-users.lp", model(None)))}
            {button("ILP stage 2 (LP)", move || save(second_name(), second_stage()))}
            </When>
        </div>
    }
}
