//! Scenarios that each make one point.

use super::{CapacityRule, Demands, PAPER_DEMAND, Settings, cbd, metro};
use crate::{Scenario, Server, User};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum Preset {
    WorkedExample,
    Headline,
    GreedyTrap,
    Overload,
    SmallCells,
    MixedDemands,
    Metro,
    Empty,
}

impl Preset {
    pub const ALL: [Self; 8] = [
        Self::WorkedExample,
        Self::Headline,
        Self::GreedyTrap,
        Self::Overload,
        Self::SmallCells,
        Self::MixedDemands,
        Self::Metro,
        Self::Empty,
    ];

    /// A title, and what to notice.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::WorkedExample => (
                "Worked example",
                "Reconstructed from the paper. Greedy hires all four servers; the optimum does without s1.",
            ),
            Self::Headline => {
                ("Headline setting", "Every method serves everyone. Compare how many servers that takes.")
            }
            Self::GreedyTrap => (
                "Greedy’s trap",
                "Greedy fills the big server with users who had a choice, and strands those who had none.",
            ),
            Self::Overload => {
                ("Overload", "Too few servers: all of them fill up, and the rest of the users go to the cloud.")
            }
            Self::SmallCells => {
                ("Small cells", "With short radii, place matters more than size, and the proof takes a search.")
            }
            Self::MixedDemands => {
                ("Mixed demands", "Three sizes of user. Each server runs out of a different resource.")
            }
            Self::Metro => {
                ("Metro", "A synthetic city of 131,312 users. Watch the answer and its bound close in, then zoom.")
            }
            Self::Empty => ("Empty map", "Add servers and users with the tools, and watch the allocation appear."),
        }
    }

    /// The settings of a preset that is drawn from a pool.
    pub fn settings(self) -> Settings {
        let (usual, radius_m) = (Settings::default(), (100.0, 200.0));
        match self {
            Self::Overload => Settings { offered_pct: 20.0, ..usual },
            Self::SmallCells => Settings { radius_m, ..usual },
            Self::MixedDemands => {
                Settings { users: 300, radius_m, demands: Demands::Mixed, capacity_rule: CapacityRule::Normal, ..usual }
            }
            Self::Metro => Settings { users: metro::USERS, ..usual },
            _ => usual,
        }
    }

    /// The scenario of a preset that is laid out point by point.
    pub fn fixed(self) -> Option<Scenario> {
        let heads = |count: f64| PAPER_DEMAND.map(|entry| entry.1 * count);
        match self {
            Self::WorkedExample => Some(laid_out(
                "Worked example (reconstruction)",
                &[
                    (-210.0, 170.0, 260.0, [8.0, 8.0, 4.0, 32.0]),
                    (0.0, -70.0, 280.0, [7.0, 8.0, 4.0, 25.0]),
                    (170.0, 190.0, 280.0, [5.0, 6.0, 3.0, 20.0]),
                    (250.0, -300.0, 170.0, [2.0, 3.0, 1.5, 10.0]),
                ],
                &[
                    (-180.0, 10.0),
                    (-45.0, 150.0),
                    (-20.0, 60.0),
                    (160.0, 30.0),
                    (160.0, -220.0),
                    (330.0, 130.0),
                    (290.0, 320.0),
                    (130.0, 380.0),
                    (-150.0, -200.0),
                    (-20.0, -270.0),
                    (340.0, -370.0),
                ],
            )),
            Self::GreedyTrap => Some(laid_out(
                "Greedy’s trap (synthetic)",
                &[(0.0, 0.0, 300.0, heads(6.0)), (-380.0, 0.0, 260.0, heads(2.0)), (380.0, 0.0, 260.0, heads(2.0))],
                &[
                    (-210.0, 70.0),
                    (210.0, 70.0),
                    (-210.0, -70.0),
                    (210.0, -70.0),
                    (-70.0, 190.0),
                    (70.0, 190.0),
                    (0.0, 110.0),
                    (0.0, -110.0),
                    (-70.0, -190.0),
                    (70.0, -190.0),
                ],
            )),
            Self::Empty => Some(laid_out("Empty map", &[], &[])),
            _ => None,
        }
    }
}

/// Places are metres east and north of the middle of the CBD; servers add a radius and a capacity.
fn laid_out(name: &str, servers: &[(f64, f64, f64, [f64; 4])], users: &[(f64, f64)]) -> Scenario {
    let place = |east, north| cbd::on_grid(4.0, 2.0).offset_m(east, north).rounded();
    let server = |(number, &(east, north, radius_m, capacity)): (usize, &(f64, f64, f64, [f64; 4]))| {
        let at = place(east, north);
        Server::new(format!("s{number}"), at.lat, at.lon, radius_m, &capacity)
    };
    let user = |(number, &(east, north)): (usize, &(f64, f64))| {
        let at = place(east, north);
        User::new(format!("u{number}"), at.lat, at.lon, &PAPER_DEMAND.map(|entry| entry.1))
    };
    Scenario {
        name: name.into(),
        resources: PAPER_DEMAND.map(|entry| entry.0.to_string()).into(),
        servers: (1..).zip(servers).map(server).collect(),
        users: (1..).zip(users).map(user).collect(),
    }
}
