//! A link: what to draw, the changes made to that, its answers, and how it was being looked at.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::changes::Changes;
use super::goal::StoredGoal;
use super::{Credit, DayRecipe, Document, KeptAnswers, Origin, Source, View, stored};
use crate::formats::json_text::{json, json_error};
use crate::generate::{Pool, Settings};
use crate::{Error, Scenario};

/// Longer links are cut short by mail and chat programs, and by some browsers.
const MOST_CHARS: usize = 60_000;
/// No link could hold more servers and users than this, so packing them is not tried.
const MOST_ITEMS: usize = 20_000;
/// Nor could it hold answers with more rows than this.
const MOST_ANSWERED: usize = 80_000;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Base {
    /// Nothing: the changes are the whole scenario.
    None,
    Cbd,
    Metro,
    /// The EUA dataset, which the site that opens the link must have.
    Eua,
    /// Only from version 4.
    Day(DayRecipe),
}

#[derive(Serialize, Deserialize)]
struct Link {
    version: u64,
    /// Stored work has `source` in its place, so a release that knows nothing of `changes` refuses the link.
    base: Base,
    credit: Credit,
    settings: Settings,
    /// Only from version 4.
    #[serde(default, skip_serializing_if = "StoredGoal::is_default")]
    goal: StoredGoal,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    changes: Option<Changes>,
    view: View,
    /// Read apart, since the scenario opens even if these are damaged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    answers: Option<Box<RawValue>>,
}

#[derive(Debug, PartialEq)]
pub struct Shared {
    pub document: Document,
    pub view: View,
    pub answers: KeptAnswers,
}

impl Shared {
    /// With no answer, and as the page looks at first.
    pub fn of(document: Document) -> Self {
        Self {
            document,
            view: View::default(),
            answers: KeptAnswers::default(),
        }
    }
}

pub struct Packed {
    pub text: String,
    /// Whether the answers had to be left out to make it fit.
    pub lacks_answers: bool,
}

/// Tiles come from another site, which only the visitor may ask for.
fn passed_on(mut view: View, answers: &KeptAnswers) -> View {
    view.layers.tiles = false;
    view.showing(answers)
}

/// `None` if the scenario is too large. `dataset` is the EUA dataset, if it is at hand.
pub fn pack(
    document: &Document,
    view: View,
    answers: KeptAnswers,
    dataset: Option<&Arc<Pool>>,
) -> Option<Packed> {
    let Origin {
        source,
        credit,
        settings,
        is_as_drawn,
    } = &document.origin;
    let scenario = &document.scenario;
    let items = scenario.bulk();
    let from_the_draw = || {
        let base = match source {
            Source::Pool(pool) if Some(pool) == dataset => Base::Eua,
            Source::Cbd => Base::Cbd,
            Source::Metro => Base::Metro,
            Source::Day(recipe) => Base::Day(*recipe),
            Source::Pool(_) | Source::Scenario => return None,
        };
        if *is_as_drawn {
            return Some((base, None));
        }
        // Tracks that the draw gives again take no room.
        let rows = scenario
            .time
            .map_or(items, |_| scenario.servers.len() + scenario.users.len());
        let drawn =
            (rows <= MOST_ITEMS).then(|| Document::drawn(source.clone(), *credit, *settings))?;
        let drawn = drawn.ok()?.scenario;
        Some((base, Some(Changes::between(&drawn, scenario))))
    };
    let alone = || {
        (items <= MOST_ITEMS).then(|| {
            (
                Base::None,
                Some(Changes::between(&Scenario::default(), scenario)),
            )
        })
    };
    let (base, changes) = from_the_draw().or_else(alone)?;
    let mut link = Link {
        version: scenario.format_version(),
        base,
        credit: *credit,
        settings: *settings,
        goal: StoredGoal::of(scenario),
        changes,
        view: view.clone(),
        answers: None,
    };
    let mut packed_with = |kept: &KeptAnswers| {
        link.view = passed_on(view.clone(), kept);
        link.answers = to_raw_value(kept).ok().filter(|_| kept.size() > 0);
        let text = stored::deflated(&json(&link));
        (text.len() <= MOST_CHARS && stored::inflated(&text).is_ok()).then(|| Packed {
            text,
            lacks_answers: *kept != answers,
        })
    };
    let whole = (answers.size() <= MOST_ANSWERED).then(|| packed_with(&answers));
    whole
        .flatten()
        .or_else(|| packed_with(&KeptAnswers::default()))
}

/// Opens a link, or stored work used as one. `None` if it is drawn from the dataset, and that is not at hand.
pub fn unpack(packed: &str, dataset: Option<&Arc<Pool>>) -> Result<Option<Shared>, Error> {
    #[derive(Deserialize)]
    struct Form {
        base: Option<serde::de::IgnoredAny>,
    }
    let text = stored::inflated(packed)?;
    if !serde_json::from_str(&text).is_ok_and(|form: Form| form.base.is_some()) {
        return Ok(Some(Shared::of(stored::read(&text)?)));
    }
    let Link {
        base,
        credit,
        settings,
        goal,
        changes,
        view,
        answers,
        ..
    } = serde_json::from_str(&text).map_err(|error| json_error(&error))?;
    let source = match (base, dataset) {
        (Base::Eua, None) => return Ok(None),
        (Base::Eua, Some(pool)) => Source::Pool(pool.clone()),
        (Base::None, _) => Source::Scenario,
        (Base::Cbd, _) => Source::Cbd,
        (Base::Metro, _) => Source::Metro,
        (Base::Day(recipe), _) => Source::Day(recipe),
    };
    let mut document = Document::drawn(source, credit, settings)?;
    document.scenario.validate()?;
    if let Some(changes) = changes {
        document.scenario = changes.applied_to(&document.scenario)?;
        document.origin.is_as_drawn = false;
    }
    document.scenario = goal.given_to(document.scenario)?;
    let answers = answers.and_then(|text| serde_json::from_str(text.get()).ok());
    let answers = answers.unwrap_or_default();
    Ok(Some(Shared {
        document,
        view: passed_on(view, &answers),
        answers,
    }))
}
