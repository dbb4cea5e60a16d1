//! Either objective of a component, as a tree minimises it: minus the users served, or the scaled cost.

use std::cell::Cell;

use crate::model::ServerIndex;
use crate::solve::Prices;
use crate::solve::optimal::instance::{Placement, loosened};
use crate::solve::optimal::mip::{Column, GlobalBounds, Row, power_of_two_below};
use crate::solve::optimal::portfolio::component::{Component, Objective};

/// Servers are branched on before any other column.
const SERVER_PRIORITY: u8 = 0;

/// Some servers to hire, out of a few.
#[derive(Clone, Copy)]
pub struct Choice {
    /// A bit for each server.
    hired: u32,
    pub cost: f64,
    /// A bound on the users that they serve.
    pub most_users: usize,
}

impl Choice {
    pub fn new(component: &Component, hired: u32) -> Self {
        Self {
            hired,
            cost: component
                .instance
                .prices
                .cost(|server| hired >> server.get() & 1 == 1),
            most_users: component.bounds().users,
        }
    }

    fn hires(&self, server: ServerIndex) -> bool {
        self.hired >> server.get() & 1 == 1
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.hired & !other.hired == 0
    }

    pub fn is_cheaper_than_incumbent(&self, component: &Component) -> bool {
        self.cost
            <= component
                .instance
                .prices
                .just_below(component.incumbent_value().cost)
    }

    /// The fewest users with which it beats the incumbent.
    pub fn users_to_win(&self, component: &Component) -> usize {
        component.incumbent_value().users + usize::from(!self.is_cheaper_than_incumbent(component))
    }
}

#[derive(Clone, Copy)]
pub struct ScaledObjective<'a> {
    pub component: &'a Component,
    pub objective: Objective,
    /// About the cost of a typical server. A power of two, so that scaling is exact.
    unit: f64,
    /// With it the servers are fixed, and the tree's bounds go to the choice in place of the component.
    choice: Option<&'a Cell<Choice>>,
}

impl<'a> ScaledObjective<'a> {
    pub fn new(component: &'a Component, objective: Objective) -> Self {
        let incumbent_cost = component.incumbent_value().cost;
        let all_prices = component.instance.prices.by_server.iter();
        let relevant = all_prices.filter(|&&price| price > 0.0 && price <= incumbent_cost);
        let mean = relevant.clone().sum::<f64>() / relevant.count().max(1) as f64;
        let unit = if mean.is_normal() {
            power_of_two_below(mean)
        } else {
            1.0
        };
        Self {
            component,
            objective,
            unit,
            choice: None,
        }
    }

    pub fn most_users_on(component: &'a Component, choice: &'a Cell<Choice>) -> Self {
        Self {
            choice: Some(choice),
            ..Self::new(component, Objective::MostUsers)
        }
    }

    pub fn scaled(&self, cost: f64) -> f64 {
        cost / self.unit
    }

    fn prices(&self) -> &Prices {
        &self.component.instance.prices
    }

    /// Without a budget, the first stage may as well hire every server.
    pub fn hires_every_server(&self) -> bool {
        self.objective == Objective::MostUsers && !self.component.has_budget()
    }

    /// The column y of each server. Every program has these first.
    pub fn server_columns(&self) -> Vec<Column> {
        let servers = self.component.instance.graph.each_server();
        servers.map(|server| self.server_column(server)).collect()
    }

    fn server_column(&self, server: ServerIndex) -> Column {
        if let Some(choice) = self.choice {
            let y = f64::from(choice.get().hires(server));
            return Column {
                lower: y,
                ..Column::integer(0.0, y, SERVER_PRIORITY)
            };
        }
        let price = self.prices().by_server[server];
        // A server that alone costs more than the budget, or than the incumbent, is in no better answer.
        let (cost, highest_price) = match self.objective {
            Objective::MostUsers => (0.0, self.component.cost_limit),
            Objective::LeastCost { .. } => {
                (price / self.unit, self.component.incumbent_value().cost)
            }
        };
        if price > highest_price {
            return Column::integer(0.0, 0.0, SERVER_PRIORITY);
        }
        Column {
            lower: f64::from(self.hires_every_server()),
            ..Column::integer(cost, 1.0, SERVER_PRIORITY)
        }
    }

    /// The debug solution, and its values of the servers' columns.
    pub fn debug_solution(&self) -> Option<(&'a Placement, Vec<f64>)> {
        let optimum = self
            .component
            .debug_solution(self.objective)
            .filter(|_| self.choice.is_none())?;
        let hired = self.component.instance.graph.hired(optimum).into_iter();
        let y = hired.map(|is_hired| f64::from(is_hired || self.hires_every_server()));
        Some((optimum, y.collect()))
    }

    /// What one more user served adds to the objective.
    pub fn cost_of_a_user(&self) -> f64 {
        match self.objective {
            Objective::MostUsers => -1.0,
            Objective::LeastCost { .. } => 0.0,
        }
    }

    /// Only the first stage has one: in the second, the incumbent's cost is the tighter limit.
    pub fn budget_row(&self) -> Option<Row> {
        if self.objective != Objective::MostUsers
            || !self.component.has_budget()
            || self.choice.is_some()
        {
            return None;
        }
        let cost_limit = self.component.cost_limit;
        let prices = self.prices().by_server.iter().copied().enumerate();
        let affordable = prices.filter(|&(_, price)| price <= cost_limit);
        let most = if self.prices().are_integral() {
            cost_limit
        } else {
            loosened(cost_limit)
        };
        Some(Row::at_most(affordable, most))
    }
}

impl GlobalBounds for ScaledObjective<'_> {
    fn upper_bound(&self) -> f64 {
        if let Some(choice) = self.choice {
            return 1.0 - choice.get().users_to_win(self.component) as f64;
        }
        let incumbent = self.component.incumbent_value();
        match self.objective {
            Objective::MostUsers => -(incumbent.users as f64),
            Objective::LeastCost { .. } => incumbent.cost / self.unit,
        }
    }

    fn cutoff(&self) -> f64 {
        match self.objective {
            Objective::MostUsers => self.upper_bound() - 1.0,
            Objective::LeastCost { .. } => {
                self.prices()
                    .just_below(self.component.incumbent_value().cost)
                    / self.unit
            }
        }
    }

    fn rounded_up(&self, bound: f64) -> f64 {
        match self.objective {
            Objective::MostUsers => bound.ceil(),
            Objective::LeastCost { .. } => self.prices().rounded_up(bound * self.unit) / self.unit,
        }
    }

    fn raise_lower_bound(&self, bound: f64) -> bool {
        let component = self.component;
        if let Some(choice) = self.choice {
            // A node is pruned if it cannot win, so the bound holds only down to there.
            let most = (-bound.min(self.upper_bound())) as usize;
            choice.update(|choice| Choice {
                most_users: choice.most_users.min(most),
                ..choice
            });
            return bound >= self.upper_bound();
        }
        if component.is_outdated(self.objective) {
            return true;
        }
        match self.objective {
            Objective::MostUsers => {
                component.bound_users(-bound as usize);
                component.users_proved()
            }
            Objective::LeastCost { .. } => {
                component.bound_cost(bound * self.unit);
                component.cost_proved()
            }
        }
    }
}

/// The servers' columns, each rounded to the nearer of idle and hired.
pub fn hired_servers(y: &[f64]) -> Vec<bool> {
    y.iter().map(|&y| y > 0.5).collect()
}
