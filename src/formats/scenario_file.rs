//! The scenario file, version 1.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::sync::Arc;

use serde::de::{Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::json_text::{json, json_error, push_list};
use super::version::check_version;
use crate::model::Position;
use crate::model::limits::{MAX_RESOURCES, MAX_SERVERS, MAX_USERS};
use crate::{Error, Scenario, Server, User};

const VERSION: u64 = 1;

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
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a server: an object with id, lat, lon, radius_m and capacity")]
struct ServerEntry<'a> {
    #[serde(borrow)]
    id: Cow<'a, str>,
    lat: f64,
    lon: f64,
    radius_m: f64,
    #[serde(deserialize_with = "at_most::<_, _, MAX_RESOURCES>")]
    capacity: Vec<f64>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    off: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a user: an object with id, lat, lon and demand")]
struct UserEntry<'a> {
    #[serde(borrow)]
    id: Cow<'a, str>,
    lat: f64,
    lon: f64,
    #[serde(deserialize_with = "at_most::<_, _, MAX_RESOURCES>")]
    demand: Vec<f64>,
}

/// A list that is refused as soon as it passes its limit, before it can fill the memory.
fn at_most<'de, D: Deserializer<'de>, T: Deserialize<'de>, const LIMIT: usize>(input: D) -> Result<Vec<T>, D::Error> {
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
                    return Err(A::Error::custom(Error::too_many("entries in this list", self.0)));
                }
                items.push(item);
            }
            Ok(items)
        }
    }
    input.deserialize_seq(Limited(LIMIT, PhantomData))
}

impl Scenario {
    /// Reads a scenario file.
    ///
    /// # Errors
    /// Broken JSON, a newer version, or anything that [`Scenario::new`] refuses.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let json = json.trim_start_matches('\u{feff}');
        check_version(json, VERSION)?;
        let file: File<'_> = serde_json::from_str(json).map_err(|error| json_error(&error))?;
        let server = |ServerEntry { id, lat, lon, radius_m, capacity, off }| Server {
            id: id.into(),
            at: Position::new(lat, lon),
            radius_m,
            capacity,
            off,
        };
        let mut shared: Arc<[f64]> = Arc::new([]);
        let user = |UserEntry { id, lat, lon, demand }| {
            if *shared != *demand {
                shared = demand.into();
            }
            User { id: id.into(), at: Position::new(lat, lon), demand: shared.clone() }
        };
        let scenario = Self {
            name: file.name.unwrap_or_default(),
            resources: file.resources,
            servers: file.servers.into_iter().map(server).collect(),
            users: file.users.into_iter().map(user).collect(),
        };
        scenario.validate().map(|()| scenario)
    }

    /// Writes a scenario file that reads back exactly, with a line for each server and user.
    pub fn to_json(&self) -> String {
        let servers = self.servers.iter().map(|Server { id, at, radius_m, capacity, off }| {
            json(&ServerEntry {
                id: id.into(),
                lat: at.lat,
                lon: at.lon,
                radius_m: *radius_m,
                capacity: capacity.clone(),
                off: *off,
            })
        });
        let users = (self.users.iter()).map(|User { id, at, demand }| {
            json(&UserEntry { id: id.into(), lat: at.lat, lon: at.lon, demand: demand.to_vec() })
        });
        let mut text = format!(
            "{{\"version\": {VERSION}, \"name\": {}, \"resources\": {},\n",
            json(&self.name),
            json(&self.resources)
        );
        push_list(&mut text, "\"servers\": ", servers);
        push_list(&mut text, ",\n\"users\": ", users);
        text + "}\n"
    }
}
