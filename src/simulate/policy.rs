//! The policies' names.

use serde::{Deserialize, Serialize};

use crate::names::names;

/// A way to allocate the users at every step of a day. Parses from, and displays as, its command-line name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Policy {
    /// Users keep their server while it covers them. The others take the nearest with room.
    Stay,
    /// The mobility-aware method of Peng et al. (2019): a user takes the server whose circle it would stay in longest.
    Mobmig,
    /// The best for each step alone: the most users, then the least second goal plus the price of the step's handovers.
    Replan,
    /// Sees the whole day: the most users, then the least total.
    Hindsight,
}

names!(Policy, "policy", {
    Stay => "stay",
    Mobmig => "mobmig",
    Replan => "replan",
    Hindsight => "hindsight",
});
