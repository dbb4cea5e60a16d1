//! Splits the problem into parts, lets their tasks take turns, and puts the answers back together.

use std::collections::VecDeque;
use std::rc::Rc;

use web_time::Instant;

use super::graph::Placement;
use super::instance::Instance;
use super::membership::{Membership, classify};
use super::meter::{Meter, Task};
use super::part::Part;

use super::engines::{Engine, engines_for};
use super::short_links::Links;
use super::{counting, uniform};
use crate::Scenario;
use crate::model::{Allocation, Coverage, Score};
use crate::solve::{Bounds, baselines};

/// Up to here a repair takes a few milliseconds.
const MOST_ARCS_REPAIRED_AT_ONCE: usize = 50_000;

pub struct Search {
    instance: Instance,
    membership: Membership,
    /// What reductions decided for good, outside every part.
    settled: Placement,
    settled_score: Score,
    parts: Vec<Rc<Part>>,
    /// The answer for as long as the parts add up to less.
    first_answer: Placement,
    first_score: Score,
    turns: VecDeque<Turn>,
}

struct Turn {
    part: Rc<Part>,
    engine: Engine,
    times_due: u32,
    meter: Meter,
    task: Task,
}

impl Search {
    pub fn new(scenario: &Scenario, coverage: &Coverage, previous: Option<&Allocation>, seed: u64) -> Self {
        if let Some((instance, membership, optimum)) = uniform::shortcut(scenario, coverage, previous) {
            return Self::without_parts(instance, membership, optimum.clone(), optimum);
        }
        let (instance, membership) = classify(scenario, coverage);
        let graph = &instance.graph;
        let previous = previous.map(|previous| membership.placement(graph, previous));
        let baseline = std::cell::LazyCell::new(|| membership.placement(graph, &baselines::best(scenario, coverage)));
        let (start, settled, pieces) = if instance.is_uniform() {
            let reduced = uniform::reduce(&instance, previous.as_deref());
            (reduced.flow, reduced.settled, reduced.pieces)
        } else {
            let pieces = instance.split(&vec![true; graph.classes()], &vec![true; graph.servers()]);
            (previous.clone().unwrap_or_else(|| baseline.clone()), vec![0; graph.arcs()], pieces)
        };
        let first_answer = match (pieces.is_empty(), instance.is_uniform()) {
            (true, _) => settled.clone(),
            (false, true) => std::cmp::max_by_key(baseline.clone(), start.clone(), |placement| graph.score(placement)),
            (false, false) => baseline.clone(),
        };
        drop(baseline);
        let mut search = Self::without_parts(instance, membership, settled, first_answer);
        for piece in pieces {
            let most_users = if search.instance.is_uniform() {
                piece.instance.graph.users()
            } else {
                counting::most_users(&piece.instance)
            };
            search.add_part(Rc::new(Part::new(piece, most_users)), &start, seed);
        }
        search
    }

    fn without_parts(instance: Instance, membership: Membership, settled: Placement, first_answer: Placement) -> Self {
        let (settled_score, first_score) = (instance.graph.score(&settled), instance.graph.score(&first_answer));
        let (parts, turns) = (Vec::new(), VecDeque::new());
        Self { instance, membership, settled, settled_score, parts, first_answer, first_score, turns }
    }

    fn add_part(&mut self, part: Rc<Part>, start: &[u32], seed: u64) {
        let start = part.share_of(start);
        for engine in engines_for(&part) {
            let meter = Meter::default();
            self.turns.push_back(Turn {
                engine,
                times_due: 0,
                task: engine.task(part.clone(), &start, seed, meter.clone()),
                part: part.clone(),
                meter,
            });
        }
        self.parts.push(part);
    }

    pub fn is_finished(&self) -> bool {
        self.turns.iter().all(|turn| turn.part.is_proved())
    }

    /// Gives turns until `pause`.
    pub fn advance(&mut self, pause: Instant) {
        while let Some(mut turn) = self.turns.pop_front() {
            turn.times_due = turn.times_due.wrapping_add(1);
            let is_passed_over = turn.engine.can_wait(&turn.part) && !turn.times_due.is_multiple_of(4);
            let has_ended = turn.part.is_proved() || (!is_passed_over && turn.meter.give_turn(&mut turn.task));
            if !has_ended {
                self.turns.push_back(turn);
            }
            // Otherwise an edit could flash a baseline's answer before the previous one has been repaired.
            let is_repaired = || self.parts.iter().all(|part| part.score().users > 0);
            if Instant::now() >= pause && (self.instance.graph.arcs() > MOST_ARCS_REPAIRED_AT_ONCE || is_repaired()) {
                return;
            }
        }
    }

    fn total(&self, of: impl Fn(&Part) -> Score) -> Score {
        let add =
            |sum: Score, part: Score| Score { users: sum.users + part.users, servers: sum.servers + part.servers };
        self.parts.iter().map(|part| of(part)).fold(self.settled_score, add)
    }

    pub fn progress(&self) -> (Score, Bounds) {
        let found = self.total(Part::score);
        let (score, mut bounds) = (found.max(self.first_score), self.total(Part::bounds));
        // While a part might serve more, users could be traded between parts, so each is bounded at its fewest.
        if found.users < bounds.users {
            let spare = bounds.users - found.users;
            let fewest = |part: &Rc<Part>| part.fewest_servers_for(part.bounds().users.saturating_sub(spare));
            let servers: usize = self.parts.iter().map(fewest).sum();
            bounds.servers = servers.max(counting::fewest_servers(&self.instance, score.users));
        }
        (score, bounds)
    }

    /// The best allocation so far, with its ties broken. A large one is polished only given time to do it.
    pub fn allocation(
        &self,
        scenario: &Scenario,
        coverage: &Coverage,
        previous: Option<&Allocation>,
        polish_until: Option<Instant>,
    ) -> Allocation {
        let placement = if self.total(Part::score) >= self.first_score {
            let mut placement = self.settled.clone();
            self.parts.iter().for_each(|part| part.write_into(&mut placement));
            placement
        } else {
            self.first_answer.clone()
        };
        let (instance, membership) = (&self.instance, &self.membership);
        let mut allocation = membership.allocation(&instance.graph, placement, previous);
        Links { scenario, coverage, instance, membership, previous }.shorten(&mut allocation, polish_until);
        allocation
    }
}
