//! Scenarios from arrays and files, and back.

use eua::{Server, User};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::raised;

#[pyclass(frozen, module = "eua._native")]
pub struct Scenario(pub eua::Scenario);

type Place = Option<(f64, f64)>;
/// For each user, each server in its reach with the distance to it.
type Links = Vec<Vec<(usize, f64)>>;

/// The rows of a C-ordered array of doubles.
fn rows(bytes: &[u8], count: usize) -> Vec<Vec<f64>> {
    let numbers: Vec<f64> = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&number| f64::from_ne_bytes(number))
        .collect();
    let width = numbers.len() / count.max(1);
    (0..count)
        .map(|row| numbers[row * width..][..width].to_vec())
        .collect()
}

/// The places that hold a 1. Writing first and counting after spares a branch that cannot be predicted.
fn marked(row: &[u8]) -> Vec<usize> {
    let mut places = vec![0; row.len()];
    let mut count = 0;
    for (place, &mark) in row.iter().enumerate() {
        places[count] = place;
        count += usize::from(mark != 0);
    }
    places[..count].to_vec()
}

#[derive(FromPyObject)]
enum Reach<'py> {
    Marks(Bound<'py, PyBytes>),
    Lists(Vec<Vec<usize>>),
}

fn names(resources: &[String]) -> Vec<&str> {
    resources.iter().map(String::as_str).collect()
}

/// Ids are indices, so that a message names a server or user as the caller does.
fn id(kind: &str, index: usize) -> String {
    format!("{kind} {index}")
}

#[pyfunction]
pub fn picture_file(py: Python<'_>, svg: &str, path: std::path::PathBuf) -> PyResult<Vec<u8>> {
    py.detach(|| eua::picture_file(svg, &path)).map_err(raised)
}

#[pymethods]
impl Scenario {
    /// Each row of `servers` is a price and a capacity. `reach` has a byte for each user and server, or each user's servers.
    #[staticmethod]
    fn from_reach(
        resources: Vec<String>,
        counts: (usize, usize),
        servers: &[u8],
        users: &[u8],
        reach: Reach<'_>,
    ) -> PyResult<Self> {
        let (server_count, user_count) = counts;
        let server = |(index, row): (usize, &Vec<f64>)| {
            Server::unplaced(id("server", index), &row[1..]).with_price(row[0])
        };
        let user = |(index, demand): (usize, &Vec<f64>)| User::unplaced(id("user", index), demand);
        let servers = rows(servers, server_count)
            .iter()
            .enumerate()
            .map(server)
            .collect();
        let users = rows(users, user_count)
            .iter()
            .enumerate()
            .map(user)
            .collect();
        let reach = match reach {
            Reach::Marks(marks) => (0..user_count)
                .map(|user| marked(&marks.as_bytes()[user * server_count..][..server_count]))
                .collect(),
            Reach::Lists(lists) => lists,
        };
        eua::Scenario::with_reach(&names(&resources), servers, users, &reach)
            .map(Self)
            .map_err(raised)
    }

    /// Each row starts with a latitude and a longitude. A server's goes on with a radius and a price. Amounts follow.
    #[staticmethod]
    fn from_positions(
        resources: Vec<String>,
        counts: (usize, usize),
        servers: &[u8],
        users: &[u8],
    ) -> PyResult<Self> {
        let (server_count, user_count) = counts;
        let server = |(index, row): (usize, &Vec<f64>)| {
            Server::new(id("server", index), row[0], row[1], row[2], &row[4..]).with_price(row[3])
        };
        let user = |(index, row): (usize, &Vec<f64>)| {
            User::new(id("user", index), row[0], row[1], &row[2..])
        };
        let servers = rows(servers, server_count)
            .iter()
            .enumerate()
            .map(server)
            .collect();
        let users = rows(users, user_count)
            .iter()
            .enumerate()
            .map(user)
            .collect();
        eua::Scenario::new(&names(&resources), servers, users)
            .map(Self)
            .map_err(raised)
    }

    #[staticmethod]
    fn from_json(text: &str) -> PyResult<Self> {
        eua::Scenario::from_json(text).map(Self).map_err(raised)
    }

    #[staticmethod]
    fn from_file_content(file: &[u8]) -> PyResult<Self> {
        eua::Scenario::from_file_content(file)
            .map(Self)
            .map_err(raised)
    }

    fn plot(
        &self,
        py: Python<'_>,
        shares: Vec<Vec<(usize, u32)>>,
        label: &str,
    ) -> PyResult<String> {
        py.detach(|| eua::plot(&self.0, &shares, label))
            .map_err(raised)
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn with_budget(&self, budget: Option<f64>) -> PyResult<Self> {
        self.0.clone().with_budget(budget).map(Self).map_err(raised)
    }

    fn with_prices(&self, prices: Vec<f64>) -> PyResult<Self> {
        self.0
            .clone()
            .with_prices(&prices)
            .map(Self)
            .map_err(raised)
    }

    fn with_counts(&self, counts: Vec<u32>) -> PyResult<Self> {
        self.0
            .clone()
            .with_counts(&counts)
            .map(Self)
            .map_err(raised)
    }

    /// `pairs` has a row of doubles for each: the user, the server and the distance. Those out of reach stay so.
    fn with_distances(&self, pairs: &[u8], unit: &str) -> PyResult<Self> {
        let reach = self.0.reach().map_err(raised)?;
        let mut links = vec![Vec::new(); reach.len()];
        for pair in pairs.as_chunks::<8>().0.as_chunks::<3>().0 {
            let [user, server, distance] = pair.map(f64::from_ne_bytes);
            let (user, server) = (user as usize, server as usize);
            if reach[user].binary_search(&server).is_ok() {
                links[user].push((server, distance));
            }
        }
        let scenario = self.0.clone().with_distances(&links, unit);
        scenario.map(Self).map_err(raised)
    }

    fn with_goal(&self, name: &str, distance_price: f64) -> PyResult<Self> {
        name.parse()
            .and_then(|goal| self.0.clone().with_goal(goal))
            .and_then(|scenario| scenario.with_distance_price(distance_price))
            .map(Self)
            .map_err(raised)
    }

    fn with_required(&self, required: Vec<bool>) -> PyResult<Self> {
        let scenario = self.0.clone().with_required(&required);
        scenario.map(Self).map_err(raised)
    }

    fn wandering(&self, steps: usize, step_s: f64, seed: u64) -> PyResult<Self> {
        let day = self.0.clone().wandering(steps, step_s, seed);
        day.map(Self).map_err(raised)
    }

    fn with_handover_price(&self, price: f64) -> PyResult<Self> {
        let day = self.0.clone().with_handover_price(price);
        day.map(Self).map_err(raised)
    }

    fn at_step(&self, step: usize) -> PyResult<Self> {
        self.0.at_step(step).map(Self).map_err(raised)
    }

    fn time(&self) -> (Option<usize>, Option<f64>, f64) {
        let (steps, step_s) = self.0.steps().unzip();
        (steps, step_s, self.0.handover_price())
    }

    fn goal(&self) -> (String, f64) {
        (self.0.goal().to_string(), self.0.distance_price())
    }

    fn required(&self) -> Vec<bool> {
        self.0.servers().iter().map(Server::is_required).collect()
    }

    fn distances(&self) -> PyResult<Option<Links>> {
        self.0.distances().map_err(raised)
    }

    fn distance_unit(&self) -> Option<&str> {
        self.0.distance_unit()
    }

    fn count(&self) -> Vec<u32> {
        self.0.users().iter().map(User::count).collect()
    }

    fn priced_by_size(&self, seed: u64) -> Self {
        Self(self.0.clone().priced_by_size(seed))
    }

    fn counts(&self) -> (usize, usize) {
        (self.0.servers().len(), self.0.users().len())
    }

    fn resources(&self) -> Vec<String> {
        self.0.resources().to_vec()
    }

    fn budget(&self) -> Option<f64> {
        self.0.budget()
    }

    fn ids(&self) -> (Vec<&str>, Vec<&str>) {
        (
            self.0.servers().iter().map(Server::id).collect(),
            self.0.users().iter().map(User::id).collect(),
        )
    }

    fn positions(&self) -> (Vec<Place>, Vec<Place>) {
        (
            self.0.servers().iter().map(Server::position).collect(),
            self.0.users().iter().map(User::position).collect(),
        )
    }

    fn capacity(&self) -> Vec<&[f64]> {
        self.0.servers().iter().map(Server::capacity).collect()
    }

    fn demand(&self) -> Vec<&[f64]> {
        self.0.users().iter().map(User::demand).collect()
    }

    fn price(&self) -> Vec<f64> {
        self.0.servers().iter().map(Server::price).collect()
    }

    fn radius_m(&self) -> Vec<Option<f64>> {
        self.0.servers().iter().map(Server::radius_m).collect()
    }

    fn reach(&self) -> PyResult<Vec<Vec<usize>>> {
        self.0.reach().map_err(raised)
    }

    fn distance_m(&self) -> Vec<Option<f64>> {
        self.0
            .users()
            .iter()
            .flat_map(|user| {
                self.0
                    .servers()
                    .iter()
                    .map(|server| server.distance_m(user))
            })
            .collect()
    }
}
