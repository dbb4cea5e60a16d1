//! The scenario file. Version 2 adds `reach`, prices and a budget, version 3 counts, and version 4 the second goal,
//! distances, required servers and time. Each is written only where it is needed.

use std::borrow::Cow;
use std::iter::once;
use std::marker::PhantomData;
use std::sync::Arc;

use serde::de::{DeserializeOwned, Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use super::json_text::{json, json_error, write_list};
use super::version::check_version;
use super::{diagnosis, reach};
use crate::model::limits::{MAX_RESOURCES, MAX_SERVERS, MAX_USERS};
use crate::model::{Position, Time, Track, check_count};
use crate::text::excerpt;
use crate::{Error, Scenario, SecondGoal, Server, User};

pub const NEWEST_VERSION: u64 = 4;

#[derive(Deserialize)]
struct File<'a> {
    #[serde(default)]
    name: Option<String>,
    #[serde(deserialize_with = "at_most::<_, _, MAX_RESOURCES>")]
    resources: Vec<String>,
    #[serde(borrow, deserialize_with = "at_most::<_, _, MAX_SERVERS>")]
    servers: Vec<ServerEntry<'a>>,
    #[serde(borrow, deserialize_with = "at_most::<_, _, MAX_USERS>")]
    users: Vec<UserEntry<'a>>,
    #[serde(borrow, default)]
    budget: Option<&'a RawValue>,
    #[serde(borrow, default)]
    minimise: Option<&'a RawValue>,
    #[serde(borrow, default)]
    distance_price: Option<&'a RawValue>,
    #[serde(borrow, default)]
    distance_unit: Option<&'a RawValue>,
    #[serde(borrow, default)]
    time: Option<&'a RawValue>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a server: an object with id, lat, lon, radius_m and capacity")]
struct ServerEntry<'a> {
    #[serde(borrow)]
    id: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lon: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    radius_m: Option<f64>,
    #[serde(deserialize_with = "at_most::<_, _, MAX_RESOURCES>")]
    capacity: Vec<f64>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    off: bool,
    #[serde(borrow, default, skip_serializing_if = "Option::is_none")]
    price: Option<&'a RawValue>,
    #[serde(borrow, default, skip_serializing_if = "Option::is_none")]
    required: Option<&'a RawValue>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a user: an object with id, lat, lon and demand")]
struct UserEntry<'a> {
    #[serde(borrow)]
    id: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lon: Option<f64>,
    #[serde(deserialize_with = "at_most::<_, _, MAX_RESOURCES>")]
    demand: Vec<f64>,
    /// Left unparsed until the version is known: in version 1 it may hold anything.
    #[serde(borrow, default, skip_serializing_if = "Option::is_none")]
    reach: Option<&'a RawValue>,
    #[serde(borrow, default, skip_serializing_if = "Option::is_none")]
    count: Option<&'a RawValue>,
    #[serde(borrow, default, skip_serializing_if = "Option::is_none")]
    distances: Option<&'a RawValue>,
    #[serde(borrow, default, skip_serializing_if = "Option::is_none")]
    track: Option<&'a RawValue>,
}

/// A list that is refused as soon as it passes its limit, before it can fill the memory.
fn at_most<'de, D: Deserializer<'de>, T: Deserialize<'de>, const LIMIT: usize>(
    input: D,
) -> Result<Vec<T>, D::Error> {
    struct Limited<T>(usize, PhantomData<T>);
    impl<'de, T: Deserialize<'de>> Visitor<'de> for Limited<T> {
        type Value = Vec<T>;

        fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            formatter.write_str("a list")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<T>, A::Error> {
            let mut items = Vec::new();
            while let Some(item) = list.next_element()? {
                if items.len() == self.0 {
                    return Err(A::Error::custom(Error::too_many(
                        "entries in this list",
                        self.0,
                    )));
                }
                items.push(item);
            }
            Ok(items)
        }
    }
    input.deserialize_seq(Limited(LIMIT, PhantomData))
}

impl<'a> File<'a> {
    /// Takes out the keys that came after `version`, and returns a note on each that was used.
    fn drop_newer_keys(&mut self, version: u64) -> Vec<String> {
        let mut notes = Vec::new();
        let mut drop_key =
            |key: &str, since: u64, values: &mut dyn Iterator<Item = &mut Option<&'a RawValue>>| {
                if version < since && values.filter_map(Option::take).count() > 0 {
                    let needs = if since > 2 {
                        format!("; it needs version {since}")
                    } else {
                        String::new()
                    };
                    notes.push(format!(
                        "{key} was ignored, since the file says version {version}{needs}"
                    ));
                }
            };
        let Self { servers, users, .. } = self;
        drop_key(
            "reach",
            2,
            &mut users.iter_mut().map(|user| &mut user.reach),
        );
        drop_key(
            "price",
            2,
            &mut servers.iter_mut().map(|server| &mut server.price),
        );
        drop_key("budget", 2, &mut once(&mut self.budget));
        drop_key(
            "count",
            3,
            &mut users.iter_mut().map(|user| &mut user.count),
        );
        drop_key("minimise", 4, &mut once(&mut self.minimise));
        drop_key("distance_price", 4, &mut once(&mut self.distance_price));
        drop_key("distance_unit", 4, &mut once(&mut self.distance_unit));
        drop_key(
            "distances",
            4,
            &mut users.iter_mut().map(|user| &mut user.distances),
        );
        drop_key(
            "required",
            4,
            &mut servers.iter_mut().map(|server| &mut server.required),
        );
        drop_key("time", 4, &mut once(&mut self.time));
        drop_key(
            "track",
            4,
            &mut users.iter_mut().map(|user| &mut user.track),
        );
        notes
    }
}

fn position(
    lat: Option<f64>,
    lon: Option<f64>,
    is_optional: bool,
) -> Result<Position, &'static str> {
    match (lat, lon) {
        (Some(lat), Some(lon)) => Ok(Position::new(lat, lon)),
        (None, None) if is_optional => Ok(Position::UNKNOWN),
        (None, None) => Err(
            "lat and lon are missing; only a version 2 file whose users have a reach can leave them out",
        ),
        (None, Some(_)) => Err("lat is missing"),
        (Some(_), None) => Err("lon is missing"),
    }
}

fn amount_in(value: &RawValue) -> Result<f64, String> {
    value
        .get()
        .parse()
        .map_err(|_| format!("must be a number, not {}", excerpt(value.get())))
}

fn count_in(value: &RawValue) -> Result<u32, String> {
    let count = amount_in(value)?;
    check_count(count).map(|()| count as u32)
}

fn value_in<T: DeserializeOwned>(value: &RawValue, must_be: &str) -> Result<T, String> {
    serde_json::from_str(value.get())
        .map_err(|_| format!("must be {must_be}, not {}", excerpt(value.get())))
}

fn time_in(value: &RawValue) -> Result<Time, Error> {
    #[derive(Deserialize)]
    struct Written {
        /// Some programs write 30 as 30.0.
        steps: f64,
        step_s: f64,
        handover_price: Option<f64>,
        start_s: Option<f64>,
    }
    let written: Written = value_in(value, "an object with numbers for steps and step_s")
        .map_err(|cause| Error::at("time", cause))?;
    check_count(written.steps).map_err(|cause| Error::at("time", format!("steps {cause}")))?;
    Ok(Time {
        steps: written.steps as usize,
        step_s: written.step_s,
        handover_price: written.handover_price.unwrap_or_default(),
        start_s: written.start_s.unwrap_or_default(),
    })
}

fn track_in(value: &RawValue) -> Result<Track, String> {
    let track: Track = value_in(value, "a list of [second, lat, lon]")
        .map_err(|cause| format!("track {cause}"))?;
    track.check().map(|()| track)
}

/// Reads a scenario file, with notes on what it ignored.
pub fn read(json: &str) -> Result<(Scenario, Vec<String>), Error> {
    let json = json.trim_start_matches('\u{feff}');
    let version = check_version(json, NEWEST_VERSION)?;
    let mut file: File<'_> = serde_json::from_str(json).map_err(|error| json_error(&error))?;
    let mut notes = file.drop_newer_keys(version);
    let number_in = |value: Option<&RawValue>| value.map(amount_in).transpose();
    let text_in = |key: &str, value: Option<&RawValue>| {
        let text = value.map(|value| value_in::<String>(value, "text in quotation marks"));
        text.transpose().map_err(|cause| Error::at(key, cause))
    };
    let is_listed = |user: &UserEntry<'_>| user.reach.or(user.distances).is_some();
    // With no user to carry a reach, only a server without a circle shows that the file has one.
    let lacks_a_circle = |server: &ServerEntry<'_>| server.radius_m.and(server.lat).is_none();
    let implies_reach = file.users.is_empty() && file.servers.iter().any(lacks_a_circle);
    let has_reach = file.users.iter().any(is_listed) || (version >= 2 && implies_reach);
    let lists: Vec<_> = file
        .users
        .iter()
        .filter(|_| has_reach)
        .map(|user| reach::Lists {
            reach: user.reach,
            distances: user.distances,
        })
        .collect();
    let unit = text_in("distance_unit", file.distance_unit)?;
    let goal = text_in("minimise", file.minimise)?;

    let mut scenario = Scenario {
        name: file.name.unwrap_or_default(),
        resources: file.resources,
        budget: number_in(file.budget).map_err(|cause| Error::at("budget", cause))?,
        goal: goal.map_or(Ok(SecondGoal::Cost), |name| name.parse())?,
        distance_price: number_in(file.distance_price)
            .map_err(|cause| Error::at("distance_price", cause))?
            .unwrap_or_default(),
        time: file.time.map(time_in).transpose()?,
        ..Scenario::default()
    };
    for (number, entry) in (1..).zip(file.servers) {
        let ServerEntry {
            id,
            lat,
            lon,
            radius_m,
            capacity,
            off,
            price,
            required,
        } = entry;
        let refusal = |cause: &str| Error::at(format!("server {number} ({id:?})"), cause);
        let at = position(lat, lon, has_reach).map_err(refusal)?;
        let radius_m = radius_m
            .or(has_reach.then_some(Server::NO_RADIUS))
            .ok_or_else(|| refusal("radius_m is missing"))?;
        let price = number_in(price)
            .map_err(|cause| refusal(&format!("price {cause}")))?
            .unwrap_or(1.0);
        let required = required
            .map_or(Ok(false), |value| value_in(value, "true or false"))
            .map_err(|cause| refusal(&format!("required {cause}")))?;
        scenario.servers.push(Server {
            id: id.into(),
            at,
            radius_m,
            capacity,
            off,
            price,
            required,
        });
    }
    let mut shared: Arc<[f64]> = Arc::new([]);
    scenario.users.reserve_exact(file.users.len());
    for (number, entry) in (1..).zip(file.users) {
        let UserEntry {
            id,
            lat,
            lon,
            demand,
            count,
            track,
            ..
        } = entry;
        let refusal = |cause: &str| Error::at(format!("user {number} ({id:?})"), cause);
        if track.is_some() && scenario.time.is_none() {
            return Err(refusal(
                "a track needs the file to have time, with steps and step_s",
            ));
        }
        let track = track
            .map(track_in)
            .transpose()
            .map_err(|cause| refusal(&cause))?;
        let at = position(lat, lon, has_reach || track.is_some()).map_err(refusal)?;
        let count = count
            .map_or(Ok(1), count_in)
            .map_err(|cause| refusal(&format!("count {cause}")))?;
        if *shared != *demand {
            shared = demand.into();
        }
        let user = User {
            id: id.into(),
            at,
            demand: shared.clone(),
            count,
            track: None,
        };
        scenario.users.push(track.into_iter().fold(user, User::on));
    }
    if has_reach {
        reach::read(&mut scenario, &lists, unit.as_deref())?;
    }
    if unit.is_some() && scenario.distances.is_none() {
        notes.push("distance_unit was ignored, since no user has distances".into());
    }
    scenario.validate().map(|()| (scenario, notes))
}

/// The same for a file that a person may have typed. It is apart so that the page's first load can do without it.
pub fn read_or_explain(json: &str) -> Result<(Scenario, Vec<String>), Error> {
    read(json).map_err(|error| {
        let is_misshapen = check_version(json, NEWEST_VERSION).is_ok()
            && serde_json::from_str::<File<'_>>(json).is_err();
        if is_misshapen {
            diagnosis::first_fault(json).unwrap_or(error)
        } else {
            error
        }
    })
}

impl Scenario {
    /// Reads a scenario file. In version 2, each user's `reach` may list its servers, in place of positions and radii.
    ///
    /// ```
    /// let file = r#"{"version": 2, "resources": ["cpu"],
    ///     "servers": [{"id": "a", "capacity": [2]}, {"id": "b", "capacity": [2]}],
    ///     "users": [{"id": "u", "demand": [1], "reach": ["a", "b"]}, {"id": "v", "demand": [1], "reach": ["b"]}]}"#;
    /// let best = eua::solve(&eua::Scenario::from_json(file)?, eua::Options::default())?;
    /// assert_eq!(best.assignment().collect::<Vec<_>>(), [Some(1), Some(1)]);
    /// # Ok::<(), eua::Error>(())
    /// ```
    ///
    /// # Errors
    /// Broken JSON, a newer version, a faulty `reach`, or anything that [`Scenario::new`] refuses.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        read_or_explain(json.trim_start_matches('\u{feff}')).map(|(scenario, _)| scenario)
    }

    /// The oldest version of the file, the link and stored work that can hold it.
    pub(crate) fn format_version(&self) -> u64 {
        let has_own_goal = self.goal != SecondGoal::Cost || self.distance_price != 0.0;
        if has_own_goal || self.distances.is_some() || self.has_required() || self.time.is_some() {
            4
        } else if self.has_counts() {
            3
        } else if self.reach.is_some() || self.has_money() {
            2
        } else {
            1
        }
    }

    /// Writes a scenario file that reads back exactly, with a line for each server and user.
    pub fn to_json(&self) -> String {
        let mut text = String::new();
        self.write_json(&mut |piece| text.push_str(piece));
        text + "\n"
    }

    /// The file in pieces, without its last line break.
    pub(crate) fn write_json(&self, write: &mut dyn FnMut(&str)) {
        let degrees = |at: Position| self.true_position(at).and_then(Position::degrees).unzip();
        let servers = self.servers.iter().map(|server| {
            let (lat, lon) = degrees(server.at);
            let capacity = server.capacity.clone();
            let price = serde_json::value::to_raw_value(&server.price)
                .ok()
                .filter(|_| server.price != 1.0);
            json(&ServerEntry {
                required: server.required.then_some(RawValue::TRUE),
                id: server.id().into(),
                lat,
                lon,
                radius_m: server.radius_m(),
                capacity,
                off: server.off,
                price: price.as_deref(),
            })
        });
        let users = self.each_user().zip(&self.users).map(|(index, user)| {
            let ids = self.reach.as_ref().map(|reach| {
                reach[index]
                    .iter()
                    .map(|&server| self.servers[server].id())
                    .collect::<Vec<_>>()
            });
            let reach = ids.and_then(|ids| serde_json::value::to_raw_value(&ids).ok());
            let track = user.track.as_ref().filter(|_| self.time.is_some());
            let track = track.and_then(|track| serde_json::value::to_raw_value(track).ok());
            let (lat, lon) = if track.is_some() {
                (None, None)
            } else {
                degrees(user.at)
            };
            let count = serde_json::value::to_raw_value(&user.count)
                .ok()
                .filter(|_| user.count != 1);
            let table = self.distances.as_ref();
            let distances =
                table.and_then(|table| serde_json::value::to_raw_value(&table.rows[index]).ok());
            json(&UserEntry {
                distances: distances.as_deref(),
                id: user.id().into(),
                lat,
                lon,
                demand: user.demand.to_vec(),
                reach: reach.as_deref(),
                count: count.as_deref(),
                track: track.as_deref(),
            })
        });
        // With no user to carry distances, only the unit shows that there is a table.
        let table = self.distances.as_ref();
        let named = table.filter(|table| !table.unit.is_empty() || self.users.is_empty());
        let settings: String = [
            ("budget", self.budget.map(|budget| json(&budget))),
            (
                "minimise",
                (self.goal != SecondGoal::Cost).then(|| json(&self.goal.name())),
            ),
            (
                "distance_price",
                (self.distance_price != 0.0).then(|| json(&self.distance_price)),
            ),
            ("distance_unit", named.map(|table| json(&table.unit))),
            ("time", self.time.as_ref().map(json)),
        ]
        .into_iter()
        .filter_map(|(key, value)| Some(format!(" \"{key}\": {},", value?)))
        .collect();
        write(&format!(
            "{{\"version\": {}, \"name\": {}, \"resources\": {},{settings}\n",
            self.format_version(),
            json(&self.name),
            json(&self.resources)
        ));
        write_list(write, "\"servers\": ", servers);
        write_list(write, ",\n\"users\": ", users);
        write("}");
    }
}
