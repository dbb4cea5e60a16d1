//! Sets up the contexts, each after those that it uses.

use leptos::prelude::*;

use super::tip::Tip;
use super::{
    Activity, Algorithm, Annotations, Appearance, Camera, Classroom, Clicker, Dataset, Editor,
    Layers, Layout, Notices, Planning, Playback, Practice, Recent, Selection, Shown, Solver,
    Submission, Task, Whereabouts, driver,
};
use crate::Scenario;
use crate::app::document::{Credit, Document};

/// `find_task` gives the task that has an id.
pub fn provide_all(find_task: fn(&str) -> Option<Task>) {
    // Only the editor can write to it.
    let document = RwSignal::new(Document::standalone(Scenario::default(), Credit::Synthetic));
    provide_context(Whereabouts::new());
    provide_context(Notices::new());
    provide_context(Appearance::new());
    provide_context(Layers::new());
    provide_context(Annotations::default());
    provide_context(Tip::default());
    provide_context(Selection::default());
    provide_context(Dataset::new());
    provide_context(Camera::new(document.read_only()));
    provide_context(Activity::new());
    provide_context(Layout::new(find_task));
    provide_context(Clicker::new());
    provide_context(Practice::new(document.read_only()));
    provide_context(Solver::new(document.read_only()));
    provide_context(Planning::new(document.read_only()));
    provide_context(Playback::new(document.read_only()));
    provide_context(Algorithm::new(document.read_only()));
    provide_context(Submission::new(document.read_only()));
    provide_context(Shown::new(document.read_only()));
    provide_context(Recent::new(document.read_only()));
    provide_context(Editor::new(document));
    provide_context(Classroom::new());
    driver::start();
}
