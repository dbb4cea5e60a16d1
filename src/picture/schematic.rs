//! Reads the schematic of central Melbourne in assets/schematic.tsv.

use super::ground::{Feature, Shape};
use crate::generate::cbd::on_grid;
use crate::model::Position;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LabelKind {
    Street,
    Lane,
    Park,
    Water,
    Place,
    Station,
}

pub struct Label {
    pub text: &'static str,
    pub kind: LabelKind,
    pub at: Position,
    /// A point further along the line that the text follows.
    pub towards: Option<Position>,
}

/// The centre in detail, or the whole city in outline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sheet {
    Centre,
    City,
}

/// Each sheet of the schematic is drawn only where it is more than a smudge, in pixels a metre.
const CENTRE_FROM: f64 = 0.05;
const CITY_FROM: f64 = 0.001;
/// The city's outline is too rough to be seen closer than this.
const CITY_UNTIL: f64 = 3.0 * CENTRE_FROM;

impl Sheet {
    pub fn shows_at(self, pixels_per_metre: f64) -> bool {
        match self {
            Self::Centre => pixels_per_metre >= CENTRE_FROM,
            Self::City => (CITY_FROM..CITY_UNTIL).contains(&pixels_per_metre),
        }
    }
}

/// `sheet` is `None` for a user's own backdrop.
pub fn line_width_m(feature: Feature, sheet: Option<Sheet>) -> f64 {
    match (feature, sheet) {
        (Feature::Land, _) => 0.0,
        (Feature::Park, _) => 10.0,
        // The schematic's line of water is the Yarra.
        (Feature::Water, Some(_)) => 85.0,
        (Feature::Water, None) => 20.0,
        (Feature::Lane, _) => 9.0,
        (Feature::Street, Some(Sheet::City)) => 150.0,
        (Feature::Street, _) => 24.0,
        (Feature::Rail, _) => 4.0,
    }
}

struct Row {
    sheet: Sheet,
    kind: &'static str,
    style: &'static str,
    name: &'static str,
    points: Vec<Position>,
}

fn lines() -> impl Iterator<Item = &'static str> {
    include_str!("../../assets/schematic.tsv")
        .lines()
        .filter(|line| !line.starts_with('#'))
}

fn in_city(east_km: f64, north_km: f64) -> Position {
    on_grid(4.0, 2.0).offset_m(1000.0 * east_km, 1000.0 * north_km)
}

fn parse_row(line: &'static str) -> Option<Row> {
    let [kind, style, name, frame, points] =
        line.split('\t').collect::<Vec<_>>().try_into().ok()?;
    let place = match frame {
        "grid" => on_grid,
        "city" => in_city,
        _ => Position::new,
    };
    let parse_point = |pair: &str| {
        let (first, second) = pair.split_once(',')?;
        Some(place(first.parse().ok()?, second.parse().ok()?))
    };
    Some(Row {
        sheet: if frame == "city" {
            Sheet::City
        } else {
            Sheet::Centre
        },
        kind,
        style,
        name,
        points: points.split(' ').map(parse_point).collect::<Option<_>>()?,
    })
}

pub fn shapes(sheet: Sheet) -> Vec<Shape> {
    let shape = |row: Row| {
        let feature = match row.style {
            "land" => Feature::Land,
            "park" => Feature::Park,
            "water" => Feature::Water,
            "lane" => Feature::Lane,
            "street" => Feature::Street,
            "rail" => Feature::Rail,
            _ => return None,
        };
        Some(Shape {
            feature,
            is_area: row.kind == "area",
            paths: vec![row.points],
        })
    };
    lines()
        .filter_map(parse_row)
        .filter(|row| row.kind != "label" && row.sheet == sheet)
        .filter_map(shape)
        .collect()
}

pub fn labels(sheet: Sheet) -> Vec<Label> {
    let label = |row: Row| {
        let kind = match row.style {
            "street" => LabelKind::Street,
            "lane" => LabelKind::Lane,
            "park" => LabelKind::Park,
            "water" => LabelKind::Water,
            "place" => LabelKind::Place,
            "station" => LabelKind::Station,
            _ => return None,
        };
        Some(Label {
            text: row.name,
            kind,
            at: row.points[0],
            towards: row.points.get(1).copied(),
        })
    };
    lines()
        .filter_map(parse_row)
        .filter(|row| row.kind == "label" && row.sheet == sheet)
        .filter_map(label)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_the_asset_is_drawn() {
        let drawn =
            [Sheet::Centre, Sheet::City].map(|sheet| shapes(sheet).len() + labels(sheet).len());
        assert_eq!(drawn[0] + drawn[1], lines().count());
    }
}
