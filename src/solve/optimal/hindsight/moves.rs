//! Ruin and recreate. A move empties a server or two for a few steps, and routes their people through those steps
//! again, one by one, perhaps with one server shut and another free of charge.
//!
//! # References
//!
//! - Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing problems",
//!   Transportation Science 54(2), 2020.

use std::ops::Range;

use super::paths::Paths;
use super::problem::{Link, NO_LINK, Problem, fits};
use crate::random::Random;
use crate::solve::optimal::parameters::hindsight::*;

pub struct State<'a> {
    pub problem: &'a Problem,
    pub plan: Vec<u32>,
    pub cost: f64,
    /// Of each limit.
    left: Vec<f64>,
    /// The people in each cell.
    heads: Vec<u32>,
    /// Of the budget, at each step.
    spent: Vec<f64>,
    /// Of each place: the problem's, except while it is misled.
    pub costs: Vec<f64>,
    /// What routing takes a place's cost to be, over what it is.
    weights: Vec<f64>,
    /// The visits that a move routes again: some steps of one spell each.
    ruined: Vec<Range<usize>>,
    is_ruined: Vec<bool>,
    /// Since the best plan of this cooling: the visits that have been routed again, and the links that they had.
    journal: Vec<Range<usize>>,
    old_links: Vec<u32>,
    paths: Paths,
    pub work: usize,
}

impl<'a> State<'a> {
    pub fn new(problem: &'a Problem, plan: Vec<u32>, cost: f64) -> Self {
        let mut state = Self {
            problem,
            plan,
            cost,
            left: problem.limits.clone(),
            heads: vec![0; problem.cell_links.len()],
            spent: vec![0.0; problem.steps],
            costs: problem.costs.clone(),
            weights: vec![1.0; problem.places],
            ruined: Vec::new(),
            is_ruined: vec![false; problem.spells.len()],
            journal: Vec::new(),
            old_links: Vec::new(),
            paths: Paths::default(),
            work: 0,
        };
        state.shift(0..problem.visits.len(), true);
        state
    }

    /// About what one server's step or one handover costs, whichever is less.
    pub fn unit_of_heat(&self) -> f64 {
        let cells = self.heads.iter().filter(|&&heads| heads > 0).count();
        let of_cell = self.cost / cells as f64;
        of_cell.min((of_cell * self.problem.handover).sqrt())
    }

    /// The cells that are in use at `steps`.
    pub fn cells_in_use(&self, steps: Range<usize>) -> Vec<usize> {
        let cells = steps.start * self.problem.places..steps.end * self.problem.places;
        cells.filter(|&cell| self.heads[cell] > 0).collect()
    }

    pub fn clear_journal(&mut self) {
        self.journal.clear();
        self.old_links.clear();
    }

    /// Takes back what the journal holds beyond so many entries.
    pub fn undo_down_to(&mut self, entries: usize) {
        while self.journal.len() > entries
            && let Some(visits) = self.journal.pop()
        {
            let kept = self.old_links.len() - visits.len();
            if self.plan[visits.clone()] != self.old_links[kept..] {
                self.shift(visits.clone(), false);
                self.plan[visits.clone()].copy_from_slice(&self.old_links[kept..]);
                self.shift(visits, true);
            }
            self.old_links.truncate(kept);
        }
    }

    /// Puts visits on their links in `plan`, or takes them off. Returns what they cost there, with their handovers
    /// and the servers that only they use.
    fn shift(&mut self, visits: Range<usize>, is_coming: bool) -> f64 {
        let problem = self.problem;
        let sign = if is_coming { 1.0 } else { -1.0 };
        let mut cost = 0.0;
        for visit in visits.clone() {
            let link = &problem.links[self.plan[visit] as usize];
            let left = &mut self.left[problem.entries(link.cell)];
            for (left, size) in left.iter_mut().zip(problem.size(visit)) {
                *left -= sign * size;
            }
            let heads = &mut self.heads[link.cell as usize];
            *heads = if is_coming { *heads + 1 } else { *heads - 1 };
            if *heads == u32::from(is_coming) {
                cost += self.costs[link.place as usize];
                self.spent[problem.visits[visit].step as usize] +=
                    sign * problem.prices[link.place as usize];
            }
            cost += link.cost;
        }
        self.work += 15 * visits.len();
        let handovers = (visits.start..=visits.end).filter(|&visit| self.is_handover(visit));
        cost + problem.handover * handovers.count() as f64
    }

    #[inline(always)]
    fn is_handover(&self, visit: usize) -> bool {
        self.problem.continues(visit)
            && self.problem.links[self.plan[visit] as usize].before != self.plan[visit - 1]
    }

    /// Finds links for visits that have been taken off theirs, and says whether there are any. A full cell costs `penalty`.
    fn route(&mut self, visits: Range<usize>, penalty: f64) -> bool {
        let Self {
            problem,
            left,
            heads,
            spent,
            costs,
            weights,
            ..
        } = self;
        let size = problem.size(visits.start);
        self.work +=
            8 * (problem.links_of(visits.end - 1).end - problem.links_of(visits.start).start);
        let cost_of = |_, link: &Link| {
            let place = link.place as usize;
            let has_room = fits(size, &left[problem.entries(link.cell)]);
            if heads[link.cell as usize] > 0 {
                link.cost + if has_room { 0.0 } else { penalty }
            } else if !has_room
                || problem.cost_limit.is_finite()
                    && spent[problem.visits[link.visit as usize].step as usize]
                        + problem.prices[place]
                        > problem.cost_limit
            {
                f64::INFINITY
            } else {
                link.cost + weights[place] * (costs[place] + NUDGE * problem.handover)
            }
        };
        self.paths
            .route(problem, visits, &mut self.plan, cost_of)
            .is_finite()
    }

    fn any_link(&self, visit: usize, random: &mut Random) -> Link {
        let links = self.problem.links_of(visit);
        self.problem.links[links.start + random.below(links.len())]
    }

    /// The steps around `cell` at which its place is used, or some of them.
    fn window(&self, cell: usize, random: &mut Random) -> Range<usize> {
        let Problem { steps, places, .. } = *self.problem;
        let (step, place) = (cell / places, cell % places);
        let is_long = random.unit() < SHARE_LONG;
        let longest = 1 + random.below(if is_long {
            steps.min(LONG_WINDOW)
        } else {
            LONGEST_WINDOW
        });
        let is_used = |step: &usize| self.heads[step * places + place] > 0;
        let before = random.below(longest);
        if random.unit() < SHARE_ALIGNED {
            let start = (0..step)
                .rev()
                .take(before)
                .take_while(is_used)
                .last()
                .unwrap_or(step);
            let end = (step..steps)
                .take(longest - before)
                .take_while(is_used)
                .last()
                .unwrap_or(step);
            start..end + 1
        } else {
            step.saturating_sub(before)..steps.min(step + longest - before)
        }
    }

    /// Adds those in reach of a place during `window` who are on it, or else who are handed over then. Each comes with
    /// the steps that `widened` has.
    fn ruin(&mut self, place: usize, window: Range<usize>, widened: &Range<usize>, is_idle: bool) {
        let problem = self.problem;
        for cell in window.map(|step| step * problem.places + place) {
            if self.heads[cell] == 0 && !is_idle {
                continue;
            }
            self.work += 3 * problem.cell_links[cell].len();
            for &link in &problem.cell_links[cell] {
                let visit = problem.links[link as usize].visit as usize;
                let spell = problem.visits[visit].spell as usize;
                let is_wanted = if is_idle {
                    problem.links[link as usize].before != NO_LINK && self.is_handover(visit)
                } else {
                    self.plan[visit] == link
                };
                if !is_wanted || self.is_ruined[spell] {
                    continue;
                }
                self.is_ruined[spell] = true;
                let (step, whole) = (problem.visits[visit].step as usize, &problem.spells[spell]);
                let start = visit.saturating_sub(step - widened.start).max(whole.start);
                self.ruined
                    .push(start..whole.end.min(visit + widened.end - step));
            }
        }
    }

    /// Chooses whom to route again, and returns the places whose weights it has changed.
    fn choose_ruin(&mut self, cell: usize, random: &mut Random) -> [usize; 3] {
        let problem = self.problem;
        let seed = problem.links[problem.cell_links[cell][0] as usize];
        let window = self.window(seed.cell as usize, random);
        let margin = random.below(WIDEST_MARGIN + 1);
        let widened = window.start.saturating_sub(margin)..window.end + margin;
        self.ruined.clear();
        self.ruin(seed.place as usize, window.clone(), &widened, false);
        let own = self.ruined.len();
        let near = |state: &Self, is_used: bool, random: &mut Random| {
            let mut draws = (0..DRAWS_OF_A_NEIGHBOUR).map(|_| {
                let visits = &state.ruined[random.below(own)];
                state.any_link(visits.start + random.below(visits.len()), random)
            });
            let found = draws.find(|link| {
                link.place != seed.place && (state.heads[link.cell as usize] > 0) == is_used
            });
            found.unwrap_or(seed).place as usize
        };
        for _ in 0..random.below(MOST_NEIGHBOURS + 1) {
            let place = near(self, true, random);
            self.ruin(place, window.clone(), &widened, false);
        }
        let mut reweighed = [seed.place as usize; 3];
        for (opened, share) in reweighed[1..]
            .iter_mut()
            .zip([SHARE_OPENED, SHARE_OPENED_TOO])
        {
            if random.unit() < share {
                *opened = near(self, false, random);
                self.weights[*opened] = 0.0;
                if random.unit() < SHARE_INVITING {
                    self.ruin(*opened, window.clone(), &widened, true);
                }
            }
        }
        let shut = seed.place as usize;
        if random.unit() < SHARE_SHUT {
            self.weights[shut] = SHUT_WEIGHT;
        }
        reweighed
    }

    /// Takes visits off their links, notes those, and returns what that saves.
    fn lift(&mut self, visits: Range<usize>) -> f64 {
        self.is_ruined[self.problem.visits[visits.start].spell as usize] = true;
        self.journal.push(visits.clone());
        self.old_links.extend(&self.plan[visits.clone()]);
        self.shift(visits, false)
    }

    fn put_down(&mut self, visits: Range<usize>) -> f64 {
        self.is_ruined[self.problem.visits[visits.start].spell as usize] = false;
        self.shift(visits, true)
    }

    /// Ejects others from each cell that `visits` have overfilled. Returns what that saves, or `None` if it cannot.
    fn eject(&mut self, visits: Range<usize>, random: &mut Random) -> Option<f64> {
        let problem = self.problem;
        let mut saved = 0.0;
        for own in visits {
            let cell = problem.links[self.plan[own] as usize].cell;
            while self.left[problem.entries(cell)]
                .iter()
                .any(|&left| left < 0.0)
            {
                let links = &problem.cell_links[cell as usize];
                let (head, tail) = links.split_at(random.below(links.len()));
                self.work += 3 * links.len();
                let visit = tail.iter().chain(head).find_map(|&link| {
                    let visit = problem.links[link as usize].visit as usize;
                    let may_go = visit != own
                        && problem.links_of(visit).len() > 1
                        && self.plan[visit] == link;
                    (may_go && !self.is_ruined[problem.visits[visit].spell as usize])
                        .then_some(visit)
                })?;
                let whole = &problem.spells[problem.visits[visit].spell as usize];
                let around = visit.saturating_sub(WIDEST_MARGIN).max(whole.start)
                    ..whole.end.min(visit + 1 + WIDEST_MARGIN);
                saved += self.lift(around.clone());
                self.ruined.push(around);
            }
        }
        Some(saved)
    }

    /// Keeps the move if it adds no more than `allowance` to the cost.
    pub fn try_a_move(&mut self, cell: usize, allowance: f64, random: &mut Random) {
        if self.heads[cell] == 0 {
            return;
        }
        let reweighed = self.choose_ruin(cell, random);
        self.ruined = random.shuffled(std::mem::take(&mut self.ruined));
        let (entries, first_ruined) = (self.journal.len(), self.ruined.len());
        let mut change = 0.0;
        for index in 0..first_ruined {
            change -= self.lift(self.ruined[index].clone());
        }
        let hope = allowance - SECOND_PASS_HOPE * change;
        let most_ruined = first_ruined + random.below(MOST_EJECTED + 1);
        let penalty =
            self.problem.handover * random.between(EJECTION_PENALTY.0, EJECTION_PENALTY.1);
        let mut placed = 0;
        while let Some(visits) = self.ruined.get(placed).cloned()
            && change <= hope
            && self.route(
                visits.clone(),
                if self.ruined.len() < most_ruined {
                    penalty
                } else {
                    f64::INFINITY
                },
            )
        {
            placed += 1;
            change += self.put_down(visits.clone());
            change -= self.eject(visits, random).unwrap_or(f64::NEG_INFINITY);
        }
        for place in reweighed {
            self.weights[place] = 1.0;
        }
        // The first to be routed could not know which servers the others would hire.
        if placed == self.ruined.len() && change <= hope {
            for index in 0..placed {
                let visits = self.ruined[index].clone();
                change -= self.shift(visits.clone(), false);
                self.route(visits.clone(), f64::INFINITY);
                change += self.shift(visits, true);
            }
        }
        if placed == self.ruined.len() && change <= allowance {
            self.cost += change;
            return;
        }
        for index in placed..self.ruined.len() {
            self.put_down(self.ruined[index].clone());
        }
        self.undo_down_to(entries);
    }
}
