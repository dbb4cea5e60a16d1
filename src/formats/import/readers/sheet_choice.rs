//! Chooses among the tables of one file: a workbook's sheets, an archive's members or a document's lists.

use crate::Error;
use crate::formats::import::sheet::{Sample, Sheet};
use crate::formats::import::unpack::archive::damaged;
use crate::formats::import::{Choices, Layout, Role};
use crate::text::listed;

/// Looking into a sheet may load the workbook again, so only so many are tried.
const MOST_SHEETS_TRIED: usize = 20;
/// Enough for a message to show what the file holds.
const MOST_NAMED: usize = 10;

pub const OF_THE_OTHER_ROLE: u8 = 2;

/// Lowest for a name that suggests the role, and highest for one that suggests the other.
pub fn rank_by_name(name: &str, choices: &Choices) -> u8 {
    match choices.role.zip(Role::named_in(name)) {
        Some((wanted, named)) if wanted == named => 0,
        Some(_) => OF_THE_OTHER_ROLE,
        None => 1,
    }
}

pub fn not_found(what: &str, wanted: &str, names: &[String]) -> Error {
    Error::at(
        format!("{what} {wanted:?}"),
        format!("not found; there is {}", listed(names, MOST_NAMED)),
    )
}

/// Says that the first of `names` was read, and names the rest.
pub fn notes_on_choice(what: &str, names: &[String]) -> Vec<String> {
    let quoted: Vec<String> = names.iter().map(|name| format!("{name:?}")).collect();
    match &quoted[..] {
        [read, rest @ ..] if !rest.is_empty() => vec![
            format!("read {what} {read}"),
            format!("passed over {}", listed(rest, MOST_NAMED)),
        ],
        _ => Vec::new(),
    }
}

/// A workbook's sheets, in the order in which to offer them.
pub struct Sheets(Vec<String>);

impl Sheets {
    /// The sheet asked for comes first; else a visible one with coordinates, preferably named after the role.
    pub fn of(
        all: &[calamine::Sheet],
        choices: &Choices,
        sample_of: impl Fn(&str) -> Sample,
    ) -> Result<Self, Error> {
        let (visible, hidden): (Vec<_>, Vec<_>) = all
            .iter()
            .partition(|sheet| sheet.visible == calamine::SheetVisible::Visible);
        let mut names: Vec<String> = visible
            .iter()
            .chain(&hidden)
            .map(|sheet| sheet.name.clone())
            .collect();
        if names.is_empty() {
            return Err(damaged("it has no sheet"));
        }
        let has_coordinates = |&index: &usize| {
            let sample = sample_of(&names[index]);
            Layout::detect(&sample, &names[index], choices).is_ok_and(|layout| layout.fits(&sample))
        };
        let chosen = if let Some(wanted) = &choices.sheet {
            let place = names
                .iter()
                .position(|name| name.eq_ignore_ascii_case(wanted));
            place.ok_or_else(|| not_found("sheet", wanted, &names))?
        } else if visible.len() > 1 {
            let mut ranked: Vec<usize> = (0..visible.len().min(MOST_SHEETS_TRIED)).collect();
            ranked.sort_by_key(|&index| rank_by_name(&names[index], choices) > 0);
            ranked.into_iter().find(has_coordinates).unwrap_or(0)
        } else {
            0
        };
        names[..=chosen].rotate_right(1);
        Ok(Self(names))
    }

    pub fn chosen(&self) -> String {
        self.0[0].clone()
    }

    pub fn around(self, sheet: Sheet<'_>) -> Sheet<'_> {
        Sheet {
            notes: notes_on_choice("the sheet", &self.0),
            sheet_names: self.0,
            ..sheet
        }
    }
}
