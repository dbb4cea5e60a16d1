//! Column generation with Wentges smoothing: the restricted master proposes multipliers, and
//! pricing answers with patterns and a Lagrangian bound.
//!
//! # References
//!
//! - Lübbecke and Desrosiers, "Selected Topics in Column Generation".
//! - Coluna.jl, `src/Algorithm/colgen/stabilization.jl`, for smoothing and misprices.

use std::rc::Rc;

use super::groups::{GroupIndex, Pattern};
use super::lagrangian::LagrangianBound;
use super::master::{Duals, Master};
use super::pricing::{Priced, Pricer, Query};
use crate::solve::optimal::parameters::column_generation::{
    CONVERGED_GAP, LEAST_REDUCED_PROFIT, MANY_GROUPS, MOST_ROUNDS_IN_A_DIVE, NEARLY_PROVED_GAP,
    PARTIAL_PATTERNS_A_GROUP, PATTERNS_A_ROUND, PRICING_WORK, PRICING_WORK_GROWTH,
    ROUNDS_A_FULL_PRICING, SMOOTHING, STALLED_GAP,
};
use crate::solve::optimal::portfolio::component::{Component, Objective};

pub struct ColumnGeneration<'a> {
    pub component: &'a Component,
    pub objective: Objective,
    pub pricer: Pricer<'a>,
    pub master: Master<'a>,
    /// The strongest Lagrangian bound so far, and its value.
    pub lagrangian: LagrangianBound,
    bound_value: f64,
    /// The stability centre: the best multipliers so far, if the patterns found were the best.
    centre: Vec<f64>,
    centre_value: f64,
    /// The restricted master's optimum, which falls towards the bound.
    master_value: f64,
    has_converged: bool,
    rounds: usize,
    last_priced: usize,
}

impl<'a> ColumnGeneration<'a> {
    pub fn new(
        component: &'a Component,
        objective: Objective,
        pricer: Pricer<'a>,
        lagrangian: LagrangianBound,
        patterns: impl Iterator<Item = Pattern>,
    ) -> Self {
        let server_groups = pricer.server_groups;
        let mut master = Master::new(server_groups, objective, &pricer.meter);
        let bound_value = lagrangian.evaluate(server_groups, objective).value;
        let of_incumbent = server_groups.patterns_in(&component.incumbent());
        master.add(patterns.chain(of_incumbent).map(Rc::new));

        Self {
            component,
            objective,
            pricer,
            master,
            centre: lagrangian.multipliers.clone(),
            centre_value: bound_value,
            lagrangian,
            bound_value,
            master_value: f64::INFINITY,
            has_converged: false,
            rounds: 0,
            last_priced: 0,
        }
    }

    pub fn is_nearly_proved(&self) -> bool {
        self.has_converged || self.master_value - self.bound_value < NEARLY_PROVED_GAP
    }

    /// The highest value of the master whose rounding could beat the incumbent.
    pub fn good_enough(&self) -> f64 {
        self.component.cutoff(self.objective) + CONVERGED_GAP
    }

    pub fn promises_better(&self) -> bool {
        !self.component.is_settled(self.objective) && self.master_value <= self.good_enough()
    }

    /// Works towards the optimum of the whole relaxation until the meter reaches `work_limit`.
    pub async fn converge(&mut self, work_limit: u64) {
        let mut work = PRICING_WORK;
        while !self.has_converged
            && !self.component.is_settled(self.objective)
            && self.pricer.meter.spent() < work_limit
        {
            let Some(master_value) = self.master.solve().await else {
                return;
            };
            let duals = self.master.duals();
            self.master_value = master_value;
            self.has_converged = master_value - self.bound_value < CONVERGED_GAP;
            self.rounds += 1;
            if self.has_converged
                || self.master.exchange_with_pool(&duals) > 0
                || self.price_some(&duals).await > 0
            {
                continue;
            }

            // A misprice is repeated with less smoothing, and then with more work.
            let mut smoothing = SMOOTHING;
            while !self.has_converged && !self.component.is_settled(self.objective) {
                let (added, is_exact) = self.price_all(&duals, smoothing, work).await;
                if added > 0 {
                    work = PRICING_WORK.max(work / 2);
                    break;
                }
                self.has_converged = is_exact && smoothing == 0.0;
                let is_stalled = smoothing == 0.0 || self.centre_value > master_value - STALLED_GAP;
                if !is_exact && is_stalled {
                    work = work.saturating_mul(PRICING_WORK_GROWTH);
                    self.centre_value = self.bound_value;
                    if self.pricer.meter.spent() >= work_limit {
                        return;
                    }
                }
                smoothing = if smoothing == SMOOTHING {
                    SMOOTHING / 2.0
                } else {
                    0.0
                };
            }
        }
    }

    fn smoothed_multipliers(&self, duals: &Duals, smoothing: f64) -> Vec<f64> {
        duals
            .multipliers
            .iter()
            .zip(&self.centre)
            .map(|(new, old)| new + smoothing * (old - new))
            .collect()
    }

    /// With less profit than this, a pattern cannot improve the master at its own duals.
    fn smoothed_threshold(&self, duals: &Duals, group: GroupIndex, smoothing: f64) -> f64 {
        let pattern_cost = if self.objective == Objective::MostUsers {
            0.0
        } else {
            self.pricer.server_groups.groups[group].price
        };
        ((1.0 - smoothing) * duals.thresholds[group]).max(pattern_cost)
    }

    fn patterns_a_group(&self) -> usize {
        PATTERNS_A_ROUND.div_ceil(self.pricer.server_groups.groups.len())
    }

    /// Partial pricing: takes groups in turn until enough patterns improve the master, which is
    /// quick but proves nothing. Returns how many were added.
    async fn price_some(&mut self, duals: &Duals) -> usize {
        let server_groups = self.pricer.server_groups;
        let meter = self.pricer.meter.clone();
        if server_groups.groups.len() < MANY_GROUPS
            || self.rounds.is_multiple_of(ROUNDS_A_FULL_PRICING)
        {
            return 0;
        }
        let multipliers = self.smoothed_multipliers(duals, SMOOTHING);
        let mut patterns = Vec::new();

        // It goes on for at least about as long as the master takes.
        let earliest_end = meter.spent() + 30 * multipliers.len().pow(2) as u64;
        for _ in server_groups.each_group() {
            self.last_priced = (self.last_priced + 1) % server_groups.groups.len();
            let group = GroupIndex::new(self.last_priced);
            let query = Query {
                multipliers: &multipliers,
                available: server_groups.counts(),
                threshold: self.smoothed_threshold(duals, group, SMOOTHING),
                most_patterns: PARTIAL_PATTERNS_A_GROUP,
                work: PRICING_WORK,
            };
            patterns.extend(improving(self.pricer.price(group, &query).await, duals));
            if patterns.len() >= PATTERNS_A_ROUND && meter.spent() > earliest_end {
                break;
            }
        }
        self.master.add(patterns)
    }

    /// Full pricing, which also gives a Lagrangian bound. Returns how many patterns were added, and
    /// whether every search ran to its end.
    async fn price_all(&mut self, duals: &Duals, smoothing: f64, work: usize) -> (usize, bool) {
        let server_groups = self.pricer.server_groups;
        let multipliers = self.smoothed_multipliers(duals, smoothing);
        let mut bounds = Vec::new();
        let mut found = Vec::new();
        let mut patterns = Vec::new();
        let mut is_exact = true;
        for group in server_groups.each_group() {
            let query = Query {
                multipliers: &multipliers,
                available: server_groups.counts(),
                threshold: self.smoothed_threshold(duals, group, smoothing),
                most_patterns: self.patterns_a_group(),
                work,
            };
            let priced = self.pricer.price(group, &query).await;
            bounds.push(priced.bound);
            found.push(priced.best_profit.min(priced.bound));
            is_exact &= priced.is_exact();
            patterns.extend(improving(priced, duals));
        }

        let lagrangian = LagrangianBound {
            multipliers: multipliers.clone(),
            max_profits: bounds,
        };
        let estimate = LagrangianBound {
            multipliers,
            max_profits: found,
        };
        self.record(lagrangian, estimate);
        (self.master.add(patterns), is_exact)
    }

    /// Keeps a stronger bound, and moves the stability centre to a better `estimate`: one that
    /// takes the patterns found for the best.
    fn record(&mut self, lagrangian: LagrangianBound, estimate: LagrangianBound) {
        let server_groups = self.pricer.server_groups;
        let proved = lagrangian.evaluate(server_groups, self.objective);
        let estimated = estimate.evaluate(server_groups, self.objective);
        self.pricer
            .meter
            .add(150 * (lagrangian.multipliers.len() + lagrangian.max_profits.len()));

        if proved.value > self.bound_value {
            lagrangian.tighten(server_groups, self.component, self.objective);
            self.lagrangian = lagrangian.in_units_of(proved.unit);
            self.bound_value = proved.value;
        }
        if estimated.value > self.centre_value {
            self.centre = estimate.in_units_of(estimated.unit).multipliers;
            self.centre_value = estimated.value;
        }
    }

    /// Tells the local search which servers the relaxation hires.
    pub async fn advise(&mut self) {
        if (self.objective == Objective::MostUsers && !self.component.has_budget())
            || !self.has_converged
            || self.master.solve().await.is_none()
        {
            return;
        }

        let mut hired = vec![0.0; self.pricer.server_groups.groups.len()];
        for (pattern, uses) in self.master.solution() {
            hired[pattern.group] += uses;
        }
        self.lagrangian.advise(
            self.pricer.server_groups,
            self.component,
            self.objective,
            &hired,
        );
    }

    /// Whether the master, with some patterns fixed and others added for who is left, is still good
    /// enough. It guides a dive, and is never a bound.
    pub async fn can_complete(&mut self, users_left: &[u32], servers_left: &[usize]) -> bool {
        for round in 0..MOST_ROUNDS_IN_A_DIVE {
            let Some(master_value) = self.master.solve().await else {
                break;
            };
            if master_value <= self.good_enough() && round > 0 {
                return true;
            }
            let duals = self.master.duals();
            if self.master.exchange_with_pool(&duals) > 0 {
                continue;
            }

            let mut patterns = Vec::new();
            let mut saving = 0.0;
            let groups = self.pricer.server_groups.each_group();
            for group in groups.filter(|&group| servers_left[group] > 0) {
                let threshold = duals.thresholds[group] + LEAST_REDUCED_PROFIT;
                let query = Query {
                    multipliers: &duals.multipliers,
                    available: users_left,
                    threshold,
                    most_patterns: self.patterns_a_group(),
                    work: PRICING_WORK,
                };
                let priced = self.pricer.price(group, &query).await;
                saving += (priced.best_profit - threshold) * servers_left[group] as f64;
                patterns.extend(improving(priced, &duals));
            }

            if master_value - saving > self.good_enough() || self.master.add(patterns) == 0 {
                return master_value <= self.good_enough();
            }
        }
        false
    }
}

fn improving(priced: Priced, duals: &Duals) -> impl Iterator<Item = Rc<Pattern>> {
    priced
        .patterns
        .into_iter()
        .filter(|pattern| duals.reduced_profit(pattern) > LEAST_REDUCED_PROFIT)
        .map(Rc::new)
}
