//! Reads the schematic of central Melbourne in assets/schematic.tsv.

use super::backdrop::{Ink, Shape};
use crate::generate::cbd::on_grid;
use crate::model::Position;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lettering {
    Street,
    Lane,
    Park,
    Water,
    Place,
    Station,
}

pub struct Label {
    pub text: &'static str,
    pub lettering: Lettering,
    pub at: Position,
    /// A point further along the line that the text follows.
    pub towards: Option<Position>,
}

struct Row {
    kind: &'static str,
    style: &'static str,
    name: &'static str,
    points: Vec<Position>,
}

fn lines() -> impl Iterator<Item = &'static str> {
    include_str!("../../../assets/schematic.tsv").lines().filter(|line| !line.starts_with('#'))
}

fn parse_row(line: &'static str) -> Option<Row> {
    let [kind, style, name, frame, points] = line.split('\t').collect::<Vec<_>>().try_into().ok()?;
    let place = if frame == "grid" { on_grid } else { Position::new };
    let parse_point = |pair: &str| {
        let (first, second) = pair.split_once(',')?;
        Some(place(first.parse().ok()?, second.parse().ok()?))
    };
    Some(Row { kind, style, name, points: points.split(' ').map(parse_point).collect::<Option<_>>()? })
}

pub fn shapes() -> Vec<Shape> {
    let shape = |row: Row| {
        let ink = match row.style {
            "land" => Ink::Land,
            "park" => Ink::Park,
            "water" => Ink::Water,
            "lane" => Ink::Lane,
            "street" => Ink::Street,
            "rail" => Ink::Rail,
            _ => return None,
        };
        Some(Shape { ink, is_area: row.kind == "area", paths: vec![row.points] })
    };
    lines().filter_map(parse_row).filter(|row| row.kind != "label").filter_map(shape).collect()
}

pub fn labels() -> Vec<Label> {
    let label = |row: Row| {
        let lettering = match row.style {
            "street" => Lettering::Street,
            "lane" => Lettering::Lane,
            "park" => Lettering::Park,
            "water" => Lettering::Water,
            "place" => Lettering::Place,
            "station" => Lettering::Station,
            _ => return None,
        };
        Some(Label { text: row.name, lettering, at: row.points[0], towards: row.points.get(1).copied() })
    };
    lines().filter_map(parse_row).filter(|row| row.kind == "label").filter_map(label).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_the_asset_is_drawn() {
        assert_eq!(shapes().len() + labels().len(), lines().count());
    }
}
