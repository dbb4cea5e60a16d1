//! The form for a sweep of one's own.

use std::time::Duration;

use leptos::prelude::*;

use super::Lab;
use crate::Method;
use crate::experiment::{Factor, Sweep};
use crate::text::sentence;
use crate::web::controls::{check, choice, field, parse_number, parse_whole};
use crate::web::panels::{CAPACITY_RULES, DEMANDS};

fn usual_values(factor: Factor) -> Vec<f64> {
    match factor {
        Factor::Users => vec![32.0, 64.0, 128.0, 256.0, 512.0],
        Factor::Offered => vec![25.0, 50.0, 75.0, 100.0],
        Factor::Capacity => vec![100.0, 200.0, 400.0, 800.0],
        Factor::Radius => vec![100.0, 150.0, 300.0, 600.0],
        Factor::Sigma => vec![0.05, 0.15, 0.25, 0.5],
    }
}

pub fn first_sweep() -> Sweep {
    let (factor, time_limit) = (Factor::Sigma, Duration::from_secs(2));
    Sweep { set: "custom".into(), factor, values: usual_values(factor), runs: 20, time_limit, ..Sweep::paper(1, 1) }
}

pub fn form(lab: Lab) -> impl IntoView {
    let (sweep, refusal) = (lab.custom, RwSignal::new(None::<String>));
    let change = move |change: &dyn Fn(&mut Sweep)| {
        let mut changed = sweep.get_untracked();
        change(&mut changed);
        changed.validate().map(|()| sweep.set(changed)).map_err(|error| error.to_string())
    };
    let set_values = move |text: &str| {
        let mut values = text
            .split([',', ' ', ';'])
            .filter(|value| !value.is_empty())
            .map(parse_number)
            .collect::<Result<Vec<_>, _>>()?;
        values.sort_by(f64::total_cmp);
        change(&|sweep| sweep.values.clone_from(&values))
    };
    let set_limit = move |text: &str| {
        let seconds = Some(parse_number(text)?)
            .filter(|seconds| (0.0..=3600.0).contains(seconds))
            .ok_or("must be between 0 and 3600")?;
        change(&|sweep| sweep.time_limit = Duration::from_secs_f64(seconds))
    };
    let method = move |method: Method| {
        let set = move |is_on: bool| {
            sweep.update(|sweep| {
                sweep.methods = Method::ALL
                    .into_iter()
                    .filter(|m| if *m == method { is_on } else { sweep.methods.contains(m) })
                    .collect()
            })
        };
        check(method.label(), Signal::derive(move || sweep.read().methods.contains(&method)), Callback::new(set))
    };
    let run = move |_| {
        let mut sweep = sweep.get_untracked();
        sweep.base.seed = lab.seed.get_untracked();
        refusal.set(sweep.validate().map(|()| lab.run(vec![sweep])).err().map(sentence));
    };
    let factors = Factor::ALL.map(|factor| (factor, factor.label())).into();
    view! {
        <details class="custom">
            <summary>"A sweep of your own"</summary>
            <div class="fields">
                {choice("Factor", factors, move || sweep.read().factor, move |factor| sweep.update(|sweep| (sweep.factor, sweep.values) = (factor, usual_values(factor))))}
                {field("Values", move || sweep.read().values.iter().map(f64::to_string).collect::<Vec<_>>().join(", "), set_values)}
                {choice("Demands", DEMANDS.into(), move || sweep.read().base.demands, move |demands| sweep.write().base.demands = demands)}
                {choice("Capacity rule", CAPACITY_RULES.into(), move || sweep.read().base.capacity_rule, move |rule| sweep.write().base.capacity_rule = rule)}
                {field("Runs", move || sweep.read().runs.to_string(), move |text| parse_whole(text).and_then(|runs| change(&|sweep| sweep.runs = runs.try_into().unwrap_or(usize::MAX))))}
                {field("Time limit (s)", move || sweep.read().time_limit.as_secs_f64().to_string(), set_limit)}
            </div>
            <div class="row" role="group" aria-label="Methods">{Method::ALL.map(method)}</div>
            <p class="hint">"Everything else is as in the headline setting."</p>
            <p class="error" role="alert">{refusal}</p>
            <div class="row"><button type="button" disabled=lab.is_running on:click=run>"Run this sweep"</button></div>
        </details>
    }
}
