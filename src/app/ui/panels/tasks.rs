//! Every task that the side bar offers, in the order of its menu.

use super::{
    algorithm, compare, curve, exercise, files, layers, money, practice, presets, servers,
    settings, steps, walk, why,
};
use crate::app::ui::ilp_view;
use crate::app::ui::state::{Room, Task};

pub const EDITOR: Task = Task::new("Your algorithm", algorithm::panel).room(Room::Code);

pub const EXERCISE: Task = Task::new("Set an exercise", exercise::panel).test_id("make-exercise");

pub const GROUPS: &[(&str, &[Task])] = &[
    (
        "The scenario",
        &[
            Task::new("Presets", presets::panel),
            Task::new("Settings", settings::panel),
            Task::new("Files", files::panel),
            Task::new("Map layers", layers::panel),
        ],
    ),
    (
        "Understand the answer",
        &[
            Task::new("Why is this the best?", why::panel),
            Task::new("The ILP", ilp_view::panel)
                .mode()
                .room(Room::Widest)
                .test_id("open-ilp"),
            Task::new("Compare", compare::panel).mode().captioned(),
            Task::new("Servers", servers::panel),
        ],
    ),
    (
        "Experiment with it",
        &[
            Task::new("Try it yourself", practice::panel)
                .mode()
                .captioned(),
            Task::new("Step through", steps::panel).mode().captioned(),
            Task::new("Moving users", walk::panel).mode().captioned(),
        ],
    ),
    (
        "Ask your own questions",
        &[
            Task::new("Prices and budget", money::panel),
            Task::new("Trade-off curve", curve::panel)
                .mode()
                .room(Room::Wide),
            EDITOR,
        ],
    ),
];
