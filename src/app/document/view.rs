//! How a scenario is being looked at. A link and a reload bring it back.

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use super::{DayView, Framing, KeptAnswers, stored};
use crate::formats::json_text::json;
use crate::{Error, Method};

const VERSION: u64 = 1;
/// Those that the page offers.
pub const TIME_LIMITS_S: [u64; 6] = [1, 2, 10, 30, 60, 300];
/// About as long as a class will wait.
const DEFAULT_TIME_LIMIT_S: u64 = 30;

/// The first three releases wrote only the methods and the framing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub method: Method,
    /// The method on the second map.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rival: Option<Method>,
    pub framing: Framing,
    /// The id of the open task.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub task: Option<String>,
    /// How far that task has got, in a form of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bookmark: Option<Value>,
    pub layers: LayerSwitches,
    /// A digit for each server, or a full stop: its place in the palette, which depends on the order in which they were hired.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub colours: String,
    #[serde(deserialize_with = "offered_limit")]
    pub time_limit_s: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub day: Option<DayView>,
}

fn offered_limit<'de, D: Deserializer<'de>>(input: D) -> Result<u64, D::Error> {
    let limit = Some(u64::deserialize(input)?).filter(|limit| TIME_LIMITS_S.contains(limit));
    Ok(limit.unwrap_or(DEFAULT_TIME_LIMIT_S))
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct LayerSwitches {
    pub links: bool,
    pub all_circles: bool,
    pub names: bool,
    pub capacity: bool,
    pub tiles: bool,
}

impl Default for LayerSwitches {
    fn default() -> Self {
        Self {
            links: true,
            all_circles: false,
            names: false,
            capacity: true,
            tiles: false,
        }
    }
}

impl Default for View {
    fn default() -> Self {
        Self {
            method: Method::Optimal,
            rival: None,
            framing: Framing::Fitted,
            task: None,
            bookmark: None,
            layers: LayerSwitches::default(),
            colours: String::new(),
            time_limit_s: DEFAULT_TIME_LIMIT_S,
            day: None,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u64,
    view: View,
}

impl View {
    pub fn pack(&self) -> String {
        stored::deflated(&json(&Stored {
            version: VERSION,
            view: self.clone(),
        }))
    }

    pub fn unpack(packed: &str) -> Result<Self, Error> {
        stored::unpack_as(packed, VERSION).map(|stored: Stored| stored.view)
    }

    /// No code runs unasked and no allocation file is kept, so what came from one is shown as the saved answer.
    pub fn showing(self, answers: &KeptAnswers) -> Self {
        let saved = answers.of(Method::Saved).map(|saved| saved.method);
        let at_hand = |method: Method| Some(method).filter(|method| method.is_built_in()).or(saved);
        let method = at_hand(self.method).unwrap_or(Method::Optimal);
        Self {
            method,
            rival: self
                .rival
                .and_then(at_hand)
                .filter(|&rival| rival != method),
            ..self
        }
    }
}
