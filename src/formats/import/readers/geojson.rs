//! Features of GeoJSON and of ArcGIS, and the system that their file names.

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::json_values::{member, parse};
use crate::formats::import::geometry::shapes::{self, Places};

/// Whether a record has a `geometry` with its properties beside it, or is a bare geometry.
pub fn is_feature(record: &Map<String, Value>) -> bool {
    let has = |key| record.contains_key(key);
    record.get("type").is_some_and(|kind| kind == "Feature")
        || (has("geometry") && (has("properties") || has("attributes")))
        || (has("type") && has("coordinates") && record.len() == 2)
}

/// The feature's properties, and its places.
pub fn split(mut feature: Map<String, Value>) -> Result<(Value, Places), String> {
    let mut properties = feature
        .remove("properties")
        .or_else(|| feature.remove("attributes"))
        .filter(Value::is_object)
        .unwrap_or(Map::new().into());
    if let Some(id) = feature.remove("id").filter(|_| properties["id"].is_null()) {
        properties["id"] = id;
    }
    let geometry = feature.remove("geometry").unwrap_or(Value::Object(feature));
    Ok((properties, shapes::places(shapes::in_json(&geometry)?)))
}

pub fn crs_name(whole: &RawValue) -> Option<String> {
    let written = member(whole, "crs").or_else(|| member(whole, "spatialReference"))?;
    let crs = parse(written.get(), String::new).ok()?;
    let code = [&crs["properties"]["code"], &crs["latestWkid"], &crs["wkid"]]
        .into_iter()
        .find_map(Value::as_u64);
    crs["properties"]["name"]
        .as_str()
        .or(crs.as_str())
        .map(String::from)
        .or(code.map(|code| format!("EPSG:{code}")))
        .or(crs["wkt"].as_str().map(String::from))
}
