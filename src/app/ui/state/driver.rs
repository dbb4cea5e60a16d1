//! Gives the session the browser's events and carries out its commands. It decides nothing itself.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsCast;

use super::look::{Look, use_look};
use super::tip::Tip;
use super::{Algorithm, Classroom, Dataset, Editor, Layers, Notices, Solver, Status, Whereabouts};
use crate::Method;
use crate::app::browser::{self, Packer, Timer, database};
use crate::app::course::{Course, Origin, Rules};
use crate::app::session::{Command, Desk, Event, PROGRESS, Session, Snapshot};
use crate::generate::Preset;

/// Longer than the gaps within a drag or a typed word, which are then saved once.
const SAVE_DELAY_MS: u64 = 400;

#[derive(Clone, Copy)]
struct Driver {
    whereabouts: Whereabouts,
    editor: Editor,
    look: Look,
    algorithm: Algorithm,
    classroom: Classroom,
    dataset: Dataset,
    layers: Layers,
    notices: Notices,
    solver: Solver,
    tip: Tip,
    packer: Packer,
}

/// Puts on the map what the address says, and keeps the work from then on.
pub fn start() {
    let driver = Driver {
        whereabouts: expect_context(),
        editor: expect_context(),
        look: use_look(),
        algorithm: expect_context(),
        classroom: expect_context(),
        dataset: expect_context(),
        layers: expect_context(),
        notices: expect_context(),
        solver: expect_context(),
        tip: expect_context(),
        packer: Packer::new(),
    };
    driver
        .whereabouts
        .dispatch_with(move |event| driver.handle(event));
    driver.solver.connect();
    driver.follow_address();
    driver.save_on_changes();
    driver.follow_page_life();
}

impl Driver {
    fn send(self, event: Event) {
        self.whereabouts.send(event);
    }

    fn follow_address(self) {
        let follow = move || self.send(Event::Address(browser::hash()));
        spawn_local(async move {
            self.dataset.load_bundled().await;
            follow();
            browser::listen(&window(), "hashchange", move |_| {
                self.notices.move_on();
                follow()
            });
            self.sweep().await;
        });
        let open_awaited = move |_: &bool, _: Option<&bool>, _| {
            if untrack(|| self.whereabouts.read(Session::awaits_dataset)) {
                follow()
            }
        };
        Effect::watch(move || self.dataset.is_loaded(), open_awaited, false);
    }

    /// The view is small, and is saved with these or as the page goes out of sight.
    fn save_on_changes(self) {
        let is_done = move |method| self.solver.status(method) == Status::Done;
        let settled = Memo::new(move |_| [Method::Optimal, Method::Ilp].map(is_done));
        let changes = move || {
            self.editor.changes();
            self.algorithm.code();
            self.layers.backdrop.track();
            settled.track();
        };
        let delay = Timer::new();
        let save_soon = move |(): &(), _: Option<&()>, _| {
            // Replaced work does not wait, or it would push into the list of earlier work under the pointer.
            let delay_ms = if self.editor.has_replaced() {
                0
            } else {
                SAVE_DELAY_MS
            };
            delay.after(delay_ms, move || self.send(Event::Save));
        };
        Effect::watch(changes, save_soon, false);
        let shelve = move |code: &Option<String>, _: Option<&_>, _| {
            if let Some(code) = code {
                self.send(Event::CodeReplaced(code.clone()))
            }
        };
        Effect::watch(move || self.algorithm.replaced_code(), shelve, false);
    }

    fn follow_page_life(self) {
        browser::listen(&window(), "pagehide", move |_| self.send(Event::Leaving));
        browser::listen(&window(), "pageshow", move |_| self.send(Event::Woken));
        browser::listen(&document(), "visibilitychange", move |_| {
            self.send(Event::Hidden);
            if !document().hidden() {
                self.send(Event::Woken);
            }
        });
        browser::listen(&window(), "storage", move |event| {
            let key = event.unchecked_into::<web_sys::StorageEvent>().key();
            if key.is_some_and(|key| key.ends_with(PROGRESS)) {
                self.send(Event::Woken);
            }
        });
        browser::listen(&window(), "beforeunload", move |event| {
            self.send(Event::Hidden);
            if !untrack(|| self.whereabouts.read(Session::is_safe)) {
                event.prevent_default();
            }
        });
    }

    fn handle(self, event: Event) {
        let (answers, view) = (self.look.answers(), self.look.view());
        let commands = self.editor.with_work(|document, history| {
            let mut desk = Desk {
                document,
                history,
                answers,
                view,
                code: self.algorithm.own_code(),
                backdrop: self.layers.backdrop.get(),
                dataset: self.dataset.pool(),
            };
            self.whereabouts.handle(event, &mut desk)
        });
        for command in commands {
            self.execute(command);
        }
    }

    fn execute(self, command: Command) {
        match command {
            Command::Show(snapshot) => {
                let Snapshot {
                    document,
                    history,
                    answers,
                    view,
                } = *snapshot;
                self.classroom.leave();
                self.editor.start_with(document, history, Rules::Free);
                self.look.restore(view, answers);
            }
            Command::Introduce => self.tip.introduce(Preset::FirstLook),
            Command::Open(document, answers, view) => {
                self.editor.open(*document);
                match view {
                    Some(view) => self.look.restore(view, *answers),
                    None => self.solver.recall(answers.solutions),
                }
            }
            Command::SetCode(code) => self.algorithm.replace(code),
            Command::SetBackdrop(backdrop) => self.layers.backdrop.set(Some(backdrop)),
            Command::Clear => self.classroom.enter(),
            Command::Sit => self.classroom.sit(),
            Command::GoTo(address) => browser::go_to(&address),
            Command::Redirect(address) => browser::redirect_to(&address),
            Command::Problem(notice) => self.notices.problem(notice),
            Command::Warning(notice) => self.notices.warn(notice),
            Command::Remark(notice) => self.notices.inform(notice),
            Command::LoadCourse(origin) => spawn_local(async move {
                let course = load(&origin).await;
                self.send(Event::CourseLoaded(origin, course));
            }),
            Command::Fetch(reference) => spawn_local(async move {
                let value = database::fetch(&reference).await;
                self.send(Event::Fetched(reference, value));
            }),
            Command::Pack(ticket, content) => self.packer.pack(content, move |packed| {
                self.send(Event::Packed(ticket, packed))
            }),
            Command::Stow(ticket, packed) => spawn_local(async move {
                self.send(Event::Stowed(ticket, database::stow(packed).await));
            }),
            Command::Sweep => spawn_local(self.sweep()),
        }
    }

    async fn sweep(self) {
        let oversized = untrack(|| self.whereabouts.read(|session| session.shelf().oversized()));
        database::tidy(oversized).await;
    }
}

async fn load(origin: &Origin) -> Result<Course, String> {
    let name = if *origin == Origin::Lesson {
        "lesson"
    } else {
        "puzzles"
    };
    let bytes = browser::fetch(&format!("courses/{name}.json")).await?;
    Course::read(&String::from_utf8_lossy(&bytes)).map_err(|error| error.to_string())
}
