//! A state machine that keeps the worker's scenario equal to the page's: events in, commands out.
//!
//! Every change raises the *revision*. At most one `Solve` is in flight, from when it is sent until its first
//! report; edits made meanwhile are merged into the next. A new worker, or another scenario, is uploaded in chunks.

use std::time::Duration;

use crate::app::document::{Edit, USERS_PER_BATCH};
use crate::app::jobs::live_solver::{Plan, Report, Request};
use crate::model::UserIndex;
use crate::{Error, Scenario};

/// A worker that fails more often than this in a row is replaced only at the next change, or when the user asks.
pub const MOST_RESTARTS: u32 = 2;
/// Several of the worker's heartbeats, so that a slow machine is not taken for a hung one.
const BASE_TIMEOUT_MS: u64 = 4000;
/// Setting up a large scenario is the one stretch of work that cannot pause, so it is given longer.
const USERS_PER_EXTRA_MS: u64 = 4;

pub enum Event<'a> {
    /// The worker will be needed, and may as well load now.
    Connect,
    /// This edit is about to be applied.
    Edit(&'a Edit),
    /// The answers are stale though the scenario is unchanged.
    SolveAgain,
    /// The moment that a flush command asked for. The scenario has every edit so far.
    Flush(&'a Scenario, Plan),
    /// The plan asks more of the scenario that the worker has.
    Extend(Plan),
    /// A search that was resting may go on.
    Resume,
    /// The search should end with its best answer.
    Stop,
    Report(Box<Report>),
    /// The worker crashed, failed to load or outlasted the watchdog, in words that follow "the solver".
    WorkerFailed(String),
}

/// To be carried out in order.
#[derive(Debug)]
pub enum Command {
    StartWorker,
    DropWorker,
    Send(Box<Request>),
    /// From now on, a silence this long is a failure.
    ArmWatchdog(Duration),
    DisarmWatchdog,
    FlushNow,
    /// Flush once the edit has been applied, together with any others of the same gesture.
    FlushAfterEdits,
    /// Flush once the page has had a turn to draw.
    FlushAfterYield,
    /// Every answer from before this revision is stale.
    SetRevision(u64),
    /// The `Solve` in flight has its first report.
    Answered,
    /// The newest revision has its first report.
    CaughtUp,
    /// These solutions fit the scenario's indices, though they may be stale.
    Publish(Box<Report>),
    /// The scenario of this revision cannot be solved.
    PublishError(u64, Error),
    /// Tell the user what happened to the worker that has been replaced.
    Restarted(String),
    /// Tell the user what happened, and that no worker will answer this revision.
    GaveUp(String),
}

/// What the worker lacks of the page's scenario.
enum Backlog {
    /// All but so many of the users. Until the first chunk it lacks the servers too.
    Upload {
        users_sent: usize,
    },
    Edits(Vec<Edit>),
}

const WHOLE_SCENARIO: Backlog = Backlog::Upload { users_sent: 0 };

/// What is known of one worker, and ends with it.
struct Connection {
    backlog: Backlog,
    /// The revision of the last `Solve`.
    sent: Option<u64>,
    is_in_flight: bool,
    /// The revision of the last final report.
    finished: Option<u64>,
    timeout: Duration,
}

pub struct Protocol {
    revision: u64,
    /// Answers from before this revision count servers or users differently.
    renumbered_at: u64,
    /// Since the last search that ended well.
    failures: u32,
    /// No worker is started for this revision, though a flush that was asked for earlier may still come.
    given_up_at: Option<u64>,
    connection: Option<Connection>,
    users_per_chunk: usize,
}

impl Default for Protocol {
    fn default() -> Self {
        Self::with_chunks_of(USERS_PER_BATCH)
    }
}

impl Protocol {
    pub(super) fn with_chunks_of(users_per_chunk: usize) -> Self {
        Self {
            // 0 stands for no answer at all.
            revision: 1,
            renumbered_at: 0,
            failures: 0,
            given_up_at: None,
            connection: None,
            users_per_chunk,
        }
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Whether an allocation of that revision numbers servers and users as the scenario does now.
    pub fn has_same_indices(&self, revision: u64) -> bool {
        revision >= self.renumbered_at
    }

    pub fn handle(&mut self, event: Event<'_>) -> Vec<Command> {
        match event {
            Event::Connect => self.connect(),
            Event::Edit(edit) => self.edit(edit),
            Event::SolveAgain => self.raise_revision(),
            Event::Flush(scenario, plan) => self.flush(scenario, plan),
            Event::Extend(plan) => self.send_if_connected(Request::Extend(plan)),
            Event::Resume => self.send_if_connected(Request::Resume),
            Event::Stop => self.stop(),
            Event::Report(report) => self.receive(report),
            Event::WorkerFailed(what_happened) => self.recover(what_happened),
        }
    }

    fn connect(&mut self) -> Vec<Command> {
        if self.connection.is_some() {
            return Vec::new();
        }
        self.connection = Some(Connection {
            backlog: WHOLE_SCENARIO,
            sent: None,
            is_in_flight: false,
            finished: None,
            timeout: Duration::from_millis(BASE_TIMEOUT_MS),
        });
        vec![Command::StartWorker]
    }

    fn edit(&mut self, edit: &Edit) -> Vec<Command> {
        if let Some(connection) = &mut self.connection {
            match &mut connection.backlog {
                Backlog::Edits(edits) if !matches!(edit, Edit::Replace(_)) => {
                    edits.pop_if(|last| edit.overwrites(last));
                    edits.push(edit.clone());
                }
                // An upload starts again, since the edit may touch what has been sent.
                backlog => *backlog = WHOLE_SCENARIO,
            }
        }
        let commands = self.raise_revision();
        if !edit.keeps_indices() {
            self.renumbered_at = self.revision;
        }
        commands
    }

    fn raise_revision(&mut self) -> Vec<Command> {
        self.revision += 1;
        vec![
            Command::SetRevision(self.revision),
            Command::FlushAfterEdits,
        ]
    }

    fn flush(&mut self, scenario: &Scenario, plan: Plan) -> Vec<Command> {
        if self.given_up_at == Some(self.revision) {
            return Vec::new();
        }
        let mut commands = self.connect();
        let revision = self.revision;
        let Some(connection) = &mut self.connection else {
            return commands;
        };
        if connection.is_in_flight || connection.sent == Some(revision) {
            return commands;
        }
        let extra_ms = scenario.users.len() as u64 / USERS_PER_EXTRA_MS;
        connection.timeout = Duration::from_millis(BASE_TIMEOUT_MS + extra_ms);

        let edits = match &mut connection.backlog {
            Backlog::Edits(edits) => std::mem::take(edits),
            Backlog::Upload { users_sent } => {
                let (chunk, end) = chunk(scenario, *users_sent, self.users_per_chunk);
                // A chunk ends the search under way, and has no reply.
                commands.extend([send(Request::Load(chunk)), Command::DisarmWatchdog]);
                if end < scenario.users.len() {
                    *users_sent = end;
                    commands.push(Command::FlushAfterYield);
                    return commands;
                }
                connection.backlog = Backlog::Edits(Vec::new());
                Vec::new()
            }
        };
        connection.sent = Some(revision);
        connection.is_in_flight = true;
        commands.push(send(Request::Solve {
            revision,
            edits,
            plan,
        }));
        commands.push(Command::ArmWatchdog(connection.timeout));
        commands
    }

    fn send_if_connected(&self, request: Request) -> Vec<Command> {
        match self.connection {
            Some(_) => vec![send(request)],
            None => Vec::new(),
        }
    }

    fn stop(&self) -> Vec<Command> {
        match &self.connection {
            // A worker that has finished would not reply, and the watchdog would take that for a hang.
            Some(connection) if connection.finished != Some(self.revision) => {
                vec![
                    send(Request::Stop),
                    Command::ArmWatchdog(connection.timeout),
                ]
            }
            _ => Vec::new(),
        }
    }

    fn receive(&mut self, mut report: Box<Report>) -> Vec<Command> {
        let mut commands = Vec::new();
        let Some(connection) = &mut self.connection else {
            return commands;
        };
        let revision = report.revision;
        let was_awaited = connection.is_in_flight && connection.sent == Some(revision);
        if was_awaited {
            connection.is_in_flight = false;
            commands.push(Command::Answered);
        }
        if report.is_final {
            self.failures = 0;
            connection.finished = Some(revision);
            if !connection.is_in_flight {
                commands.push(Command::DisarmWatchdog);
            }
        }

        let is_heartbeat = report.solutions.is_empty();
        if let Some(error) = report.error.take() {
            commands.push(Command::PublishError(revision, error));
        } else if !is_heartbeat && self.has_same_indices(revision) {
            commands.push(Command::Publish(report));
        }

        if was_awaited && revision < self.revision {
            commands.push(Command::FlushNow);
        } else if was_awaited {
            commands.push(Command::CaughtUp);
        }
        commands
    }

    fn recover(&mut self, what_happened: String) -> Vec<Command> {
        self.connection = None;
        self.failures += 1;
        if self.failures > MOST_RESTARTS {
            self.given_up_at = Some(self.revision);
            return vec![Command::DropWorker, Command::GaveUp(what_happened)];
        }
        let mut commands = vec![Command::DropWorker, Command::Restarted(what_happened)];
        commands.extend(self.raise_revision());
        commands
    }
}

fn send(request: Request) -> Command {
    Command::Send(Box::new(request))
}

/// The edit that gives the worker its users from `first` on, and how many it then has.
fn chunk(scenario: &Scenario, first: usize, most_users: usize) -> (Edit, usize) {
    // Lists of reach cannot be sent in parts.
    let end = match scenario.reach {
        Some(_) => scenario.users.len(),
        None => scenario.users.len().min(first + most_users),
    };
    let users = scenario.users[first..end].to_vec();
    if first > 0 {
        return (Edit::InsertUsers(UserIndex::new(first), users), end);
    }
    (Edit::Replace(scenario.with_users(users)), end)
}
