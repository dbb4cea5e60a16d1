//! An allocation as CSV and as GeoJSON.

use serde_json::json;

use super::csv_text::{csv_line, inert};
use super::json_text::push_list;
use crate::Scenario;
use crate::model::{Allocation, Loads, Position};

/// A row for each user. The cloud has no server.
pub fn to_csv(scenario: &Scenario, allocation: &Allocation) -> String {
    let mut text = csv_line(["user", "lat", "lon", "server", "distance_m"]);
    for (user, server) in scenario.users.iter().zip(allocation.iter()) {
        let server = server.map(|server| &scenario.servers[server]);
        let (id, distance) =
            server.map(|s| (inert(&s.id), format!("{:.1}", s.at.distance_m(user.at)))).unwrap_or_default();
        text += &csv_line([inert(&user.id), user.at.lat.to_string(), user.at.lon.to_string(), id, distance]);
    }
    text
}

/// A point for each server and each user.
pub fn to_geojson(scenario: &Scenario, allocation: &Allocation) -> String {
    let point = |at: Position, properties| {
        json!({"type": "Feature", "geometry": {"type": "Point", "coordinates": [at.lon, at.lat]}, "properties": properties}).to_string()
    };
    let (loads, occupancy) = (Loads::of(scenario, allocation), allocation.occupancy(scenario.servers.len()));
    let servers = scenario.each_server().zip(&scenario.servers).map(|(index, server)| {
        let load: Vec<f64> = (0..scenario.resources.len()).map(|k| loads.used(index, k)).collect();
        let properties = json!({
            "kind": "server", "id": server.id, "radius_m": server.radius_m, "hired": occupancy[index] > 0,
            "users": occupancy[index], "capacity": server.capacity, "load": load,
        });
        point(server.at, properties)
    });
    let users = scenario.users.iter().zip(allocation.iter()).map(|(user, server)| {
        point(user.at, json!({"kind": "user", "id": user.id, "server": server.map(|s| &scenario.servers[s].id)}))
    });
    let mut text = String::new();
    push_list(&mut text, "{\"type\": \"FeatureCollection\", \"features\": ", servers.chain(users));
    text + "}\n"
}
