//! Which method cannot take which feature of a scenario, and the words in which it refuses.

use super::Method;
use crate::{Error, Scenario};

/// A way to an allocation.
#[derive(Clone, Copy, PartialEq)]
pub enum Approach {
    Method(Method),
    /// The ILP view's tree.
    #[cfg(feature = "web")]
    Textbook,
    /// The visitor places the users.
    #[cfg(feature = "web")]
    ByHand,
}

struct Feature {
    is_in: fn(&Scenario) -> bool,
    /// Every other approach supports it.
    refused_by: &'static [Approach],
    /// The rest of a sentence that starts with the approach's name.
    refusal: &'static str,
}

const FEATURES: &[Feature] = &[
    Feature {
        is_in: |scenario| !scenario.has_distances(),
        refused_by: &[Approach::Method(Method::Nearest)],
        refusal: "needs the position of every server and user, or a table of distances",
    },
    #[cfg(feature = "web")]
    Feature {
        is_in: Scenario::has_counts,
        refused_by: &[Approach::Textbook, Approach::ByHand],
        refusal: "takes users one by one, and the scenario has crowds",
    },
];

impl Approach {
    /// Why it cannot take the scenario, as the rest of a sentence that starts with its name.
    pub fn refusal(self, scenario: &Scenario) -> Option<&'static str> {
        let is_refused =
            |feature: &&Feature| feature.refused_by.contains(&self) && (feature.is_in)(scenario);
        FEATURES
            .iter()
            .find(is_refused)
            .map(|feature| feature.refusal)
    }
}

impl Method {
    /// Whether the library can run it on the scenario, and if not, why.
    pub(crate) fn check(self, scenario: &Scenario) -> Result<(), Error> {
        // Prices by size may have raised what the required servers cost.
        scenario.check_budget(scenario.budget)?;
        scenario.check_still()?;
        let refusal = if self.is_built_in() {
            Approach::Method(self).refusal(scenario)
        } else {
            Some("runs only in the page")
        };
        refusal.map_or(Ok(()), |cause| {
            Err(Error::at(format!("method {self}"), cause))
        })
    }
}
