//! GeoJSON points as rows: longitude, latitude, then each property. Features are parsed one at a time.

use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::sheet::{Row, Visit};
use crate::Error;
use crate::formats::json_text::json_error;

/// Property names are gathered from this many features.
const SURVEYED: usize = 2000;
const MAX_PROPERTIES: usize = 500;
const MAX_FEATURE_BYTES: usize = 32 << 20;

#[derive(Deserialize)]
struct Collection<'a> {
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
}

pub fn rows(text: &str, visit: Visit<'_>) -> Result<(), Error> {
    let collection: Collection<'_> = serde_json::from_str(text).map_err(|error| json_error(&error))?;
    let features: Vec<&str> =
        collection.features.map_or(vec![text], |all| all.into_iter().map(RawValue::get).collect());
    let parse = |index: usize| -> Result<(Value, Map<String, Value>), Error> {
        let refuse = |cause: String| Error::at(format!("feature {}", index + 1), cause);
        if features[index].len() > MAX_FEATURE_BYTES {
            return Err(refuse(Error::too_many("bytes in one feature", MAX_FEATURE_BYTES).to_string()));
        }
        let mut feature: Map<String, Value> =
            serde_json::from_str(features[index]).map_err(|_| refuse("is not an object".into()))?;
        let mut properties = if let Some(Value::Object(map)) = feature.remove("properties") { map } else { Map::new() };
        if let Some(id) = feature.remove("id") {
            properties.entry("id").or_insert(id);
        }
        Ok((feature.remove("geometry").unwrap_or(Value::Object(feature)), properties))
    };
    let mut keys: Vec<String> = Vec::new();
    for index in 0..features.len().min(SURVEYED) {
        for key in parse(index)?.1.into_iter().map(|property| property.0) {
            keys.extend((keys.len() < MAX_PROPERTIES && !keys.contains(&key)).then_some(key));
        }
    }
    let header: Vec<&str> = ["longitude", "latitude"].into_iter().chain(keys.iter().map(String::as_str)).collect();
    visit(Row { number: 0, cells: &header, progress: 0.0 })?;

    let text_of = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => text.trim().to_string(),
        other => other.to_string(),
    };
    for index in 0..features.len() {
        let (geometry, properties) = parse(index)?;
        let points = match (geometry["type"].as_str(), &geometry["coordinates"]) {
            (Some("Point"), point) => std::slice::from_ref(point),
            (Some("MultiPoint"), Value::Array(points)) => points,
            (kind, _) => {
                let cause = kind
                    .map_or("has no geometry".into(), |kind| format!("is a {kind}; servers and users must be points"));
                return Err(Error::at(format!("feature {}", index + 1), cause));
            }
        };
        for point in points {
            let values = [&point[0], &point[1]]
                .into_iter()
                .chain(keys.iter().map(|key| properties.get(key).unwrap_or(&Value::Null)));
            let texts: Vec<String> = values.map(text_of).collect();
            let cells: Vec<&str> = texts.iter().map(String::as_str).collect();
            if !visit(Row { number: index + 1, cells: &cells, progress: index as f64 / features.len() as f64 })? {
                return Ok(());
            }
        }
    }
    Ok(())
}
