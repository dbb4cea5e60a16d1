//! The four doors of the side bar. Beside an open task, and in the bare layouts, only their icons are left.

use leptos::prelude::*;

use super::goal;
use super::tasks::behind;
use crate::app::browser;
use crate::app::course::Origin;
use crate::app::ui::icons::{self, Icon};
use crate::app::ui::menu::{MenuItem, door, task_item};
use crate::app::ui::state::{Door, use_editor, use_layout, use_planning};

/// Each with its icon, its title and a line on what lies behind it.
const DOORS: [(Door, &str, &str, &str); 4] = [
    (
        Door::Solving,
        icons::TREE,
        "How is it solved?",
        "Watch the methods work",
    ),
    (
        Door::Moving,
        icons::PLAY,
        "A day in the city",
        "People move",
    ),
    (
        Door::WhatIf,
        icons::SLIDERS,
        "What if?",
        "Distance, prices, budgets",
    ),
    (
        Door::YourTurn,
        icons::PENCIL,
        "Your turn",
        "Puzzles, code, exercises",
    ),
];

#[component]
pub fn Doors() -> impl IntoView {
    let (layout, editor, is_day) = (use_layout(), use_editor(), use_planning().is_day);
    let entry = move |(which, icon, title, summary): (
        Door,
        &'static str,
        &'static str,
        &'static str,
    )| {
        let face = view! { <Icon path=icon /><span><b>{title}</b><small>{summary}</small></span> };
        let tasks: Vec<_> = behind(which).collect();
        if let [own] = tasks[..] {
            let open = move |_| {
                if is_day.get_untracked() {
                    return layout.open(own);
                }
                layout.close_task();
                editor.open_day();
            };
            let label = move || if is_day.get() { own.title } else { title };
            return view! {
                <button type="button" class="door" id=which.id() data-testid=move || if is_day.get() { "door" } else { "open-day" } title=label aria-label=label on:click=open>{face}</button>
            }
            .into_any();
        }
        let items = (
            (which == Door::WhatIf).then(goal::chooser),
            (which == Door::YourTurn).then(puzzles),
            tasks.into_iter().map(task_item).collect_view(),
        );
        door(which, title, face.into_any(), items.into_any())
    };
    let is_compact = move || layout.is_bare() || is_day.get() || layout.task().is_some();
    view! { <div class="doors" class:compact=is_compact>{DOORS.map(entry)}</div> }
}

fn puzzles() -> impl IntoView {
    view! { <MenuItem title="Puzzles" summary="Small maps, each with a catch" on:click=|_| browser::go_to(&Origin::Puzzles.address()) /> }
}
