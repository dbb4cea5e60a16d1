//! Between the steps of a day and the spells of its people, which is how the search for the whole day sees them.

use std::ops::Range;

use super::day::Day;
use super::simulation::Simulation;
use crate::Error;
use crate::model::{Allocation, Coverage, ServerIndex, UserIndex};
use crate::solve::optimal::Spell;

/// Beyond so many pairs of a person at a step and a server in reach, the search would need gigabytes. Steps times
/// servers count against it too.
const MOST_LINKS: usize = 10_000_000;

type Reach = Vec<(ServerIndex, f64)>;

pub struct Foresight<'a> {
    day: &'a Day,
    /// A row, and some steps in a row at which it is present. Each of its people is a spell.
    presences: Vec<(UserIndex, Range<usize>)>,
    /// For each step and each user who is present, the servers in reach with the cost of each link.
    reach: Vec<Vec<Reach>>,
}

impl<'a> Foresight<'a> {
    /// `None` if the day is too large.
    pub fn of(day: &'a Day) -> Result<Option<Self>, Error> {
        let mut size = (day.time.steps)
            .saturating_mul(day.scenario.servers.len() * (1 + day.scenario.resources.len()));
        let mut reach = Vec::new();
        for step in 0..day.time.steps {
            let still = day.still(step);
            let coverage = Coverage::of(&still)?;
            let mut of_user = |user: UserIndex| -> Reach {
                let servers = coverage.servers_of(user);
                size = size.saturating_add(
                    (1 + servers.len()).saturating_mul(still.users[user].count as usize),
                );
                servers
                    .iter()
                    .map(|&server| (server, still.link_cost(user, server)))
                    .collect()
            };
            reach.push(still.each_user().map(&mut of_user).collect());
            if size > MOST_LINKS {
                return Ok(None);
            }
        }
        let runs = |row: UserIndex| {
            day.time
                .presence(&day.scenario.users[row])
                .into_iter()
                .map(move |run| (row, run))
        };
        let presences = day.scenario.each_user().flat_map(runs).collect();
        Ok(Some(Self {
            day,
            presences,
            reach,
        }))
    }

    /// A row's place among the users of a step at which it is present.
    fn user(&self, row: UserIndex, step: usize) -> UserIndex {
        UserIndex::new(self.day.present[step].partition_point(|&other| other < row))
    }

    fn each_person(&self) -> impl Iterator<Item = &(UserIndex, Range<usize>)> {
        let count = |row: UserIndex| self.day.scenario.users[row].count as usize;
        (self.presences.iter())
            .flat_map(move |presence| std::iter::repeat_n(presence, count(presence.0)))
    }

    pub fn spells(&self) -> impl Iterator<Item = Spell<'_>> {
        self.each_person().map(|(row, steps)| Spell {
            first_step: steps.start,
            demand: &self.day.scenario.users[*row].demand,
            reach: steps
                .clone()
                .map(|step| &self.reach[step][self.user(*row, step)][..])
                .collect(),
        })
    }

    /// Each person's server at each step, spell by spell. Of a crowd, as many stay where they are as can.
    pub fn servers_in(&self, plan: &Simulation) -> Vec<Option<ServerIndex>> {
        let mut servers = Vec::new();
        for (row, steps) in &self.presences {
            let count = self.day.scenario.users[*row].count;
            let mut people = vec![Vec::new(); count as usize];
            for step in steps.clone() {
                let (allocation, user) = (&plan.steps[step].allocation, self.user(*row, step));
                let shares = allocation
                    .shares_of(user)
                    .into_iter()
                    .map(|(server, people)| (Some(server), people));
                let mut places: Vec<_> = shares
                    .chain([(None, count - allocation.served(user))])
                    .collect();
                for must_stay in [true, false] {
                    for path in people
                        .iter_mut()
                        .filter(|path| path.len() == step - steps.start)
                    {
                        let suits = |place: &&mut (_, u32)| {
                            place.1 > 0 && (!must_stay || path.last() == Some(&place.0))
                        };
                        if let Some(place) = places.iter_mut().find(suits) {
                            place.1 -= 1;
                            path.push(place.0);
                        }
                    }
                }
            }
            servers.extend(people.concat());
        }
        servers
    }

    /// The inverse of [`Self::servers_in`]: an allocation for each step.
    pub fn allocations(&self, servers: &[Option<ServerIndex>]) -> Vec<Allocation> {
        let mut allocations: Vec<_> = self
            .day
            .present
            .iter()
            .map(|rows| Allocation::all_cloud(rows.len()))
            .collect();
        let visits = self
            .each_person()
            .flat_map(|(row, steps)| steps.clone().map(move |step| (*row, step)));
        for ((row, step), server) in visits.zip(servers) {
            if let Some(server) = server {
                allocations[step].add(self.user(row, step), *server, 1);
            }
        }
        allocations
    }
}
