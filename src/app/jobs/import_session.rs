//! An import in progress: the files that were picked, how each was read, and the scenario that they make.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::import_roles::{Roles, three_sheets};
use crate::app::document::backdrop::{self, Backdrop};
use crate::app::document::dataset;
use crate::app::document::{Credit, Document, Origin, Source, USERS_PER_BATCH};
use crate::formats::entries::{self, Entries};
use crate::formats::import::{self, Choices, Content, Layout, Role, Sheet, Table};
use crate::generate::{Links, Points, Settings};
use crate::model::{Coverage, Position, Time, Track};
use crate::{Error, Scenario, User};

/// Enough to see whether the columns and the places were understood.
const PREVIEW_ROWS: usize = 4;
const PREVIEW_POINTS: usize = 400;
/// A larger file is not tried as an allocation, which would read it twice.
const MOST_ALLOCATION_BYTES: usize = 32 << 20;

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// Reads the file that comes with the request, or the slot's file again.
    Read {
        slot: usize,
        name: String,
        choices: Choices,
    },
    /// Makes a scenario of these slots, and of `kept` for a role that none of them has.
    Assemble {
        slots: Vec<usize>,
        kept: Option<Kept>,
    },
    /// Reads the file of this name that comes with the request.
    Backdrop(String),
    /// The slot's file was removed.
    Forget(usize),
}

/// The servers or the users of the open scenario. Nothing else of it has a part in an import.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Kept {
    points: Points,
    /// Whether each server is switched off.
    off: Vec<bool>,
    /// It goes with the servers, since it is a sum of their prices.
    budget: Option<f64>,
    /// It goes with the users, each of whom has an entry.
    day: Option<(Time, Vec<Option<Arc<Track>>>)>,
}

impl Kept {
    pub fn of(scenario: &Scenario, role: Role) -> Self {
        let are_servers = role == Role::Servers;
        let servers = scenario.servers.iter().filter(|_| are_servers);
        Self {
            points: Points::of(scenario, are_servers),
            off: servers.map(|server| server.off).collect(),
            budget: scenario.budget.filter(|_| are_servers),
            day: (scenario.time.filter(|_| !are_servers)).map(|time| {
                (
                    time,
                    scenario
                        .users
                        .iter()
                        .map(|user| user.track.clone())
                        .collect(),
                )
            }),
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    Progress(f64),
    Preview(usize, Box<Preview>),
    /// The first users of the document that follows.
    Users(Vec<User>),
    Document(Box<Document>, Vec<String>),
    Backdrop(Backdrop),
    /// The next reply is about a file that may be this allocation instead.
    Entries(usize, Entries),
    /// With the slot that is given up, if any.
    Refused(Option<usize>, Error),
    /// The next reply changes how this slot reads, so it must be read again.
    Stale(usize),
    /// The slot is given up, and its file is to be read once with each of these.
    Sheets(usize, Vec<Choices>),
    Forgotten,
}

/// How a file was read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub layout: Option<Layout>,
    pub sheet_names: Vec<String>,
    pub first_rows: Vec<(usize, Vec<String>)>,
    /// The number of rows and the notes.
    pub outcome: Result<(usize, Vec<String>), Error>,
    /// Whether rows that are one mast or one vehicle were merged, or could be.
    pub has_repeats: bool,
    /// Whether it was refused for a count that is not whole.
    pub needs_rounding: bool,
    /// Whether it is a table of distances whose ids are not just those of the other two.
    pub has_mismatches: bool,
    /// Whether it is JSON with a list named for the other role too.
    pub has_both_roles: bool,
    /// Whether the user must say which of `sheet_names` to read.
    pub needs_a_sheet: bool,
    pub is_geojson: bool,
    /// A sample of the points. On a plane they are in metres.
    pub points: Vec<Position>,
}

struct Read {
    name: String,
    role: Role,
    table: Table,
    is_eua: bool,
}

#[derive(Default)]
pub struct ImportSession {
    tables: BTreeMap<usize, Read>,
    /// Each with its notes on ids that do not match.
    distances: BTreeMap<usize, (Links, Vec<String>)>,
    roles: Roles,
}

impl ImportSession {
    /// `bytes` are the content of the file that came with the request.
    pub fn handle(&mut self, request: Request, bytes: &[u8], send: &dyn Fn(Reply)) {
        let progress = &|share| send(Reply::Progress(share));
        let reply = match request {
            Request::Read {
                slot,
                name,
                choices,
            } => {
                let may_be_entries = choices == Choices::default()
                    && self.roles.of(slot).is_none()
                    && Role::named_among_three(&name) != Some(Role::Distances);
                if let Some(entries) = may_be_entries.then(|| as_entries(bytes)).flatten() {
                    send(Reply::Entries(slot, entries));
                }
                let stays_distances = self.roles.of(slot).filter(|&role| role == Role::Distances);
                let choices = Choices {
                    role: choices.role.or(stays_distances),
                    has_distances: self.roles.has_besides(slot, Role::Distances),
                    ..choices
                };
                let reply = self.read(slot, name, &choices, bytes, progress);
                let role = match &reply {
                    Reply::Preview(_, preview) => preview.layout.as_ref().map(|layout| layout.role),
                    _ => None,
                };
                self.roles
                    .set(slot, role)
                    .into_iter()
                    .map(Reply::Stale)
                    .for_each(send);
                Ok(reply)
            }
            Request::Forget(slot) => {
                self.forget(slot);
                self.roles
                    .set(slot, None)
                    .into_iter()
                    .map(Reply::Stale)
                    .for_each(send);
                Ok(Reply::Forgotten)
            }
            Request::Assemble { slots, kept } => self.assemble(&slots, kept.unwrap_or_default()),
            Request::Backdrop(name) => read_backdrop(bytes)
                .map(Reply::Backdrop)
                .map_err(|error| error.within(&name)),
        };
        match reply.unwrap_or_else(|error| Reply::Refused(None, error)) {
            Reply::Document(mut document, notes)
                if document.scenario.users.len() > USERS_PER_BATCH =>
            {
                // The pool would be a second copy of them all.
                document.origin.source = Source::Scenario;
                let (batches, rest) = Document::batches(document.into());
                batches.map(Reply::Users).for_each(&send);
                send(Reply::Document(Box::new(rest), notes));
            }
            reply => send(reply),
        }
    }

    fn forget(&mut self, slot: usize) {
        self.tables.remove(&slot);
        self.distances.remove(&slot);
    }

    fn read(
        &mut self,
        slot: usize,
        name: String,
        choices: &Choices,
        bytes: &[u8],
        progress: &dyn Fn(f64),
    ) -> Reply {
        self.forget(slot);
        let is_geojson = name.to_lowercase().ends_with("json");
        let unread = |error| Preview {
            layout: None,
            sheet_names: Vec::new(),
            first_rows: Vec::new(),
            outcome: Err(error),
            has_repeats: false,
            needs_rounding: false,
            has_mismatches: false,
            has_both_roles: false,
            needs_a_sheet: false,
            is_geojson,
            points: Vec::new(),
        };
        let sheet = match import::open(bytes, choices) {
            Ok(Content::Sheet(sheet)) => sheet,
            Ok(Content::Scenario(scenario, mut notes)) => {
                notes.extend(note_on_positions(&scenario));
                return checked(Document::standalone(scenario, Credit::Own), notes)
                    .unwrap_or_else(|error| Reply::Refused(Some(slot), error.within(&name)));
            }
            Err(error) if is_geojson && read_backdrop(bytes).is_ok() => {
                return Reply::Preview(slot, Box::new(unread(error)));
            }
            Err(error) => return Reply::Refused(Some(slot), error.within(&name)),
        };
        let is_first_look =
            choices.role.is_none() && choices.sheet.is_none() && self.roles.of(slot).is_none();
        if let Some(sheets) = is_first_look.then(|| three_sheets(&sheet)).flatten() {
            return Reply::Sheets(slot, sheets);
        }
        if choices.role == Some(Role::Distances) {
            let blank = unread(Error::at("the file", "is not read yet"));
            let preview = self
                .read_distances(slot, &sheet, choices, progress, blank)
                .unwrap_or_else(unread);
            return Reply::Preview(slot, Box::new(preview));
        }
        let hint = format!(
            "{} {name}",
            sheet.sheet_names.first().map_or("", String::as_str)
        );
        if choices.role.is_none() && self.roles.suggest_distances(slot, &name, &sheet) {
            let choices = Choices {
                role: Some(Role::Distances),
                ..choices.clone()
            };
            return self.read(slot, name, &choices, bytes, progress);
        }
        let own_name = name.clone();
        let preview =
            Layout::detect(&sheet.sample, &hint, choices).map_or_else(unread, |mut layout| {
                let mut points = Vec::new();
                let mut has_repeats = choices.merges;
                let mut needs_rounding = false;
                let outcome = match sheet.read(&mut layout, progress) {
                    Ok(table) => {
                        has_repeats |= table.could_merge;
                        let stride = 1 + table.points.len() / PREVIEW_POINTS;
                        points.extend(
                            table
                                .points
                                .at
                                .iter()
                                .step_by(stride)
                                .filter_map(|at| at.known()),
                        );
                        let summary = (table.points.len(), table.notes.clone());
                        let role = layout.role;
                        let is_eua = is_published(role, bytes);
                        self.tables.insert(
                            slot,
                            Read {
                                name,
                                role,
                                table,
                                is_eua,
                            },
                        );
                        Ok(summary)
                    }
                    Err(refusal) => {
                        needs_rounding = refusal.remedy == Some(import::Remedy::Round);
                        Err(refusal.error)
                    }
                };
                let first_rows = sheet
                    .sample
                    .iter()
                    .filter(|row| row.0 >= layout.first_row)
                    .take(PREVIEW_ROWS)
                    .cloned()
                    .collect();
                let is_for_the_other =
                    |name: &String| Role::named_in(name) == Some(layout.role.other());
                Preview {
                    has_both_roles: is_geojson
                        && sheet.sheet_names.iter().skip(1).any(is_for_the_other),
                    needs_a_sheet: sheet.question.is_some(),
                    layout: Some(layout),
                    sheet_names: sheet.sheet_names.clone(),
                    first_rows,
                    outcome,
                    has_repeats,
                    needs_rounding,
                    has_mismatches: false,
                    is_geojson,
                    points,
                }
            });
        let is_a_trace = preview.has_repeats
            && preview
                .layout
                .as_ref()
                .is_some_and(|layout| layout.role == Role::Users);
        if is_a_trace && !(choices.is_still || choices.merges || choices.has_distances) {
            let choices = Choices {
                step_s: Some(f64::INFINITY),
                role: Some(Role::Users),
                ..choices.clone()
            };
            return self.read(slot, own_name, &choices, bytes, progress);
        }
        Reply::Preview(slot, Box::new(preview))
    }

    /// Against the ids of the servers and the users that are read so far.
    fn read_distances(
        &mut self,
        slot: usize,
        sheet: &Sheet<'_>,
        choices: &Choices,
        progress: &dyn Fn(f64),
        blank: Preview,
    ) -> Result<Preview, Error> {
        let nobody = Table::default();
        let [servers, users] = [Role::Servers, Role::Users].map(|role| {
            let read = self.tables.values().find(|read| read.role == role);
            read.map_or(&nobody, |read| &read.table)
        });
        let (layout, outcome) = sheet.read_distances(servers, users, choices, progress)?;
        let has_mismatches = outcome
            .as_ref()
            .is_ok_and(|read| !read.mismatches.is_empty());
        let outcome = outcome.map_err(|refusal| refusal.error).map(|distances| {
            let summary = (distances.count(), distances.notes);
            self.distances
                .insert(slot, (distances.links, distances.mismatches));
            summary
        });
        let rows = layout.data_in(&sheet.sample);
        Ok(Preview {
            first_rows: rows.iter().take(PREVIEW_ROWS).cloned().collect(),
            layout: Some(layout),
            sheet_names: sheet.sheet_names.clone(),
            needs_a_sheet: sheet.question.is_some(),
            outcome,
            has_mismatches,
            ..blank
        })
    }

    fn assemble(&self, slots: &[usize], kept: Kept) -> Result<Reply, Error> {
        // As on the command line, so that the same files always give the same scenario.
        let settings = Settings::default();
        let files = [Role::Servers, Role::Users].map(|role| {
            slots
                .iter()
                .filter_map(|slot| self.tables.get(slot))
                .find(|read| read.role == role)
        });
        let links = slots.iter().find_map(|slot| self.distances.get(slot));
        let is_eua = links.is_none()
            && files
                .iter()
                .all(|file| file.is_some_and(|file| file.is_eua));
        let name = files.iter().flatten().next().map_or("", |file| {
            file.name
                .rsplit_once('.')
                .map_or(&file.name, |split| split.0)
        });
        let stand_in = || Table {
            points: kept.points.clone(),
            ..Table::default()
        };
        let [sites, users] =
            files.map(|file| file.map_or_else(stand_in, |file| file.table.clone()));
        let (pool, mut notes) = import::assemble(
            if is_eua { dataset::NAME } else { name },
            sites,
            users,
            links.map(|(links, _)| links.clone()),
            &settings,
        )?;
        if is_eua {
            return checked(
                Document::drawn(Source::Pool(pool.into()), Credit::Eua, settings)?,
                Vec::new(),
            );
        }
        let mut scenario = pool.whole(&settings)?;
        if let Some((_, mismatches)) = links {
            notes.extend_from_slice(mismatches);
            notes.extend(note_on_positions(&scenario));
            return checked(Document::standalone(scenario, Credit::Own), notes);
        }
        scenario.budget = kept.budget;
        for (server, off) in scenario.servers.iter_mut().zip(kept.off) {
            server.off = off;
        }
        if let Some((time, tracks)) = kept.day {
            scenario.time = Some(time);
            for (user, track) in scenario.users.iter_mut().zip(tracks) {
                user.track = track;
            }
        }
        if scenario.time.is_some() {
            return checked(Document::standalone(scenario, Credit::Own), notes);
        }
        let settings = Settings {
            users: pool.users.len(),
            offered_pct: 100.0,
            ..settings
        };
        let origin = Origin {
            source: Source::Pool(pool.into()),
            credit: Credit::Own,
            settings,
            is_as_drawn: false,
        };
        checked(Document { scenario, origin }, notes)
    }
}

fn note_on_positions(scenario: &Scenario) -> Option<String> {
    let is_placed = |at: Position| at.known().is_some();
    let has_some = scenario.servers.iter().any(|server| is_placed(server.at))
        || scenario.users.iter().any(|user| is_placed(user.at));
    let note = "only some positions are given, so the page uses none of them, and saves none";
    (has_some && !scenario.has_positions()).then(|| note.into())
}

fn read_backdrop(bytes: &[u8]) -> Result<Backdrop, Error> {
    let (text, _) = import::decode(bytes, None)?;
    backdrop::read(&text)
}

/// Whether this is the EUA dataset's file for that role.
fn is_published(role: Role, bytes: &[u8]) -> bool {
    match role {
        Role::Servers => dataset::SITES.matches(bytes),
        Role::Users => dataset::USERS.matches(bytes),
        Role::Distances => false,
    }
}

fn as_entries(bytes: &[u8]) -> Option<Entries> {
    if bytes.len() > MOST_ALLOCATION_BYTES {
        return None;
    }
    let (text, _) = import::decode(bytes, None).ok()?;
    entries::read_if_shaped_so(text.trim_start_matches('\u{feff}'))
}

/// Refuses what cannot be solved here, while the current work is still in place.
fn checked(document: Document, notes: Vec<String>) -> Result<Reply, Error> {
    Coverage::of(&document.scenario)?;
    Ok(Reply::Document(Box::new(document), notes))
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::generate::Preset;
    use crate::{Options, solve};

    const SITES: &str = "lat,lon,radius,capacity\n1,1,50,100\n1,1,50,100\n";
    const USERS: &str = "lat,lon\n1,1\n";

    fn imported(files: &[(&str, &str)], kept: Option<Kept>) -> Document {
        let mut session = ImportSession::default();
        for (slot, (name, text)) in files.iter().enumerate() {
            let request = Request::Read {
                slot,
                name: name.to_string(),
                choices: Choices::default(),
            };
            session.handle(request, text.as_bytes(), &drop);
        }
        let last = RefCell::new(None);
        let slots = (0..files.len()).collect();
        session.handle(Request::Assemble { slots, kept }, &[], &|reply| {
            drop(last.replace(Some(reply)))
        });
        match last.take() {
            Some(Reply::Document(document, _)) => *document,
            other => panic!("no document, but {other:?}"),
        }
    }

    /// Mixed demands and prices, with a server switched off and a budget.
    fn edited_preset() -> Scenario {
        let preset = Document::preset(Preset::MixedDemands, (Source::Cbd, Credit::Synthetic));
        let mut scenario = preset.unwrap().scenario;
        scenario.servers[1].off = true;
        scenario.servers[1].price = 7.0;
        scenario.budget = Some(5.0);
        scenario
    }

    #[test]
    fn a_capacity_of_one_number_holds_that_many_users() {
        let crowd = USERS.to_string() + &"1,1\n".repeat(399);
        let document = imported(&[("sites.csv", SITES), ("users.csv", &crowd)], None);
        let solution = solve(&document.scenario, Options::default()).unwrap();
        assert_eq!(solution.users_allocated(), 200);
    }

    #[test]
    fn kept_servers_stay_as_they_are_with_their_budget() {
        let open = edited_preset();
        let kept = Kept::of(&open, Role::Servers);
        let scenario = imported(&[("users.csv", USERS)], Some(kept)).scenario;
        assert_eq!(scenario.servers, open.servers);
        assert_eq!(scenario.budget, Some(5.0));
        assert_eq!(*scenario.users[0].demand, [1.0, 1.0, 0.5, 4.0]);
    }

    #[test]
    fn kept_users_bring_nothing_of_their_servers() {
        let open = edited_preset();
        let kept = Kept::of(&open, Role::Users);
        let scenario = imported(&[("sites.csv", SITES)], Some(kept)).scenario;
        assert_eq!(scenario.users, open.users);
        assert!(!scenario.has_money() && scenario.servers.iter().all(|server| !server.off));
    }
}
