//! A day as the engines see it. Each visit, which is one person at one step, takes one link to a cell, which is one
//! place at one step. The last place is the cloud, with room for just those who must be left out.

use std::ops::Range;

use crate::Scenario;
use crate::model::{ServerIndex, Sum};
use crate::solve::prices::{Prices, in_ticks};

pub const NO_LINK: u32 = u32::MAX;

/// One person, present at some steps in a row.
pub struct Spell<'a> {
    pub first_step: usize,
    pub demand: &'a [f64],
    /// For each of those steps, the servers in reach, in ascending order, with what the goal charges for each link.
    pub reach: Vec<&'a [(ServerIndex, f64)]>,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub cost: f64,
    pub cell: u32,
    pub place: u32,
    pub visit: u32,
    /// The same person's link to the same place a step earlier, or [`NO_LINK`].
    pub before: u32,
}

#[derive(Clone, Copy)]
pub struct Visit {
    pub step: u32,
    pub spell: u32,
}

/// Costs are in ticks, and prices in those of [`Prices`]. Required servers are free in both.
#[derive(Default)]
pub struct Problem {
    pub steps: usize,
    pub places: usize,
    /// What each place adds to the objective at a step at which it is used, and what it takes from the budget.
    pub costs: Vec<f64>,
    pub prices: Vec<f64>,
    pub cost_limit: f64,
    /// At each step, no plan hires for less.
    pub least_prices: Vec<f64>,
    pub handover: f64,
    /// What a tick is worth, if every cost is a whole number of them.
    pub tick: Option<f64>,
    /// The length of a size or a limit. The first entry counts heads, and with one demand it is the only one.
    pub dimensions: usize,
    /// Of each spell.
    pub sizes: Vec<f64>,
    /// Of each cell.
    pub limits: Vec<f64>,
    /// A plan that serves as many over the day may leave out so many more at one step. It is 0 once the users are proved.
    pub doubt: usize,
    /// The visits of each spell, which follow one another.
    pub spells: Vec<Range<usize>>,
    pub visits: Vec<Visit>,
    pub links: Vec<Link>,
    first_links: Vec<u32>,
    pub cell_links: Vec<Vec<u32>>,
}

impl Problem {
    /// `left_out` has the people in the cloud at each step, and `least_costs` bounds on what each step's servers cost.
    pub fn new<'a>(
        scenario: &Scenario,
        spells: impl Iterator<Item = Spell<'a>>,
        (left_out, doubt): (&[usize], usize),
        least_costs: &[f64],
    ) -> Self {
        let prices = Prices::beyond_the_required(scenario);
        let mut problem = Self {
            steps: left_out.len(),
            places: scenario.servers.len() + 1,
            cost_limit: prices.cost_limit(scenario.budget),
            least_prices: Vec::from_iter(least_costs.iter().map(|&it| prices.at_least(it))),
            prices: [&prices.by_server[..], &[0.0]].concat(),
            dimensions: 1 + scenario
                .common_demand()
                .map_or(scenario.resources.len(), |_| 0),
            doubt,
            first_links: vec![0],
            ..Self::default()
        };
        problem.set_limits(scenario, left_out);
        for spell in spells {
            problem.add(&spell, &|step| left_out[step] + doubt > 0);
        }
        problem.set_costs(scenario);
        problem
    }

    fn set_limits(&mut self, scenario: &Scenario, left_out: &[usize]) {
        let mut of_servers = Vec::new();
        for limits in scenario.servers.iter().map(crate::Server::limits) {
            match scenario.common_demand() {
                Some(demand) => of_servers.push(crate::model::whole_users(&limits, demand).into()),
                None => of_servers.extend([u32::MAX.into()].iter().chain(&limits)),
            }
        }
        for &people in left_out {
            self.limits.extend(&of_servers);
            self.limits.push(people as f64);
            self.limits.extend(vec![f64::INFINITY; self.dimensions - 1]);
        }
        self.cell_links = vec![Vec::new(); self.steps * self.places];
    }

    fn add(&mut self, spell: &Spell<'_>, has_cloud: &dyn Fn(usize) -> bool) {
        let size = [&[1.0], &spell.demand[..self.dimensions - 1]].concat();
        let (first, mut earlier) = (self.visits.len(), 0..0);
        for (step, reach) in (spell.first_step..).zip(&spell.reach) {
            let start = self.links.len();
            let servers = reach.iter().map(|&(server, cost)| (server.get(), cost));
            let cloud = has_cloud(step).then_some((self.places - 1, 0.0));
            for (place, cost) in servers.chain(cloud) {
                let cell = (step * self.places + place) as u32;
                if place + 1 < self.places && !fits(&size, &self.limits[self.entries(cell)]) {
                    continue;
                }
                let before =
                    (earlier.clone()).find(|&link: &usize| self.links[link].place == place as u32);
                self.cell_links[cell as usize].push(self.links.len() as u32);
                self.links.push(Link {
                    cost,
                    cell,
                    place: place as u32,
                    visit: self.visits.len() as u32,
                    before: before.map_or(NO_LINK, |link| link as u32),
                });
            }
            earlier = start..self.links.len();
            self.first_links.push(self.links.len() as u32);
            let (step, spell) = (step as u32, self.spells.len() as u32);
            self.visits.push(Visit { step, spell });
        }
        self.sizes.extend(size);
        self.spells.push(first..self.visits.len());
    }

    fn set_costs(&mut self, scenario: &Scenario) {
        let hiring = |server: ServerIndex| match scenario.servers[server].required {
            true => 0.0,
            false => scenario.hiring_cost(server),
        };
        let of_places = scenario.each_server().map(hiring).chain([0.0]);
        let of_links = self.links.iter().map(|link| link.cost);
        let all = of_places.chain([scenario.handover_price()]).chain(of_links);
        let (costs, tick) = in_ticks(all.collect());
        (self.costs, self.handover) = (costs[..self.places].to_vec(), costs[self.places]);
        for (link, &cost) in self.links.iter_mut().zip(&costs[self.places + 1..]) {
            link.cost = cost;
        }
        self.tick = tick;
    }

    #[inline(always)]
    pub fn links_of(&self, visit: usize) -> Range<usize> {
        self.first_links[visit] as usize..self.first_links[visit + 1] as usize
    }

    /// The entries of a spell in `sizes`, or of a cell in `limits`.
    #[inline(always)]
    pub fn entries(&self, index: u32) -> Range<usize> {
        index as usize * self.dimensions..(index as usize + 1) * self.dimensions
    }

    #[inline(always)]
    pub fn size(&self, visit: usize) -> &[f64] {
        &self.sizes[self.entries(self.visits[visit].spell)]
    }

    /// Whether the same person was present a step earlier.
    #[inline(always)]
    pub fn continues(&self, visit: usize) -> bool {
        let before = self.visits.get(visit.wrapping_sub(1));
        (before.zip(self.visits.get(visit))).is_some_and(|(a, b)| a.spell == b.spell)
    }

    /// The link of each visit to its server, or to the cloud. `None` if one has no such link.
    pub fn plan(&self, servers: impl Iterator<Item = Option<ServerIndex>>) -> Option<Vec<u32>> {
        let link = |(visit, server): (usize, Option<ServerIndex>)| {
            let place = server.map_or(self.places - 1, ServerIndex::get) as u32;
            let mut links = self.links_of(visit);
            links
                .find(|&link| self.links[link].place == place)
                .map(|link| link as u32)
        };
        servers.enumerate().map(link).collect()
    }

    pub fn server(&self, link: u32) -> Option<ServerIndex> {
        let place = self.links[link as usize].place as usize;
        (place + 1 < self.places).then(|| ServerIndex::new(place))
    }

    /// `None` if the plan breaks a limit or the budget.
    pub fn cost(&self, plan: &[u32]) -> Option<f64> {
        let mut loads = vec![Sum::default(); self.limits.len()];
        let mut spent = vec![Sum::default(); self.steps];
        let mut cost = Sum::default();
        for (visit, &chosen) in plan.iter().enumerate() {
            let link = self.links[chosen as usize];
            let loads = &mut loads[self.entries(link.cell)];
            if loads[0].value() == 0.0 {
                let spent = &mut spent[self.visits[visit].step as usize];
                *spent = spent.plus(self.prices[link.place as usize]);
                cost = cost.plus(self.costs[link.place as usize]);
            }
            for (load, &size) in loads.iter_mut().zip(self.size(visit)) {
                *load = load.plus(size);
            }
            let is_handover = self.continues(visit) && plan[visit - 1] != link.before;
            cost = cost.plus(link.cost + if is_handover { self.handover } else { 0.0 });
        }
        let is_valid = (loads.iter().zip(&self.limits)).all(|(load, &limit)| load.value() <= limit)
            && spent.iter().all(|spent| spent.value() <= self.cost_limit);
        is_valid.then(|| cost.value())
    }
}

#[inline(always)]
pub fn fits(size: &[f64], left: &[f64]) -> bool {
    size.iter().zip(left).all(|(size, left)| size <= left)
}
