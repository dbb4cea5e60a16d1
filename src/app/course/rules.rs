//! Which edits a course lets through.

use std::sync::Arc;

use super::step::{Step, Task};
use crate::app::document::Edit;
use crate::model::ServerIndex;
use crate::text::{counted, sentence};
use crate::{Scenario, Server, User};

#[derive(Clone, Default)]
pub enum Rules {
    /// Outside a course.
    #[default]
    Free,
    /// The map is only to be looked at.
    Fixed,
    Of(Arc<Step>),
}

impl Rules {
    pub fn is_free(&self) -> bool {
        matches!(self, Self::Free)
    }

    pub fn may_move_users(&self) -> bool {
        self.is_free() || matches!(self, Self::Of(step) if step.may_move_users())
    }

    pub fn may_move_server(&self, server: ServerIndex) -> bool {
        self.is_free() || matches!(self, Self::Of(step) if step.may_move_server(server))
    }

    /// Says why `edit` may not be made to `now`.
    pub fn check(&self, now: &Scenario, edit: &Edit) -> Result<(), String> {
        let step = match self {
            Self::Free => return edit.check(now).map_err(sentence),
            Self::Fixed => return Err("Nothing on this map can be changed.".into()),
            Self::Of(step) => step,
        };
        let is_allowed = match edit {
            Edit::SetUser(index, user) => {
                let old = now.users[*index].clone();
                step.may_move_users() && *user == User { at: user.at, ..old }
            }
            Edit::SetServer(index, server) => {
                let old = now.servers[*index].clone();
                step.may_move_server(*index)
                    && *server
                        == Server {
                            at: server.at,
                            ..old
                        }
            }
            Edit::InsertServer(..) => now.servers.len() < step.most_servers(),
            Edit::RemoveServer(index) => index.get() >= step.scene.servers.len(),
            _ => false,
        };
        if is_allowed {
            return Ok(());
        }
        Err(match (step.task, step.may_add) {
            (Task::Site, 0) => "Here you may only move the servers that the task names.".into(),
            (Task::Site, most) => format!(
                "Here you may only move the servers that the task names, and add {}.",
                counted(most, "server")
            ),
            (task, _) if task.is_challenge() || task.is_of_a_day() => {
                "The scenario is part of the question, and stays as it is.".into()
            }
            _ => "In this step, users and servers can only be moved.".into(),
        })
    }
}
