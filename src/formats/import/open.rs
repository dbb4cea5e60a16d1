//! Tells the formats apart.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Choices, Sheet, decode, delimited, features, workbook};
use crate::formats::json_text::json_error;
use crate::model::limits::MAX_BYTES;
use crate::{Error, Scenario};

pub enum Content<'a> {
    /// With notes on how it was read.
    Scenario(Scenario, Vec<String>),
    Sheet(Sheet<'a>),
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
        return Ok(Content::Sheet(Sheet {
            #[cfg(feature = "web")]
            sheet_names,
            notes,
            ..sheet
        }));
    }
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Error::at("the file", "is an old or password-protected workbook; save it as .xlsx or CSV"));
    }
    let (text, guessed) = decode(bytes)?;
    let notes = guessed.map(|encoding| format!("not UTF-8, so read as {encoding}")).into_iter().collect();
    if !text.trim_start().starts_with('{') {
        return Ok(Content::Sheet(Sheet { notes, ..delimited::sheet(text, choices)? }));
    }
    #[derive(Deserialize)]
    struct Keys {
        r#type: Option<IgnoredAny>,
        resources: Option<IgnoredAny>,
    }
    let Keys { r#type: Some(_), resources: None } = serde_json::from_str(&text).map_err(|error| json_error(&error))?
    else {
        let (scenario, ignored) = crate::formats::scenario_file::read(&text)?;
        return Ok(Content::Scenario(scenario, [notes, ignored].concat()));
    };
    Ok(Content::Sheet(Sheet {
        notes,
        row_word: "feature",
        ..Sheet::new(Box::new(move |visit| features::rows(&text, visit)))?
    }))
}
