//! A file of servers, of users or of distances.

use std::time::Duration;

use crate::formats::import::{self, Choices, Coordinates, PairOrder, Role, Sheet, Unit};
use crate::generate::Links;
use crate::{Error, Scenario};

/// Corrects a guess that the reader makes about a [`Table`].
///
/// ```
/// use eua::{Generator, Hint, Preset, Table, Unit};
///
/// let hints = [Hint::Column("radius", "span"), Hint::RadiusUnit(Unit::Km)];
/// let servers = Table::servers_with(b"lat,lon,span\n-37.81,144.96,0.3", &hints)?;
/// let users = Table::users_with(b"-37.811,144.96", &[Hint::Header(0)])?;
/// let scenario = Generator::new(Preset::Headline).tables(servers, users)?.whole()?;
/// assert_eq!(scenario.servers()[0].radius_m(), Some(300.0));
/// # Ok::<(), eua::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint<'a> {
    /// The workbook's sheet, the table in an archive, or the list in a JSON file.
    Sheet(&'a str),
    /// The row that names the columns, from 1; 0 for none.
    Header(usize),
    /// The text's encoding, such as `shift_jis`.
    Encoding(&'a str),
    /// The order of coordinates in one cell, or in unnamed columns.
    Order(PairOrder),
    /// What the coordinates are.
    Coordinates(Coordinates),
    /// The unit of the radius column.
    RadiusUnit(Unit),
    /// A field or a resource, then its column's name, its number from 1, or `none`.
    Column(&'a str, &'a str),
    /// The projected system of the coordinates, such as `EPSG:27700`.
    Crs(&'a str),
    /// Whether to make one server of the rows at one position, and one user of each mover in a trace.
    Merge(bool),
    /// What the column `required` says of a server that is already built, in place of a word for yes.
    RequiredValue(&'a str),
    /// Whether [`Distances`] will go with these servers or users, which then need no positions.
    Unplaced(bool),
    /// The users are a trace, with an id, a time and a position in each row. They make a day with steps this far apart.
    Step(Duration),
    /// In a trace, a longer silence is an absence.
    Silence(Duration),
}

impl<'a> Hint<'a> {
    fn parse(&(key, value): &(&'a str, &'a str)) -> Result<Self, Error> {
        let not_a_row = |_| Error::at(key, "must be a row’s number, or 0 for none");
        let truth = || {
            value
                .to_lowercase()
                .parse()
                .map_err(|_| Error::at(key, "must be true or false"))
        };
        let seconds = || {
            let duration = value
                .parse()
                .ok()
                .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            duration.ok_or_else(|| Error::at(key, "must be a number of seconds"))
        };
        Ok(match key {
            "step-s" => Self::Step(seconds()?),
            "silence-s" => Self::Silence(seconds()?),
            "sheet" => Self::Sheet(value),
            "header" => Self::Header(value.parse().map_err(not_a_row)?),
            "encoding" => Self::Encoding(value),
            "order" => Self::Order(value.parse()?),
            "coordinates" => Self::Coordinates(value.parse()?),
            "radius-unit" => Self::RadiusUnit(value.parse()?),
            "crs" => Self::Crs(value),
            "merge" => Self::Merge(truth()?),
            "unplaced" => Self::Unplaced(truth()?),
            "required-value" => Self::RequiredValue(value),
            _ => Self::Column(key, value),
        })
    }

    fn parse_all(pairs: &[(&'a str, &'a str)]) -> Result<Vec<Self>, Error> {
        pairs.iter().map(Self::parse).collect()
    }

    fn apply(self, choices: &mut Choices) {
        match self {
            Self::Sheet(name) => choices.sheet = Some(name.into()),
            Self::Header(row) => choices.header_row = Some(row),
            Self::Encoding(label) => choices.encoding = Some(label.into()),
            Self::Order(order) => choices.order = Some(order),
            Self::Coordinates(kind) => choices.coordinates = Some(kind),
            Self::RadiusUnit(unit) => choices.radius_unit = Some(unit),
            Self::Crs(name) => choices.crs = Some(name.into()),
            Self::Merge(merges) => choices.merges = merges,
            Self::RequiredValue(value) => choices.required_value = Some(value.into()),
            Self::Unplaced(has_distances) => choices.has_distances = has_distances,
            Self::Step(step) => choices.step_s = Some(step.as_secs_f64()),
            Self::Silence(silence) => choices.silence_s = Some(silence.as_secs_f64()),
            Self::Column(field, column) => {
                choices.columns.push((field.to_lowercase(), column.into()))
            }
        }
    }
}

/// Servers or users, read from CSV, a workbook, JSON, GeoJSON, KML, GPX or OSM, zipped or not, or from a zipped shapefile.
///
/// A [`Hint`] corrects a guess. As text, its key is `sheet`, `header`, `encoding`, `order`, `coordinates`, `crs`, `merge`, `radius-unit`,
/// `required-value`, `unplaced`, `step-s` or `silence-s`, with the values of the command line's flags; any other key is a field or a resource, with its column's name or number.
///
/// ```
/// use eua::{Generator, Table};
///
/// let servers = Table::servers(b"lat,lon,span,cpu,price\n-37.81,144.96,300,8,2.5", &[("radius", "span")])?;
/// let users = Table::users(b"lat,lon,cpu,colour\n-37.811,144.96,1,red", &[])?;
/// assert_eq!(users.notes(), ["not used: colour", "made up 1 id"]);
///
/// let scenario = Generator::preset("headline")?.tables(servers, users)?.whole()?;
/// assert_eq!(scenario.servers()[0].price(), 2.5);
/// # Ok::<(), eua::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table(pub(super) import::Table);

impl Table {
    /// Reads a file of servers.
    ///
    /// # Errors
    /// A hint is unknown, or the file cannot be read whole.
    pub fn servers(file: &[u8], hints: &[(&str, &str)]) -> Result<Self, Error> {
        Self::servers_with(file, &Hint::parse_all(hints)?)
    }

    /// Reads a file of users.
    ///
    /// # Errors
    /// As [`Self::servers`].
    pub fn users(file: &[u8], hints: &[(&str, &str)]) -> Result<Self, Error> {
        Self::users_with(file, &Hint::parse_all(hints)?)
    }

    /// As [`Self::servers`], with typed hints.
    ///
    /// # Errors
    /// The file cannot be read whole.
    pub fn servers_with(file: &[u8], hints: &[Hint<'_>]) -> Result<Self, Error> {
        Self::read(file, Role::Servers, hints)
    }

    /// As [`Self::users`], with typed hints.
    ///
    /// # Errors
    /// The file cannot be read whole.
    pub fn users_with(file: &[u8], hints: &[Hint<'_>]) -> Result<Self, Error> {
        Self::read(file, Role::Users, hints)
    }

    /// What was assumed, skipped or left unused.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    fn read(file: &[u8], role: Role, hints: &[Hint<'_>]) -> Result<Self, Error> {
        let mut choices = Choices {
            role: Some(role),
            ..Choices::default()
        };
        for hint in hints {
            hint.apply(&mut choices);
        }
        let sheet = sheet_in(file, &choices)?;
        let mut layout = import::Layout::detect(&sheet.sample, "", &choices)?;
        let table = sheet.read(&mut layout, &|_| ());
        table.map(Self).map_err(|refusal| refusal.error)
    }
}

/// Distances or travel times between the ids of two [`Table`]s, read from CSV or a workbook: a row for each pair, or a
/// matrix with ids on both edges. A missing pair is out of reach.
///
/// ```
/// use eua::{Distances, Generator, Table};
///
/// let servers = Table::servers(b"id,capacity\nmill,5\ndock,5", &[("unplaced", "true")])?;
/// let users = Table::users(b"id\nward 7", &[("unplaced", "true")])?;
/// let distances = Distances::read(b"min,mill,dock\nward 7,12,45", &servers, &users, &[("within", "30")])?;
///
/// let scenario = Generator::preset("headline")?.tables_with_distances(servers, users, distances)?.whole()?;
/// assert_eq!((scenario.distances()?, scenario.distance_unit()), (Some(vec![vec![(0, 12.0)]]), Some("min")));
/// # Ok::<(), eua::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Distances {
    read: import::Distances,
    /// Of the servers and of the users that it was read for.
    ids: [Vec<String>; 2],
}

impl Distances {
    /// A hint's key is `within`, `unit`, `sheet`, `header` or `encoding`; or `user`, `server` or `distance`, with
    /// its column's name or number.
    ///
    /// # Errors
    /// A hint is unknown, no id matches, a distance is negative or unreadable, or a pair has two.
    pub fn read(
        file: &[u8],
        servers: &Table,
        users: &Table,
        hints: &[(&str, &str)],
    ) -> Result<Self, Error> {
        let mut choices = Choices {
            role: Some(Role::Distances),
            ..Choices::default()
        };
        for &(key, value) in hints {
            let not_a_number = |_| Error::at(key, "must be a number");
            match key {
                "within" => choices.within = Some(value.parse().map_err(not_a_number)?),
                "unit" => choices.distance_unit = Some(value.into()),
                "sheet" | "header" | "encoding" => Hint::parse(&(key, value))?.apply(&mut choices),
                _ => Hint::Column(key, value).apply(&mut choices),
            }
        }
        let (_, outcome) =
            sheet_in(file, &choices)?.read_distances(&servers.0, &users.0, &choices, &|_| ())?;
        Ok(Self {
            read: outcome.map_err(|refusal| refusal.error)?,
            ids: [servers, users].map(|table| table.0.points.ids.clone()),
        })
    }

    /// The ids that did not match, each with its row, and what was assumed or left unused.
    pub fn notes(&self) -> &[String] {
        &self.read.notes
    }

    pub(super) fn between(self, servers: &Table, users: &Table) -> Result<Links, Error> {
        if self.ids.each_ref() == [servers, users].map(|table| &table.0.points.ids) {
            Ok(self.read.links)
        } else {
            Err(Error::at(
                "distances",
                "were read for other servers or users",
            ))
        }
    }
}

fn sheet_in<'a>(file: &'a [u8], choices: &Choices) -> Result<Sheet<'a>, Error> {
    match import::open(file, choices)? {
        import::Content::Sheet(sheet) => Ok(sheet),
        import::Content::Scenario(..) => {
            Err(Error::at("line 1", "this is a whole scenario, not a table"))
        }
    }
}

impl Scenario {
    /// Reads a scenario file as the command line does: in any encoding, zipped or not, and with comments.
    ///
    /// # Errors
    /// As [`Self::from_json`], or the file is a table.
    pub fn from_file_content(file: &[u8]) -> Result<Self, Error> {
        match import::open(file, &Choices::default())? {
            import::Content::Scenario(scenario, _) => Ok(scenario),
            import::Content::Sheet(_) => {
                Err(Error::at("line 1", "this is a table, not a scenario file"))
            }
        }
    }
}
