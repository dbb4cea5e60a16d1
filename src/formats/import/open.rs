//! Tells the formats apart, by their content.

use std::borrow::Cow;

use super::readers::sheet_choice::{MOST_NAMED, Tables};
use super::readers::{
    delimited, foreign, json, json_repair, shapefile, whole_workbooks, xlsx, xml,
};
use super::sheet::{Sheet, unreadable};
use super::unpack::encoding::{Charset, decode};
use super::unpack::{archive, parts};
use super::{Choices, Role};
use crate::formats::scenario_file;
use crate::model::limits::MAX_BYTES;
use crate::text::listed;
use crate::{Error, Scenario};

/// The bytes with which each kind of file starts.
const ZIP: &[u8] = b"PK\x03\x04";
const GZIP: &[u8] = b"\x1f\x8b";
const OLD_OFFICE: &[u8] = b"\xd0\xcf\x11\xe0";
/// A download may be a zip of a workbook or of a KMZ, but goes no deeper.
const MOST_WRAPPERS: usize = 2;

pub enum Content<'a> {
    /// With notes on how it was read.
    Scenario(Scenario, Vec<String>),
    Sheet(Sheet<'a>),
}

pub fn check_size(bytes: u64) -> Result<(), Error> {
    if bytes > MAX_BYTES as u64 {
        Err(Error::too_many("MiB in one file", MAX_BYTES >> 20))
    } else {
        Ok(())
    }
}

pub fn open<'a>(bytes: &'a [u8], choices: &Choices) -> Result<Content<'a>, Error> {
    check_size(bytes.len() as u64)?;
    choices
        .encoding
        .as_deref()
        .map(Charset::named)
        .transpose()?;
    open_within(Cow::Borrowed(bytes), choices, 0)
}

fn open_within<'a>(
    bytes: Cow<'a, [u8]>,
    choices: &Choices,
    wrappers: usize,
) -> Result<Content<'a>, Error> {
    let is_zip = bytes.starts_with(ZIP);
    let sheet = if is_zip && xlsx::is_workbook(&bytes) {
        xlsx::sheet(bytes, choices)
    } else if is_zip && whole_workbooks::is_open_document(&bytes) {
        whole_workbooks::open_document(&bytes, choices)
    } else if bytes.starts_with(OLD_OFFICE) {
        whole_workbooks::old_excel(&bytes, choices)
    } else if parts::is_joined(&bytes) {
        let part = |ending: &str| Ok(parts::part(&bytes, ending).map(Vec::from));
        shapefile::sheet(part("shp")?.unwrap_or_default(), &part, choices)
    } else if shapefile::is_shapefile(&bytes) {
        shapefile::sheet(bytes.into_owned(), &|_| Ok(None), choices)
    } else if !is_zip && !bytes.starts_with(GZIP) {
        return foreign::by_content(&bytes).map_or_else(|| open_text(bytes, choices), Err);
    } else if wrappers == MOST_WRAPPERS {
        Err(unreadable("is an archive within archives; unpack it first"))
    } else if is_zip {
        return open_zip(&bytes, choices, wrappers + 1);
    } else {
        return open_within(archive::gunzip(&bytes)?.into(), choices, wrappers + 1);
    };
    sheet.map(Content::Sheet)
}

fn open_zip<'a>(bytes: &[u8], choices: &Choices, wrappers: usize) -> Result<Content<'a>, Error> {
    let all = archive::member_names(bytes)?;
    let mut names = archive::tables(&all);
    let Some(first) = names.first() else {
        let held = listed(&all, MOST_NAMED);
        let cause = format!("is an archive with no table that can be read; it holds {held}");
        return Err(foreign::by_names(&all).unwrap_or(unreadable(cause)));
    };
    // A KMZ's first file may only link to the layers beside it.
    if names.len() > 1
        && first.ends_with(".kml")
        && xml::only_links(&archive::inflate_member(bytes, first)?)
    {
        names.remove(0);
    }
    // A choice of sheet is the archive's if it has several tables or one of that name, and otherwise its workbook's.
    let (mut outer, mut inner) = (choices.clone(), choices.clone());
    if names.len() > 1
        || choices
            .sheet
            .iter()
            .any(|it| it.eq_ignore_ascii_case(&names[0]))
    {
        inner.sheet = None;
    } else {
        outer.sheet = None;
    }
    let is_likely = |index: usize| {
        let is_own = choices.role.is_some() && Role::named_in(&names[index]) == choices.role;
        is_own || archive::kind_of(&names[index]) == archive::kind_of(&names[0])
    };
    let tables = Tables::of("file", names.clone(), &outer, is_likely)?;

    let name = tables.name();
    let member = archive::inflate_member(bytes, &name)?;
    let stem = name.rsplit_once('.').map_or("", |(stem, _)| stem);
    let beside = |ending: &str| {
        let wanted = format!("{stem}.{ending}");
        let name = all.iter().find(|name| name.eq_ignore_ascii_case(&wanted));
        name.map(|name| archive::inflate_member(bytes, name))
            .transpose()
    };
    let content = if shapefile::is_shapefile(&member) {
        Content::Sheet(shapefile::sheet(member, &beside, choices)?)
    } else {
        open_within(member.into(), &inner, wrappers)?
    };
    Ok(match content {
        Content::Sheet(sheet) if names.len() > 1 => Content::Sheet(tables.around(sheet)),
        content => content,
    })
}

fn open_text<'a>(bytes: Cow<'a, [u8]>, choices: &Choices) -> Result<Content<'a>, Error> {
    let (mut text, note) = match bytes {
        Cow::Borrowed(bytes) => decode(bytes, choices.encoding.as_deref())?,
        Cow::Owned(bytes) => decode(&bytes, choices.encoding.as_deref())
            .map(|(text, note)| (Cow::Owned(text.into_owned()), note))?,
    };
    if json::is_a_script(&text) {
        let cause = "is JavaScript; keep only the JSON after its “=”, without the last semicolon";
        return Err(unreadable(cause));
    }
    let notes: Vec<String> = note.into_iter().collect();
    if json::is_json(json_repair::after_comments(&text))
        && let Some(plain) = json_repair::repaired(&text)
    {
        text = plain.into();
    }
    let mut sheet = match text.trim_start().as_bytes() {
        [b'{', ..] if json::is_scenario(&text) => {
            let (scenario, ignored) = scenario_file::read_or_explain(&text)?;
            return Ok(Content::Scenario(scenario, [notes, ignored].concat()));
        }
        _ if json::is_json(&text) => json::sheet(text, choices)?,
        [b'<', ..] if xml::is_xml(&text) => xml::sheet(text, choices)?,
        _ => delimited::sheet(text, choices)?,
    };
    sheet.notes.extend(notes);
    Ok(Content::Sheet(sheet))
}
