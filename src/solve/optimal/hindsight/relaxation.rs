//! A bound by Lagrangian decomposition. Each link has a multiplier, which a person pays for using it and a server earns
//! for offering it. A person is then a shortest path through time, a cell is a knapsack, and a step chooses its
//! servers under one row. The volume algorithm moves the multipliers.
//!
//! # References
//!
//! - Barahona and Anbil, "The volume algorithm: producing primal solutions with a subgradient method", Mathematical
//!   Programming 87, 2000.

use ordered_float::OrderedFloat;

use super::incumbent::Incumbent;
use super::paths::Paths;
use super::problem::Problem;
use crate::solve::optimal::instance::loosened;
use crate::solve::optimal::parameters::hindsight::*;
use crate::solve::optimal::parameters::location::BOUND_MARGIN;
use crate::solve::optimal::portfolio::meter::Meter;

/// Raises the bound until it stalls.
pub async fn bound(shared: &Incumbent, meter: &Meter) {
    let links = shared.problem.links.len();
    let mut relaxation = Relaxation::new(&shared.problem);
    let mut centre = vec![0.0; links];
    let mut best = relaxation.evaluate(meter).await;
    let mut direction = relaxation.subgradient.clone();
    let (mut step, mut failures) = (FIRST_STEP, 0_usize);
    while step > LAST_STEP {
        shared.raise_bound(best);
        let is_free = |&(&along, &at): &(&f64, &f64)| along > 0.0 || at > 0.0;
        let norm: f64 = direction
            .iter()
            .zip(&centre)
            .filter(is_free)
            .map(|it| it.0 * it.0)
            .sum();
        let length = step * (shared.cost() - best) / norm.max(f64::MIN_POSITIVE.sqrt());
        for ((trial, at), along) in relaxation
            .multipliers
            .iter_mut()
            .zip(&centre)
            .zip(&direction)
        {
            *trial = (at + length * along).max(0.0);
        }
        let value = relaxation.evaluate(meter).await;
        let mut agreement = 0.0;
        let weight = (WEIGHT_PER_STEP * step).clamp(LEAST_WEIGHT, MOST_WEIGHT);
        for (along, &g) in direction.iter_mut().zip(&relaxation.subgradient) {
            agreement += *along * g;
            *along += weight * (g - *along);
        }
        failures += 1;
        if value > best {
            (best, failures) = (value, 0);
            centre.copy_from_slice(&relaxation.multipliers);
            step = (step * if agreement > 0.0 { STEP_GROWTH } else { 1.0 }).min(LARGEST_STEP);
        } else if failures.is_multiple_of(PATIENCE) {
            step *= STEP_SHRINKAGE;
        }
        meter.spend(4 * links).await;
    }
}

struct Relaxation<'a> {
    problem: &'a Problem,
    multipliers: Vec<f64>,
    /// For each link, whether its person took it, less the share of it that its server offered.
    subgradient: Vec<f64>,
    plan: Vec<u32>,
    paths: Paths,
    /// For each place of the step at hand, the links that it would offer, each with its share.
    offers: Vec<Vec<(u32, f64)>>,
    items: Vec<(f64, u32)>,
    trial: Vec<(u32, f64)>,
}

impl<'a> Relaxation<'a> {
    fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            multipliers: vec![0.0; problem.links.len()],
            subgradient: vec![0.0; problem.links.len()],
            plan: vec![0; problem.visits.len()],
            paths: Paths::default(),
            offers: vec![Vec::new(); problem.places],
            items: Vec::new(),
            trial: Vec::new(),
        }
    }

    /// The bound that the multipliers prove.
    async fn evaluate(&mut self, meter: &Meter) -> f64 {
        let problem = self.problem;
        let mut paid = 0.0;
        self.subgradient.fill(0.0);
        for visits in &problem.spells {
            let multipliers = &self.multipliers;
            paid += self
                .paths
                .route(problem, visits.clone(), &mut self.plan, |index, link| {
                    link.cost + multipliers[index]
                });
            for &link in &self.plan[visits.clone()] {
                self.subgradient[link as usize] = 1.0;
            }
            meter
                .spend(6 * visits.len() * problem.links.len() / problem.visits.len())
                .await;
        }
        let (mut value, mut size) = (paid, paid);
        for step in 0..problem.steps {
            let (cost, earned) = self.choose_servers(step);
            value += cost - earned;
            size += cost + earned;
            meter
                .spend(
                    20 * problem.places
                        + 6 * problem.dimensions * problem.links.len() / problem.steps,
                )
                .await;
        }
        value - BOUND_MARGIN * size
    }

    /// A fractional knapsack over the places of a step. Returns what the chosen ones cost, and what they earn.
    fn choose_servers(&mut self, step: usize) -> (f64, f64) {
        let problem = self.problem;
        let first_cell = step * problem.places;
        let mut places: Vec<(usize, f64)> = (0..problem.places)
            .filter(|place| !problem.cell_links[first_cell + place].is_empty())
            .map(|place| (place, self.fill(first_cell + place, place)))
            .collect();
        places.sort_by_cached_key(|&(place, earned)| {
            OrderedFloat(
                (problem.costs[place] - earned) / problem.prices[place].max(f64::MIN_POSITIVE),
            )
        });
        let (mut least, mut most) = (problem.least_prices[step], loosened(problem.cost_limit));
        let mut sums = (0.0, 0.0);
        for (place, earned) in places {
            let (cost, price) = (problem.costs[place], problem.prices[place]);
            let wanted = if earned > cost { most } else { least };
            let share = if price > 0.0 {
                (wanted / price).clamp(0.0, 1.0)
            } else {
                1.0
            };
            if share > 0.0 {
                (least, most) = (least - share * price, most - share * price);
                sums = (sums.0 + share * cost, sums.1 + share * earned);
                for &(link, offered) in &self.offers[place] {
                    self.subgradient[link as usize] -= share * offered;
                }
            }
        }
        sums
    }

    /// No less than the most that a cell can earn: the least of the fractional knapsacks on each limit alone.
    fn fill(&mut self, cell: usize, place: usize) -> f64 {
        let problem = self.problem;
        let is_cloud = place + 1 == problem.places;
        let limits = &problem.limits[problem.entries(cell as u32)];
        let mut least = f64::INFINITY;
        for (k, &limit) in limits.iter().enumerate() {
            let size = |link: u32| match k {
                0 => 1.0,
                _ => problem.size(problem.links[link as usize].visit as usize)[k],
            };
            let paying = problem.cell_links[cell]
                .iter()
                .map(|&link| (self.multipliers[link as usize], link));
            self.items.clear();
            self.items.extend(paying.filter(|item| item.0 > 0.0));
            let mut room = match k {
                0 if is_cloud => limit + problem.doubt as f64,
                0 => limit,
                _ => loosened(limit),
            };
            if k == 0 && self.items.len() as f64 > room {
                self.items
                    .select_nth_unstable_by(room as usize, |a, b| b.0.total_cmp(&a.0));
            } else if k > 0 && self.items.iter().map(|item| size(item.1)).sum::<f64>() > room {
                self.items
                    .sort_by_cached_key(|&(profit, link)| OrderedFloat(size(link) / profit));
            }
            let mut earned = 0.0;
            self.trial.clear();
            for &(profit, link) in &self.items {
                let share = if size(link) <= room {
                    1.0
                } else {
                    room / size(link)
                };
                room = (room - size(link)).max(0.0);
                earned += share * profit;
                self.trial.extend((share > 0.0).then_some((link, share)));
            }
            if earned < least {
                least = earned;
                std::mem::swap(&mut self.trial, &mut self.offers[place]);
            }
        }
        least
    }
}
