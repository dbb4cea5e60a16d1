//! From the entries of a file to the scenario's users and servers.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::model::{Allocation, ServerIndex, UserIndex, check_count};
use crate::text::{counted, excerpt, thousands};
use crate::{Error, Scenario};

/// What may stand for the cloud, unless a server is called that.
const CLOUD: [&str; 7] = ["", "null", "none", "na", "nan", "cloud", "-1"];

/// The place of the error that [`Numbers`] resolves.
const AMBIGUOUS: &str = "the numbers";

/// What a number in a list stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(
    all(feature = "cli", not(target_arch = "wasm32")),
    derive(clap::ValueEnum)
)]
pub enum Numbers {
    /// A server's id.
    Ids,
    /// A server's place in the scenario, from 0.
    Indices,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Entries {
    pub servers: Vec<Option<String>>,
    /// The user of each entry. Without them, entries are in the users' order.
    pub users: Option<Vec<String>>,
    /// The people of each entry, as written. Without them, an entry is its whole row.
    pub people: Option<Vec<String>>,
    /// Where several entries may be of one row and the file names no users: the row of each, and how many rows there are.
    pub rows: Option<(Vec<usize>, usize)>,
    /// Where the file itself shows what its numbers are.
    pub numbers: Option<Numbers>,
    /// The line of each entry. Empty if the file is JSON.
    pub lines: Vec<usize>,
}

/// Also by the id with the apostrophe that keeps it from being a formula in our CSV.
fn find<T: Copy>(by_id: &HashMap<&str, T>, text: &str) -> Option<T> {
    by_id
        .get(text)
        .or_else(|| by_id.get(text.trim()))
        .or_else(|| by_id.get(text.strip_prefix('\'')?))
        .copied()
}

impl Entries {
    fn place(&self, index: usize) -> String {
        let entry = self.rows.as_ref().map_or(index, |(rows, _)| rows[index]);
        self.lines
            .get(index)
            .map_or(format!("entry {}", entry + 1), |line| {
                format!("line {line}")
            })
    }

    pub fn is_ambiguity(error: &Error) -> bool {
        matches!(error, Error::Invalid { place, .. } if place == AMBIGUOUS)
    }

    /// Without `numbers`, a list that could be read both ways is refused.
    pub fn allocation(
        &self,
        scenario: &Scenario,
        numbers: Option<Numbers>,
    ) -> Result<Allocation, Error> {
        let read = |numbers| self.servers_as(scenario, numbers);
        let servers = match numbers.or(self.numbers) {
            Some(numbers) => read(numbers)?,
            None => match (read(Numbers::Ids), read(Numbers::Indices)) {
                (Ok(ids), Ok(indices)) if ids != indices => {
                    return Err(Error::at(
                        AMBIGUOUS,
                        "could be the servers’ ids or their indices; say which",
                    ));
                }
                (Ok(servers), _) | (_, Ok(servers)) => servers,
                (Err(as_ids), Err(as_indices)) => {
                    let has_numeric_ids = scenario
                        .servers
                        .iter()
                        .all(|server| server.id.parse::<f64>().is_ok());
                    return Err(if has_numeric_ids { as_ids } else { as_indices });
                }
            },
        };
        self.in_order(scenario, servers)
    }

    fn servers_as(
        &self,
        scenario: &Scenario,
        numbers: Numbers,
    ) -> Result<Vec<Option<ServerIndex>>, Error> {
        let by_id: HashMap<&str, ServerIndex> = scenario
            .servers
            .iter()
            .map(|server| server.id())
            .zip(scenario.each_server())
            .collect();
        let server = |text: &str| {
            let number = text
                .trim()
                .parse::<f64>()
                .ok()
                .filter(|number| number.fract() == 0.0);
            let named = find(&by_id, text).or_else(|| find(&by_id, &number?.to_string()));
            match number {
                Some(index) if numbers == Numbers::Indices && index != -1.0 => {
                    let is_known = (0.0..by_id.len() as f64).contains(&index);
                    is_known
                        .then(|| Some(ServerIndex::new(index as usize)))
                        .ok_or_else(|| {
                            format!(
                                "there is no server {index} among {}, counted from 0",
                                thousands(by_id.len())
                            )
                        })
                }
                Some(_) if numbers == Numbers::Indices => Ok(None),
                _ if named.is_some() => Ok(named),
                _ if number == Some(-1.0) || CLOUD.contains(&&*text.trim().to_lowercase()) => {
                    Ok(None)
                }
                _ => Err(format!("no server has the id {:?}", excerpt(text))),
            }
        };
        let entry = |(index, text): (usize, &Option<String>)| {
            text.as_deref()
                .map_or(Ok(None), server)
                .map_err(|cause| Error::at(self.place(index), cause))
        };
        self.servers.iter().enumerate().map(entry).collect()
    }

    fn in_order(
        &self,
        scenario: &Scenario,
        servers: Vec<Option<ServerIndex>>,
    ) -> Result<Allocation, Error> {
        let rows = match &self.users {
            Some(ids) => self.rows_by_id(scenario, ids)?,
            None => self.rows_by_place(scenario, &servers)?,
        };
        let mut allocation = Allocation::all_cloud(scenario.users.len());
        let written = self.people.as_ref().filter(|_| self.splits_rows(scenario));
        for (index, (user, server)) in rows.into_iter().zip(servers).enumerate() {
            if let Some(server) = server {
                let whole_row = Ok(scenario.users[user].count);
                let people =
                    written.map_or(whole_row, |people| self.people_in(index, &people[index]))?;
                allocation.add(user, server, people);
            }
        }
        Ok(allocation)
    }

    /// A column of people means nothing where the scenario has no counts.
    fn splits_rows(&self, scenario: &Scenario) -> bool {
        self.people.is_some() && (self.rows.is_some() || scenario.has_counts())
    }

    fn people_in(&self, index: usize, text: &str) -> Result<u32, Error> {
        let number = text
            .trim()
            .parse()
            .map_err(|_| format!("must be a number, not {:?}", excerpt(text)));
        let checked = number.and_then(|number| check_count(number).map(|()| number as u32));
        checked.map_err(|cause| Error::at(self.place(index), format!("the people {cause}")))
    }

    fn rows_by_place(
        &self,
        scenario: &Scenario,
        servers: &[Option<ServerIndex>],
    ) -> Result<Vec<UserIndex>, Error> {
        let count = scenario.users.len();
        let mut given = self
            .rows
            .as_ref()
            .map_or(servers.len(), |&(_, given)| given);
        while given > count && !self.lines.is_empty() && servers[given - 1].is_none() {
            given -= 1;
        }
        if given != count {
            let cause = format!(
                "has {} for {}",
                counted(given, "value"),
                counted(count, "user")
            );
            return Err(Error::at("the list", cause));
        }
        Ok(match &self.rows {
            Some((rows, _)) => rows.iter().copied().map(UserIndex::new).collect(),
            None => scenario.each_user().collect(),
        })
    }

    fn rows_by_id(&self, scenario: &Scenario, ids: &[String]) -> Result<Vec<UserIndex>, Error> {
        let by_id: HashMap<&str, _> = scenario
            .users
            .iter()
            .map(|user| user.id())
            .zip(scenario.each_user())
            .collect();
        let may_repeat = self.splits_rows(scenario);
        let mut is_listed = vec![false; scenario.users.len()];
        let mut rows = Vec::new();
        for (index, id) in ids.iter().enumerate() {
            let user = find(&by_id, id).ok_or_else(|| {
                Error::at(self.place(index), format!("no user has the id {id:?}"))
            })?;
            if is_listed[user] && !may_repeat {
                return Err(Error::at(
                    self.place(index),
                    format!("user {id:?} is listed twice"),
                ));
            }
            is_listed[user] = true;
            rows.push(user);
        }
        let missing = scenario.each_user().find(|&user| !is_listed[user]);
        missing.map_or(Ok(rows), |user| {
            Err(Error::at(
                "the table",
                format!("has no row for user {:?}", scenario.users[user].id),
            ))
        })
    }
}
