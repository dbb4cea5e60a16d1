//! Tells the formats apart, and shows every tabular one as rows of text.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Choices, decode, delimited, features, workbook};
use crate::formats::json_error;
use crate::model::limits::MAX_BYTES;
use crate::{Error, Scenario};

/// Enough to get past a title block and to see what the columns hold.
const SAMPLE_ROWS: usize = 60;
pub const MAX_COLUMNS: usize = 16_384;

pub enum Content<'a> {
    /// With notes on how it was read.
    Scenario(Scenario, Vec<String>),
    Sheet(Sheet<'a>),
}

/// A row that is not blank, numbered as the file's own program would show it.
pub struct Row<'a> {
    pub number: usize,
    pub cells: &'a [&'a str],
    /// How much of the file is read, from 0 to 1.
    pub progress: f64,
}

/// Takes a row and says whether it wants more.
pub type Visit<'a> = &'a mut dyn FnMut(Row<'_>) -> Result<bool, Error>;
pub type Sample = Vec<(usize, Vec<String>)>;
/// A closure, not an enum, so that a binary that reads only CSV links no other format.
type Rows<'a> = Box<dyn Fn(Visit<'_>) -> Result<(), Error> + 'a>;

pub struct Sheet<'a> {
    pub rows: Rows<'a>,
    pub sample: Sample,
    /// What a row is called in messages.
    pub row_word: &'static str,
    /// Whether a stray separator can shift a row's cells.
    pub can_shift: bool,
    /// Every sheet of a workbook, the one that is read first.
    pub sheet_names: Vec<String>,
    pub notes: Vec<String>,
}

pub fn check_size(bytes: u64) -> Result<(), Error> {
    if bytes > MAX_BYTES as u64 { Err(Error::too_many("MiB in one file", MAX_BYTES >> 20)) } else { Ok(()) }
}

pub fn open<'a>(bytes: &'a [u8], choices: &Choices) -> Result<Content<'a>, Error> {
    check_size(bytes.len() as u64)?;
    if bytes.starts_with(b"PK\x03\x04") {
        let mut sheet_names = workbook::sheet_names(bytes)?;
        let name = workbook::choose_sheet(bytes, &sheet_names, choices)?;
        sheet_names.sort_by_key(|other| *other != name);
        let notes = (sheet_names.len() > 1).then(|| format!("read the sheet {name:?}")).into_iter().collect();
        let sheet = Sheet::new(Box::new(move |visit| workbook::rows(bytes, &name, visit)))?;
        return Ok(Content::Sheet(Sheet { sheet_names, notes, ..sheet }));
    }
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Error::at("the file", "is an old or password-protected workbook; save it as .xlsx or CSV"));
    }
    let (text, guessed) = decode(bytes)?;
    let notes = guessed.map(|encoding| format!("not UTF-8, so read as {encoding}")).into_iter().collect();
    if !text.trim_start().starts_with('{') {
        return Ok(Content::Sheet(Sheet { notes, ..Sheet::delimited(text, choices)? }));
    }
    #[derive(Deserialize)]
    struct Keys {
        r#type: Option<IgnoredAny>,
        resources: Option<IgnoredAny>,
    }
    let Keys { r#type: Some(_), resources: None } = serde_json::from_str(&text).map_err(|error| json_error(&error))?
    else {
        return Scenario::from_json(&text).map(|scenario| Content::Scenario(scenario, notes));
    };
    Ok(Content::Sheet(Sheet {
        notes,
        row_word: "feature",
        ..Sheet::new(Box::new(move |visit| features::rows(&text, visit)))?
    }))
}

/// The first rows, and the error that cut them short, if one did.
pub fn sample(rows: impl FnOnce(Visit<'_>) -> Result<(), Error>) -> (Sample, Result<(), Error>) {
    let mut sample = Sample::new();
    let outcome = rows(&mut |row| {
        sample.push((row.number, row.cells.iter().map(|cell| cell.chars().take(200).collect()).collect()));
        Ok(sample.len() < SAMPLE_ROWS)
    });
    (sample, outcome)
}

impl<'a> Sheet<'a> {
    pub fn delimited(text: Cow<'a, str>, choices: &Choices) -> Result<Self, Error> {
        let delimiter = delimited::sniff(&text, choices);
        Ok(Self { can_shift: true, ..Self::new(Box::new(move |visit| delimited::rows(&text, delimiter, visit)))? })
    }

    fn new(rows: Rows<'a>) -> Result<Self, Error> {
        let (sample, outcome) = sample(&rows);
        outcome?;
        if sample.is_empty() {
            return Err(Error::at("the file", "is empty"));
        }
        Ok(Self { rows, sample, row_word: "row", can_shift: false, sheet_names: Vec::new(), notes: Vec::new() })
    }
}
