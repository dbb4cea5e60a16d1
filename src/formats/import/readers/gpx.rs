//! GPX's waypoints and closed tracks, as records. The points of other tracks count only where there are no waypoints.

use std::borrow::Cow;

use geo::{Coord, LineString};

use super::records::{self, Record, Remark, Take};
use super::xml_elements::{Element, Found, each_element};
use crate::Error;
use crate::formats::import::geometry::crs::Crs;
use crate::formats::import::geometry::shapes::{is_outline, places};
use crate::formats::import::sheet::Sheet;

pub const WAYPOINT: &str = "waypoint";
/// A longer track is no building's outline, and is not held back to see whether it closes.
const MOST_OUTLINE_POINTS: usize = 2000;

/// A trace is the points of the tracks alone.
pub fn sheet<'a>(
    text: Cow<'a, str>,
    row_word: &'static str,
    is_a_trace: bool,
) -> Result<Sheet<'a>, Error> {
    records::sheet(row_word, move |take| {
        let mut reading = Reading {
            row_word,
            take,
            rows: 0,
            tracks: 0,
            track: Track::default(),
        };
        let names = ["wpt", "trkpt", "rtept", "name"];
        each_element(&text, &names, &mut |found| match found {
            Found::Whole(name, parent, _) if name.name == "name" => {
                if matches!(parent, "trk" | "rte") {
                    reading.track.name = name.text;
                }
                Ok(true)
            }
            Found::Whole(point, ..) if is_a_trace && point.name != "trkpt" => Ok(true),
            Found::Whole(point, _, progress) => reading.add(&point, progress),
            Found::End("trk" | "rte") => reading.end_track(),
            Found::End(_) => Ok(true),
        })
    })
}

#[derive(Default)]
struct Track {
    name: String,
    held: Vec<Record>,
    line: Vec<Coord>,
    /// It has times, or is too long for an outline.
    is_a_journey: bool,
}

struct Reading<'a> {
    row_word: &'static str,
    take: Take<'a>,
    rows: usize,
    tracks: usize,
    track: Track,
}

impl Reading<'_> {
    fn add(&mut self, point: &Element, progress: f64) -> Result<bool, Error> {
        let mut record = Record::new(0, progress, point.own_values());
        point.add_values(&[], &mut record.values);
        if point.name == "wpt" {
            return self.give(record);
        }
        let degrees = |name| point.attribute(name)?.trim().parse().ok();
        let at = degrees("lon").zip(degrees("lat")).map(Coord::from);
        let track = &mut self.track;
        track.is_a_journey |= at.is_none()
            || point.named("time").next().is_some()
            || track.held.len() == MOST_OUTLINE_POINTS;
        track.held.push(record);
        if track.is_a_journey {
            return self.give_held();
        }
        track.line.extend(at);
        Ok(true)
    }

    fn give(&mut self, mut record: Record) -> Result<bool, Error> {
        self.rows += usize::from(record.remark.is_none());
        record.number = self.rows;
        (self.take)(record)
    }

    fn give_held(&mut self) -> Result<bool, Error> {
        for mut record in std::mem::take(&mut self.track.held) {
            record.remark = (self.row_word == WAYPOINT).then_some(Remark::TrackPoint);
            let track = (self.tracks + 1).to_string();
            record.values.push(("track".into(), track));
            if !self.give(record)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn end_track(&mut self) -> Result<bool, Error> {
        let wants_more = if !self.track.is_a_journey && is_outline(&self.track.line) {
            let track = std::mem::take(&mut self.track);
            self.rows += 1;
            let values = vec![("name".into(), track.name)];
            let record = Record::new(self.rows, track.held[0].progress, values);
            let centre = places([LineString(track.line).into()]);
            record.at_each(centre, &Crs::default(), self.row_word, self.take)
        } else {
            self.give_held()
        };
        self.track = Track::default();
        self.tracks += 1;
        wants_more
    }
}
