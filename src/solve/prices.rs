//! Prices as the exact methods count them: in whole ticks, wherever all are multiples of one
//! amount.
//!
//! A bound on a cost can then be rounded up, as one on a count can. Without a tick, costs that
//! differ by less than a billionth count as equal.

use crate::Scenario;
use crate::model::{ObjectiveValue, Occupancy, ServerIndex, Sum, tolerated};

/// Without a tick, costs within this share of each other are equal: the tolerance of a budget.
const RESOLUTION: f64 = 1e-9;
/// The finest decimal tick that is tried.
const MOST_DECIMALS: i32 = 6;
/// Sums of whole numbers below this are exact, and a tick is far more than their rounding error in
/// a bound.
const MOST_TICKS: f64 = 1e11;
/// The relative error of writing a price and a tick in binary and dividing them.
const MULTIPLE_TOLERANCE: f64 = 1e-15;
/// Wider than that, so that no sum of ticks can fall on the wrong side of a budget.
const LIMIT_CLEARANCE: f64 = 1e-14;

#[derive(Clone)]
pub struct Prices {
    pub by_server: Vec<f64>,
    /// The money in a tick, if prices are counted in ticks.
    tick: Option<f64>,
    are_unit: bool,
    /// What is paid in any case, for servers that are free in `by_server`.
    sunk: f64,
    /// Whether a cost with that added is the count of servers.
    are_unit_in_full: bool,
    /// About the price of a typical server. A power of two, so that scaling by it is exact.
    pub unit: f64,
}

fn is_nearly_integral(value: f64, within: f64) -> bool {
    (value - value.round()).abs() <= within * value
}

/// The largest amount that every price is a multiple of, among the lowest price and the decimal
/// fractions.
fn common_tick(prices: &[f64]) -> Option<f64> {
    let lowest = prices
        .iter()
        .copied()
        .filter(|&price| price > 0.0)
        .reduce(f64::min)
        .unwrap_or(1.0);
    let divides_all = |&tick: &f64| {
        prices
            .iter()
            .all(|price| is_nearly_integral(price / tick, MULTIPLE_TOLERANCE))
            && prices.iter().sum::<f64>() / tick < MOST_TICKS
    };
    let tick = [lowest]
        .into_iter()
        .chain((0..=MOST_DECIMALS).map(|decimals| 1.0 / 10_f64.powi(decimals)))
        .find(divides_all)?;

    let in_ticks = prices.iter().map(|price| (price / tick).round() as u64);
    let divisor = in_ticks.fold(0, greatest_common_divisor);
    Some(tick * divisor.max(1) as f64)
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}

/// Amounts in whole ticks, with the tick, or as they are if they have none.
pub fn in_ticks(mut amounts: Vec<f64>) -> (Vec<f64>, Option<f64>) {
    let tick = common_tick(&amounts);
    for amount in &mut amounts {
        *amount = tick.map_or(*amount, |tick| (*amount / tick).round());
    }
    (amounts, tick)
}

impl Prices {
    pub fn of(scenario: &Scenario) -> Self {
        let prices: Vec<f64> = scenario.servers.iter().map(|server| server.price).collect();
        // Where the budget's very limit is a sum of ticks, only the verifier's own arithmetic can
        // say what fits.
        let is_clear_of_the_limit = |&tick: &f64| {
            let limit = scenario.budget.map_or(0.0, tolerated) / tick;
            limit == 0.0 || limit > MOST_TICKS || !is_nearly_integral(limit, LIMIT_CLEARANCE)
        };
        let tick = common_tick(&prices).filter(is_clear_of_the_limit);
        let in_ticks = |&price: &f64| tick.map_or(price, |tick| (price / tick).round());
        Self::new(prices.iter().map(in_ticks).collect(), tick)
    }

    /// With the required servers free. Their prices are taken off a budget, and added to [`Self::money`].
    pub fn beyond_the_required(scenario: &Scenario) -> Self {
        let full = Self::of(scenario);
        let is_required = |server: ServerIndex| scenario.servers[server].required;
        let (sunk, are_unit_in_full) = (full.cost(is_required), full.are_unit);
        if sunk == 0.0 {
            return full;
        }
        let mut prices = full.by_server;
        for server in scenario.each_server().filter(|&server| is_required(server)) {
            prices[server] = 0.0;
        }
        Self {
            sunk,
            are_unit_in_full,
            ..Self::new(prices, full.tick)
        }
    }

    fn new(prices: Vec<f64>, tick: Option<f64>) -> Self {
        let paid = prices.iter().filter(|&&price| price > 0.0);
        let mean = paid.clone().sum::<f64>() / paid.count() as f64;
        let are_unit = tick.is_some() && prices.iter().all(|&price| price == 1.0);
        Self {
            unit: if mean.is_normal() {
                libm::exp2(libm::log2(mean).round())
            } else {
                1.0
            },
            are_unit,
            sunk: 0.0,
            are_unit_in_full: are_unit,
            by_server: prices,
            tick,
        }
    }

    pub fn restricted(&self, servers: &[ServerIndex]) -> Self {
        Self::new(
            servers
                .iter()
                .map(|&server| self.by_server[server])
                .collect(),
            self.tick,
        )
    }

    /// Whether a cost is the count of servers.
    pub fn are_unit(&self) -> bool {
        self.are_unit
    }

    pub fn are_integral(&self) -> bool {
        self.tick.is_some()
    }

    /// The highest cost that a budget allows. Infinite where there is none.
    pub fn cost_limit(&self, budget: Option<f64>) -> f64 {
        budget.map_or(f64::INFINITY, |budget| {
            let limit = self.rounded_down(tolerated(budget) / self.tick.unwrap_or(1.0));
            (limit - self.sunk).max(0.0)
        })
    }

    pub fn money(&self, cost: f64) -> f64 {
        (cost + self.sunk) * self.tick.unwrap_or(1.0)
    }

    /// The least cost that is worth `money` or more, with a margin for rounding.
    pub fn at_least(&self, money: f64) -> f64 {
        let cost = money * (1.0 - RESOLUTION) / self.tick.unwrap_or(1.0);
        self.rounded_up(cost - self.sunk).max(0.0)
    }

    /// The servers that are hired at this cost, the required ones included, if it says.
    pub fn servers(&self, cost: f64) -> Option<usize> {
        self.are_unit_in_full.then_some((cost + self.sunk) as usize)
    }

    pub fn cost(&self, is_hired: impl Fn(ServerIndex) -> bool) -> f64 {
        let hired = ServerIndex::all(self.by_server.len()).filter(|&server| is_hired(server));
        hired
            .fold(Sum::default(), |sum, server| {
                sum.plus(self.by_server[server])
            })
            .value()
    }

    pub fn value(&self, occupancy: &Occupancy) -> ObjectiveValue {
        ObjectiveValue {
            users: occupancy.score().users,
            cost: self.cost(|server| occupancy.is_hired(server)),
        }
    }

    pub fn rounded_up(&self, bound: f64) -> f64 {
        if self.are_integral() {
            bound.ceil()
        } else {
            bound
        }
    }

    pub fn rounded_down(&self, cost: f64) -> f64 {
        if self.are_integral() {
            cost.floor()
        } else {
            cost
        }
    }

    /// The highest cost that counts as less.
    pub fn just_below(&self, cost: f64) -> f64 {
        if self.are_integral() || cost == 0.0 {
            cost - 1.0
        } else {
            cost * (1.0 - RESOLUTION)
        }
    }

    /// The lowest cost that counts as more.
    pub fn just_above(&self, cost: f64) -> f64 {
        if self.are_integral() {
            cost + 1.0
        } else {
            (cost / (1.0 - RESOLUTION)).next_up()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tick_is_found_only_where_every_price_is_a_multiple_of_it() {
        let ticks = [
            &[0.0, 4.0, 6.0][..],
            &[0.1, 0.35],
            &[1.0 / 3.0, 2.0 / 3.0],
            &[1.0, std::f64::consts::PI],
            &[1e-3, 1e12],
        ];
        assert_eq!(
            ticks.map(common_tick),
            [Some(2.0), Some(0.05), Some(1.0 / 3.0), None, None]
        );
    }
}
