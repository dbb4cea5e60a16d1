//! The bar under the map, to play, scrub and step a day.

use leptos::prelude::*;

use crate::app::scene::day_chart;
use crate::app::ui::icons::{self, Icon};
use crate::app::ui::state::{use_clicker, use_editor, use_planning, use_playback};
use crate::text::{counted, thousands};
use crate::{Simulation, Step};

pub fn time_bar() -> AnyView {
    let (planning, playback) = (use_planning(), use_playback());
    // In a course the clicker turns the pages.
    if untrack(|| use_editor().rules().is_free()) {
        use_clicker().steps_while_shown(move |by| playback.step_by(by));
    }
    let either = move |playing: &'static str, paused| {
        if playback.is_playing() {
            playing
        } else {
            paused
        }
    };
    let toggle = move |_| {
        if untrack(|| playback.is_playing()) {
            playback.pause()
        } else {
            playback.play()
        }
    };
    let clock = Memo::new(move |_| {
        let timetable = playback.timetable.read();
        timetable
            .as_ref()
            .map(|it| it.clock(it.time.second(playback.step.get())))
    });
    let chart = Memo::new(move |_| {
        let timetable = playback.timetable.read();
        let drawn = |steps: &[Step]| Some(day_chart::svg(timetable.as_ref()?, steps));
        planning
            .with_current(planning.planner(), |plan| drawn(plan.simulation.steps()))
            .or_else(|| drawn(&[]))
    });
    let ticks = move || {
        let ticks = playback
            .timetable
            .read()
            .as_ref()
            .map(|it| it.ticks())
            .unwrap_or_default();
        let tick = |(share, words): (f64, String)| view! { <span style=format!("left:{}%", 100.0 * share)>{words}</span> };
        ticks.into_iter().map(tick).collect_view()
    };
    let figure = move |noun: &'static str, read: fn(&Step) -> usize| {
        let count = planning.with_current(planning.planner(), |plan| {
            plan.simulation.steps().get(playback.step.get()).map(read)
        });
        count.map_or(format!("… {noun}s"), |count| counted(count, noun))
    };
    let people = move || {
        let timetable = playback.timetable.read();
        counted(
            timetable
                .as_ref()
                .and_then(|it| it.people.get(playback.step.get()))
                .map_or(0, |&people| people as usize),
            "person",
        )
    };
    let unproved = move || {
        let steps = planning.with_current(planning.planner(), |plan| {
            Some(Simulation::unproved_steps(&plan.simulation))
        });
        steps
            .filter(|&steps| steps > 0)
            .map(|steps| view! { <li class="unproved">{counted(steps, "step")}" not proved"</li> })
    };
    let scrub = move |event: web_sys::Event| {
        playback.go_to(event_target_value(&event).parse().unwrap_or_default())
    };
    // The browser clamps a value to the range, so it is set again when that changes.
    let value = move || playback.step.get().min(playback.last_step());
    view! {
        <div class="time-bar" role="group" aria-label="Time">
            <button type="button" class="primary" data-testid="day-play" aria-label=move || either("Pause", "Play") on:click=toggle>
                <Icon path=Signal::derive(move || either(icons::PAUSE, icons::PLAY)) />
            </button>
            <p class="clock"><b>{clock}</b><small data-testid="walk-steps">"Step "{move || thousands(playback.step.get())}</small></p>
            <ul class="series">
                <li class="people">{people}</li>
                <li class="servers">{move || figure("server", |step| step.servers_hired)}</li>
                <li class="handovers" data-testid="handovers">{move || figure("handover", |step| step.handovers)}</li>
                {unproved}
            </ul>
            <div class="track">
                <div inner_html=move || chart.get().unwrap_or_default() />
                <div class="ticks" aria-hidden="true">{ticks}</div>
                <input type="range" data-testid="day-step" aria-label="Time of day" aria-valuetext=clock min="0" max=move || playback.last_step() prop:value=value on:input=scrub />
            </div>
        </div>
    }
    .into_any()
}
