//! The side bar: the figures, the comparison, the doors and the open task.

use leptos::html::Section;
use leptos::prelude::*;

use super::doors::Doors;
use super::methods::Methods;
use super::results::Results;
use super::tasks::EDITOR;
use crate::app::ui::control_flow::keyed;
use crate::app::ui::day;
use crate::app::ui::icons::{self, IconButton};
use crate::app::ui::state::{Task, use_algorithm, use_layout, use_planning};

#[component]
pub fn Sidebar() -> impl IntoView {
    let layout = use_layout();
    let algorithm = use_algorithm();
    Effect::watch(
        move || algorithm.track_editor_requests(),
        move |(), _, _| layout.open(EDITOR),
        false,
    );
    let is_day = use_planning().is_day;
    let task = Memo::new(move |_| {
        layout
            .task()
            .map(|task| (task, layout.reopenings(), is_day.get()))
    });
    view! {
        <aside aria-label="Results and controls">
            <Results />
            {move || if is_day.get() { untrack(day::policies) } else { view! { <Methods /> }.into_any() }}
            <div class="panels">
                <Doors />
                {keyed(move || task.get(), |&(task, reopenings, is_day)| (task.id, reopenings, is_day), |(task, _, is_day)| open_task(task, is_day))}
            </div>
        </aside>
    }
}

fn open_task(task: Task, is_day: bool) -> impl IntoView {
    let layout = use_layout();
    let section = NodeRef::<Section>::new();
    section.on_load(|section| {
        if let Some(panels) = section.parent_element() {
            panels.set_scroll_top(0);
        }
        // Its door may be far from it, so Tab would otherwise lead elsewhere.
        let _ = section.focus();
    });
    let close_on_escape = move |event: web_sys::KeyboardEvent| {
        let target = event_target::<web_sys::Element>(&event);
        let is_typing = target.matches("input[type=text], textarea, select") == Ok(true);
        if event.key() == "Escape" && !event.default_prevented() && !is_typing {
            event.prevent_default();
            layout.close_task();
        }
    };
    view! {
        <section class="task" node_ref=section tabindex="-1" aria-labelledby="task-title" data-testid="task"
            data-focus-next=task.door.id() on:keydown=close_on_escape>
            <div class="heading">
                <h2 id="task-title">{task.title}</h2>
                <IconButton icon=icons::CLOSE label="Close this task" on:click=move |_| layout.close_task() />
            </div>
            <div class="content">{untrack(if is_day && !task.suits_a_day { day::freeze_offer } else { task.content })}</div>
        </section>
    }
}
