//! A scenario as its differences from another, column by column, so that what is unchanged deflates to nothing.
//!
//! Each item is compared with the base's item of the same id, or else with the item before it. A cell is empty where
//! the value is the same, `~` and a count where it differs by so many millionths, and otherwise the value itself.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::picture::layout::laid_out;

use crate::model::{DistanceTable, Position, ServerIndex, Time, Track};
use crate::{Error, Scenario, Server, User};

/// The values of a row before its resources.
const SERVER_COLUMNS: usize = 4;
const USER_COLUMNS: usize = 2;

#[derive(Serialize, Deserialize)]
pub struct Changes {
    name: String,
    resources: Vec<String>,
    servers: Columns,
    users: Columns,
    /// Only from version 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    additions: Option<Additions>,
}

#[derive(Default, Serialize, Deserialize)]
struct Additions {
    prices: Vec<f64>,
    budget: Option<f64>,
    reach: Option<Vec<Vec<ServerIndex>>>,
    is_laid_out: bool,
    /// Only from version 3.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    counts: Vec<u32>,
    /// These only from version 4.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    required: Vec<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    distances: Option<DistanceTable>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    time: Option<Time>,
    /// Each user whose track is not that of the base's user with its id.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tracks: Vec<(usize, Option<Arc<Track>>)>,
}

#[derive(Serialize, Deserialize)]
struct Columns {
    /// `None` for the id that is expected: the base's next, or else the one before with its number raised.
    ids: Vec<Option<String>>,
    /// Latitude and longitude; for servers, radius and whether off; then each resource. Cells end in commas.
    cells: Vec<String>,
}

#[derive(Clone, Default)]
struct Row {
    id: String,
    values: Vec<f64>,
}

fn rows(scenario: &Scenario) -> [Vec<Row>; 2] {
    let server = |server: &Server| Row {
        id: server.id.clone(),
        values: [
            &[
                server.at.lat,
                server.at.lon,
                server.radius_m,
                f64::from(server.off),
            ],
            &server.capacity[..],
        ]
        .concat(),
    };
    let user = |user: &User| Row {
        id: user.id.clone(),
        values: [&[user.at.lat, user.at.lon], &user.demand[..]].concat(),
    };
    [
        scenario.servers.iter().map(server).collect(),
        scenario.users.iter().map(user).collect(),
    ]
}

/// What the writer and the reader both know before each row.
struct Predictor<'a> {
    base: &'a [Row],
    place_of: HashMap<&'a str, usize>,
    next_in_base: usize,
    last: Row,
}

impl<'a> Predictor<'a> {
    fn new(base: &'a [Row]) -> Self {
        Self {
            base,
            place_of: base.iter().map(|row| &*row.id).zip(0..).collect(),
            next_in_base: 0,
            last: Row::default(),
        }
    }

    fn id(&self) -> String {
        if let Some(row) = self.base.get(self.next_in_base) {
            return row.id.clone();
        }
        let stem = self
            .last
            .id
            .trim_end_matches(|letter: char| letter.is_ascii_digit());
        let number: u64 = self.last.id[stem.len()..].parse().unwrap_or(0);
        format!("{stem}{}", number.saturating_add(1))
    }

    fn value(&self, id: &str, column: usize) -> f64 {
        self.place_of
            .get(id)
            .map_or(&self.last, |&place| &self.base[place])
            .values
            .get(column)
            .copied()
            .unwrap_or(0.0)
    }

    fn pass(&mut self, row: Row) {
        self.next_in_base = self
            .place_of
            .get(&*row.id)
            .map_or(self.next_in_base, |place| place + 1);
        self.last = row;
    }
}

fn millionths(value: f64) -> f64 {
    (value * 1e6).round()
}

fn read_cell(cell: &str, expected: f64) -> Option<f64> {
    match cell.strip_prefix('~') {
        _ if cell.is_empty() => Some(expected),
        Some(count) => Some((millionths(expected) + count.parse::<f64>().ok()?) / 1e6),
        None => cell.parse().ok(),
    }
}

fn write_cell(value: f64, expected: f64) -> String {
    let ways = [
        String::new(),
        format!("~{}", millionths(value) - millionths(expected)),
        value.to_string(),
        format!("{value:e}"),
    ];
    let is_exact =
        |cell: &String| read_cell(cell, expected).map(f64::to_bits) == Some(value.to_bits());
    ways.into_iter()
        .filter(is_exact)
        .min_by_key(String::len)
        .unwrap_or_default()
}

impl Columns {
    fn write(rows: Vec<Row>, base: &[Row]) -> Self {
        let width = rows.first().map_or(0, |row| row.values.len());
        let mut columns = Self {
            ids: Vec::new(),
            cells: vec![String::new(); width],
        };
        let mut predictor = Predictor::new(base);
        for row in rows {
            columns
                .ids
                .push(Some(row.id.clone()).filter(|id| *id != predictor.id()));
            for (column, cells) in columns.cells.iter_mut().enumerate() {
                cells.extend([
                    &write_cell(row.values[column], predictor.value(&row.id, column)),
                    ",",
                ]);
            }
            predictor.pass(row);
        }
        columns
    }

    fn read(self, base: &[Row], width: usize) -> Option<Vec<Row>> {
        let mut rows = Vec::new();
        let mut predictor = Predictor::new(base);
        let mut columns: Vec<_> = self
            .cells
            .iter()
            .map(|cells| cells.split_terminator(','))
            .collect();
        for id in self.ids {
            let id = id.unwrap_or_else(|| predictor.id());
            let value = |column: usize| {
                read_cell(
                    columns.get_mut(column)?.next()?,
                    predictor.value(&id, column),
                )
            };
            let row = Row {
                values: (0..width).map(value).collect::<Option<_>>()?,
                id,
            };
            predictor.pass(row.clone());
            rows.push(row);
        }
        Some(rows)
    }
}

/// For each of `users`, the track of the base's user with its id.
fn tracks_in(base: &Scenario, users: &[User]) -> Vec<Option<Arc<Track>>> {
    let ids = base
        .users
        .iter()
        .filter(|_| base.time.is_some())
        .map(User::id);
    let place_of: HashMap<&str, usize> = ids.zip(0..).collect();
    let track = |user: &User| base.users[*place_of.get(user.id())?].track.clone();
    users.iter().map(track).collect()
}

impl Changes {
    pub fn between(base: &Scenario, scenario: &Scenario) -> Self {
        let [servers, users] = rows(scenario);
        let [base_servers, base_users] = rows(base);
        Self {
            name: scenario.name.clone(),
            resources: scenario.resources.clone(),
            servers: Columns::write(servers, &base_servers),
            users: Columns::write(users, &base_users),
            additions: (scenario.format_version() > 1).then(|| Additions {
                prices: scenario.servers.iter().map(Server::price).collect(),
                budget: scenario.budget,
                reach: scenario.reach.clone(),
                is_laid_out: scenario.is_laid_out,
                counts: if scenario.has_counts() {
                    scenario.users.iter().map(User::count).collect()
                } else {
                    Vec::new()
                },
                required: if scenario.has_required() {
                    scenario.servers.iter().map(Server::is_required).collect()
                } else {
                    Vec::new()
                },
                distances: scenario.distances.clone(),
                time: scenario.time,
                tracks: (scenario
                    .users
                    .iter()
                    .zip(tracks_in(base, &scenario.users))
                    .enumerate())
                .filter(|(_, (user, expected))| user.track != *expected)
                .map(|(index, (user, _))| (index, user.track.clone()))
                .collect(),
            }),
        }
    }

    /// The second goal is no part of them.
    pub fn applied_to(self, base: &Scenario) -> Result<Scenario, Error> {
        let [base_servers, base_users] = rows(base);
        let resources = self.resources.len();
        let damaged = || Error::at("its changes", "damaged");
        let at = |values: &[f64]| Position::new(values[0], values[1]);
        let Additions {
            prices,
            budget,
            reach,
            is_laid_out,
            counts,
            required,
            distances,
            time,
            tracks,
        } = self.additions.unwrap_or_default();
        let mut prices = prices.into_iter();
        let mut required = required.into_iter();
        let mut counts = counts.into_iter();
        let server = |Row { id, values }| Server {
            id,
            at: at(&values),
            radius_m: values[2],
            off: values[3] != 0.0,
            capacity: values[SERVER_COLUMNS..].into(),
            price: prices.next().unwrap_or(1.0),
            required: required.next().unwrap_or(false),
        };
        let user = |Row { id, values }| User {
            id,
            at: at(&values),
            demand: values[USER_COLUMNS..].into(),
            count: counts.next().unwrap_or(1),
            track: None,
        };
        let servers = self
            .servers
            .read(&base_servers, SERVER_COLUMNS + resources)
            .ok_or_else(damaged)?
            .into_iter()
            .map(server)
            .collect();
        let mut users: Vec<User> = self
            .users
            .read(&base_users, USER_COLUMNS + resources)
            .ok_or_else(damaged)?
            .into_iter()
            .map(user)
            .collect();
        for (index, track) in tracks_in(base, &users)
            .into_iter()
            .enumerate()
            .chain(tracks)
        {
            users.get_mut(index).ok_or_else(damaged)?.track = track;
        }
        let is_laid_out = is_laid_out && reach.is_some();
        let scenario = Scenario {
            name: self.name,
            resources: self.resources,
            servers,
            users,
            reach,
            budget,
            is_laid_out,
            distances,
            time,
            ..Scenario::default()
        };
        scenario.validate().map(|()| laid_out(scenario))
    }
}
