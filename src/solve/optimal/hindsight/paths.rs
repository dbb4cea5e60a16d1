//! One person's cheapest way through some steps, by dynamic programming (Viterbi's algorithm).

use std::ops::Range;

use super::problem::{Link, NO_LINK, Problem};

#[derive(Default)]
pub struct Paths {
    /// For each link of the visits, the least cost of coming to it.
    costs: Vec<f64>,
    /// For each visit, the link that is cheapest to come to.
    cheapest: Vec<u32>,
}

impl Paths {
    /// Writes the best links of `visits`, which are of one spell, into `plan`. The visits on either side stay as
    /// `plan` has them. Returns the cost with every handover, or infinity and writes nothing if `cost_of` leaves no way.
    #[inline(always)]
    pub fn route(
        &mut self,
        problem: &Problem,
        visits: Range<usize>,
        plan: &mut [u32],
        mut cost_of: impl FnMut(usize, &Link) -> f64,
    ) -> f64 {
        let first = problem.links_of(visits.start).start;
        let entry = problem
            .continues(visits.start)
            .then(|| plan[visits.start - 1]);
        self.costs.clear();
        self.cheapest.clear();
        // The least cost of coming to a visit with a handover.
        let mut switching = entry.map_or(0.0, |_| problem.handover);
        for visit in visits.clone() {
            let mut least = (f64::INFINITY, NO_LINK);
            let links = problem.links_of(visit);
            for (index, link) in links.clone().zip(&problem.links[links]) {
                let staying = match self.costs.get((link.before as usize).wrapping_sub(first)) {
                    Some(&cost) => cost,
                    None if Some(link.before) == entry => 0.0,
                    None => f64::INFINITY,
                };
                let cost = cost_of(index, link)
                    + if staying < switching {
                        staying
                    } else {
                        switching
                    };
                self.costs.push(cost);
                if cost < least.0 {
                    least = (cost, index as u32);
                }
            }
            if least.1 == NO_LINK {
                return f64::INFINITY;
            }
            self.cheapest.push(least.1);
            switching = least.0 + problem.handover;
        }

        // Backwards, staying wherever that is no worse.
        let mut wanted = problem
            .continues(visits.end)
            .then(|| problem.links[plan[visits.end] as usize].before);
        let mut total = None;
        for (visit, &cheapest) in visits.zip(&self.cheapest).rev() {
            let switching =
                self.costs[cheapest as usize - first] + wanted.map_or(0.0, |_| problem.handover);
            let staying = wanted.and_then(|link| {
                Some((link, *self.costs.get((link as usize).wrapping_sub(first))?))
            });
            let (link, cost) = staying
                .filter(|it| it.1 <= switching)
                .unwrap_or((cheapest, switching));
            total.get_or_insert(cost);
            plan[visit] = link;
            wanted = Some(problem.links[link as usize].before);
        }
        total.unwrap_or_default()
    }
}
