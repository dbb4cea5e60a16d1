//! OpenStreetMap's nodes, ways and relations, from its XML or from Overpass's JSON. A building is one row, at its centre.

use std::borrow::Cow;

use geo::{Centroid, Coord, LineString, MultiLineString};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::json_paging::cut_short;
use super::records::{self, Record, Remark};
use super::xml_elements::{self, Found, each_element};
use crate::Error;
use crate::formats::import::geometry::shapes::{Places, is_outline, places};
use crate::formats::import::sheet::{Sheet, number_cell};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Node,
    Way,
    Relation,
}

impl Kind {
    fn named(name: &str) -> Option<Self> {
        match name {
            "node" => Some(Self::Node),
            "way" => Some(Self::Way),
            "relation" => Some(Self::Relation),
            _ => None,
        }
    }
}

type Key = (Kind, i64);

pub struct Element {
    key: Key,
    record: Record,
    is_tagged: bool,
    /// Relations such as routes and borders' collections are no place.
    is_a_route: bool,
    /// A node's position, or the centre that the server gave.
    at: Option<Coord>,
    /// A way's nodes, or a relation's members.
    parts: Vec<Key>,
    /// The lines, where the server gave them with the element.
    lines: Vec<Vec<Coord>>,
}

pub type TakeElement<'a> = &'a mut dyn FnMut(Element) -> Result<bool, Error>;

/// What the elements say of each other.
#[derive(Default)]
struct Index {
    nodes: FxHashMap<i64, Coord>,
    ways: FxHashMap<i64, Vec<Key>>,
    parts: FxHashSet<Key>,
}

impl Index {
    fn add(&mut self, Element { key, at, parts, .. }: Element) {
        self.parts.extend(&parts);
        match key {
            (Kind::Node, id) => self.nodes.extend(at.map(|at| (id, at))),
            (Kind::Way, id) if !parts.is_empty() => self.ways.extend([(id, parts)]),
            _ => (),
        }
    }

    /// `None` unless the file has every node.
    fn line(&self, nodes: &[Key]) -> Option<Vec<Coord>> {
        nodes
            .iter()
            .map(|(_, id)| self.nodes.get(id).copied())
            .collect()
    }

    fn places(&self, element: &Element) -> Places {
        if let Some(centre) = element.at {
            return Places::Centre(centre);
        }
        if element.is_a_route {
            return Places::Line;
        }
        let mut lines = element.lines.clone();
        if lines.is_empty() && element.key.0 == Kind::Way {
            lines.extend(self.line(&element.parts));
        } else if lines.is_empty() {
            let ways = element.parts.iter().filter(|(kind, _)| *kind == Kind::Way);
            lines.extend(
                ways.take(MOST_WAYS)
                    .filter_map(|(_, id)| self.line(self.ways.get(id)?)),
            );
        }
        lines.retain(|line| !line.is_empty());
        // A relation's outline may be drawn in pieces.
        if element.key.0 == Kind::Relation && !lines.iter().all(|line| is_outline(line)) {
            let pieces: MultiLineString = lines.into_iter().map(LineString).collect();
            return pieces
                .centroid()
                .map_or(Places::Line, |centre| Places::Centre(centre.0));
        }
        places(lines.into_iter().map(|line| LineString(line).into()))
    }
}

/// Enough ways of one relation to find its middle.
const MOST_WAYS: usize = 500;

/// `columns` are what the format calls a node's longitude and latitude.
pub fn sheet<'a>(
    row_word: &'static str,
    columns: [&'static str; 2],
    each: impl Fn(TakeElement<'_>) -> Result<(), Error> + 'a,
) -> Result<Sheet<'a>, Error> {
    let mut index = Index::default();
    each(&mut |element| {
        index.add(element);
        Ok(true)
    })?;
    records::sheet(row_word, move |take| {
        each(&mut |mut element| {
            if !element.is_tagged && index.parts.contains(&element.key) {
                element.record.remark = Some(Remark::PartOfAShape);
            } else if element.key.0 != Kind::Node {
                match index.places(&element) {
                    Places::Centre(Coord { x, y }) => {
                        let cells = [x, y].map(|degrees| number_cell(degrees.to_string()));
                        let values = &mut element.record.values;
                        values.retain(|(name, _)| !columns.contains(&&**name));
                        values.extend(columns.map(String::from).into_iter().zip(cells).rev());
                        element.record.remark = Some(Remark::Centre);
                    }
                    Places::Line => element.record.remark = Some(Remark::Line),
                    Places::Points(_) => (),
                }
            }
            take(element.record)
        })
    })
}

pub fn of_xml(text: Cow<'_, str>) -> Result<Sheet<'_>, Error> {
    let remark = text
        .rsplit_once("<remark>")
        .and_then(|(_, rest)| rest.split_once("</remark>"));
    let note = remark.map(|(remark, _)| cut_short(remark.trim()));
    let mut sheet = sheet("element", ["longitude", "latitude"], move |take| {
        let mut number = 0;
        each_element(&text, &["node", "way", "relation"], &mut |found| {
            let Found::Whole(written, _, progress) = found else {
                return Ok(true);
            };
            number += 1;
            let mut record = Record {
                number,
                progress,
                values: written.own_values(),
                remark: None,
            };
            written.add_values(&[], &mut record.values);
            take(Element::of_xml(&written, record))
        })
    })?;
    sheet.notes.extend(note);
    Ok(sheet)
}

fn is_a_route(relation_type: Option<&str>) -> bool {
    relation_type
        .is_some_and(|kind| !["multipolygon", "building", "site", "boundary"].contains(&kind))
}

impl Element {
    fn of_xml(written: &xml_elements::Element, record: Record) -> Self {
        let id = |element: &xml_elements::Element, name| element.attribute(name)?.parse().ok();
        let coord = |element: &xml_elements::Element| {
            let degrees = |name| element.attribute(name)?.parse().ok();
            degrees("lon").zip(degrees("lat")).map(Coord::from)
        };
        let line = |element: &xml_elements::Element| {
            element.named("nd").filter_map(coord).collect::<Vec<_>>()
        };
        let kind = Kind::named(&written.name).unwrap_or(Kind::Node);
        let nodes = written
            .named("nd")
            .filter_map(|node| Some((Kind::Node, id(node, "ref")?)));
        let members = written.named("member").filter_map(|member| {
            Some((Kind::named(member.attribute("type")?)?, id(member, "ref")?))
        });
        let type_tag = written
            .named("tag")
            .find(|tag| tag.attribute("k") == Some("type"));
        Self {
            key: (kind, id(written, "id").unwrap_or(0)),
            record,
            is_tagged: written.named("tag").next().is_some(),
            is_a_route: kind == Kind::Relation
                && is_a_route(type_tag.and_then(|tag| tag.attribute("v"))),
            at: coord(written.named("center").next().unwrap_or(written)),
            parts: nodes.chain(members).collect(),
            lines: written
                .named("member")
                .chain([written])
                .map(line)
                .filter(|line| !line.is_empty())
                .collect(),
        }
    }

    /// `record` has the values of `written`, which loses those that only say where it is.
    pub fn of_json(mut written: Value, record: impl FnOnce(&Value) -> Record) -> Self {
        let mut list = |name: &str| match written
            .as_object_mut()
            .and_then(|members| members.remove(name))
        {
            Some(Value::Array(items)) => items,
            _ => Vec::new(),
        };
        let (nodes, members, geometry) = (list("nodes"), list("members"), list("geometry"));
        let coord = |value: &Value| {
            value["lon"]
                .as_f64()
                .zip(value["lat"].as_f64())
                .map(Coord::from)
        };
        let line = |points: &Vec<Value>| points.iter().filter_map(coord).collect::<Vec<_>>();
        let kind_of = |value: &Value| Kind::named(value["type"].as_str()?);
        let kind = kind_of(&written).unwrap_or(Kind::Node);
        let nodes = nodes
            .iter()
            .filter_map(|node| Some((Kind::Node, node.as_i64()?)));
        let parts = nodes.chain(
            members
                .iter()
                .filter_map(|member| Some((kind_of(member)?, member["ref"].as_i64()?))),
        );
        let lines = members
            .iter()
            .filter_map(|member| member["geometry"].as_array())
            .chain([&geometry]);
        Self {
            key: (kind, written["id"].as_i64().unwrap_or(0)),
            record: record(&written),
            is_tagged: written["tags"].is_object(),
            is_a_route: kind == Kind::Relation && is_a_route(written["tags"]["type"].as_str()),
            at: coord(&written["center"]).or_else(|| coord(&written)),
            parts: parts.collect(),
            lines: lines.map(line).filter(|line| !line.is_empty()).collect(),
        }
    }
}
