//! Every task, in the order of its door's menu.

use super::{
    algorithm, compare, curve, exercise, files, money, practice, servers, settings, steps, why,
};
use crate::app::ui::state::Door::{self, Moving, Scenario, Solving, WhatIf, YourTurn};
use crate::app::ui::state::{Room, Task};
use crate::app::ui::{day, ilp_view};

pub const EDITOR: Task = Task::new(YourTurn, "algorithm", "Your algorithm", algorithm::panel)
    .summary("Write a method in JavaScript, and see how it scores")
    .also_for_days()
    .room(Room::Code);

const TASKS: &[Task] = &[
    Task::new(Solving, "compare", "Compare", compare::panel)
        .summary("Two methods, side by side")
        .mode(),
    Task::new(Solving, "steps", "Step through", steps::panel)
        .summary("Watch a method place the users, one step at a time")
        .mode(),
    Task::new(Solving, "ilp", "The ILP", ilp_view::panel)
        .summary("Watch a solver search the integer linear program")
        .mode()
        .room(Room::Widest)
        .test_id("open-ilp"),
    Task::new(Solving, "why", "Why is this the best?", why::panel)
        .summary("The proof, in plain words"),
    Task::new(Moving, "day", "Change the day", day::panel).also_for_days(),
    Task::new(WhatIf, "money", "Prices and budget", money::panel)
        .summary("What if servers had prices, or money were short?")
        .also_for_days(),
    Task::new(WhatIf, "curve", "Trade-off curve", curve::panel)
        .summary("What does each further server buy?")
        .mode()
        .room(Room::Wide),
    Task::new(WhatIf, "servers", "Servers", servers::panel)
        .summary("How full is each one, and what if it failed?")
        .onlooker(),
    Task::new(WhatIf, "settings", "Settings", settings::panel)
        .summary("More users, wider circles, other demands, more time"),
    Task::new(YourTurn, "practice", "Try it yourself", practice::panel)
        .summary("Drag users onto servers, and try to match the best")
        .mode(),
    EDITOR,
    Task::new(YourTurn, "exercise", "Set an exercise", exercise::panel)
        .summary("Turn this map into a link for your class")
        .test_id("make-exercise"),
    Task::new(Scenario, "files", "Files", files::panel)
        .summary("Open your own data, save, export, or find earlier work")
        .also_for_days()
        .onlooker(),
];

pub fn behind(door: Door) -> impl Iterator<Item = Task> {
    TASKS.iter().copied().filter(move |task| task.door == door)
}

pub fn find_task(id: &str) -> Option<Task> {
    TASKS.iter().copied().find(|task| task.id == id)
}
