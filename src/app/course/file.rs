//! The course file, which is also what a course's link holds.

use serde::Deserialize;
use sha2::{Digest, Sha256};

use super::step::Step;
use crate::Error;
use crate::app::document::stored;
use crate::formats::json_text::{json, json_error, push_list};
use crate::formats::version::check_version;

const VERSION: u64 = 1;
const MOST_STEPS: usize = 50;
/// Of a course or an attempt.
pub const MOST_FILE_BYTES: usize = 2_000_000;
/// Enough that two exercises never share a fingerprint by chance.
const FINGERPRINT_BYTES: usize = 8;

/// What a file says that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Format {
    #[serde(rename = "eua-course")]
    Course,
    #[serde(rename = "eua-attempt")]
    Attempt,
}

impl Format {
    /// A file that is cut short or mistyped is still known, so that its own reader can say what is wrong.
    pub fn of(text: &str) -> Option<Self> {
        text.split("\"format\"").skip(1).find_map(|rest| {
            let value = rest.trim_start().strip_prefix(':')?;
            Self::deserialize(&mut serde_json::Deserializer::from_str(value)).ok()
        })
    }

    /// The JSON of a file of this format and of a known version.
    pub(super) fn checked(self, text: &str, newest: u64) -> Result<&str, Error> {
        let text = text.trim_start_matches('\u{feff}');
        if text.len() > MOST_FILE_BYTES {
            return Err(Error::too_many("bytes", MOST_FILE_BYTES));
        }
        if Self::of(text) != Some(self) {
            let what = match self {
                Self::Course => "this is not a lesson or an exercise",
                Self::Attempt => "this is not an attempt that was handed in",
            };
            return Err(Error::at("format", what));
        }
        check_version(text, newest).map(|_| text)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// Each step starts afresh, and can show how it is done.
    Lesson,
    /// Work is kept, and greedy's score is told.
    Puzzles,
    /// Work is kept, handed in and marked.
    #[default]
    Exercise,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lesson => "lesson",
            Self::Puzzles => "puzzles",
            Self::Exercise => "exercise",
        }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(expecting = "a course: an object with format, version and steps")]
pub struct Course {
    #[serde(default)]
    pub kind: Kind,
    #[serde(default)]
    pub title: String,
    pub steps: Vec<Step>,
    /// Tells it from other courses. White space does not count, since mail and editors change it.
    #[serde(skip)]
    pub fingerprint: String,
}

impl Course {
    pub fn read(text: &str) -> Result<Self, Error> {
        let text = Format::Course.checked(text, VERSION)?;
        let mut course: Self = serde_json::from_str(text).map_err(|error| json_error(&error))?;
        if !(1..=MOST_STEPS).contains(&course.steps.len()) {
            return Err(Error::at(
                "steps",
                format!("there must be from 1 to {MOST_STEPS}"),
            ));
        }
        for (number, step) in (1..).zip(&mut course.steps) {
            step.prepare()
                .map_err(|error| error.within(&format!("step {number}")))?;
            if step.id.is_empty() {
                step.id = format!("{number}");
            }
        }
        for (index, step) in course.steps.iter().enumerate() {
            if course.steps[..index]
                .iter()
                .any(|other| other.id == step.id)
            {
                return Err(Error::at(
                    format!("step {}", index + 1),
                    "an earlier step has the same id",
                ));
            }
        }
        let digest = Sha256::digest(text.split_ascii_whitespace().collect::<String>());
        course.fingerprint = digest[..FINGERPRINT_BYTES]
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        Ok(course)
    }

    /// From the end of a link.
    pub fn unpack(packed: &str) -> Result<Self, Error> {
        Self::read(&stored::inflated(packed)?)
    }

    pub fn can_be_handed_in(&self) -> bool {
        self.kind == Kind::Exercise && self.steps.iter().any(|step| step.task.is_challenge())
    }

    /// The steps, free to be put in another order.
    pub fn into_unnumbered_steps(mut self) -> Vec<Step> {
        for step in &mut self.steps {
            step.id.clear();
        }
        self.steps
    }

    /// The file of an exercise with these steps.
    pub fn exercise(title: &str, steps: &[Step]) -> String {
        let mut text = format!(
            r#"{{"format": "eua-course", "version": {VERSION}, "kind": "exercise", "title": {},"#,
            json(&title)
        );
        push_list(&mut text, "\n\"steps\": ", steps.iter().map(json));
        text + "}\n"
    }
}
