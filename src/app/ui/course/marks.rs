//! Works out the marks of the files that were handed in, for the open step.

use std::time::Duration;

use leptos::prelude::*;

use super::stage::Stage;
use crate::app::browser::{JobSlot, Sandbox};
use crate::app::course::Mark;
use crate::app::jobs::job::{Job, Outcome};
use crate::{Options, Scenario};

/// For allocating users to one student's sites. It mostly takes a few milliseconds.
const SOLVE_LIMIT: Duration = Duration::from_secs(1);
/// Sandboxes at a time, so that one endless loop does not hold up the class.
const SANDBOXES: usize = 3;

#[derive(Clone, Copy)]
pub struct Marker {
    stage: Stage,
    /// For each file.
    pub marks: RwSignal<Vec<Mark>>,
    /// The files whose code the teacher has allowed to run, and that have not been started.
    queue: StoredValue<Vec<usize>>,
    running: RwSignal<usize>,
    solver: JobSlot,
}

impl Marker {
    pub fn new(stage: Stage) -> Self {
        let marker = Self {
            stage,
            marks: RwSignal::default(),
            queue: StoredValue::default(),
            running: RwSignal::new(0),
            solver: JobSlot::new(),
        };
        Effect::new(move || marker.mark_new_files());
        marker
    }

    fn mark_new_files(self) {
        let sitting = self.stage.sitting();
        let files = self.stage.classroom.handed_in.read();
        self.marks.update(|marks| {
            let new = files.iter().skip(marks.len());
            marks.extend(new.map(|file| file.mark(sitting.index, &sitting.step)));
        });
        if let Some((_, job)) = self.next_to_solve() {
            self.solver.start(job, move |outcome| {
                let (index, _) = self.next_to_solve()?;
                let solved = outcome.and_then(Outcome::solution);
                self.marks.write()[index] =
                    solved.map_or_else(|why| Mark::Invalid(why, None), Mark::Valid);
                Some(self.next_to_solve()?.1)
            });
        }
    }

    fn next_to_solve(self) -> Option<(usize, Job)> {
        let options = Options::default().time_limit(SOLVE_LIMIT);
        let marks = self.marks.try_read_untracked()?;
        marks
            .iter()
            .enumerate()
            .find_map(|(index, mark)| match mark {
                Mark::ToSolve(scenario) => {
                    Some((index, Job::Solve(scenario.clone(), options, None)))
                }
                _ => None,
            })
    }

    /// The files whose code has not run.
    pub fn waiting(self) -> Vec<usize> {
        let marks = self.marks.read();
        (0..marks.len())
            .filter(|&index| matches!(marks[index], Mark::ToRun(_)))
            .collect()
    }

    pub fn is_running(self) -> bool {
        self.running.get() > 0
    }

    /// Runs the code of the files that are here now, each in a sandbox of its own.
    pub fn run_code(self) {
        self.queue
            .set_value(untrack(|| self.waiting()).into_iter().rev().collect());
        self.running.set(SANDBOXES);
        for _ in 0..SANDBOXES {
            let step = self.stage.step();
            leptos::task::spawn_local(async move {
                while let Some(index) = self.queue.try_update_value(Vec::pop).flatten() {
                    let Mark::ToRun(code) = self.marks.read_untracked()[index].clone() else {
                        continue;
                    };
                    let mark = run(code, &step.scene).await;
                    self.marks.try_update(|marks| marks[index] = mark);
                }
                self.running.try_update(|running| *running -= 1);
            });
        }
    }

    pub fn stop(self) {
        self.queue.set_value(Vec::new());
    }
}

async fn run(code: String, scenario: &Scenario) -> Mark {
    let answer = match Sandbox::start(code).await {
        Ok(sandbox) => sandbox.allocate(scenario, None).await,
        Err(failure) => Err(failure),
    };
    match answer {
        Ok((allocation, _)) => Mark::of(scenario, allocation),
        Err(failure) => Mark::Invalid(failure.why, None),
    }
}
