mod built_in;
mod files;
mod marks;
mod sites;

use super::*;
use crate::app::document::{Credit, Document};
use crate::generate::Preset;

const LESSON: &str = include_str!("../../../../assets/courses/lesson.json");
const PUZZLES: &str = include_str!("../../../../assets/courses/puzzles.json");

fn step_of(course: &str, id: &str) -> Step {
    let steps = Course::read(course).unwrap().steps;
    steps.into_iter().find(|step| step.id == id).unwrap()
}

/// An exercise of one step on the worked example.
fn exercise(task: Task, change: impl FnOnce(&mut Step)) -> Course {
    let document = Document::standalone(Preset::WorkedExample.fixed().unwrap(), Credit::Synthetic);
    let mut step = Step::on(&document, task);
    change(&mut step);
    Course::read(&Course::exercise("Week 3", &[step])).unwrap()
}

fn work(json: &str) -> Work {
    serde_json::from_str(json).unwrap()
}
