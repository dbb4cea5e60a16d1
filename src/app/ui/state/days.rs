//! The ways into a day and out of it. Each is a step that can be undone.

use leptos::prelude::*;

use super::Editor;
use super::playback::prefers_calm;
use crate::app::document::{Credit, DayRecipe, Document, Source};
use crate::generate::{Preset, Settings};
use crate::text::sentence;

impl Editor {
    /// Opens the built-in day, and plays it.
    pub fn open_day(self) {
        self.notices.move_on();
        match Document::drawn(
            Source::Day(DayRecipe::BUILT_IN),
            Credit::Synthetic,
            Settings::default(),
        ) {
            Ok(day) => self.open(day),
            Err(error) => return self.notices.problem(sentence(error)),
        }
        if !prefers_calm() {
            self.playback.play();
        }
    }

    /// The clock stays where it is.
    pub fn redraw_day(self, recipe: DayRecipe) -> Result<(), String> {
        let next = self
            .document()
            .read_untracked()
            .with_day(recipe)
            .map_err(|error| error.to_string())?;
        let step = self.playback.step.get_untracked();
        self.open(next);
        self.playback.go_to(step);
        Ok(())
    }

    /// Makes a still scenario of the moment on the map.
    pub fn freeze(self) {
        let step = self.playback.step.get_untracked();
        let Ok(mut still) = self.scenario(|day| day.at_step(step)) else {
            return;
        };
        if let Some(timetable) = &*self.playback.timetable.read_untracked() {
            still.name += &format!(", at {}", timetable.clock(timetable.time.second(step)));
        }
        let credit = self.document().read_untracked().origin.credit;
        self.open(Document::standalone(still, credit));
        self.playback.go_to(step);
    }

    /// Goes back to the scenario from before the day.
    pub fn leave_day(self) {
        match self.with_work(|_, history| history.last_still()) {
            Some(document) => self.open(document),
            None => self.open_preset(Preset::FirstLook),
        }
        self.notices.inform("Undo brings the day back.");
    }
}
