//! What a person can say about a file, overriding what the reader would make of it.

use serde::{Deserialize, Serialize};

use crate::names::names;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Servers,
    #[default]
    Users,
    /// Or travel times, between the ids of the other two.
    Distances,
}

impl Role {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Servers => "server",
            Self::Users => "user",
            Self::Distances => "distance",
        }
    }

    #[cfg(feature = "web")]
    pub fn other(self) -> Self {
        if self == Self::Servers {
            Self::Users
        } else {
            Self::Servers
        }
    }
}

/// What a table's coordinates are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(
    all(feature = "cli", not(target_arch = "wasm32")),
    derive(clap::ValueEnum)
)]
#[non_exhaustive]
pub enum Coordinates {
    /// Latitude and longitude.
    Degrees,
    /// North and east on a plane.
    Metres,
    /// The same in kilometres.
    Kilometres,
    /// The same in feet.
    Feet,
    /// Latitude and longitude in radians.
    Radians,
}

names!(Coordinates, "coordinates", {
    Degrees => "degrees",
    Metres => "metres",
    Kilometres => "kilometres",
    Feet => "feet",
    Radians => "radians",
});

impl Coordinates {
    /// On a plane, the metres in one unit.
    pub(crate) fn metres(self) -> Option<f64> {
        match self {
            Self::Degrees | Self::Radians => None,
            Self::Metres => Some(1.0),
            Self::Kilometres => Some(Unit::Km.metres()),
            Self::Feet => Some(Unit::Ft.metres()),
        }
    }
}

/// The order of two coordinates in one cell, or in two columns without names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(
    all(feature = "cli", not(target_arch = "wasm32")),
    derive(clap::ValueEnum)
)]
#[non_exhaustive]
pub enum PairOrder {
    /// Latitude first.
    LatLon,
    /// Longitude first.
    LonLat,
}

names!(PairOrder, "order", {
    LatLon => "lat-lon",
    LonLat => "lon-lat",
});

/// A unit of length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(
    all(feature = "cli", not(target_arch = "wasm32")),
    derive(clap::ValueEnum)
)]
#[non_exhaustive]
pub enum Unit {
    /// Metres.
    #[default]
    M,
    /// Kilometres.
    Km,
    /// Miles.
    Mi,
    /// Feet.
    Ft,
}

names!(Unit, "radius-unit", {
    M => "m",
    Km => "km",
    Mi => "mi",
    Ft => "ft",
});

impl Unit {
    pub(crate) fn named(word: &str) -> Option<Self> {
        match word {
            "m" | "meter" | "meters" | "metre" | "metres" => Some(Self::M),
            "km" | "kms" | "kilometers" | "kilometres" => Some(Self::Km),
            "mi" | "mile" | "miles" => Some(Self::Mi),
            "ft" | "feet" => Some(Self::Ft),
            _ => None,
        }
    }

    pub(crate) fn metres(self) -> f64 {
        match self {
            Self::M => 1.0,
            Self::Km => 1000.0,
            Self::Mi => 1609.344,
            Self::Ft => 0.3048,
        }
    }
}

/// What a column can hold, resources aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Field {
    Lat,
    Lon,
    Id,
    Radius,
    /// Capacity or demand as a number of users.
    Heads,
    Price,
    /// The people in a row of users. It is only ever chosen, since released commands read such tables without it.
    Count,
    /// Whether a server is already built. It too is only ever chosen.
    Required,
    /// The ids in a table of distances. A matrix has a column of one kind, and the other kind in its header.
    User,
    Server,
    /// A matrix has no such column.
    Distance,
}

impl Field {
    pub const ALL: [Self; 11] = [
        Self::Lat,
        Self::Lon,
        Self::Id,
        Self::Radius,
        Self::Heads,
        Self::Price,
        Self::Count,
        Self::Required,
        Self::User,
        Self::Server,
        Self::Distance,
    ];

    pub fn suits(self, role: Role) -> bool {
        match self {
            Self::Radius | Self::Price | Self::Required => role == Role::Servers,
            Self::Count => role == Role::Users,
            Self::User | Self::Server | Self::Distance => role == Role::Distances,
            Self::Lat | Self::Lon | Self::Id | Self::Heads => role != Role::Distances,
        }
    }

    /// For servers, "count" is a resource's name like any other, and so on.
    pub fn named(name: &str, role: Role) -> Option<Self> {
        let is_named = |field: &Self| {
            field.name(role) == name
                && (matches!(field, Self::Radius | Self::Price) || field.suits(role))
        };
        Self::ALL.into_iter().find(is_named)
    }

    pub fn name(self, role: Role) -> &'static str {
        match (self, role) {
            (Self::Lat, _) => "lat",
            (Self::Lon, _) => "lon",
            (Self::Id, _) => "id",
            (Self::Radius, _) => "radius",
            (Self::Heads, Role::Servers) => "capacity",
            (Self::Heads, _) => "demand",
            (Self::Price, _) => "price",
            (Self::Count, _) => "count",
            (Self::Required, _) => "required",
            (Self::User, _) => "user",
            (Self::Server, _) => "server",
            (Self::Distance, _) => "distance",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub role: Option<Role>,
    /// A field's name or a resource's, with a column's name, its number from 1, or "none". Later entries win.
    pub columns: Vec<(String, String)>,
    /// What the column `required` says of a server that is already built, in place of a word for yes.
    pub required_value: Option<String>,
    /// Whether a table of distances goes with these servers or users, which then need no positions.
    pub has_distances: bool,
    /// In a table of distances, a pair beyond this is out of reach.
    pub within: Option<f64>,
    /// What its numbers count.
    pub distance_unit: Option<String>,
    pub coordinates: Option<Coordinates>,
    pub radius_unit: Option<Unit>,
    /// The row that names the columns; 0 if none does.
    pub header_row: Option<usize>,
    /// A workbook's sheet, or a table in an archive.
    pub sheet: Option<String>,
    pub order: Option<PairOrder>,
    pub encoding: Option<String>,
    /// The projected system of the coordinates, by its EPSG code. It overrides what the file says.
    pub crs: Option<String>,
    /// Whether rows that are one mast, or one vehicle over time, become one.
    pub merges: bool,
    /// Whether a count such as 100.4, as estimates of population have, is rounded rather than refused.
    pub rounds_counts: bool,
    /// With it, the users are a trace, and become a day with steps of so many seconds. Infinity leaves their length to the reader.
    pub step_s: Option<f64>,
    /// In a trace, a longer silence is an absence.
    pub silence_s: Option<f64>,
    /// The page takes rows that look like a trace for a day, unless this is set.
    pub is_still: bool,
}

impl Choices {
    /// Whether coordinates are what tells this table's header, separator and sheet.
    pub fn needs_positions(&self) -> bool {
        !self.has_distances && self.role != Some(Role::Distances)
    }

    pub fn leaves_crs_to_the_file(&self) -> bool {
        self.crs.is_none()
            && self
                .coordinates
                .is_none_or(|kind| kind == Coordinates::Degrees)
    }
}
