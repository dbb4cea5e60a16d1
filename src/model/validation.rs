//! The rules that a scenario's values must keep.

use std::collections::HashSet;

use super::limits::{MAX_AMOUNT, MAX_PEOPLE, MAX_RESOURCES, MAX_SERVERS, MAX_USERS};
use super::position::{check_latitude, check_longitude};
use super::{DistanceTable, Position, Scenario, SecondGoal, ServerIndex, Track, tolerated};
use crate::Error;
use crate::text::{amount, thousands};

impl Scenario {
    pub(crate) fn validate(&self) -> Result<(), Error> {
        for (what, count, limit) in [
            ("servers", self.servers.len(), MAX_SERVERS),
            ("users", self.users.len(), MAX_USERS),
            ("resources", self.resources.len(), MAX_RESOURCES),
        ] {
            if count > limit {
                return Err(Error::too_many(what, limit));
            }
        }
        let mut ids = HashSet::new();
        for (index, server) in self.servers.iter().enumerate() {
            let radius_m = if self.reach.is_some() {
                server.radius_m().unwrap_or(0.0)
            } else {
                server.radius_m
            };
            self.check_item(
                &mut ids,
                &server.id,
                server.at,
                "capacity",
                &server.capacity,
            )
            .and_then(|()| check_amount(radius_m).map_err(|cause| format!("radius_m {cause}")))
            .and_then(|()| check_amount(server.price).map_err(|cause| format!("price {cause}")))
            .map_err(|cause| Error::at(format!("server {} ({:?})", index + 1, server.id), cause))?;
        }
        let mut ids = HashSet::with_capacity(self.users.len());
        for (index, user) in self.users.iter().enumerate() {
            self.check_item(&mut ids, &user.id, user.at, "demand", &user.demand)
                .and_then(|()| user.track.as_deref().map_or(Ok(()), Track::check))
                .map_err(|cause| Error::at(format!("user {} ({:?})", index + 1, user.id), cause))?;
        }
        let people: u64 = self.users.iter().map(|user| u64::from(user.count)).sum();
        if people > u64::from(MAX_PEOPLE) {
            return Err(Error::too_many("people", MAX_PEOPLE as usize));
        }
        self.check_budget(self.budget)?;
        if let Some(reach) = &self.reach {
            self.check_reach(reach)?;
        }
        if let Some(table) = &self.distances {
            self.check_distances(table)?;
        }
        self.check_time()?;
        check_distance_price(self.distance_price)?;
        self.check_goal(self.goal)
    }

    /// Whether the scenario could have this budget.
    pub(crate) fn check_budget(&self, budget: Option<f64>) -> Result<(), Error> {
        let Some(budget) = budget else { return Ok(()) };
        check_amount(budget).map_err(|cause| Error::at("budget", cause))?;
        check_required_cost(self.required_cost().value(), budget)
    }

    /// Whether the scenario could have this goal.
    pub(crate) fn check_goal(&self, goal: SecondGoal) -> Result<(), Error> {
        if goal == SecondGoal::Cost || self.has_distances() {
            return Ok(());
        }
        Err(Error::at(
            format!("minimise {goal}"),
            "needs a table of distances, or the position of every server and user",
        ))
    }

    fn check_distances(&self, table: &DistanceTable) -> Result<(), Error> {
        let reach = self.reach.as_ref();
        let Some(reach) = reach.filter(|reach| reach.len() == table.rows.len()) else {
            return Err(Error::at("distances", "need a reach for every user"));
        };
        for (user, (servers, row)) in reach.iter().zip(&table.rows).enumerate() {
            let refusal = |cause: String| {
                Error::at(
                    format!("user {} ({:?})", user + 1, self.users[user].id),
                    cause,
                )
            };
            if row.len() != servers.len() {
                return Err(refusal(format!(
                    "distances has {} numbers for a reach of {}",
                    row.len(),
                    servers.len()
                )));
            }
            for (&server, &distance) in servers.iter().zip(row) {
                let id = &self.servers[server].id;
                check_amount(distance)
                    .map_err(|cause| refusal(format!("the distance to {id:?} {cause}")))?;
            }
        }
        Ok(())
    }

    fn check_reach(&self, reach: &[Vec<ServerIndex>]) -> Result<(), Error> {
        if reach.len() != self.users.len() {
            return Err(Error::at(
                "reach",
                format!("has {} lists for {} users", reach.len(), self.users.len()),
            ));
        }
        let is_sound = |list: &Vec<ServerIndex>| {
            list.is_sorted_by(|a, b| a < b)
                && list
                    .last()
                    .is_none_or(|last| last.get() < self.servers.len())
        };
        let Some(user) = reach.iter().position(|list| !is_sound(list)) else {
            return Ok(());
        };
        Err(Error::at(
            format!("user {} ({:?})", user + 1, self.users[user].id),
            "reach names a server twice, or one that does not exist",
        ))
    }

    fn check_item<'a>(
        &self,
        ids: &mut HashSet<&'a str>,
        id: &'a str,
        at: Position,
        field: &str,
        amounts: &[f64],
    ) -> Result<(), String> {
        if !ids.insert(id) {
            return Err("an earlier one has the same id".into());
        }
        if self.reach.is_none() || at.known().is_some() {
            check_latitude(at.lat).map_err(|cause| format!("lat {cause}"))?;
            check_longitude(at.lon).map_err(|cause| format!("lon {cause}"))?;
        }
        if amounts.len() != self.resources.len() {
            return Err(format!(
                "{field} has {} numbers for {} resources",
                amounts.len(),
                self.resources.len()
            ));
        }
        for (&amount, resource) in amounts.iter().zip(&self.resources) {
            check_amount(amount).map_err(|cause| format!("{field} of {resource:?} {cause}"))?;
        }
        Ok(())
    }
}

pub fn check_amount(amount: f64) -> Result<(), String> {
    match amount {
        0.0..=MAX_AMOUNT => Ok(()),
        ..0.0 => Err(format!("must not be negative, but is {amount}")),
        _ => Err(format!("must be a finite number of at most {MAX_AMOUNT:e}")),
    }
}

pub fn check_count(count: f64) -> Result<(), String> {
    if count < 0.0 {
        Err(format!("must not be negative, but is {count}"))
    } else if count > f64::from(MAX_PEOPLE) {
        Err(format!(
            "must be at most {}",
            thousands(MAX_PEOPLE as usize)
        ))
    } else if count.fract() != 0.0 {
        Err(format!("must be a whole number, but is {count}"))
    } else {
        Ok(())
    }
}

pub fn check_required_cost(cost: f64, budget: f64) -> Result<(), Error> {
    if cost <= tolerated(budget) {
        return Ok(());
    }
    // Rounding must not hide a narrow miss.
    let is_narrow = amount(cost) == amount(budget);
    let [cost, budget] = [cost, budget].map(|money| {
        if is_narrow {
            money.to_string()
        } else {
            amount(money)
        }
    });
    Err(Error::at(
        "budget",
        format!("{budget} is less than the {cost} that the required servers cost"),
    ))
}

pub fn check_distance_price(price: f64) -> Result<(), Error> {
    check_amount(price).map_err(|cause| Error::at("distance_price", cause))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    /// As release 0.1.0 serialises it.
    fn released() -> Value {
        let at = json!({"lat": -37.8, "lon": 145.0});
        json!({
            "name": "", "resources": ["cpu"], "reach": [[0]], "budget": null, "is_laid_out": false,
            "servers": [{"id": "s", "at": at, "radius_m": 9.0, "capacity": [2.0], "off": false, "price": 1.0}],
            "users": [{"id": "u", "at": at, "demand": [1.0]}],
        })
    }

    #[test]
    fn a_serialised_scenario_loads_unchanged() {
        let scenario: Scenario = serde_json::from_value(released()).unwrap();
        assert_eq!(serde_json::to_value(scenario).unwrap(), released());
    }

    #[test]
    fn deserialising_refuses_what_the_constructors_do() {
        for (pointer, value, message) in [
            ("/users/0/demand", json!([]), "demand has 0 numbers"),
            ("/users/0/at/lat", json!(91), "lat must be between"),
            ("/servers/0/price", json!(-1), "price must not be negative"),
            ("/reach", json!([[1]]), "one that does not exist"),
            ("/budget", json!(-1), "budget: must not be negative"),
        ] {
            let mut broken = released();
            *broken.pointer_mut(pointer).unwrap() = value;
            let error = serde_json::from_value::<Scenario>(broken).unwrap_err();
            assert!(error.to_string().contains(message), "{error}");
        }
    }
}
