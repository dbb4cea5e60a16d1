//! What the page's parts share. Every change to the scenario goes through [`State::apply`].

use std::sync::Arc;

use leptos::prelude::*;

use super::notices::Notices;
use super::solver::Solver;
use crate::Method;
use crate::document::{Credit, Document, Edit, History, Source};
use crate::formats::backdrop::Backdrop;
use crate::generate::{Pool, Preset, Settings};
use crate::model::Allocation;
use crate::text::sentence;
use crate::view::colours::Colours;
use crate::view::hit::{Item, Projected, points_to_fit};
use crate::view::viewport::Viewport;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Move,
    AddUser,
    AddServer,
    Crowd,
    Erase,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Panel {
    Presets,
    Settings,
    Compare,
    Servers,
    Why,
    Steps,
    Practice,
    Walk,
    Files,
    Layers,
}

/// An allocation that the map shows in place of the chosen method's.
#[derive(Clone, PartialEq)]
pub struct Overlay {
    pub title: String,
    pub allocation: Allocation,
    pub spotlight: Option<Item>,
}

#[derive(Clone, Copy)]
pub struct Layers {
    pub links: RwSignal<bool>,
    pub all_circles: RwSignal<bool>,
    pub names: RwSignal<bool>,
    pub tiles: RwSignal<bool>,
    pub backdrop: RwSignal<Option<Arc<Backdrop>>>,
}

#[derive(Clone, Copy)]
pub struct State {
    pub document: RwSignal<Document>,
    history: StoredValue<History>,
    pub projected: Memo<Projected>,
    /// Rises whenever the user changes the document.
    pub changes: RwSignal<u64>,
    /// The real CBD, once it has been loaded.
    pub dataset: RwSignal<Option<Arc<Pool>>>,
    /// The link being visited. Meanwhile the visitor's own work is left alone.
    pub visited_link: RwSignal<Option<String>>,
    pub solver: Solver,
    pub notices: Notices,
    pub method: RwSignal<Method>,
    /// The method on the second map.
    pub rival: RwSignal<Option<Method>>,
    pub overlay: RwSignal<Option<Overlay>>,
    pub selected: RwSignal<Option<Item>>,
    pub pointed: RwSignal<Option<Item>>,
    pub tool: RwSignal<Tool>,
    pub panel: RwSignal<Option<Panel>>,
    /// The line over the map that says what to notice.
    pub tip: RwSignal<Option<&'static str>>,
    pub viewport: RwSignal<Viewport>,
    /// Set until the user moves the map, so that it is fitted again when its size changes.
    pub is_fitted: StoredValue<bool>,
    pub colours: StoredValue<Colours>,
    pub layers: Layers,
    pub is_dark: RwSignal<bool>,
}

pub fn use_state() -> State {
    expect_context()
}

impl State {
    pub fn new() -> Self {
        let document = RwSignal::new(Document::standalone(crate::Scenario::default(), Credit::Synthetic));
        let notices = Notices::new();
        let [links, all_circles, names, tiles] = [true, false, true, false].map(RwSignal::new);
        Self {
            document,
            history: StoredValue::default(),
            projected: Memo::new(move |_| Projected::of(&document.read().scenario)),
            changes: RwSignal::new(0),
            dataset: RwSignal::new(None),
            visited_link: RwSignal::new(None),
            solver: Solver::new(document, notices),
            notices,
            method: RwSignal::new(Method::Optimal),
            rival: RwSignal::new(None),
            overlay: RwSignal::new(None),
            selected: RwSignal::new(None),
            pointed: RwSignal::new(None),
            tool: RwSignal::new(Tool::Move),
            panel: RwSignal::new(None),
            tip: RwSignal::new(None),
            viewport: RwSignal::new(Viewport { centre: (0.5, 0.5), scale: 1e3, size: (800.0, 600.0) }),
            is_fitted: StoredValue::new(true),
            colours: StoredValue::default(),
            layers: Layers { links, all_circles, names, tiles, backdrop: RwSignal::new(None) },
            is_dark: RwSignal::new(false),
        }
    }

    /// Applies an edit as part of the gesture under way.
    pub fn apply(self, edit: Edit) {
        self.witness(&edit);
        self.history.write_value().apply(&mut self.document.write(), edit);
        *self.changes.write() += 1;
    }

    pub fn end_gesture(self) {
        self.history.write_value().end_gesture();
    }

    /// Makes whatever `act` changes one step of its own to undo.
    pub fn as_one_step<T>(self, act: impl FnOnce() -> T) -> T {
        self.end_gesture();
        let outcome = act();
        self.end_gesture();
        outcome
    }

    /// Tells everything that holds indices about an edit that is about to happen.
    fn witness(self, edit: &Edit) {
        self.solver.follow(edit);
        if !edit.keeps_indices() {
            self.selected.set(None);
            self.pointed.set(None);
            self.overlay.set(None);
        }
        if matches!(edit, Edit::Replace(_)) {
            self.colours.set_value(Colours::default());
            self.tip.set(None);
        }
    }

    pub fn can_travel(self, back: bool) -> bool {
        self.document.track();
        self.history.read_value().can_travel(back)
    }

    /// Undo (`back`) or redo.
    pub fn travel(self, back: bool) {
        let name = self.document.read_untracked().scenario.name.clone();
        self.history.write_value().travel(&mut self.document.write(), back, |edit| self.witness(edit));
        *self.changes.write() += 1;
        if self.document.read_untracked().scenario.name != name {
            self.fit();
        }
    }

    fn replace(self, document: Document) {
        self.apply(Edit::Replace(document.scenario));
        self.document.write().origin = document.origin;
    }

    /// Shows another document, as a step that can be undone.
    pub fn open(self, document: Document) {
        self.as_one_step(|| self.replace(document));
        self.fit();
    }

    /// Shows a document with no past: undo must not lead from a visitor's work into a link's, or back.
    pub fn start_with(self, document: Document) {
        self.witness(&Edit::Replace(document.scenario.clone()));
        self.document.set(document);
        self.history.set_value(History::default());
        self.fit();
    }

    /// Where the CBD presets come from.
    pub fn cbd(self) -> (Source, Credit) {
        self.dataset.get_untracked().map_or((Source::Cbd, Credit::Synthetic), |pool| (Source::Pool(pool), Credit::Eua))
    }

    pub fn open_preset(self, preset: Preset) {
        match Document::preset(preset, self.cbd()) {
            Ok(document) => self.open(document),
            Err(error) => return self.notices.problem(sentence(error)),
        }
        self.tip.set(Some(preset.words().1));
    }

    /// Draws the scenario again with other settings, as part of the gesture under way.
    pub fn redraw(self, change: impl FnOnce(&mut Settings)) -> Result<(), String> {
        let (source, origin) = self.document.with_untracked(|document| (document.source(), document.origin.clone()));
        let mut settings = origin.settings;
        change(&mut settings);
        if settings != origin.settings {
            self.replace(Document::drawn(source, origin.credit, settings).map_err(|error| error.to_string())?);
        }
        Ok(())
    }

    pub fn fit(self) {
        let points = self.document.with_untracked(|document| points_to_fit(&document.scenario));
        self.viewport.update(|viewport| *viewport = viewport.fitted(&points));
        self.is_fitted.set_value(true);
    }

    pub fn move_view(self, change: impl FnOnce(Viewport) -> Viewport) {
        self.viewport.update(|viewport| *viewport = change(*viewport));
        self.is_fitted.set_value(false);
    }

    /// Selects an item and brings it into view.
    pub fn reveal(self, item: Item) {
        self.selected.set(Some(item));
        let (view, at) =
            (self.viewport.get_untracked(), item.find(&self.document.read_untracked().scenario).map(|found| found.1));
        if let Some(point) = at.map(|at| view.locate(at)).filter(|&point| !view.shows(point, -20.0)) {
            self.move_view(|view| view.panned((view.middle().0 - point.0, view.middle().1 - point.1)));
        }
    }

    /// Reads the allocation on the first map, or on the `second`.
    pub fn with_shown<T>(self, second: bool, read: impl FnOnce(Option<&Allocation>) -> T) -> T {
        if let Some(overlay) = self.overlay.read().as_ref().filter(|_| !second) {
            return read(Some(&overlay.allocation));
        }
        let answers = self.solver.answers.read();
        read(answers.solution(self.method_on(second)).map(|solution| &solution.allocation))
    }

    /// Reads that allocation only if it answers the scenario as it is now.
    pub fn with_shown_if_current<T>(self, second: bool, read: impl FnOnce(&Allocation) -> T) -> Option<T> {
        match self.overlay.read().as_ref().filter(|_| !second) {
            Some(overlay) => Some(read(&overlay.allocation)),
            None => self.solver.with_current(self.method_on(second), |solution| read(&solution.allocation)),
        }
    }

    pub fn method_on(self, second: bool) -> Method {
        if second && let Some(rival) = self.rival.get() { rival } else { self.method.get() }
    }
}
