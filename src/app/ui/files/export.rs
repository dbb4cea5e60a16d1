//! Saving the scenario, the allocation, the map and the model.

use leptos::prelude::*;

use crate::app::browser::save_text;
use crate::app::ui::controls::button;
use crate::app::ui::map::PngExport;
use crate::app::ui::state::{
    Editor, Practice, use_activity, use_editor, use_notices, use_practice, use_solver,
};
use crate::formats::{allocation, lp};
use crate::model::Allocation;
use crate::text::sentence;
use crate::{Method, Scenario, Solution};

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
    let png = PngExport::new();
    let practice = use_practice();
    let has_own = move || practice.is_possible() && practice.allocation().links().next().is_some();
    let save = move |name: &str, text: Result<String, String>| match text {
        Ok(text) => save_text(name, &text),
        Err(why) => notices.problem(why),
    };
    let from_answer =
        move |method: Method, write: &dyn Fn(&Scenario, &Solution) -> Result<String, String>| {
            let written = untrack(|| {
                solver.with_current(method, |solution| {
                    editor.scenario(|scenario| write(scenario, solution))
                })
            });
            written.unwrap_or(Err("There is no answer for this scenario yet.".into()))
        };
    let save_allocation = move |extension: &str, write: fn(&Scenario, &Allocation) -> String| {
        let method = activity.method();
        save(
            &format!("allocation-{method}.{extension}"),
            from_answer(method, &|scenario, solution| {
                Ok(write(scenario, &solution.allocation))
            }),
        );
    };
    let second_stage = |scenario: &Scenario, best: &Solution| {
        lp::write(scenario, Some(best.score.users)).map_err(sentence)
    };
    view! {
        <div class="fields">
            {button("Scenario (JSON)", move || save_scenario(editor))}
            {button("Map (PNG)", move || untrack(|| png.save("map.png".into())))}
            {button("Allocation (CSV)", move || save_allocation("csv", allocation::to_csv))}
            {button("Allocation (GeoJSON)", move || save_allocation("geojson", allocation::to_geojson))}
            <Show when=has_own>{button("My own allocation (CSV)", move || save_own_allocation(editor, practice))}</Show>
            {button("ILP stage 1 (LP)", move || save("most-users.lp", editor.scenario(|scenario| lp::write(scenario, None)).map_err(sentence)))}
            {button("ILP stage 2 (LP)", move || save("fewest-servers.lp", from_answer(Method::Optimal, &second_stage)))}
        </div>
    }
}
