//! Branch and cut on one program for the whole day, which proves small ones.

use super::incumbent::Incumbent;
use super::problem::{NO_LINK, Problem};
use crate::solve::optimal::instance::loosened;
use crate::solve::optimal::mip::{self, Column, GlobalBounds, Model, Program, Row};
use crate::solve::optimal::parameters::hindsight::COMPACT_OBJECTIVE;
use crate::solve::optimal::portfolio::meter::Meter;
use crate::solve::optimal::portfolio::switches::Switches;

pub async fn search(shared: &Incumbent, meter: &Meter) {
    let scale = mip::power_of_two_below(COMPACT_OBJECTIVE / shared.cost());
    let program = program(&shared.problem, scale);
    mip::minimise(
        program,
        &mut Compact { shared, scale },
        Switches::default(),
        meter,
        None,
    )
    .await;
}

/// The links' columns come first. Then there is one for each cell in use, and for each link that a person might keep.
fn program(problem: &Problem, scale: f64) -> Program {
    let mut program = Program::default();
    program.strategy.most_gain = COMPACT_OBJECTIVE;
    for link in &problem.links {
        let is_handover = link.before == NO_LINK && problem.continues(link.visit as usize);
        let cost = link.cost + if is_handover { problem.handover } else { 0.0 };
        program.columns.push(Column::integer(scale * cost, 1.0, 1));
    }
    for visit in 0..problem.visits.len() {
        program.rows.push(Row::exactly(
            problem.links_of(visit).map(|link| (link, 1.0)),
            1.0,
        ));
    }
    for (index, link) in problem
        .links
        .iter()
        .enumerate()
        .filter(|it| it.1.before != NO_LINK)
    {
        let arrival = program.columns.len();
        program.columns.push(Column {
            cost: scale * problem.handover,
            ..Column::continuous(1.0)
        });
        program.rows.push(Row::at_most(
            [(index, 1.0), (link.before as usize, -1.0), (arrival, -1.0)],
            0.0,
        ));
    }
    for step in 0..problem.steps {
        let cells = (0..problem.places).map(|place| (place, step * problem.places + place));
        let prices: Vec<(usize, f64)> = cells
            .filter(|&(_, cell)| !problem.cell_links[cell].is_empty())
            .map(|(place, cell)| {
                (
                    add_cell(&mut program, problem, cell, scale * problem.costs[place]),
                    problem.prices[place],
                )
            })
            .collect();
        if problem.least_prices[step] > 0.0 {
            program
                .rows
                .push(Row::at_least(prices.clone(), problem.least_prices[step]));
        }
        if problem.cost_limit.is_finite() {
            program
                .rows
                .push(Row::at_most(prices, loosened(problem.cost_limit)));
        }
    }
    program
}

/// Returns the column that hires it.
fn add_cell(program: &mut Program, problem: &Problem, cell: usize, cost: f64) -> usize {
    let hired = program.columns.len();
    program.columns.push(Column::integer(cost, 1.0, 0));
    let links = problem.cell_links[cell].iter().map(|&link| link as usize);
    for link in links.clone() {
        program
            .lazy_rows
            .push(Row::at_most([(link, 1.0), (hired, -1.0)], 0.0));
    }
    for (k, &limit) in problem.limits[problem.entries(cell as u32)]
        .iter()
        .enumerate()
    {
        let terms = links
            .clone()
            .map(|link| (link, problem.size(problem.links[link].visit as usize)[k]));
        if terms.clone().map(|term| term.1).sum::<f64>() > limit {
            let limit = if k == 0 { limit } else { loosened(limit) };
            program
                .rows
                .push(Row::at_most(terms.chain([(hired, -limit)]), 0.0));
        }
    }
    hired
}

struct Compact<'a> {
    shared: &'a Incumbent,
    scale: f64,
}

impl GlobalBounds for Compact<'_> {
    fn upper_bound(&self) -> f64 {
        self.scale * self.shared.cost()
    }

    fn cutoff(&self) -> f64 {
        self.scale * self.shared.cutoff()
    }

    fn rounded_up(&self, bound: f64) -> f64 {
        bound
    }

    fn raise_lower_bound(&self, bound: f64) -> bool {
        self.shared.raise_bound(bound / self.scale);
        self.shared.is_proved()
    }
}

impl Model for Compact<'_> {
    fn bounds(&self) -> &impl GlobalBounds {
        self
    }

    async fn round(&mut self, point: &[f64], _: bool) {
        let problem = &self.shared.problem;
        let likeliest = |visit| {
            let link = problem
                .links_of(visit)
                .max_by(|&a, &b| point[a].total_cmp(&point[b]));
            link.unwrap_or_default() as u32
        };
        self.shared
            .offer(&Vec::from_iter((0..problem.visits.len()).map(likeliest)));
    }
}
