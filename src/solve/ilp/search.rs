//! The best answer and the bounds of a run, and what each model that microlp solves adds to them.

use web_time::Instant;

use super::classes::Classes;
use super::fixings::Fixings;
use super::microlp_run::{self, Report};
use super::model::{Costs, Model, Objective, Request};
use super::parameters::{
    ANY_ANSWER, BOUND_MARGIN, CUTOFF_MARGIN, DEEP_COUNT, LARGEST_OBJECTIVE, LEAST_INTEGRAL_GAIN,
    LEAST_RELATIVE_GAIN, LEAST_TRUSTED_OBJECTIVE, MOST_DEEP_NODES, MOST_IDLE_NODES, MOST_NODES,
    MOST_VARIABLES, PRICE_CAP, RECORD_INTERVAL, SAME_COST, SET_UP_TIME,
};
use super::previous::Previous;
use super::record::{Ending, Presolve, Record, Stage, Standing, Task};
use crate::model::{
    Allocation, Coverage, OBJECTIVE_TOLERANCE, ObjectiveValue, Occupancy, tidied, verify,
};
use crate::solve::{Bounds, Method, Solution, Stats, Stop, baselines};
use crate::{Error, Scenario};

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub scenario: &'a Scenario,
    pub coverage: &'a Coverage,
    /// This method's answer before an edit. Among equally good answers, users stay where it had them.
    pub previous: Option<&'a Allocation>,
    pub started: Instant,
    pub deadline: Instant,
}

/// Hears the record as it grows, and with it each new answer or bound.
pub type Watch<'a> = &'a mut dyn FnMut(&Record, Option<Solution>);

pub fn share_of_time(deadline: Instant, share: f64) -> Instant {
    let now = Instant::now();
    now + deadline.saturating_duration_since(now).mul_f64(share)
}

/// With money in ticks, where that is all that the goal counts.
fn value_of(classes: &Classes<'_>, allocation: &Allocation) -> ObjectiveValue {
    let scenario = classes.scenario;
    if scenario.minimises_cost_alone() {
        classes.prices.value(&Occupancy::of(scenario, allocation))
    } else {
        ObjectiveValue::of(scenario, allocation)
    }
}

pub struct Search<'a> {
    pub scenario: &'a Scenario,
    pub classes: &'a Classes<'a>,
    pub previous: Option<&'a Previous<'a>>,
    pub incumbent: Allocation,
    pub value: ObjectiveValue,
    pub bounds: ObjectiveValue,
    pub record: Record,
    /// By server: whether every better answer hires it, where probing has shown that.
    pub probed: Vec<Option<bool>>,
    /// The users that the incumbent leaves where they were.
    kept: usize,
    stage: Stage,
    started: Instant,
    last_heard: Instant,
    watch: Watch<'a>,
    stats: &'a mut Stats,
}

impl<'a> Search<'a> {
    /// Announces the first answer.
    pub fn start(
        question: Question<'a>,
        classes: &'a Classes<'a>,
        previous: Option<&'a Previous<'a>>,
        watch: Watch<'a>,
        stats: &'a mut Stats,
    ) -> Self {
        let scenario = question.scenario;
        let incumbent = baselines::best(scenario, question.coverage);
        let presolve = Presolve {
            pairs: question.coverage.pairs(),
            links: classes.links(),
            has_one_demand: classes.has_one_demand,
            ..Presolve::default()
        };
        let mut search = Self {
            scenario,
            classes,
            previous,
            kept: previous.map_or(0, |previous| previous.kept_by(&incumbent)),
            value: value_of(classes, &incumbent),
            incumbent,
            bounds: ObjectiveValue {
                users: classes.most_users(),
                cost: 0.0,
            },
            record: Record {
                yardstick: scenario.yardstick(),
                presolve,
                ..Record::default()
            },
            probed: vec![None; scenario.servers.len()],
            stage: Stage::MostUsers,
            started: question.started,
            last_heard: question.started,
            watch,
            stats,
        };

        let is_carried_over =
            previous.is_some_and(|previous| search.offer(previous.carried_over(scenario)));
        search.begin(if is_carried_over {
            Task::CarryOver
        } else {
            Task::Baselines
        });
        search.record.phase_mut().start.seconds = 0.0;
        search.announce();
        search
    }

    pub fn start_second_stage(&mut self) {
        self.stage = Stage::LeastCost;
        self.begin(if self.scenario.minimises_cost_alone() {
            Task::Counting
        } else {
            Task::Nearest
        });
        self.bounds.cost = self.classes.least_value(self.value.users);
        self.announce();
    }

    pub fn finish(mut self) -> Result<Solution, Error> {
        let solution = self.solution()?;
        self.record.ending = Some(if solution.is_optimal() {
            Ending::Proved
        } else if self.is_too_large() {
            Ending::TooLarge
        } else if self.stats.stop == Stop::TimeLimit {
            Ending::TimeLimit
        } else {
            Ending::SolverFailed
        });
        self.pass_on(None);
        Ok(solution)
    }

    /// The full model, with no cuts.
    pub fn request<'r>(&self, objective: Objective, fixings: &'r Fixings) -> Request<'r>
    where
        'a: 'r,
    {
        Request {
            objective,
            cost_limit: self.classes.cost_limit,
            longest: None,
            previous: self.previous,
            fixings,
            probed: &[],
            cuts: &[],
            sub_mip: None,
            is_relaxed: false,
        }
    }

    /// Whether the second goal's value is a whole number of ticks.
    fn has_ticks(&self) -> bool {
        self.scenario.minimises_cost_alone() && self.classes.prices.are_integral()
    }

    /// A cost limit that admits only better answers, where costs come in ticks that microlp can tell
    /// apart. microlp does not know the incumbent, and would otherwise dive to worse ones.
    pub fn cutoff(&self) -> Option<f64> {
        let has_clear_ticks = self.has_ticks() && self.value.cost <= LARGEST_OBJECTIVE;
        has_clear_ticks.then_some(self.value.cost - 1.0 + CUTOFF_MARGIN)
    }

    pub fn second_objective(&self) -> Objective {
        let cost = self.value.cost;
        let finest = if self.has_ticks() {
            1.0
        } else {
            f64::MIN_POSITIVE
        };
        let costs = Costs {
            highest: (PRICE_CAP * cost).max(finest),
            unit: (cost / LARGEST_OBJECTIVE).max(finest),
        };
        Objective::LeastCost {
            users: self.value.users,
            costs,
        }
    }

    /// The share of the objective below which no gain is possible.
    fn resolution(&self, objective: Objective) -> f64 {
        let costs = match objective {
            Objective::MostUsers => return LEAST_INTEGRAL_GAIN / self.bounds.users.max(1) as f64,
            Objective::MostKept { .. } => {
                return LEAST_INTEGRAL_GAIN / self.classes.users().max(1) as f64;
            }
            Objective::Within { .. } => return ANY_ANSWER,
            Objective::LeastCost { costs, .. } => costs,
        };
        let largest: f64 = self
            .classes
            .prices
            .by_server
            .iter()
            .map(|price| price.min(costs.highest))
            .sum();
        if self.has_ticks() {
            LEAST_INTEGRAL_GAIN / largest.max(1.0)
        } else {
            LEAST_RELATIVE_GAIN
        }
    }

    fn is_too_large(&self) -> bool {
        self.classes.links() > MOST_VARIABLES
    }

    /// Whether more time could help.
    fn is_stage_open(&self) -> bool {
        !self.is_stage_proved() && !self.is_too_large()
    }

    fn has_time_to_set_up(&self, deadline: Instant) -> bool {
        Instant::now() + SET_UP_TIME * self.classes.links() as u32 <= deadline
    }

    pub fn is_worth_running(&self, deadline: Instant) -> bool {
        self.is_stage_open() && self.has_time_to_set_up(deadline)
    }

    pub fn end_stage(&mut self, deadline: Instant) {
        if self.is_stage_open() && !self.has_time_to_set_up(deadline) {
            self.stats.stop = Stop::TimeLimit;
        }
    }

    pub fn is_stage_proved(&self) -> bool {
        match self.stage {
            Stage::MostUsers => self.value.users == self.bounds.users,
            Stage::LeastCost if self.scenario.minimises_cost_alone() => {
                self.bounds.cost > self.classes.prices.just_below(self.value.cost)
            }
            Stage::LeastCost => self.bounds.cost >= self.value.cost * (1.0 - OBJECTIVE_TOLERANCE),
        }
    }

    /// Whether the request has nothing more to give.
    fn is_settled(&self, request: Request<'_>) -> bool {
        match request.objective {
            Objective::Within { .. } => request
                .longest
                .is_none_or(|longest| self.value.cost <= longest),
            Objective::MostKept { users } => self
                .previous
                .is_none_or(|previous| self.kept >= previous.most_kept(users)),
            _ => self.is_stage_proved(),
        }
    }

    /// Solves one model, and returns its best point.
    pub async fn run(
        &mut self,
        task: Task,
        request: Request<'_>,
        deadline: Instant,
    ) -> Option<Vec<f64>> {
        if self.is_settled(request) || self.is_too_large() || !self.has_time_to_set_up(deadline) {
            return None;
        }

        let model = self.write_model(task, request);
        let mut point = None;
        // With several demands, a first answer may lie many more nodes deep.
        let may_stall = request.sub_mip.is_some()
            && self.classes.has_one_demand
            && task != Task::FewestHandovers;
        let (mut nodes, mut idle_nodes) = (0, 0);
        let is_deep = self
            .classes
            .all
            .iter()
            .any(|class| class.people > DEEP_COUNT);
        let most_nodes = if is_deep { MOST_DEEP_NODES } else { MOST_NODES };
        let resolution = self.resolution(request.objective);
        let hear = |report: Report| {
            let value_before = self.value;
            self.take_in(&report, &model, request);
            idle_nodes = if self.value > value_before {
                0
            } else {
                idle_nodes + report.nodes
            };
            nodes += report.nodes;
            let has_stalled = (may_stall && idle_nodes > MOST_IDLE_NODES) || nodes > most_nodes;
            let is_hopeless = report
                .bound
                .is_some_and(|bound| self.is_hopeless(bound, request));
            if report.values.is_some() {
                point = report.values;
            }
            is_hopeless || has_stalled || self.is_settled(request)
        };
        microlp_run::run(model.problem.as_inner(), resolution, deadline, hear).await;
        point
    }

    pub fn write_model(&mut self, task: Task, request: Request<'_>) -> Model<'a> {
        self.begin(task);
        let model = Model::new(self.scenario, self.classes, request);
        self.record.phase_mut().model = Some(model.size);
        self.pass_on(None);
        model
    }

    pub fn take_in(&mut self, report: &Report, model: &Model<'_>, request: Request<'_>) {
        self.stats.nodes += report.nodes;
        self.stats.lp_iterations += report.lp_iterations;
        self.record.phase_mut().lp_iterations += report.lp_iterations;

        let bounds_before = self.bounds;
        let is_better = report
            .values
            .as_ref()
            .is_some_and(|values| self.offer(model.allocation(values, self.previous)));
        // A sub-MIP's bound holds for that sub-MIP alone.
        if request.sub_mip.is_none() {
            self.tighten(report, request);
        }

        if is_better || self.bounds != bounds_before {
            self.announce();
        } else if self.last_heard.elapsed() >= RECORD_INTERVAL {
            self.pass_on(None);
        } else {
            self.record.phase_mut().end = self.standing();
        }
    }

    /// Whether a model with this bound holds nothing better than the incumbent.
    fn is_hopeless(&self, bound: f64, request: Request<'_>) -> bool {
        match request.objective {
            Objective::MostUsers | Objective::Within { .. } => false,
            Objective::LeastCost { .. } => {
                request.sub_mip.is_some()
                    && self.least_cost(bound, request.objective) >= self.value.cost
            }
            Objective::MostKept { .. } => (bound + BOUND_MARGIN) as usize <= self.kept,
        }
    }

    /// Says whether `found` is taken. microlp's tolerances are looser than the model's, so its answer
    /// counts only once verified.
    fn offer(&mut self, found: Allocation) -> bool {
        let value = value_of(self.classes, &found);
        let kept = self.previous.map_or(0, |previous| previous.kept_by(&found));
        let is_taken =
            (value, kept) > (self.value, self.kept) && verify(self.scenario, &found).is_ok();
        if is_taken {
            self.incumbent = found;
            self.value = value;
            self.kept = kept;
        }
        is_taken
    }

    /// What a bound of the second stage says of the cost.
    fn least_cost(&self, bound: f64, objective: Objective) -> f64 {
        let Objective::LeastCost {
            costs: Costs { unit, .. },
            ..
        } = objective
        else {
            return 0.0;
        };
        let cost = self.value.cost;
        // A sum over every link gathers more rounding error than one over the servers.
        let tolerance = if self.scenario.has_link_costs() {
            OBJECTIVE_TOLERANCE
        } else {
            SAME_COST
        };
        let meets_the_answer = cost >= LEAST_TRUSTED_OBJECTIVE * unit
            && (bound * unit - cost).abs() <= tolerance * cost;
        if meets_the_answer {
            cost
        } else if self.has_ticks() {
            ((bound - BOUND_MARGIN) * unit).ceil()
        } else {
            (bound - BOUND_MARGIN) * unit
        }
    }

    /// A bound that the incumbent contradicts is a rounding error, and is passed over.
    fn tighten(&mut self, report: &Report, request: Request<'_>) {
        // Such a model has every better answer, but need not have the incumbent.
        let is_limited =
            self.scenario.minimises_cost_alone() && request.cost_limit < self.value.cost;
        let is_cut_off = is_limited || request.probed.iter().any(Option::is_some);
        match (request.objective, report.bound) {
            (Objective::MostUsers, Some(bound)) => {
                let most_users = (bound + BOUND_MARGIN).floor() as usize;
                if most_users >= self.value.users {
                    self.bounds.users = self.bounds.users.min(most_users);
                }
            }
            (Objective::LeastCost { .. }, Some(bound)) => {
                let least_cost = self.least_cost(bound, request.objective);
                if least_cost <= self.value.cost || is_cut_off {
                    self.bounds.cost = self.bounds.cost.max(least_cost.min(self.value.cost));
                }
            }
            // Nothing is below the cutoff.
            (Objective::LeastCost { .. }, None) if report.is_infeasible && is_cut_off => {
                self.bounds.cost = self.value.cost;
            }
            // Some link must be longer.
            (Objective::Within { .. }, None) if report.is_infeasible => {
                let lengths =
                    (0..self.classes.all.len()).flat_map(|class| self.classes.lengths(class));
                let longer = lengths.filter(|&length| Some(length) > request.longest);
                self.bounds.cost = self.bounds.cost.max(longer.fold(self.value.cost, f64::min));
            }
            _ => (),
        }
    }

    fn cost_bound(&self) -> f64 {
        if self.stage == Stage::LeastCost && self.is_stage_proved() {
            self.value.cost
        } else {
            self.bounds.cost.max(0.0)
        }
    }

    /// A value of the second goal as the scenario counts it.
    fn without_ticks(&self, cost: f64) -> f64 {
        if self.has_ticks() {
            self.classes.prices.money(cost)
        } else {
            cost
        }
    }

    fn solution(&self) -> Result<Solution, Error> {
        let cost = self.cost_bound();
        let bound = ObjectiveValue {
            users: self.bounds.users,
            cost: self.without_ticks(cost),
        };
        let mut bounds = Bounds::on_goals(self.scenario, bound, self.value.users);
        if self.has_ticks() && self.classes.prices.are_unit() {
            bounds.servers = cost as usize;
        }
        Solution::verified(
            self.scenario,
            Method::Ilp,
            self.incumbent.clone(),
            Some(bounds),
        )
    }

    fn standing(&self) -> Standing {
        let money = |cost| tidied(self.without_ticks(cost));
        Standing {
            seconds: self.started.elapsed().as_secs_f64(),
            nodes: self.stats.nodes,
            users: self.value.users,
            most_users: self.bounds.users,
            cost: money(self.value.cost),
            least_cost: money(self.cost_bound()),
            moved: self
                .previous
                .map_or(0, |_| self.classes.users() - self.kept),
        }
    }

    fn begin(&mut self, task: Task) {
        self.record.begin(self.stage, task, self.standing());
    }

    fn announce(&mut self) {
        if let Ok(solution) = self.solution() {
            self.record.add_standing(self.standing());
            self.pass_on(Some(solution));
        }
    }

    fn pass_on(&mut self, solution: Option<Solution>) {
        self.record.phase_mut().end = self.standing();
        self.last_heard = Instant::now();
        (self.watch)(&self.record, solution);
    }
}
