//! Opens a file as an allocation of the scenario on the map.

use leptos::prelude::*;

use crate::Error;
use crate::Method;
use crate::app::ui::control_flow::When;
use crate::app::ui::controls::{Modal, button};
use crate::app::ui::state::{Editor, Notices, Submission};
use crate::formats::entries::{Entries, Numbers};

#[derive(Clone, Copy)]
pub struct Allocations {
    editor: Editor,
    notices: Notices,
    submission: Submission,
    /// A file whose numbers could be ids or indices.
    undecided: RwSignal<Option<(String, Entries)>>,
}

impl Allocations {
    pub fn new() -> Self {
        Self {
            editor: expect_context(),
            notices: expect_context(),
            submission: expect_context(),
            undecided: RwSignal::new(None),
        }
    }

    /// Says whether the file has been dealt with. If not, it is more likely a table.
    pub fn offer(self, name: String, entries: Entries, reads_as_a_table: bool) -> bool {
        if self.editor.scenario(|scenario| scenario.time.is_some()) {
            let is_an_allocation = !reads_as_a_table && entries.users.is_some();
            if is_an_allocation {
                self.notices.problem(format!(
                    "{name} is an allocation, which is for a still picture. Freeze a moment of the day, and open it again."
                ));
            }
            return is_an_allocation;
        }
        let (outcome, users) = self
            .editor
            .scenario(|scenario| (entries.allocation(scenario, None), scenario.users.len()));
        let is_number = |entry: &String| entry.parse::<f64>().is_ok();
        let is_meant = entries.users.is_some()
            || entries.servers.len() == users
            || entries.servers.iter().flatten().all(is_number);
        match outcome {
            Err(error) if Entries::is_ambiguity(&error) => {
                self.undecided.set(Some((name, entries)))
            }
            Err(_) if reads_as_a_table || !is_meant => return false,
            _ => self.open(name, &entries, None),
        }
        true
    }

    fn open(self, name: String, entries: &Entries, numbers: Option<Numbers>) {
        let refuse = |error: Error| {
            self.notices.problem(format!(
                "{}. It is not an allocation of the scenario on the map.",
                error.within(&name)
            ))
        };
        match self
            .editor
            .scenario(|scenario| entries.allocation(scenario, numbers))
        {
            Ok(allocation) => self.submission.show(Method::File, allocation),
            Err(error) => refuse(error),
        }
    }

    pub fn question(self) -> impl IntoView {
        let decide = move |numbers| {
            if let Some((name, entries)) = self.undecided.get_untracked() {
                self.open(name, &entries, Some(numbers));
            }
            self.undecided.set(None);
        };
        view! {
            <When holds=move || self.undecided.read().is_some()>
                <Modal title="What are the numbers in this allocation?" close=move || self.undecided.set(None)>
                    <p>"The servers’ ids are numbers too, so the file can be read in two ways."</p>
                    <div class="row">
                        {button("Server ids", move || decide(Numbers::Ids))}
                        {button("Indices, from 0", move || decide(Numbers::Indices))}
                    </div>
                </Modal>
            </When>
        }
    }
}
