//! One step of a course: its words, its scene, and what there is to do.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::goal::Goal;
use super::ids::{server_named, user_named};
use super::work::Work;
use crate::app::document::algorithm::STARTER;
use crate::app::document::{Credit, Document, Source};
use crate::formats::scenario_file;
use crate::generate::Preset;
use crate::model::ServerIndex;
use crate::solve::support::Approach;
use crate::{Error, Scenario};

/// Enough for the paper's 512 users. A class's attempts are still marked in seconds.
const MOST_ITEMS: usize = 600;
/// Every move by hand verifies all the users again.
const MOST_BY_HAND: usize = 200;
/// A grid with more rows or columns cannot be read.
const MOST_IN_A_GRID: usize = 12;
const MOST_ADDED: usize = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Task {
    /// Drag users onto servers.
    #[default]
    Allocate,
    /// Move or add servers. The optimal method allocates.
    Site,
    /// Write an algorithm.
    Algorithm,
    /// Drag users and servers about. The optimal method allocates.
    Explore,
    /// Allocate by setting the ILP's variables.
    Variables,
    /// Step through greedy.
    Greedy,
    Relaxation,
    Tree,
    /// Switch from greedy's answer to the optimum.
    Compare,
    /// Run the paper's first experiment.
    Experiment,
    /// Play a day to its end, as `replan` allocates it.
    Day,
    /// Give each user a server at each step of a day.
    Plan,
}

impl Task {
    pub fn is_by_hand(self) -> bool {
        matches!(self, Self::Allocate | Self::Variables)
    }

    pub fn is_of_a_day(self) -> bool {
        matches!(self, Self::Day | Self::Plan)
    }

    /// Whether the student finds an answer, which can be marked, while the methods' answers are hidden.
    pub fn is_challenge(self) -> bool {
        self.is_by_hand() || matches!(self, Self::Site | Self::Algorithm)
    }
}

/// docs/formats.md says what each field means.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a step")]
pub struct Step {
    #[serde(skip_serializing_if = "is_default")]
    pub id: String,
    pub title: String,
    pub text: String,
    pub task: Task,
    #[serde(skip_serializing_if = "is_default")]
    pub prompt: String,
    #[serde(skip_serializing_if = "is_default")]
    pub hint: String,
    #[serde(skip_serializing_if = "is_default")]
    pub done: String,
    #[serde(skip_serializing_if = "is_default")]
    pub goal: Option<Goal>,
    #[serde(skip_serializing_if = "is_default")]
    pub never_reveal: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub movable: Option<Vec<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub may_add: usize,
    #[serde(skip_serializing_if = "is_default")]
    pub labels: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "is_default")]
    pub start: Work,
    #[serde(skip_serializing_if = "is_default")]
    pub example: Work,
    #[serde(skip_serializing_if = "is_default")]
    credit: Option<Credit>,
    #[serde(skip_serializing_if = "is_default")]
    preset: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scenario: Option<Box<RawValue>>,
    /// What `preset` or `scenario` says.
    #[serde(skip)]
    pub scene: Scenario,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Step {
    /// A step on this document, with no words yet.
    pub fn on(document: &Document, task: Task) -> Self {
        Self {
            task,
            credit: Some(document.origin.credit),
            scenario: serde_json::from_str(&document.scenario.to_json()).ok(),
            scene: document.scenario.clone(),
            ..Self::default()
        }
    }

    /// Why `scenario` is no scene for `task`, if it is not.
    pub fn objection(scenario: &Scenario, task: Task) -> Option<String> {
        let most = match task {
            Task::Variables | Task::Plan => MOST_IN_A_GRID,
            Task::Allocate => MOST_BY_HAND,
            _ => MOST_ITEMS,
        };
        let approach = match task {
            Task::Relaxation | Task::Tree => Some(Approach::Textbook),
            Task::Plan => Some(Approach::ByHand),
            _ => task.is_by_hand().then_some(Approach::ByHand),
        };
        let counts = [scenario.users.len(), scenario.servers.len()];
        if !counts.iter().all(|count| (1..=most).contains(count)) {
            Some(format!(
                "this task needs from 1 to {most} users and from 1 to {most} servers"
            ))
        } else if let Some(cause) = approach.and_then(|approach| approach.refusal(scenario)) {
            Some(format!("this task {cause}"))
        } else if task.is_of_a_day() != scenario.time.is_some() {
            Some(format!(
                "this task needs {}",
                if task.is_of_a_day() {
                    "a day"
                } else {
                    "a still scenario"
                }
            ))
        } else if task == Task::Plan && scenario.time.is_some_and(|time| time.steps > most) {
            Some(format!("this task needs a day of at most {most} steps"))
        } else if task == Task::Site && scenario.reach.is_some() {
            Some("this scenario lists who reaches whom, so moving a server changes nothing".into())
        } else {
            None
        }
    }

    pub fn document(&self, scenario: Scenario) -> Document {
        let credit = match self.preset {
            Some(_) => Credit::Synthetic,
            None => self.credit.unwrap_or(Credit::Own),
        };
        Document::standalone(scenario, credit)
    }

    /// Reads the scene, and checks that everything which the step names is in it.
    pub(super) fn prepare(&mut self) -> Result<(), Error> {
        self.scene = self.document(self.read_scene()?).scenario;
        if let Some(why) = Self::objection(&self.scene, self.task) {
            return Err(Error::at("task", why));
        }
        if self.may_add > MOST_ADDED {
            return Err(Error::too_many("servers to add", MOST_ADDED));
        }
        for id in self.movable.iter().flatten() {
            server_named(&self.scene, id).map_err(|why| Error::at("movable", why))?;
        }
        for id in self.labels.keys() {
            if user_named(&self.scene, id).is_err() {
                server_named(&self.scene, id).map_err(|why| Error::at("labels", why))?;
            }
        }
        if let Some(goal) = &self.goal {
            goal.check(&self.scene)
                .map_err(|why| Error::at("goal", why))?;
        }
        for (place, work) in [("start", &self.start), ("example", &self.example)] {
            let checked = work.scenario(self).and(work.allocation(&self.scene));
            checked.map_err(|why| Error::at(place, why))?;
            if self.task == Task::Plan {
                work.simulation(&self.scene)
                    .map_err(|why| Error::at(place, why))?;
            }
        }
        Ok(())
    }

    fn read_scene(&self) -> Result<Scenario, Error> {
        match (&self.scenario, &self.preset) {
            (Some(file), None) => match scenario_file::read(file.get()) {
                Ok((scenario, _)) => Ok(scenario),
                Err(error) => Err(error.within("scenario")),
            },
            (None, Some(name)) => match name.parse()? {
                Preset::Metro => Err(Error::too_many("users", MOST_ITEMS)),
                // Always the synthetic CBD, so that every student has the same scene.
                preset => Ok(Document::preset(preset, (Source::Cbd, Credit::Synthetic))?.scenario),
            },
            _ => Err(Error::at("scene", "give either a scenario or a preset")),
        }
    }

    /// The work that a student finds here.
    pub fn starting_work(&self) -> Work {
        let starter = (self.task == Task::Algorithm).then(|| STARTER.into());
        Work {
            code: self.start.code.clone().or(starter),
            ..self.start.clone()
        }
    }

    /// Whether `work` holds nothing of the student's own.
    pub fn is_untouched(&self, work: &Work) -> bool {
        *work == self.starting_work() || *work == Work::default()
    }

    pub fn goal(&self) -> Option<Goal> {
        self.goal.clone().or(match self.task {
            Task::Allocate | Task::Variables | Task::Algorithm => Some(Goal::Optimal),
            Task::Site => Some(Goal::MostUsers),
            Task::Explore => None,
            _ => Some(Goal::Finished),
        })
    }

    pub fn may_move_users(&self) -> bool {
        !self.task.is_challenge() && !self.task.is_of_a_day()
    }

    /// Servers that the student has added come after the scene's, and can always be moved.
    pub fn may_move_server(&self, index: ServerIndex) -> bool {
        match (
            self.task,
            self.scene.servers.get(index.get()),
            &self.movable,
        ) {
            (Task::Site, Some(server), Some(ids)) => ids.contains(&server.id),
            (task, ..) => task == Task::Site || self.may_move_users(),
        }
    }

    /// How many servers the scene may have, with those that are added.
    pub fn most_servers(&self) -> usize {
        let added = if self.task == Task::Site {
            self.may_add
        } else {
            0
        };
        self.scene.servers.len() + added
    }
}
