//! Tells KML, GPX and OpenStreetMap's XML apart.

use std::borrow::Cow;

use super::{gpx, kml, osm};
use crate::Error;
use crate::formats::import::Choices;
use crate::formats::import::sheet::{Sheet, unreadable};

pub fn is_xml(text: &str) -> bool {
    ["<?xml", "<kml", "<gpx", "<osm", "<!"]
        .iter()
        .any(|start| text.trim_start().starts_with(start))
}

pub fn only_links(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok_and(|text| {
        is_xml(text) && has_element(text, "NetworkLink") && !has_element(text, "Placemark")
    })
}

fn has_element(text: &str, name: &str) -> bool {
    text.match_indices(name).any(|(at, _)| {
        let ends_name = |next: char| next.is_whitespace() || next == '>' || next == '/';
        text[..at].ends_with(['<', ':']) && text[at + name.len()..].starts_with(ends_name)
    })
}

pub fn sheet<'a>(text: Cow<'a, str>, choices: &Choices) -> Result<Sheet<'a>, Error> {
    let has_any = |names: &[&str]| names.iter().any(|name| has_element(&text, name));
    if has_any(&["Placemark"]) {
        let note = has_any(&["NetworkLink"]).then(|| "passed over its links to other files".into());
        let mut sheet = kml::sheet(text)?;
        sheet.notes.extend(note);
        Ok(sheet)
    } else if has_any(&["wpt", "trkpt", "rtept"]) {
        let is_a_trace = choices.step_s.is_some() && has_any(&["trkpt"]);
        let row_word = if has_any(&["wpt"]) && !is_a_trace {
            gpx::WAYPOINT
        } else if has_any(&["trkpt"]) {
            "track point"
        } else {
            "route point"
        };
        gpx::sheet(text, row_word, is_a_trace)
    } else if has_any(&osm::KINDS) {
        osm::of_xml(text)
    } else if has_any(&["NetworkLink"]) {
        let cause = "only links to other KML files, which are not fetched; open those instead";
        Err(unreadable(cause))
    } else {
        let cause = "is XML with no KML placemarks, GPX points or OpenStreetMap nodes";
        Err(unreadable(cause))
    }
}
