//! Which row is the header and which column holds what.

use serde::{Deserialize, Serialize};

use super::headers::RESOURCES;
use super::sample::{Rows, cells_in, pairs_in};
use crate::Error;
use crate::formats::import::cells::Decimals;
use crate::formats::import::sheet::Sample;
use crate::formats::import::{Coordinates, Field, Role, Unit};
use crate::text::listed;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    pub role: Role,
    /// Empty where a column has no name.
    pub names: Vec<String>,
    pub header_row: Option<usize>,
    /// As in [`Choices`](crate::formats::import::Choices).
    pub has_distances: bool,
    pub required_value: Option<String>,
    /// The first few different cells of the column `required`, once it is read.
    pub required_values: Vec<String>,
    /// Of a table of distances, once it is read. Empty if it has no name.
    pub distance_unit: String,
    /// Rows with a lower number are titles, the header or its units.
    pub first_row: usize,
    /// The column of each [`Field`]. Latitude and longitude may share one.
    pub columns: [Option<usize>; Field::ALL.len()],
    /// For latitude and for longitude, the columns of minutes, seconds and hemisphere.
    pub parts: [[Option<usize>; 3]; 2],
    pub resources: Vec<(String, usize)>,
    /// Columns of amounts that were neither chosen nor plainly named. One that does not fit is passed over.
    pub guessed: Vec<usize>,
    /// In one cell, or in two columns without names.
    pub longitude_first: bool,
    /// `None` until the user says what x and y are.
    pub coordinates: Option<Coordinates>,
    /// What the degrees were multiplied by.
    pub multiplier: f64,
    /// Whether 0, 0 stands for no position.
    pub skips_origin: bool,
    pub radius_unit: Unit,
    pub decimals: Decimals,
    /// A column that is not the count, and may be meant as it.
    pub likely_count: Option<usize>,
    /// A column of times, and the column that may then say whose rows they are.
    pub clock: Option<usize>,
    pub mover: Option<usize>,
    /// In a trace whose times have no dates, a column that has them.
    pub calendar: Option<usize>,
    /// As in [`Choices`](crate::formats::import::Choices).
    pub crs: Option<String>,
    pub merges: bool,
    pub rounds_counts: bool,
    pub step_s: Option<f64>,
    pub silence_s: Option<f64>,
    /// Assumptions that the user should hear of.
    pub notes: Vec<String>,
}

impl Layout {
    pub fn column(&self, field: Field) -> Option<usize> {
        self.columns[field as usize]
    }

    pub fn position_columns(&self) -> Option<(usize, usize)> {
        self.column(Field::Lat).zip(self.column(Field::Lon))
    }

    pub fn set_column(&mut self, field: Field, column: Option<usize>) {
        self.columns[field as usize] = column;
    }

    /// By its name or its number from 1; `None` for "none".
    pub fn column_called(&self, wanted: &str) -> Result<Option<usize>, Error> {
        let by_number = (0..self.names.len()).find(|column| wanted.parse() == Ok(column + 1));
        let is_wanted = |name: &String| name.to_lowercase() == wanted.to_lowercase();
        let column = by_number.or_else(|| self.names.iter().position(is_wanted));
        if column.is_none() && wanted != "none" {
            let cause = format!("not found among {}", self.described_columns());
            return Err(Error::at(format!("column {wanted:?}"), cause));
        }
        Ok(column)
    }

    pub fn pass_over(&mut self, column: usize, why: &Error) {
        for field in [Field::Radius, Field::Heads, Field::Price] {
            self.columns[field as usize].take_if(|used| *used == column);
        }
        self.resources.retain(|&(_, used)| used != column);
        self.guessed.retain(|&guess| guess != column);
        self.notes.push(format!(
            "passed over {}, because of {why}",
            self.names[column]
        ));
    }

    /// The column of a field or a resource, by the name that a choice gives it.
    #[cfg(feature = "web")]
    pub fn column_named(&self, name: &str) -> Option<usize> {
        let resource = self.resources.iter().find(|resource| resource.0 == name);
        match Field::named(name, self.role) {
            Some(field) => self.column(field),
            None if name == "time" && self.step_s.is_some() => self.clock,
            None => Some(resource?.1),
        }
    }

    /// Whether a resource is known only from a name such as `demand_kg`, which may not name one at all.
    pub fn is_tentative(&self, (resource, column): &(String, usize)) -> bool {
        self.guessed.contains(column) && RESOURCES.iter().all(|known| known.0 != resource)
    }

    pub fn is_plane(&self) -> bool {
        self.crs.is_none() && self.coordinates.and_then(Coordinates::metres).is_some()
    }

    pub fn is_used(&self, column: usize) -> bool {
        self.columns.contains(&Some(column))
            || self.parts.as_flattened().contains(&Some(column))
            || self.resources.iter().any(|&(_, used)| used == column)
            || (self.step_s.is_some()
                && [self.clock, self.mover, self.calendar].contains(&Some(column)))
    }

    /// A column as messages name it.
    pub fn label(&self, column: usize) -> String {
        match self.names.get(column).filter(|name| !name.is_empty()) {
            Some(name) => format!("column {} ({name})", column + 1),
            None => format!("column {}", column + 1),
        }
    }

    /// Whether some row of the sample has coordinates where this layout expects them.
    pub fn fits(&self, sample: &Sample) -> bool {
        let rows = self.data_in(sample);
        let reads = |columns| rows.is_empty() || pairs_in(rows, columns).next().is_some();
        self.position_columns().is_some_and(reads)
    }

    pub fn data_in<'a>(&self, sample: &'a Sample) -> Rows<'a> {
        &sample[sample.partition_point(|row| row.0 < self.first_row)..]
    }

    pub fn described_columns(&self) -> String {
        let named = self.names.iter().filter(|name| !name.is_empty());
        let named = Vec::from_iter(named.map(|name| format!("{name:?}")));
        if named.is_empty() {
            format!("{} unnamed columns", self.names.len())
        } else {
            listed(&named, usize::MAX)
        }
    }

    pub fn note_on_count(&self) -> Option<String> {
        // A demand in users is often a population, and a large one would then be the first to be left out.
        let in_users = self
            .column(Field::Heads)
            .filter(|_| self.role == Role::Users && self.column(Field::Count).is_none());
        let name = &self.names[self.likely_count.or(in_users)?];
        Some(format!(
            "each row is one user; if {name} is the number of people in a row, choose it as the count (count={name})"
        ))
    }

    /// Names each column that holds something and is not used, so that one which was missed is seen.
    pub fn note_on_unused(&self, sample: &Sample) -> Option<String> {
        let holds_something = |column| cells_in(sample, column).any(|cell| !cell.is_empty());
        let name = |column: usize| match &*self.names[column] {
            "" => self.label(column),
            name => name.into(),
        };
        let unused: Vec<String> = (0..self.names.len())
            .filter(|&column| !self.is_used(column) && holds_something(column))
            .map(name)
            .collect();
        (!unused.is_empty()).then(|| format!("not used: {}", listed(&unused, usize::MAX)))
    }
}
