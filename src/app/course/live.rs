//! A step as it stands: whether its goal is met, and the figures that its sentences quote.

use super::goal::Goal;
use super::ids::{server_named, user_named};
use crate::app::document::Planner;
use crate::app::explain::{Room, ServerLoads, SmallestDemands, own_goal, resource_names};
use crate::model::{Allocation, ObjectiveValue, Occupancy, Travel};
use crate::text::{amount, brief, counted, duration};
use crate::{Scenario, Solution};

/// Stands in for a figure that is still being worked out.
const UNKNOWN: &str = "…";

/// How far a step's own controls have got.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reached {
    pub is_finished: bool,
    /// The value of the second stage's relaxation.
    pub bound: Option<f64>,
    pub nodes: Option<usize>,
    /// In a day, each planner's cost, handovers and total.
    pub days: [Option<(f64, u64, f64)>; Planner::ALL.len()],
}

/// Every answer here is valid for `scenario`.
#[derive(Clone, Copy)]
pub struct Live<'a> {
    pub scenario: &'a Scenario,
    /// What the student has made, or else what the map shows.
    pub allocation: Option<&'a Allocation>,
    pub optimum: Option<&'a Solution>,
    pub greedy: Option<&'a Solution>,
    /// No answer to the step serves more.
    pub most_users: Option<usize>,
    pub reached: Reached,
}

/// Makes text that quotes no figure, whatever braces it has.
pub fn escaped(text: &str) -> String {
    text.replace('{', "{{")
}

impl<'a> Live<'a> {
    /// With no answer yet.
    pub fn of(scenario: &'a Scenario) -> Self {
        Self {
            scenario,
            allocation: None,
            optimum: None,
            greedy: None,
            most_users: None,
            reached: Reached::default(),
        }
    }

    pub fn meets(&self, goal: &Goal) -> bool {
        self.verdict(goal) == Some(true)
    }

    fn verdict(&self, goal: &Goal) -> Option<bool> {
        let scenario = self.scenario;
        Some(match goal {
            Goal::Finished => self.reached.is_finished,
            Goal::AllServed => self.users()? == scenario.people(),
            Goal::MostUsers => self.users()? >= self.most_users?,
            Goal::Optimal => {
                let optimum = self.optimum.filter(|optimum| optimum.is_optimal())?;
                !optimum
                    .value()
                    .beats(ObjectiveValue::of(scenario, self.allocation?))
            }
            Goal::On(user, server) => self.server_of(user)? == Some(server),
            Goal::Full(server) => self
                .room(server)
                .map(|room| room.users > 0 && room.is_full())?,
        })
    }

    fn users(&self) -> Option<usize> {
        Some(Occupancy::of(self.scenario, self.allocation?).score().users)
    }

    fn server_of(&self, user: &str) -> Option<Option<&String>> {
        let server = self
            .allocation?
            .server_of(user_named(self.scenario, user).ok()?);
        Some(server.map(|server| &self.scenario.servers[server].id))
    }

    fn trip_of(&self, user: &str) -> Option<String> {
        let user = user_named(self.scenario, user).ok()?;
        Some(match self.allocation?.server_of(user) {
            Some(server) => format!(
                "{}, to {}",
                self.scenario
                    .distance_words(self.scenario.distance(user, server)?),
                self.scenario.servers[server].id
            ),
            None => "hundreds of kilometres, to the cloud".into(),
        })
    }

    fn room(&self, server: &str) -> Option<Room> {
        let scenario = self.scenario;
        let loads = ServerLoads::of(scenario, self.allocation?, SmallestDemands::of(scenario));
        Some(loads.room(scenario, server_named(scenario, server).ok()?))
    }

    /// "6 users on 2 servers", with the cost where it is not the number of servers, and any other goal's value.
    fn score(&self, allocation: &Allocation) -> String {
        let occupancy = Occupancy::of(self.scenario, allocation);
        let score = occupancy.score().words(self.scenario.noun());
        let is_priced = self.scenario.is_priced();
        let cost = is_priced.then(|| format!(", at a cost of {}", amount(occupancy.cost())));
        score + &cost.unwrap_or_default() + &own_goal(self.scenario, allocation)
    }

    /// Puts the figures in for names in braces. `{{` gives a brace, and an unknown name stays as it is.
    pub fn fill(&self, template: &str) -> String {
        let mut text = String::new();
        let mut rest = template;
        while let Some((before, after)) = rest.split_once('{') {
            text += before;
            let figure = after
                .split_once('}')
                .and_then(|(name, beyond)| Some((self.figure(name)?, beyond)));
            match figure {
                Some((figure, beyond)) => {
                    text += figure.as_deref().unwrap_or(UNKNOWN);
                    rest = beyond;
                }
                None => {
                    text.push('{');
                    rest = after.strip_prefix('{').unwrap_or(after);
                }
            }
        }
        text + rest
    }

    /// `None` for an unknown name, and `Some(None)` for a figure that is not known yet.
    fn figure(&self, name: &str) -> Option<Option<String>> {
        let scenario = self.scenario;
        let users = |count| counted(count, scenario.noun());
        let servers = |count| counted(count, "server");
        let hired = |solution: &Solution| servers(solution.score.servers);
        let score = |solution: &Solution| self.score(&solution.allocation);
        let optimum = self.optimum.filter(|optimum| optimum.is_optimal());
        let travel = || Travel::of(scenario, self.allocation?);
        let day = |name: &str| {
            Planner::ALL
                .iter()
                .position(|planner| planner.name() == name)
                .map(|place| self.reached.days[place])
        };
        Some(match name.split_once(' ').unwrap_or((name, "")) {
            ("all-users", "") => Some(users(scenario.people())),
            ("all-servers", "") => Some(servers(scenario.offered())),
            ("users", "") => self.users().map(users),
            ("cloud", "") => self.users().map(|served| users(scenario.people() - served)),
            ("servers", "") => self
                .allocation
                .map(|own| servers(Occupancy::of(scenario, own).score().servers)),
            ("score", "") => self.allocation.map(|own| self.score(own)),
            ("mean-distance", "") => travel()
                .zip(self.users())
                .map(|(travel, served)| scenario.distance_words(travel.mean(served))),
            ("longest-distance", "") => {
                travel().map(|travel| scenario.distance_words(travel.farthest))
            }
            ("optimum", "") => optimum.map(score),
            ("optimum-servers", "") => optimum.map(hired),
            ("seconds", "") => optimum.map(|optimum| duration(optimum.seconds)),
            ("greedy", "") => self.greedy.map(score),
            ("greedy-servers", "") => self.greedy.map(hired),
            ("bound", "") => self
                .reached
                .bound
                .map(|bound| brief((100.0 * bound).round() / 100.0)),
            ("nodes", "") => self.reached.nodes.map(|nodes| counted(nodes, "node")),
            ("server-of", user) => self
                .server_of(user)
                .map(|server| server.map_or("the cloud".into(), Clone::clone)),
            ("cost-of", planner) => day(planner)?.map(|day| amount(day.0)),
            ("handovers-of", planner) => {
                day(planner)?.map(|day| counted(day.1 as usize, "handover"))
            }
            ("total-of", planner) => day(planner)?.map(|day| amount(day.2)),
            ("trip-of", user) => self.trip_of(user),
            ("users-on", server) => self.room(server).map(|room| users(room.users)),
            ("short-of", server) => self
                .room(server)
                .map(|room| resource_names(&room.stops, &scenario.resources)),
            _ => return None,
        })
    }
}
