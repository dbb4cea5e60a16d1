//! The flags that name and correct files, and reading those files.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;

use super::day::DayFlags;
use super::distance_file::DistanceFile;
use super::values::{assignment, given};
use crate::formats::import::{
    self, Choices, Content, Coordinates, Field, Layout, PairOrder, Refusal, Remedy, Role, Table,
    Unit, parts,
};
use crate::generate::{Links, Pool, Settings};
use crate::model::limits::MAX_BYTES;
use crate::text::counted;
use crate::{Error, Scenario};

#[derive(Args)]
#[command(next_help_heading = "Files")]
pub struct Files {
    /// Servers as CSV, a workbook, JSON, GeoJSON, KML, GPX, OSM or a shapefile, zipped or not
    #[arg(long, value_name = "FILE")]
    servers: Option<PathBuf>,
    /// Users, in any of those formats
    #[arg(long, value_name = "FILE")]
    users: Option<PathBuf>,
    /// Columns by name or number, as in lat=2,lon=3,radius=none; also id, capacity, price, required and any resource
    #[arg(long, value_name = "FIELD=COLUMN", value_delimiter = ',', value_parser = assignment)]
    server_columns: Vec<(String, String)>,
    /// The same for users: lat, lon, id, demand, count, any resource, and time in a trace
    #[arg(long, value_name = "FIELD=COLUMN", value_delimiter = ',', value_parser = assignment)]
    user_columns: Vec<(String, String)>,
    /// What the column `required` says of a server that is already built [default: 1, true, yes and the like]
    #[arg(long, value_name = "TEXT")]
    required_value: Option<String>,
    /// What the coordinates are
    #[arg(long)]
    coordinates: Option<Coordinates>,
    /// The projected system of the servers' coordinates, such as EPSG:27700
    #[arg(long, value_name = "CODE")]
    server_crs: Option<String>,
    /// The same for users
    #[arg(long, value_name = "CODE")]
    user_crs: Option<String>,
    /// Make one server of the rows at one position
    #[arg(long)]
    merge_servers: bool,
    /// Make one user of the rows of each mover in a trace over time
    #[arg(long)]
    merge_users: bool,
    /// Round each count of people to a whole number
    #[arg(long)]
    round_counts: bool,
    /// The order of the servers' coordinates, in one cell or in unnamed columns
    #[arg(long, value_name = "ORDER")]
    server_order: Option<PairOrder>,
    /// The same for users
    #[arg(long, value_name = "ORDER")]
    user_order: Option<PairOrder>,
    /// The servers' text encoding, such as windows-1252, macintosh or shift_jis
    #[arg(long, value_name = "NAME")]
    server_encoding: Option<String>,
    /// The same for users
    #[arg(long, value_name = "NAME")]
    user_encoding: Option<String>,
    /// The unit of the radius column
    #[arg(long, value_name = "UNIT")]
    radius_unit: Option<Unit>,
    /// The row that names the servers' columns; 0 for none
    #[arg(long, value_name = "ROW")]
    server_header: Option<usize>,
    /// The row that names the users' columns; 0 for none
    #[arg(long, value_name = "ROW")]
    user_header: Option<usize>,
    /// The workbook's sheet, the table in an archive, or the list in a JSON file, with the servers
    #[arg(long, value_name = "NAME")]
    server_sheet: Option<String>,
    /// The same for users
    #[arg(long, value_name = "NAME")]
    user_sheet: Option<String>,
    #[command(flatten)]
    distance_file: DistanceFile,
}

impl Files {
    /// Those of `--servers` and `--users` that are given.
    pub fn flags(&self) -> Vec<&'static str> {
        given(&[
            ("--servers", self.servers.is_some()),
            ("--users", self.users.is_some()),
        ])
    }

    pub fn has_distances(&self) -> bool {
        self.distance_file.distances.is_some()
    }

    /// The pool that the files describe, if any is given.
    pub fn pool(&self, settings: &Settings, day: &DayFlags) -> Result<Option<Pool>, Error> {
        self.note_unused();
        let Some(first) = self.servers.as_ref().or(self.users.as_ref()) else {
            return Ok(None);
        };
        let name = first.file_stem().unwrap_or_default().to_string_lossy();
        let sites = self.table(self.servers.as_deref(), Role::Servers, day)?;
        let users = self.table(self.users.as_deref(), Role::Users, day)?;
        let links = self.links(&sites, &users)?;
        let (pool, notes) = import::assemble(&name, sites, users, links, settings)?;
        for note in notes {
            eprintln!("note: {note}");
        }
        Ok(Some(pool))
    }

    fn links(&self, sites: &Table, users: &Table) -> Result<Option<Links>, Error> {
        let Some(path) = &self.distance_file.distances else {
            return Ok(None);
        };
        let file = path.display().to_string();
        let (layout, distances) = read_bytes(path)
            .and_then(|bytes| self.distance_file.read(&bytes, sites, users))
            .map_err(|error| error.within(&file))?;
        let count = counted(distances.count(), "distance");
        eprintln!("note: {file}: {count}; {}", columns_used(&layout));
        for note in &distances.notes {
            eprintln!("note: {file}: {note}");
        }
        Ok(Some(distances.links))
    }

    /// Notes each correction of a file that is not given.
    fn note_unused(&self) {
        let note = |needed: &str, flags: &[(&'static str, bool)]| {
            for flag in given(flags) {
                eprintln!("note: {flag} has no effect without {needed}");
            }
        };
        if self.servers.is_none() {
            note(
                "--servers",
                &[
                    ("--server-columns", !self.server_columns.is_empty()),
                    ("--server-order", self.server_order.is_some()),
                    ("--server-encoding", self.server_encoding.is_some()),
                    ("--server-header", self.server_header.is_some()),
                    ("--server-sheet", self.server_sheet.is_some()),
                    ("--server-crs", self.server_crs.is_some()),
                    ("--merge-servers", self.merge_servers),
                    ("--radius-unit", self.radius_unit.is_some()),
                ],
            );
        }
        if self.users.is_none() {
            note(
                "--users",
                &[
                    ("--user-columns", !self.user_columns.is_empty()),
                    ("--user-order", self.user_order.is_some()),
                    ("--user-encoding", self.user_encoding.is_some()),
                    ("--user-header", self.user_header.is_some()),
                    ("--user-sheet", self.user_sheet.is_some()),
                    ("--user-crs", self.user_crs.is_some()),
                    ("--merge-users", self.merge_users),
                    ("--round-counts", self.round_counts),
                ],
            );
        }
        if self
            .server_columns
            .iter()
            .all(|(field, _)| field != "required")
        {
            note(
                "--server-columns required=COLUMN",
                &[("--required-value", self.required_value.is_some())],
            );
        }
        if self.flags().is_empty() {
            note(
                "--servers or --users",
                &[("--coordinates", self.coordinates.is_some())],
            );
        }
    }

    fn table(&self, path: Option<&Path>, role: Role, day: &DayFlags) -> Result<Table, Error> {
        let Some(path) = path else {
            return Ok(Table::default());
        };
        let choices = Choices {
            step_s: day.trace_step().filter(|_| role == Role::Users),
            silence_s: day.silence,
            ..self.choices(role)
        };
        read_table(path, role, &choices).map_err(|error| error.within(&path.display().to_string()))
    }

    fn choices(&self, role: Role) -> Choices {
        let shared = Choices {
            role: Some(role),
            has_distances: self.has_distances(),
            coordinates: self.coordinates,
            radius_unit: self.radius_unit,
            ..Choices::default()
        };
        match role {
            Role::Servers => Choices {
                columns: self.server_columns.clone(),
                required_value: self.required_value.clone(),
                header_row: self.server_header,
                sheet: self.server_sheet.clone(),
                order: self.server_order,
                encoding: self.server_encoding.clone(),
                crs: self.server_crs.clone(),
                merges: self.merge_servers,
                ..shared
            },
            _ => Choices {
                columns: self.user_columns.clone(),
                header_row: self.user_header,
                sheet: self.user_sheet.clone(),
                order: self.user_order,
                encoding: self.user_encoding.clone(),
                crs: self.user_crs.clone(),
                merges: self.merge_users,
                rounds_counts: self.round_counts,
                ..shared
            },
        }
    }
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |error| Error::at("cannot be read", error);
    let file = std::fs::File::open(path).map_err(unreadable)?;
    import::check_size(file.metadata().map_err(unreadable)?.len())?;
    let mut bytes = Vec::new();
    file.take(MAX_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    Ok(bytes)
}

/// A shapefile comes with the parts that lie beside it.
fn read_with_parts(path: &Path) -> Result<Vec<u8>, Error> {
    if !path
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case(parts::ENDINGS[0]))
    {
        return read_bytes(path);
    }
    let mut joined = Vec::new();
    for ending in parts::ENDINGS {
        let spellings =
            [ending.into(), ending.to_uppercase()].map(|ending| path.with_extension(ending));
        let found = spellings
            .iter()
            .find(|part| part.exists())
            .map(PathBuf::as_path);
        if let Some(part) = if joined.is_empty() { Some(path) } else { found } {
            let content = read_bytes(part)?;
            joined.extend(parts::label(ending, content.len() as u64).into_bytes());
            joined.extend(content);
        }
    }
    Ok(joined)
}

pub fn read_scenario(path: &Path) -> Result<Scenario, Error> {
    match import::open(&read_bytes(path)?, &Choices::default())? {
        Content::Scenario(scenario, notes) => {
            for note in notes {
                eprintln!("note: {}: {note}", path.display());
            }
            Ok(scenario)
        }
        Content::Sheet(_) => Err(Error::at(
            "line 1",
            "not a scenario file; pass a table with --servers or --users",
        )),
    }
}

fn read_table(path: &Path, role: Role, choices: &Choices) -> Result<Table, Error> {
    let bytes = read_with_parts(path)?;
    let Content::Sheet(sheet) = import::open(&bytes, choices)? else {
        return Err(Error::at(
            "line 1",
            "this is a whole scenario; pass it without --servers or --users",
        ));
    };
    let mut layout = Layout::detect(&sheet.sample, "", choices)?;
    let noun = role.noun();
    let table =
        sheet
            .read(&mut layout, &|_| ())
            .map_err(|Refusal { error, remedy }| match remedy {
                Some(Remedy::RequiredValue) => error.suggesting("--required-value TEXT"),
                Some(Remedy::Coordinates) => error.suggesting("--coordinates metres|degrees"),
                Some(Remedy::Columns) => error.suggesting(&format!("--{noun}-columns lat=…,lon=…")),
                Some(Remedy::Round) => error.suggesting("--round-counts"),
                Some(Remedy::Sheet) => error.suggesting(&format!("--{noun}-sheet NAME")),
                _ => error,
            })?;
    let count = counted(table.points.len(), noun);
    eprintln!(
        "note: {}: {count}; {}",
        path.display(),
        columns_used(&layout)
    );
    for note in &table.notes {
        eprintln!("note: {}: {note}", path.display());
    }
    if let Some(column) = layout.likely_count {
        let number = column + 1;
        eprintln!(
            "note: {}: --user-columns count={number} counts its people",
            path.display()
        );
    }
    if table.could_merge {
        eprintln!("note: {}: --merge-{noun}s does that", path.display());
    }
    Ok(table)
}

fn columns_used(layout: &Layout) -> String {
    let mut used = Vec::new();
    for field in Field::ALL {
        if let Some(column) = layout.column(field) {
            used.push(format!(
                "{} from {}",
                field.name(layout.role),
                layout.label(column)
            ));
        }
    }
    // What becomes of a tentative resource is said once both files are read.
    for (resource, column) in layout
        .resources
        .iter()
        .filter(|it| !layout.is_tentative(it))
    {
        used.push(format!("{resource} from {}", layout.label(*column)));
    }
    used.join(", ")
}
