//! How the page is laid out, and which task has the room beside the map.

use leptos::prelude::*;

use super::{Activity, Selection, use_activity, use_selection};
use crate::app::browser::{self, Stored};

/// Present in this tab's storage while the presenter's layout is on, so that a reload keeps it.
const PRESENTING: &str = "presenting";
/// A side bar that is too low for both a task and the inspector.
const CRAMPED: &str = "(max-height: 760px), (orientation: portrait)";
/// A header with no room for words beside its links.
const NARROW: &str = "(max-width: 900px)";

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

/// Something that a visitor opens beside the map. Its title tells it from the others.
#[derive(Clone, Copy)]
pub struct Task {
    pub title: &'static str,
    /// Builds the content when the task opens.
    pub content: fn() -> AnyView,
    pub room: Room,
    pub is_mode: bool,
    pub is_captioned: bool,
    /// Of the button that opens it.
    pub test_id: Option<&'static str>,
}

impl PartialEq for Task {
    fn eq(&self, other: &Self) -> bool {
        self.title == other.title
    }
}

impl Task {
    pub const fn new(title: &'static str, content: fn() -> AnyView) -> Self {
        Self {
            title,
            content,
            room: Room::Narrow,
            is_mode: false,
            is_captioned: false,
            test_id: None,
        }
    }

    /// Opening it enters a mode, and the two end together.
    pub const fn mode(mut self) -> Self {
        self.is_mode = true;
        self
    }

    /// A presenter needs only its caption and its buttons, which go in a band under the map.
    pub const fn captioned(mut self) -> Self {
        self.is_captioned = true;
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

    /// The `id` of the button that opens it, to which the focus returns.
    pub fn opener_id(&self) -> String {
        format!("opener-{}", self.title.replace(' ', "-"))
    }
}

#[derive(Clone, Copy)]
pub struct Layout {
    task: RwSignal<Option<Task>>,
    is_presenting: RwSignal<bool>,
    /// In the bare layouts the menu of tasks is there only when asked for.
    is_menu_asked_for: RwSignal<bool>,
    is_narrow: RwSignal<bool>,
    activity: Activity,
    selection: Selection,
}

pub fn use_layout() -> Layout {
    expect_context()
}

impl Layout {
    pub(super) fn new() -> Self {
        let layout = Self {
            task: RwSignal::new(None),
            is_presenting: RwSignal::new(Stored::of_this_tab(PRESENTING).read().is_some()),
            is_menu_asked_for: RwSignal::new(false),
            is_narrow: RwSignal::new(browser::media_matches(NARROW)),
            activity: use_activity(),
            selection: use_selection(),
        };
        browser::listen(&window(), "resize", move |_| {
            let is_narrow = browser::media_matches(NARROW);
            if layout.is_narrow.get_untracked() != is_narrow {
                layout.is_narrow.set(is_narrow);
            }
        });
        // Set at once too, so that the map is first measured in its final place.
        browser::set_root_attribute("data-layout", untrack(|| layout.name()));
        Effect::new(move || browser::set_root_attribute("data-layout", layout.name()));
        let close_mode = move || {
            if layout.task.get_untracked().is_some_and(|task| task.is_mode) {
                layout.task.set(None);
            }
        };
        Effect::watch(
            move || layout.activity.track_exits(),
            move |(), _, _| close_mode(),
            false,
        );
        layout
    }

    fn name(self) -> &'static str {
        if browser::is_embedded() {
            "embed"
        } else if self.is_presenting() {
            "present"
        } else {
            "page"
        }
    }

    pub fn task(self) -> Option<Task> {
        self.task.get()
    }

    /// Where the inspector would take room that the task needs, the selection ends.
    pub fn open(self, task: Task) {
        let is_cramped = untrack(|| self.is_bare()) || browser::media_matches(CRAMPED);
        if is_cramped || task.room != Room::Narrow {
            self.selection.select(None);
        }
        self.is_menu_asked_for.set(false);
        self.task.set(Some(task));
    }

    pub fn close_task(self) {
        if self.task.get_untracked().is_some_and(|task| task.is_mode) {
            self.activity.leave();
        }
        self.task.set(None);
    }

    pub fn is_presenting(self) -> bool {
        self.is_presenting.get()
    }

    pub fn present(self, is_on: bool) {
        self.is_presenting.set(is_on);
        self.is_menu_asked_for.set(false);
        let stored = Stored::of_this_tab(PRESENTING);
        if is_on {
            stored.write("");
        } else {
            stored.remove();
        }
    }

    /// Closes the menu, or else the task, or else the presenter's layout itself.
    pub fn back_out(self) {
        if self.is_menu_asked_for.get_untracked() {
            self.toggle_menu();
        } else if self.task.get_untracked().is_some() {
            self.close_task();
        } else {
            self.present(false);
        }
    }

    /// Whether the map has nearly all of the window: for a presenter, or in another page's frame.
    pub fn is_bare(self) -> bool {
        browser::is_embedded() || self.is_presenting()
    }

    pub fn has_wide_header(self) -> bool {
        !self.is_bare() && !self.is_narrow.get()
    }

    pub fn is_menu_asked_for(self) -> bool {
        self.is_menu_asked_for.get()
    }

    pub fn toggle_menu(self) {
        self.is_menu_asked_for.update(|is_asked| *is_asked ^= true);
    }
}
