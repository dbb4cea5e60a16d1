//! Undo and redo.

use std::sync::Arc;

use super::backdrop::Backdrop;
use super::{Direction, Document, Edit, Framing, KeptAnswers, Origin};

/// The oldest steps are forgotten once all steps together hold more items than this.
const MOST_WEIGHT: usize = 3_000_000;

/// What a step changed beside the document.
pub enum Aside {
    Framing(Framing),
    Backdrop(Option<Arc<Backdrop>>),
}

/// Work that another scenario has taken the place of.
pub struct Replaced {
    pub document: Document,
    pub answers: KeptAnswers,
    /// [`History::changes`] while it was on the map.
    pub changes: u64,
}

/// The edits that take one gesture back, in the order they were recorded.
struct Step {
    edits: Vec<Edit>,
    origin: Origin,
    aside: Option<Aside>,
}

#[derive(Default)]
pub struct History {
    past: Vec<Step>,
    future: Vec<Step>,
    /// Whether the last step may still grow.
    is_open: bool,
    changes: u64,
    /// Until it has been put somewhere that outlives the page.
    replaced: Vec<Replaced>,
}

impl History {
    /// Rises whenever the document changes.
    pub fn changes(&self) -> u64 {
        self.changes
    }

    fn open_step(&mut self, document: &Document) {
        self.future.clear();
        if !self.is_open {
            self.is_open = true;
            while self.weight() > MOST_WEIGHT {
                self.past.remove(0);
            }
            self.past.push(Step {
                edits: Vec::new(),
                origin: document.origin.clone(),
                aside: None,
            });
        }
    }

    /// Applies `edit` as part of the gesture under way, or as the start of a new one.
    pub fn apply(&mut self, document: &mut Document, edit: Edit) {
        self.open_step(document);
        self.changes += 1;
        document.origin.is_as_drawn &= edit.is_of_the_goal();
        let undoing = edit.apply(&mut document.scenario);
        let Some(step) = self.past.last_mut() else {
            return;
        };
        let is_undone_already = step
            .edits
            .last()
            .is_some_and(|last| last.overwrites(&undoing));
        if !is_undone_already {
            step.edits.push(undoing);
        }
    }

    fn weight(&self) -> usize {
        self.past
            .iter()
            .flat_map(|step| &step.edits)
            .map(Edit::weight)
            .sum()
    }

    /// Notes what the gesture under way is about to change beside the document.
    pub fn note(&mut self, document: &Document, before: Aside) {
        self.open_step(document);
        if let Some(step) = self.past.last_mut() {
            step.aside = Some(before);
        }
    }

    /// Notes that `next` is about to take the place of `document`, which has these `answers`.
    pub fn note_replaced(&mut self, document: &Document, next: &Document, answers: KeptAnswers) {
        if document.is_lost_to(next) {
            self.replaced.push(Replaced {
                document: document.clone(),
                answers,
                changes: self.changes,
            });
        }
    }

    /// The newest still scenario that another has taken the place of.
    pub fn last_still(&self) -> Option<Document> {
        self.past
            .iter()
            .rev()
            .find_map(|step| match step.edits.first()? {
                Edit::Replace(scenario) if scenario.time.is_none() => Some(Document {
                    scenario: scenario.clone(),
                    origin: step.origin.clone(),
                }),
                _ => None,
            })
    }

    pub fn has_replaced(&self) -> bool {
        !self.replaced.is_empty()
    }

    pub fn take_replaced(&mut self) -> Vec<Replaced> {
        std::mem::take(&mut self.replaced)
    }

    pub fn end_gesture(&mut self) {
        self.is_open = false;
    }

    pub fn can_step(&self, direction: Direction) -> bool {
        match direction {
            Direction::Undo => !self.past.is_empty(),
            Direction::Redo => !self.future.is_empty(),
        }
    }

    /// Undoes or redoes one step, showing each edit to `before_edit` before it is applied.
    /// Returns what else to bring back, for which `counterpart` gives what is there now.
    pub fn step(
        &mut self,
        document: &mut Document,
        direction: Direction,
        counterpart: impl FnOnce(&Aside) -> Aside,
        mut before_edit: impl FnMut(&Edit),
    ) -> Option<Aside> {
        self.is_open = false;
        let (from, to) = match direction {
            Direction::Undo => (&mut self.past, &mut self.future),
            Direction::Redo => (&mut self.future, &mut self.past),
        };
        let step = from.pop()?;
        self.changes += u64::from(!step.edits.is_empty());
        let mut edits = Vec::new();
        for edit in step.edits.into_iter().rev() {
            before_edit(&edit);
            edits.push(edit.apply(&mut document.scenario));
        }
        let origin = std::mem::replace(&mut document.origin, step.origin);
        to.push(Step {
            edits,
            origin,
            aside: step.aside.as_ref().map(counterpart),
        });
        step.aside
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::document::{Credit, Source};
    use crate::generate::Preset;
    use crate::model::{Position, ServerIndex, UserIndex};
    use crate::{Options, Scenario, User, solve};

    #[test]
    fn each_gesture_is_one_step_back_and_forth() {
        let mut document =
            Document::preset(Preset::WorkedExample, (Source::Cbd, Credit::Synthetic)).unwrap();
        let user = document.scenario.users[2].clone();
        let drag = (0..9).map(|lat| {
            Edit::SetUser(
                UserIndex::new(2),
                User {
                    at: Position::new(f64::from(lat), 0.0),
                    ..user.clone()
                },
            )
        });
        let paint = (0..3).map(|id| {
            Edit::InsertUsers(
                UserIndex::new(11 + id),
                vec![User {
                    id: id.to_string(),
                    ..user.clone()
                }],
            )
        });
        let gestures = [
            drag.collect(),
            paint.collect(),
            vec![Edit::RemoveServer(ServerIndex::new(1))],
            vec![Edit::Replace(Scenario::default())],
        ];
        let mut history = History::default();
        let mut states = vec![document.clone()];
        for gesture in gestures {
            for edit in gesture {
                history.apply(&mut document, edit);
            }
            history.end_gesture();
            states.push(document.clone());
        }
        for (direction, state) in [3, 2, 1, 0]
            .map(|state| (Direction::Undo, state))
            .into_iter()
            .chain([1, 2, 3, 4].map(|state| (Direction::Redo, state)))
        {
            history.step(
                &mut document,
                direction,
                |_| Aside::Framing(Framing::Fitted),
                |_| (),
            );
            assert_eq!(document, states[state]);
        }
        assert!(!history.can_step(Direction::Redo));
    }

    #[test]
    fn a_carried_allocation_keeps_each_link_by_id() {
        let before = Preset::WorkedExample.fixed().unwrap();
        let allocation = solve(&before, Options::default()).unwrap().allocation;
        let ids = |scenario: &Scenario, (user, server): (UserIndex, ServerIndex)| {
            (
                scenario.users[user].id.clone(),
                scenario.servers[server].id.clone(),
            )
        };
        let old: Vec<_> = allocation.links().map(|link| ids(&before, link)).collect();
        for (edit, kept) in [
            (Edit::RemoveServer(ServerIndex::new(0)), 11),
            (
                Edit::RemoveUsers {
                    first: UserIndex::new(3),
                    count: 2,
                },
                9,
            ),
        ] {
            let mut after = before.clone();
            let carried = edit.carry(allocation.clone()).unwrap();
            let undoing = edit.apply(&mut after);
            assert_eq!(
                carried
                    .links()
                    .filter(|&link| old.contains(&ids(&after, link)))
                    .count(),
                kept
            );
            let restored = undoing.carry(carried).unwrap();
            assert_eq!(
                restored
                    .links()
                    .filter(|link| allocation.server_of(link.0) == Some(link.1))
                    .count(),
                kept
            );
        }
    }
}
