//! Our own schematic of central Melbourne, from its regular grid and a few dozen landmarks.

use crate::formats::backdrop::{Ink, Shape};
use crate::generate::cbd::on_grid;
use crate::model::Position;

/// West to east, each with the blocks north of Flinders Street where it starts and ends.
const CROSS_STREETS: [(&str, f64, f64); 9] = [
    ("Spencer St", -2.4, 6.4),
    ("King St", -2.2, 6.4),
    ("William St", 0.0, 6.3),
    ("Queen St", 0.0, 6.05),
    ("Elizabeth St", 0.0, 5.6),
    ("Swanston St", -0.9, 5.15),
    ("Russell St", 0.0, 4.7),
    ("Exhibition St", 0.0, 4.3),
    ("Spring St", 0.0, 4.0),
];
/// South to north, half a block apart, each with the blocks east of Spencer Street where it starts and ends.
const LONG_STREETS: [(&str, f64, f64); 9] = [
    ("Flinders St", -1.6, 8.0),
    ("Flinders Lane", 0.0, 8.0),
    ("Collins St", -2.6, 8.0),
    ("Little Collins St", 0.0, 8.0),
    ("Bourke St", 0.0, 8.0),
    ("Little Bourke St", 0.0, 8.0),
    ("Lonsdale St", 0.0, 8.0),
    ("Little Lonsdale St", 0.0, 8.0),
    ("La Trobe St", -2.4, 7.65),
];

/// Landmarks are in ten-thousandths of a degree south of 37.8° S and east of 144.9° E.
type Marks = &'static [(i16, i16)];

const YARRA: Marks = &[
    (196, 280),
    (206, 340),
    (222, 415),
    (233, 470),
    (237, 520),
    (230, 556),
    (218, 586),
    (204, 618),
    (197, 650),
    (192, 682),
    (193, 708),
    (205, 738),
    (226, 766),
    (250, 792),
    (272, 826),
    (279, 870),
    (284, 930),
];
const AREAS: [(Ink, &str, Marks); 8] = [
    (Ink::Water, "Victoria Harbour", &[(143, 350), (148, 420), (160, 446), (186, 455), (192, 430), (178, 350)]),
    (Ink::Park, "Flagstaff Gardens", &[(122, 540), (116, 560), (87, 556), (90, 526)]),
    (Ink::Park, "Carlton Gardens", &[(73, 692), (76, 729), (13, 741), (9, 703)]),
    (Ink::Park, "Treasury Gardens", &[(128, 744), (151, 753), (154, 772), (133, 776)]),
    (Ink::Park, "Fitzroy Gardens", &[(100, 788), (105, 834), (159, 825), (155, 778)]),
    (Ink::Park, "Birrarung Marr", &[(184, 698), (176, 730), (196, 768), (226, 779), (201, 745), (188, 712)]),
    (Ink::Park, "Queen Victoria Gardens", &[(201, 691), (201, 708), (212, 735), (233, 762), (236, 706)]),
    (Ink::Park, "Kings Domain", &[(240, 708), (238, 767), (258, 790), (300, 790), (300, 724)]),
];
const ROADS: [(&str, Marks); 6] = [
    ("Victoria St", &[(50, 480), (76, 709), (91, 860)]),
    ("Wellington Pde", &[(153, 749), (166, 870)]),
    ("St Kilda Rd", &[(195, 683), (236, 701), (310, 721)]),
    ("City Rd", &[(280, 560), (232, 618), (213, 668), (210, 690)]),
    ("Nicholson St", &[(95, 722), (0, 747)]),
    ("Lygon St", &[(71, 660), (0, 672)]),
];
const RAILWAY: Marks = &[
    (70, 430),
    (140, 497),
    (183, 523),
    (207, 538),
    (214, 552),
    (207, 576),
    (190, 634),
    (182, 666),
    (168, 725),
    (176, 775),
    (215, 860),
];
const PLACES: [(&str, (i16, i16)); 4] =
    [("Docklands", (168, 475)), ("Southbank", (243, 640)), ("Carlton", (35, 630)), ("East Melbourne", (130, 865))];
const STATIONS: [(&str, (i16, i16)); 5] = [
    ("Flinders Street", (182, 666)),
    ("Southern Cross", (183, 523)),
    ("Flagstaff", (120, 561)),
    ("Melbourne Central", (101, 627)),
    ("Parliament", (110, 730)),
];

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

fn mark((south, east): (i16, i16)) -> Position {
    Position::new(-37.8 - f64::from(south) / 1e4, 144.9 + f64::from(east) / 1e4)
}

pub fn shapes() -> Vec<Shape> {
    let marked = |marks: Marks| marks.iter().copied().map(mark).collect::<Vec<_>>();
    let line = |ink, path| Shape { ink, is_area: false, paths: vec![path] };
    let area = |ink, path| Shape { is_area: true, ..line(ink, path) };
    let mut shapes =
        vec![area(Ink::Land, vec![on_grid(0.0, 0.0), on_grid(8.0, 0.0), on_grid(8.0, 4.0), on_grid(0.0, 4.0)])];
    shapes.extend(AREAS.iter().map(|&(ink, _, marks)| area(ink, marked(marks))));
    shapes.extend([line(Ink::Water, marked(YARRA)), line(Ink::Rail, marked(RAILWAY))]);
    shapes.extend(ROADS.iter().map(|road| line(Ink::Street, marked(road.1))));
    for (index, (&(_, south, north), &(_, west, east))) in CROSS_STREETS.iter().zip(&LONG_STREETS).enumerate() {
        let (across, up) = (index as f64, index as f64 / 2.0);
        shapes.push(line(Ink::Street, vec![on_grid(across, south), on_grid(across, north)]));
        shapes.push(line(
            if index % 2 == 0 { Ink::Street } else { Ink::Lane },
            vec![on_grid(west, up), on_grid(east, up)],
        ));
    }
    shapes
}

/// Main streets are named just outside the grid, where no users stand.
pub fn labels() -> Vec<Label> {
    let level = |text, lettering, at| Label { text, lettering, at, towards: None };
    let along = |text, lettering, at, towards| Label { text, lettering, at, towards: Some(towards) };
    let mut labels = vec![along("Yarra River", Lettering::Water, mark((211, 602)), mark((204, 618)))];
    for (index, (cross, long)) in CROSS_STREETS.iter().zip(&LONG_STREETS).enumerate() {
        let (across, up) = (index as f64, index as f64 / 2.0);
        let north = 4.65;
        labels.push(along(cross.0, Lettering::Street, on_grid(across, north), on_grid(across, north - 1.0)));
        let (lettering, east) = if index % 2 == 0 { (Lettering::Street, -0.65) } else { (Lettering::Lane, 4.5) };
        labels.push(along(long.0, lettering, on_grid(east, up), on_grid(east + 1.0, up)));
    }
    for (text, marks) in ROADS {
        let (from, to) = (mark(marks[0]), mark(marks[1]));
        labels.push(along(
            text,
            Lettering::Street,
            Position::new(from.lat.midpoint(to.lat), from.lon.midpoint(to.lon)),
            to,
        ));
    }
    for (ink, text, marks) in AREAS {
        let mean = |part: fn(&(i16, i16)) -> i16| marks.iter().map(part).sum::<i16>() / marks.len() as i16;
        let lettering = if ink == Ink::Water { Lettering::Water } else { Lettering::Park };
        labels.push(level(text, lettering, mark((mean(|at| at.0), mean(|at| at.1)))));
    }
    labels.extend(PLACES.map(|(text, at)| level(text, Lettering::Place, mark(at))));
    labels.extend(STATIONS.map(|(text, at)| level(text, Lettering::Station, mark(at))));
    labels
}
