//! Every change to a scenario, as a value that gives back its own undoing.

use std::mem::replace;

use serde::{Deserialize, Serialize};

use crate::model::{
    Allocation, Coverage, ServerIndex, UserIndex, check_amount, check_distance_price,
    check_required_cost,
};
use crate::{Error, Scenario, SecondGoal, Server, User};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    SetUser(UserIndex, User),
    SetServer(ServerIndex, Server),
    SetBudget(Option<f64>),
    SetGoal(SecondGoal),
    SetDistancePrice(f64),
    SetHandoverPrice(f64),
    SetRequired(ServerIndex, bool),
    InsertUsers(UserIndex, Vec<User>),
    RemoveUsers {
        first: UserIndex,
        count: usize,
    },
    InsertServer(ServerIndex, Server),
    RemoveServer(ServerIndex),
    /// The same servers and users with other resources or prices.
    Revise(Scenario),
    /// Another scenario altogether.
    Replace(Scenario),
}

impl Edit {
    /// Refuses what would leave a scenario that could be neither solved nor opened again.
    pub fn check(&self, scenario: &Scenario) -> Result<(), Error> {
        let fixed_cost = |server: &Server| if server.required { server.price } else { 0.0 };
        let check_rise = |rise: f64| match scenario.budget {
            Some(budget) if rise > 0.0 => {
                check_required_cost(scenario.required_cost().plus(rise).value(), budget)
            }
            _ => Ok(()),
        };
        match *self {
            Self::SetBudget(budget) => scenario.check_budget(budget),
            Self::SetGoal(goal) => scenario.check_goal(goal),
            Self::SetDistancePrice(price) => check_distance_price(price),
            Self::SetHandoverPrice(price) => {
                check_amount(price).map_err(|cause| Error::at("the price", cause))
            }
            Self::SetUser(index, ref user)
                if user.track.is_some() && user.at != scenario.users[index].at =>
            {
                Err(Error::at(
                    &user.id,
                    "follows its track, and cannot be moved",
                ))
            }
            Self::SetRequired(index, true) => {
                let server = &scenario.servers[index];
                check_rise(server.price - fixed_cost(server))
            }
            Self::SetServer(index, ref server) => {
                check_rise(fixed_cost(server) - fixed_cost(&scenario.servers[index]))
            }
            Self::InsertServer(_, ref server) => check_rise(fixed_cost(server)),
            Self::Revise(ref other) => other.check_budget(other.budget),
            _ => Ok(()),
        }
    }

    /// Whether it changes the second goal and nothing else.
    pub fn is_of_the_goal(&self) -> bool {
        matches!(self, Self::SetGoal(_) | Self::SetDistancePrice(_))
    }

    /// Makes the change and returns the edit that takes it back.
    pub fn apply(self, scenario: &mut Scenario) -> Self {
        match self {
            Self::SetUser(index, user) => {
                Self::SetUser(index, replace(&mut scenario.users[index], user))
            }
            Self::SetServer(index, server) => {
                Self::SetServer(index, replace(&mut scenario.servers[index], server))
            }
            Self::SetHandoverPrice(price) => {
                let time = scenario.time.as_mut();
                Self::SetHandoverPrice(
                    time.map_or(0.0, |time| replace(&mut time.handover_price, price)),
                )
            }
            Self::SetBudget(budget) => Self::SetBudget(replace(&mut scenario.budget, budget)),
            Self::SetGoal(goal) => Self::SetGoal(replace(&mut scenario.goal, goal)),
            Self::SetDistancePrice(price) => {
                Self::SetDistancePrice(replace(&mut scenario.distance_price, price))
            }
            Self::SetRequired(index, required) => Self::SetRequired(
                index,
                replace(&mut scenario.servers[index].required, required),
            ),
            Self::InsertUsers(first, users) => {
                let count = users.len();
                scenario.users.splice(first.get()..first.get(), users);
                Self::RemoveUsers { first, count }
            }
            Self::RemoveUsers { first, count } => Self::InsertUsers(
                first,
                scenario
                    .users
                    .drain(first.get()..first.get() + count)
                    .collect(),
            ),
            Self::InsertServer(index, server) => {
                scenario.servers.insert(index.get(), server);
                Self::RemoveServer(index)
            }
            Self::RemoveServer(index) => {
                Self::InsertServer(index, scenario.servers.remove(index.get()))
            }
            Self::Revise(other) => Self::Revise(replace(scenario, other)),
            Self::Replace(other) => Self::Replace(replace(scenario, other)),
        }
    }

    /// Makes the change and updates the coverage, or drops it where it has to be built again.
    pub fn apply_with_coverage(self, scenario: &mut Scenario, coverage: &mut Option<Coverage>) {
        *coverage = match (self.apply(scenario), coverage.take()) {
            (
                Self::SetBudget(_)
                | Self::SetGoal(_)
                | Self::SetDistancePrice(_)
                | Self::SetRequired(..),
                old,
            ) => old,
            _ if scenario.reach.is_some() => None,
            (Self::SetUser(user, _), Some(mut old)) => {
                old.update_user(scenario, user).ok().map(|()| old)
            }
            (Self::SetServer(server, _), Some(mut old)) => {
                old.update_server(scenario, server).ok().map(|()| old)
            }
            _ => None,
        };
    }

    /// Renumbers an allocation from before this edit. It may no longer be feasible.
    pub fn carry(&self, allocation: Allocation) -> Option<Allocation> {
        let users = allocation.len();
        let after_insertion = |index: usize, first: usize, count: usize| {
            if index < first { index } else { index + count }
        };
        let after_removal = |index: usize, first: usize, count: usize| {
            if index < first {
                Some(index)
            } else {
                index.checked_sub(count).filter(|&index| index >= first)
            }
        };
        Some(match *self {
            Self::Replace(_) => return None,
            Self::InsertUsers(first, ref new) => allocation
                .renumbered(users + new.len(), &|user, server| {
                    Some((after_insertion(user, first.get(), new.len()), server))
                }),
            Self::RemoveUsers { first, count } => allocation
                .renumbered(users - count, &|user, server| {
                    Some((after_removal(user, first.get(), count)?, server))
                }),
            Self::InsertServer(index, _) => allocation.renumbered(users, &|user, server| {
                Some((user, after_insertion(server, index.get(), 1)))
            }),
            Self::RemoveServer(index) => allocation.renumbered(users, &|user, server| {
                Some((user, after_removal(server, index.get(), 1)?))
            }),
            _ => allocation,
        })
    }

    /// Whether both overwrite the same thing, so that the later of two in a row makes the earlier pointless.
    pub fn overwrites(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::SetUser(a, _), Self::SetUser(b, _)) => a == b,
            (Self::SetServer(a, _), Self::SetServer(b, _)) => a == b,
            (Self::SetHandoverPrice(_), Self::SetHandoverPrice(_))
            | (Self::SetBudget(_), Self::SetBudget(_))
            | (Self::SetGoal(_), Self::SetGoal(_))
            | (Self::SetDistancePrice(_), Self::SetDistancePrice(_))
            | (Self::Replace(_), Self::Replace(_)) => true,
            _ => false,
        }
    }

    /// Whether every server and user keeps its index.
    pub fn keeps_indices(&self) -> bool {
        matches!(
            self,
            Self::SetUser(..)
                | Self::SetServer(..)
                | Self::SetHandoverPrice(_)
                | Self::SetBudget(_)
                | Self::SetGoal(_)
                | Self::SetDistancePrice(_)
                | Self::SetRequired(..)
                | Self::Revise(_)
        )
    }

    /// Roughly how many items the edit holds.
    pub fn weight(&self) -> usize {
        match self {
            Self::InsertUsers(_, users) => users.len(),
            Self::Revise(scenario) | Self::Replace(scenario) => scenario.bulk(),
            _ => 1,
        }
    }
}
