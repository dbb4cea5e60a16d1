//! From text to entries.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::matching::{Entries, Numbers};
use crate::Error;
use crate::formats::json_text::json_error;
use crate::model::limits::MAX_USERS;

const SERVER_COLUMNS: [&str; 4] = ["server", "server_id", "assignment", "allocation"];
const USER_COLUMNS: [&str; 2] = ["user", "user_id"];

pub fn read(text: &str) -> Result<Entries, Error> {
    #[derive(Deserialize)]
    #[serde(expecting = "a list, or an object with an assignment")]
    struct Solved<'a> {
        #[serde(borrow)]
        assignment: Vec<&'a RawValue>,
    }
    if text.bytes().filter(|byte| b",\n".contains(byte)).count() > 8 * MAX_USERS {
        return Err(Error::too_many("users", MAX_USERS));
    }
    match text.trim_start().chars().next() {
        Some('{') => from_json(serde_json::from_str(text).map(|solved: Solved<'_>| solved.assignment)),
        Some('[') => from_json(serde_json::from_str(text)),
        _ => from_table(text).unwrap_or_else(|| Ok(from_lines(text))),
    }
}

/// For a file that could be anything: its entries, if it has the shape of an allocation.
#[cfg(feature = "web")]
pub fn read_if_shaped_so(text: &str) -> Option<Entries> {
    let names_servers = text.lines().next().and_then(from_table).is_some();
    let is_a_list = !text.contains([',', ';', '\t', '<']) || text.trim().lines().count() == 1;
    let is_json = text.trim_start().starts_with(['{', '[']);
    (names_servers || is_a_list || is_json).then(|| read(text).ok())?.filter(|entries| !entries.servers.is_empty())
}

fn from_json(list: serde_json::Result<Vec<&RawValue>>) -> Result<Entries, Error> {
    let list = list.map_err(|error| json_error(&error))?;
    let is_number = |value: &&RawValue| value.get().parse::<f64>().is_ok();
    let entry = |(index, value): (usize, &&RawValue)| {
        let refusal = |_| Error::at(format!("entry {}", index + 1), "must be a server’s id, its index or null");
        if is_number(value) { Ok(Some(value.get().into())) } else { serde_json::from_str(value.get()).map_err(refusal) }
    };
    let servers = list.iter().enumerate().map(entry).collect::<Result<_, _>>()?;
    let has_only_ids = list.iter().all(|value| !is_number(value) || value.get() == "-1")
        && list.iter().any(|value| value.get().starts_with('"'));
    Ok(Entries { servers, numbers: has_only_ids.then_some(Numbers::Ids), ..Entries::default() })
}

fn given(cell: &str) -> Option<String> {
    (!cell.trim().is_empty()).then(|| cell.into())
}

/// `None` unless the first line names a column of servers among others.
fn from_table(text: &str) -> Option<Result<Entries, Error>> {
    let first_line = text.lines().next()?;
    let separator = [b',', b';', b'\t'].into_iter().find(|&separator| first_line.contains(char::from(separator)))?;
    let mut reader = csv::ReaderBuilder::new().delimiter(separator).flexible(true).from_reader(text.as_bytes());
    let header = reader.headers().ok()?.clone();
    let column = |names: &[&str]| header.iter().position(|name| names.contains(&&*name.trim().to_lowercase()));
    let (server, user) = (column(&SERVER_COLUMNS)?, column(&USER_COLUMNS));
    let is_ours = column(&["distance_m"]).is_some();
    let mut entries = Entries {
        users: user.map(|_| Vec::new()),
        numbers: is_ours.then_some(Numbers::Ids),
        first_line: Some(2),
        servers: Vec::new(),
    };
    for record in reader.records() {
        let Ok(record) = record else {
            return Some(Err(Error::at(format!("line {}", entries.servers.len() + 2), "is not CSV")));
        };
        entries.servers.push(record.get(server).and_then(given));
        if let Some((users, user)) = entries.users.as_mut().zip(user) {
            users.push(record.get(user).unwrap_or_default().into());
        }
    }
    Some(Ok(entries))
}

/// An entry a line, perhaps under a heading, or else all on one line.
fn from_lines(text: &str) -> Entries {
    let entry = |cell: &str| given(cell.trim().trim_matches('"'));
    if !text.trim_end().contains('\n') && text.contains(',') {
        return Entries { servers: text.trim_end().split(',').map(entry).collect(), ..Entries::default() };
    }
    let has_heading =
        text.lines().next().and_then(entry).is_some_and(|first| SERVER_COLUMNS.contains(&&*first.to_lowercase()));
    let servers = text.lines().skip(usize::from(has_heading)).map(entry).collect();
    Entries { servers, first_line: Some(1 + usize::from(has_heading)), ..Entries::default() }
}
