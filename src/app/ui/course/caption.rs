//! A step's words, and marks on the map for what they name.

use leptos::prelude::*;

use super::stage::Stage;
use crate::Scenario;
use crate::app::browser;
use crate::app::course::{Kind, Origin, Step, Task, escaped};
use crate::app::scene::hit::Item;
use crate::app::scene::marks::{Mark, Marks, Tone};
use crate::app::ui::icons::{self, IconButton};
use crate::app::ui::state::{Showing, Sitting, use_annotations};
use crate::text::{counted, listed};

/// More ids than this are not listed in a prompt.
const MOST_LISTED: usize = 6;

pub fn caption(stage: Stage) -> AnyView {
    let Sitting {
        course,
        index,
        step,
        ..
    } = stage.sitting();
    let test_id = match stage.kind {
        Kind::Lesson => "lesson-step",
        Kind::Puzzles => "puzzle",
        Kind::Exercise => "exercise-task",
    };
    let is_linked = matches!(stage.classroom.whereabouts.course(), Some(Origin::Link(_)));
    let is_title_plain = !is_linked || course.title == course.steps[0].title;
    let text = stage.sentence(move || stage.step().text.clone());
    let leave = |address: String| {
        let label = if browser::is_embedded() {
            "Leave, and go back to the map"
        } else {
            "Leave, and go back to my work"
        };
        view! { <IconButton icon=icons::CLOSE label on:click=move |_| browser::go_to(&address) /> }
    };
    view! {
        <div class="course-caption" data-testid=test_id data-step=index + 1 data-steps=course.steps.len() data-done=move || stage.is_met.get().to_string()>
            <small hidden=is_title_plain>{course.title.clone()}</small>
            <div class="heading">
                <h2>{step.title.clone()}</h2>
                {stage.classroom.whereabouts.way_out().map(leave)}
            </div>
            <p>{text}</p>
        </div>
    }
    .into_any()
}

/// What to do, for a step that does not say.
fn usual_prompt(step: &Step) -> String {
    let then = step.scene.yardstick().manner();
    match step.task {
        task if task.is_by_hand() => format!("Serve as many users as you can, {then}."),
        Task::Algorithm => {
            format!("Write an algorithm that serves as many users as it can, {then}.")
        }
        Task::Site => {
            let moves = match &step.movable {
                None => Some("drag any server".into()),
                Some(ids) if ids.is_empty() => None,
                Some(ids) => Some(format!("drag {}", listed(ids, MOST_LISTED))),
            };
            let additions =
                (step.may_add > 0).then(|| format!("add {}", counted(step.may_add, "server")));
            let ways: Vec<String> = moves.into_iter().chain(additions).collect();
            format!(
                "Serve as many users as you can. You may {}.",
                ways.join(", and ")
            )
        }
        Task::Day => "Play the day to its end.".into(),
        Task::Plan => "Serve as many users as you can, for the least total.".into(),
        _ => "Drag users and servers, and watch the allocation follow.".into(),
    }
}

/// The task, which gives way to what it has shown once it is done.
pub fn prompt(stage: Stage) -> AnyView {
    let step = stage.step();
    let is_revealed = Memo::new(move |_| stage.classroom.showing() == Showing::Optimum);
    let is_told = Memo::new(move |_| stage.is_met.get() || is_revealed.get());
    let words = stage.sentence(move || match stage.step() {
        step if is_told.get() => step.done.clone(),
        step if step.prompt.is_empty() => escaped(&usual_prompt(&step)),
        step => step.prompt.clone(),
    });
    let lead = move || match (is_revealed.get(), stage.is_met.get(), stage.kind) {
        (true, ..) => "The answer. ",
        (_, true, Kind::Lesson) => "Done. ",
        (_, true, _) => "Solved! ",
        (_, _, Kind::Lesson) => "Try it. ",
        _ => "Your task. ",
    };
    let is_hinting = RwSignal::new(false);
    let hint = stage.sentence(move || stage.step().hint.clone());
    let marks = Memo::new(move |_| {
        let scenario = &stage.editor.document().read().scenario;
        let items = if !stage.classroom.handed_in.read().is_empty() {
            Vec::new()
        } else if is_told.get() {
            named_in(scenario, &words.read())
        } else if is_hinting.get() {
            named_in(scenario, &hint.read())
        } else {
            labelled(scenario, &stage.step())
        };
        Marks {
            items,
            links: Vec::new(),
        }
    });
    use_annotations().mark_while_shown(marks.into());
    let has_hint = !step.hint.is_empty();
    view! {
        <p class="callout course-prompt" class:done=move || stage.is_met.get() && !is_revealed.get() data-testid="prompt" aria-live="polite">
            <b>{lead}</b>{words}" "
            <button type="button" class="link" hidden=move || !has_hint || is_told.get() || is_hinting.get() on:click=move |_| is_hinting.set(true)>"Hint"</button>
            <i>{move || (is_hinting.get() && !is_told.get()).then(|| hint.get())}</i>
        </p>
    }
    .into_any()
}

fn items(scenario: &Scenario) -> impl Iterator<Item = (Item, &str)> {
    let servers = scenario
        .each_server()
        .map(|server| (Item::Server(server), scenario.servers[server].id()));
    servers.chain(
        scenario
            .each_user()
            .map(|user| (Item::User(user), scenario.users[user].id())),
    )
}

fn labelled(scenario: &Scenario, step: &Step) -> Vec<Mark> {
    let mark = |(item, id)| Some(Mark::new(item, Tone::Named, step.labels.get(id)?));
    items(scenario).filter_map(mark).collect()
}

fn named_in(scenario: &Scenario, sentence: &str) -> Vec<Mark> {
    // An id of digits alone cannot be told from a figure.
    let is_word = |word: &&str| word.contains(char::is_alphabetic);
    let words: Vec<&str> = sentence
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(is_word)
        .collect();
    let named = items(scenario).filter(|(_, id)| words.contains(id));
    named
        .map(|(item, _)| Mark::new(item, Tone::Named, ""))
        .collect()
}
