//! The view and the answers that go with the work: taken from the page for storage or a link, and put back on it.

use leptos::prelude::*;

use super::{
    Activity, Camera, Editor, Layers, Layout, Mode, Planning, Playback, Shown, Solver, Submission,
};
use crate::app::document::{DayView, KeptAnswers, View, answers};
use crate::{Method, Solution};

#[derive(Clone, Copy)]
pub struct Look {
    editor: Editor,
    activity: Activity,
    camera: Camera,
    layers: Layers,
    layout: Layout,
    planning: Planning,
    playback: Playback,
    shown: Shown,
    solver: Solver,
    submission: Submission,
}

pub fn use_look() -> Look {
    Look {
        editor: expect_context(),
        activity: expect_context(),
        camera: expect_context(),
        layers: expect_context(),
        layout: expect_context(),
        planning: expect_context(),
        playback: expect_context(),
        shown: expect_context(),
        solver: expect_context(),
        submission: expect_context(),
    }
}

impl Look {
    pub fn view(self) -> View {
        View {
            method: self.activity.method(),
            rival: self.activity.rival(),
            framing: self.camera.framing(),
            task: self.layout.task().map(|task| task.id.into()),
            bookmark: self.layout.bookmark(),
            layers: self.layers.switches(),
            colours: self.shown.colours(),
            time_limit_s: self.solver.time_limit_s(),
            day: self.planning.is_day.get().then(|| DayView {
                step: self.playback.rested_at(),
                ..self.planning.view()
            }),
        }
    }

    /// Optimal's answer, and whatever else is on a map that a seed would not give again.
    pub fn answers(self) -> KeptAnswers {
        let on_maps = [Some(self.activity.method()), self.activity.rival()];
        let external = on_maps
            .into_iter()
            .flatten()
            .find(|method| !method.is_built_in());
        let saved = external.and_then(|method| self.solver.to_keep(method));
        let saved = saved.map(|solution| Solution {
            method: Method::Saved,
            ..solution
        });
        let ilp = self
            .activity
            .is_on_a_map(Method::Ilp)
            .then(|| self.solver.to_keep(Method::Ilp));
        let solutions = [self.solver.to_keep(Method::Optimal), ilp.flatten(), saved];
        KeptAnswers {
            solutions: solutions.into_iter().flatten().collect(),
            point: self.activity.point(),
        }
    }

    /// Call straight after the scenario that they belong to has been put on the map.
    pub(super) fn restore(self, view: View, kept: KeptAnswers) {
        let saved = kept.of(Method::Saved).cloned();
        let saved = self
            .editor
            .scenario(|scenario| answers::verified(scenario, saved?));
        let point = self
            .editor
            .scenario(|scenario| answers::verified_point(scenario, kept.point?));
        let verified = KeptAnswers {
            solutions: saved.iter().cloned().collect(),
            point: None,
        };
        let view = view.showing(&verified);
        self.solver.start_with(view.time_limit_s);
        self.solver.recall(kept.solutions);
        self.activity.leave();
        if let Some(saved) = saved {
            self.submission.show(Method::Saved, saved.allocation);
        }
        self.activity.choose(view.method);
        self.activity.reframe(view.framing);
        self.planning.restore(view.day.unwrap_or_default());
        self.playback.go_to(view.day.unwrap_or_default().step);
        self.layers.set_switches(view.layers);
        self.shown.set_colours(&view.colours);
        self.layout.reopen(view.task.as_deref(), view.bookmark);
        if let Some(rival) = view.rival.filter(|_| view.day.is_none()) {
            self.activity.enter(Mode::Comparing(rival));
        } else if point.is_some() {
            self.activity.enter(Mode::Planning);
            self.activity.show_point(point);
        }
    }
}
