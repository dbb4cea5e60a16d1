//! Saving the scenario, the allocation, the map and the model.

use leptos::prelude::*;

use crate::formats::{allocation, lp};
use crate::model::Allocation;
use crate::text::sentence;
use crate::web::browser::save_text;
use crate::web::controls::button;
use crate::web::map::save_picture;
use crate::web::state::State;
use crate::{Method, Scenario, Solution};

pub fn save_scenario(state: State) {
    save_text("scenario.json", &state.scenario(Scenario::to_json));
}

pub fn buttons(state: State) -> impl IntoView {
    let save = move |name: &str, text: Result<String, String>| {
        text.map_or_else(|why| state.notices.problem(why), |text| save_text(name, &text))
    };
    let from_answer = move |method: Method, write: &dyn Fn(&Scenario, &Solution) -> Result<String, String>| {
        let written = untrack(|| {
            state.solver.with_current(method, |solution| state.scenario(|scenario| write(scenario, solution)))
        });
        written.unwrap_or(Err("There is no answer for this scenario yet.".into()))
    };
    let save_allocation = move |extension: &str, write: fn(&Scenario, &Allocation) -> String| {
        let method = state.method.get_untracked();
        save(
            &format!("allocation-{method}.{extension}"),
            from_answer(method, &|scenario, solution| Ok(write(scenario, &solution.allocation))),
        );
    };
    let second_stage =
        |scenario: &Scenario, best: &Solution| lp::write(scenario, Some(best.score.users)).map_err(sentence);
    view! {
        <div class="fields">
            {button("Scenario (JSON)", move || save_scenario(state))}
            {button("Map (PNG)", move || untrack(|| save_picture(state, "map.png".into())))}
            {button("Allocation (CSV)", move || save_allocation("csv", allocation::to_csv))}
            {button("Allocation (GeoJSON)", move || save_allocation("geojson", allocation::to_geojson))}
            {button("ILP stage 1 (LP)", move || save("most-users.lp", state.scenario(|scenario| lp::write(scenario, None)).map_err(sentence)))}
            {button("ILP stage 2 (LP)", move || save("fewest-servers.lp", from_answer(Method::Optimal, &second_stage)))}
        </div>
    }
}
