//! A simulated day as JSON and as CSV.

use super::csv_text::csv_line;
use crate::model::Time;
use crate::simulate::{Simulation, Step};

const COLUMNS: [&str; 11] = [
    "policy",
    "step",
    "second",
    "users_present",
    "users_allocated",
    "servers_hired",
    "cost",
    "objective",
    "handovers",
    "mean_distance_m",
    "proved",
];

/// A row for each step of each policy, which comes with its name.
pub fn to_csv(time: Time, simulations: &[(&str, &Simulation)]) -> String {
    let mut text = csv_line(COLUMNS);
    for (policy, simulation) in simulations {
        for (number, step) in simulation.steps.iter().enumerate() {
            let figures = figures(time, number, step).map(|figure| figure.to_string());
            let proved = step
                .is_proved
                .map(|is_proved| is_proved.to_string())
                .unwrap_or_default();
            text += &csv_line(
                [policy.to_string()]
                    .into_iter()
                    .chain(figures)
                    .chain([proved]),
            );
        }
    }
    text
}

/// Those of the columns between the policy and the proof.
fn figures(time: Time, number: usize, step: &Step) -> [f64; 9] {
    [
        number as f64,
        time.second(number),
        step.users_present as f64,
        step.users_allocated as f64,
        step.servers_hired as f64,
        step.cost,
        step.objective,
        step.handovers as f64,
        step.mean_distance(),
    ]
}

/// One object, with a line for each step.
#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
pub fn to_json(
    scenario: &crate::Scenario,
    policy: crate::Policy,
    simulation: &Simulation,
) -> Result<String, crate::Error> {
    use super::allocation::shares_by_id;
    use super::json_text::{json, push_list};

    /// The text would pass a gigabyte.
    const MOST_ENTRIES: usize = 200_000_000;
    let (time, rows) = (scenario.day_time()?, scenario.users.len());
    if rows.saturating_mul(time.steps) > MOST_ENTRIES {
        return Err(crate::Error::too_many(
            "users times steps for --json; --csv has no such limit",
            MOST_ENTRIES,
        ));
    }
    let mut fields = vec![
        ("policy", json(&policy)),
        ("present", json(&simulation.present())),
        ("served", json(&simulation.served())),
        ("cost", simulation.cost().to_string()),
        ("handovers", json(&simulation.handovers())),
        ("total", simulation.total().to_string()),
        ("mean_distance_m", simulation.mean_distance().to_string()),
    ];
    if let Some((most, least)) = simulation
        .served_upper_bound()
        .zip(simulation.total_lower_bound())
    {
        let status = if simulation.is_optimal() {
            "optimal"
        } else {
            "feasible"
        };
        fields.extend([
            ("status", json(&status)),
            ("served_upper_bound", json(&most)),
            ("total_lower_bound", least.to_string()),
        ]);
    }
    let listed = |fields: Vec<(&str, String)>| {
        Vec::from_iter(
            fields
                .iter()
                .map(|(key, value)| format!("\"{key}\": {value}")),
        )
        .join(", ")
    };
    let has_counts = scenario.has_counts();
    let steps = simulation.steps.iter().enumerate().map(|(number, step)| {
        let figures = figures(time, number, step).map(|figure| figure.to_string());
        let mut fields: Vec<_> = COLUMNS[1..].iter().copied().zip(figures).collect();
        fields.extend(step.is_proved.map(|is_proved| ("proved", json(&is_proved))));
        let allocation = step.allocation_among(rows);
        let ids = allocation
            .iter()
            .map(|server| server.map(|server| scenario.servers[server].id()));
        fields.push(("assignment", json(&Vec::from_iter(ids))));
        if has_counts {
            let shares = scenario
                .each_user()
                .map(|user| shares_by_id(scenario, &allocation, user));
            fields.push(("shares", json(&Vec::from_iter(shares))));
        }
        format!("{{{}}}", listed(fields))
    });
    let mut text = String::new();
    push_list(
        &mut text,
        &format!("{{{}, \"steps\": ", listed(fields)),
        steps,
    );
    Ok(text + "}\n")
}
