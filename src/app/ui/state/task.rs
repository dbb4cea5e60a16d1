//! What a visitor can open beside the map.

use leptos::prelude::AnyView;

/// How much of the window a task takes from the map.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Room {
    Narrow,
    /// For a chart.
    Wide,
    /// For lines of code.
    Code,
    /// For several views side by side.
    Widest,
}

impl Room {
    /// Its `data-room` in the style sheets.
    pub fn name(self) -> &'static str {
        match self {
            Self::Narrow => "narrow",
            Self::Wide => "wide",
            Self::Code => "code",
            Self::Widest => "widest",
        }
    }
}

/// A button of the first screen that leads to tasks or commands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Door {
    Solving,
    Moving,
    WhatIf,
    YourTurn,
    Scenario,
    Layers,
    More,
}

impl Door {
    /// The button's `id`. The focus returns there when one of its tasks closes.
    pub fn id(self) -> &'static str {
        match self {
            Self::Solving => "door-solving",
            Self::Moving => "door-moving",
            Self::WhatIf => "door-what-if",
            Self::YourTurn => "door-your-turn",
            Self::Scenario => "door-scenario",
            Self::Layers => "door-layers",
            Self::More => "door-more",
        }
    }
}

/// Something that a visitor opens beside the map.
#[derive(Clone, Copy)]
pub struct Task {
    pub door: Door,
    /// What links and storage call it. It never changes.
    pub id: &'static str,
    pub title: &'static str,
    /// What its door's menu says of it.
    pub summary: &'static str,
    /// Builds the content when the task opens.
    pub content: fn() -> AnyView,
    pub room: Room,
    pub is_mode: bool,
    pub is_onlooker: bool,
    /// Otherwise it needs a still scenario.
    pub suits_a_day: bool,
    /// Of the button that opens it.
    pub test_id: Option<&'static str>,
}

impl PartialEq for Task {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Task {
    pub const fn new(
        door: Door,
        id: &'static str,
        title: &'static str,
        content: fn() -> AnyView,
    ) -> Self {
        Self {
            door,
            id,
            title,
            summary: "",
            content,
            room: Room::Narrow,
            is_mode: false,
            is_onlooker: false,
            suits_a_day: false,
            test_id: None,
        }
    }

    pub const fn summary(mut self, summary: &'static str) -> Self {
        self.summary = summary;
        self
    }

    /// Opening it enters a mode, and the two end together.
    pub const fn mode(mut self) -> Self {
        self.is_mode = true;
        self
    }

    /// It works with whatever is on the map, so a chosen point of the curve stays there.
    pub const fn onlooker(mut self) -> Self {
        self.is_onlooker = true;
        self
    }

    pub const fn also_for_days(mut self) -> Self {
        self.suits_a_day = true;
        self
    }

    pub const fn room(mut self, room: Room) -> Self {
        self.room = room;
        self
    }

    pub const fn test_id(mut self, id: &'static str) -> Self {
        self.test_id = Some(id);
        self
    }
}
