//! What the page stores of a day: how to draw a synthetic one, and how one is being watched.

use serde::{Deserialize, Serialize};

use crate::generate::{Event, SLOTS, cbd, check_people, weekday, weekday_servers};
use crate::random::Random;
use crate::{Error, Policy, Scenario, User};

/// Two hours, as in the MobMig paper.
const WAYPOINT_STEPS: usize = 121;
const WAYPOINT_STEP_S: f64 = 60.0;
const HANDOVER_PRICE: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct DayRecipe {
    /// In place of the weekday, on the same servers.
    pub is_by_waypoints: bool,
    pub people: usize,
    pub event: Event,
    pub seed: u64,
}

impl DayRecipe {
    pub const BUILT_IN: Self = Self {
        is_by_waypoints: false,
        people: 300,
        event: Event::Concert,
        seed: 1,
    };

    pub fn draw(self) -> Result<Scenario, Error> {
        if !self.is_by_waypoints {
            return weekday(self.people, self.event, self.seed);
        }
        check_people(self.people)?;
        let (homes, mut random) = (cbd::pool().users.at, Random::new(self.seed, "homes"));
        let user = |number: usize| {
            let at = random.pick(&homes);
            User::new(format!("u{number}"), at.lat, at.lon, &[1.0])
        };
        let still = Scenario {
            name: "Synthetic random waypoints".into(),
            resources: vec![SLOTS.into()],
            servers: weekday_servers(self.people, self.seed),
            users: (1..=self.people).map(user).collect(),
            ..Scenario::default()
        };
        still
            .wandering(WAYPOINT_STEPS, WAYPOINT_STEP_S, self.seed)?
            .with_handover_price(HANDOVER_PRICE)
    }
}

/// Whose plan for a day it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Planner {
    Stay,
    Mobmig,
    #[default]
    Replan,
    Hindsight,
    /// The visitor's algorithm, or their own choices in a course.
    Yours,
}

impl Planner {
    pub const ALL: [Self; 5] = [
        Self::Stay,
        Self::Mobmig,
        Self::Replan,
        Self::Hindsight,
        Self::Yours,
    ];

    pub fn policy(self) -> Option<Policy> {
        [
            Policy::Stay,
            Policy::Mobmig,
            Policy::Replan,
            Policy::Hindsight,
        ]
        .get(self as usize)
        .copied()
    }

    pub fn name(self) -> &'static str {
        self.policy().map_or("yours", Policy::name)
    }

    pub fn label(self) -> &'static str {
        ["Stay", "MobMig", "Replan", "Hindsight", "Yours"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct DayView {
    pub step: usize,
    pub planner: Planner,
    /// The one on the second map.
    pub rival: Option<Planner>,
}
