//! The allocation on each map, and the servers' colours.

use std::ops::Deref;
use std::sync::Arc;

use leptos::prelude::*;

use super::{
    Activity, Annotations, Overlay, Planning, Playback, Solver, Status, use_activity,
    use_annotations, use_solver,
};
use crate::app::document::answers::fingerprint;
use crate::app::document::{Document, Planner};
use crate::app::explain::plans::{Progress, step_words};
use crate::app::explain::{
    Amount, MOST_LISTED, PassedOver, ServerLoads, SmallestDemands, answer_name, covering_servers,
    figures, passed_over, priced_out, server_amounts, server_summary, user_amounts, user_story,
};
use crate::app::scene::fractions::{Fractions, is_fractional, short_decimal};
use crate::app::scene::hit::{Item, Projected};
use crate::app::scene::moment::{self, Trail};
use crate::model::{Allocation, Coverage, Occupancy, ServerIndex, UserIndex};
use crate::picture::colours::Colours;
use crate::picture::glyphs::compact;
use crate::picture::user_sizes::UserSizes;
use crate::text::listed;
use crate::{Method, Scenario, Server, Solution};

/// More would only lengthen a link.
const MOST_COLOURS_KEPT: usize = 200;

/// There is a second map only while comparing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pane {
    First,
    Second,
}

/// How each server is used, and whom the budget leaves out.
#[derive(PartialEq)]
pub struct Usage {
    pub occupancy: Occupancy,
    pub hired: usize,
    pub loads: ServerLoads,
    /// The place in the palette.
    pub colour_of: Vec<usize>,
    /// For each user. Empty without a budget.
    pub priced_out: Vec<bool>,
    /// Each server's *y* in a relaxation. Otherwise empty.
    shares_hired: Vec<f64>,
}

impl Usage {
    /// `None` outside a relaxation.
    pub fn share_hired(&self, server: ServerIndex) -> Option<f64> {
        let share = *self.shares_hired.get(server.get())?;
        Some(if is_fractional(share) {
            share
        } else {
            share.round()
        })
    }

    /// What a hired server's mark says: its head count, or in a relaxation how much of it is hired.
    pub fn figure(&self, server: ServerIndex) -> String {
        self.share_hired(server).map_or_else(
            || compact(self.occupancy.people(server) as f64),
            short_decimal,
        )
    }
}

#[derive(Clone, Copy)]
pub struct Shown {
    document: ReadSignal<Document>,
    activity: Activity,
    solver: Solver,
    annotations: Annotations,
    planning: Planning,
    playback: Playback,
    /// In a day, the allocation on each map, which may be out of date, and whether each user is in any circle.
    of_day: [Memo<Option<Allocation>>; 2],
    pub in_range: Memo<Option<Vec<bool>>>,
    pub projected: Memo<Projected>,
    pub user_sizes: Memo<UserSizes>,
    smallest: Memo<SmallestDemands>,
    colours: StoredValue<Colours>,
}

/// The scenario on the map: the document's, or one moment of its day.
pub struct OnMap<G>(G, Option<Arc<Scenario>>);

impl<G: Deref<Target = Document>> Deref for OnMap<G> {
    type Target = Scenario;

    fn deref(&self) -> &Scenario {
        self.1.as_deref().unwrap_or(&self.0.scenario)
    }
}

fn planner_on(planning: Planning, pane: Pane) -> Planner {
    let rival = planning.rival().filter(|_| pane == Pane::Second);
    rival.unwrap_or(planning.planner())
}

pub fn use_shown() -> Shown {
    expect_context()
}

impl Shown {
    pub(super) fn new(document: ReadSignal<Document>) -> Self {
        let (planning, playback): (Planning, Playback) = (expect_context(), expect_context());
        let projected = Memo::new(move |_| match playback.moment.get() {
            Some(now) => moment::projected(&document.read().scenario, &now, playback.second()),
            None => Projected::of(&document.read().scenario),
        });
        let of_day = [Pane::First, Pane::Second].map(|pane| {
            Memo::new(move |_| {
                let rows = playback.moment.get()?.users.len();
                let plans = planning.plans().read();
                let (planner, step) = (planner_on(planning, pane), playback.step.get());
                // What stood there before an edit stays until its successor comes, unless none will.
                let has_failed = planning.with_current(planner, |plan| {
                    Some(
                        matches!(plan.progress, Progress::Failed(_))
                            && plan.simulation.steps.len() <= step,
                    )
                });
                Some(
                    plans
                        .latest_step(planner, step)
                        .filter(|_| has_failed != Some(true))?
                        .allocation_among(rows),
                )
            })
        });
        let in_range = Memo::new(move |_| {
            let now = playback.moment.get()?;
            let coverage = Coverage::of(&now).ok()?;
            Some(
                now.each_user()
                    .map(|user| !coverage.servers_of(user).is_empty())
                    .collect(),
            )
        });
        Self {
            document,
            activity: use_activity(),
            solver: use_solver(),
            annotations: use_annotations(),
            planning,
            playback,
            of_day,
            in_range,
            projected,
            user_sizes: Memo::new(move |_| UserSizes::of(&document.read().scenario)),
            smallest: Memo::new(move |_| SmallestDemands::of(&document.read().scenario)),
            colours: StoredValue::default(),
        }
    }

    pub fn scenario(self) -> OnMap<impl Deref<Target = Document>> {
        let moment = self.playback.moment.get();
        OnMap(self.document.read(), moment)
    }

    pub fn is_day(self) -> bool {
        self.planning.is_day.get()
    }

    /// Whether there is a second map.
    pub fn is_split(self) -> bool {
        self.activity.rival().is_some() || self.planning.rival().is_some()
    }

    pub fn trails(self) -> Vec<Trail> {
        let now = self.playback.moment.get();
        now.map(|now| moment::trails(&self.document.read().scenario, &now, self.playback.second()))
            .unwrap_or_default()
    }

    /// Whether a map's allocation is the last word on the scenario as it is now.
    pub fn is_final(self, pane: Pane) -> bool {
        match self.is_day() {
            true => self.is_current(pane),
            false => {
                self.with_overlay(|_| ()).is_some()
                    || self.solver.status(self.method(pane)) == Status::Done
            }
        }
    }

    fn is_current(self, pane: Pane) -> bool {
        if !self.is_day() {
            return self.with_overlay(|_| ()).is_some()
                || self.solver.is_answered(self.method(pane));
        }
        let has_step = self
            .planning
            .with_current(planner_on(self.planning, pane), |plan| {
                Some(plan.simulation.steps.len() > self.playback.step.get())
            });
        has_step == Some(true)
    }

    pub fn method(self, pane: Pane) -> Method {
        self.activity
            .rival()
            .filter(|_| pane == Pane::Second)
            .unwrap_or(self.activity.method())
    }

    pub fn with_overlay<T>(self, read: impl FnOnce(&Overlay) -> T) -> Option<T> {
        self.activity.overlay().read().as_ref().map(read)
    }

    /// Reads a map's allocation, which may be out of date.
    pub fn with_latest<T>(self, pane: Pane, read: impl FnOnce(Option<&Allocation>) -> T) -> T {
        if self.is_day() {
            return read(self.of_day[pane as usize].read().as_ref());
        }
        if let Some(overlay) = &*self.activity.overlay().read() {
            return read(Some(&overlay.allocation));
        }
        let answers = self.solver.answers().read();
        let allocation = answers.allocation(self.method(pane));
        read(allocation.filter(|_| !self.activity.is_withheld()))
    }

    /// Reads it only if it answers the scenario as it is now.
    pub fn with_current<T>(self, pane: Pane, read: impl FnOnce(&Allocation) -> T) -> Option<T> {
        let is_current = self.is_current(pane);
        self.with_latest(pane, |allocation| {
            allocation.filter(|_| is_current).map(read)
        })
    }

    /// Reads the first map's allocation only if it is current and breaks no constraint. Figures and exports are of this.
    pub fn with_valid<T>(self, read: impl FnOnce(&Allocation) -> T) -> Option<T> {
        let is_valid = self.is_day()
            || self.with_overlay(|_| ()).is_some()
            || self
                .solver
                .with_current(self.activity.method(), |_| ())
                .is_some();
        self.with_current(Pane::First, |allocation| is_valid.then(|| read(allocation)))?
    }

    /// Of who is on which server on the first map.
    pub fn fingerprint(self) -> Option<String> {
        let scenario = &*self.scenario();
        match self.fractions(Pane::First) {
            Some(fractions) => Some(fingerprint(scenario, fractions.links.into_iter())),
            None => self.with_current(Pane::First, |allocation| {
                let shares = allocation.shares();
                fingerprint(
                    scenario,
                    shares.map(|(user, server, people)| (user, server, people.into())),
                )
            }),
        }
    }

    /// The budget that the allocation on the map had to keep.
    pub fn budget(self) -> Option<f64> {
        self.with_overlay(|overlay| overlay.point.as_ref().map(|point| point.cost))
            .flatten()
            .or(self.document.read().scenario.budget)
    }

    /// The relaxation that a map shows in place of its allocation.
    pub fn fractions(self, pane: Pane) -> Option<Fractions> {
        let fractions = self.annotations.fractions()?;
        let fits = fractions.fits(&self.document.read().scenario);
        (fits && pane == Pane::First).then_some(fractions)
    }

    pub fn loads(self, pane: Pane) -> ServerLoads {
        let scenario = &*self.scenario();
        let smallest = self.smallest.get();
        if let Some(fractions) = self.fractions(pane) {
            return ServerLoads::of_shares(scenario, fractions.links.into_iter(), smallest);
        }
        self.with_latest(pane, |allocation| {
            ServerLoads::of(
                scenario,
                allocation.unwrap_or(&Allocation::default()),
                smallest,
            )
        })
    }

    /// Servers that are hired for the first time get their colours here.
    pub fn usage(self, pane: Pane) -> Usage {
        self.with_latest(pane, |allocation| {
            self.usage_of(pane, allocation.unwrap_or(&Allocation::default()))
        })
    }

    fn usage_of(self, pane: Pane, allocation: &Allocation) -> Usage {
        let scenario = &*self.scenario();
        let projected = self.projected.read();
        let fractions = self.fractions(pane);
        let occupancy = match &fractions {
            Some(fractions) => Occupancy::new(scenario, &fractions.occupancy()),
            None => Occupancy::of(scenario, allocation),
        };
        let places: Vec<_> = occupancy
            .hired()
            .map(|server| (&scenario.servers[server], projected.servers[server]))
            .collect();
        let mut colours = self.colours.write_value();
        colours.extend(&places);
        Usage {
            priced_out: self
                .budget()
                .map(|budget| priced_out(scenario, allocation, budget))
                .unwrap_or_default(),
            shares_hired: fractions
                .map(|fractions| fractions.hired)
                .unwrap_or_default(),
            hired: places.len(),
            occupancy,
            loads: self.loads(pane),
            colour_of: scenario
                .servers
                .iter()
                .map(|server| colours.get(&server.id).unwrap_or(0))
                .collect(),
        }
    }

    /// As in a [`View`](crate::app::document::View). Empty if there are too many to tell apart.
    pub(super) fn colours(self) -> String {
        let colours = self.colours.read_value();
        let Some(by_id) = Some(colours.by_id()).filter(|by_id| by_id.len() <= MOST_COLOURS_KEPT)
        else {
            return String::new();
        };
        let digit = |server: &Server| char::from_digit(*by_id.get(&server.id)? as u32, 10);
        let servers = &self.document.read_untracked().scenario.servers;
        let digits: String = servers
            .iter()
            .map(|server| digit(server).unwrap_or('.'))
            .collect();
        digits.trim_end_matches('.').into()
    }

    pub(super) fn forget_colours(self) {
        self.colours.set_value(Colours::default());
    }

    pub(super) fn set_colours(self, digits: &str) {
        let servers = &self.document.read_untracked().scenario.servers;
        let entry = |(server, digit): (&Server, char)| {
            Some((server.id.clone(), digit.to_digit(10)? as usize))
        };
        self.colours.set_value(Colours::of(
            servers
                .iter()
                .zip(digits.chars())
                .filter_map(entry)
                .collect::<Vec<_>>(),
        ));
    }

    /// What a map shows, and its score.
    pub fn caption(self, pane: Pane) -> String {
        let scenario = &*self.scenario();
        if self.is_day() {
            let planner = planner_on(self.planning, pane);
            let words = self.planning.with_current(planner, |plan| {
                Some(step_words(
                    plan.simulation.steps.get(self.playback.step.get())?,
                ))
            });
            let timetable = self.playback.timetable.read();
            let clock = timetable
                .as_ref()
                .map(|it| it.clock(it.time.second(self.playback.step.get())));
            return format!(
                "{} at {}: {}",
                planner.label(),
                clock.unwrap_or_default(),
                words.unwrap_or("no answer yet".into())
            );
        }
        let method = self.method(pane);
        let of_answer = |answer: &Solution| {
            (
                answer_name(answer).into(),
                figures(scenario, &answer.allocation),
            )
        };
        let (title, score) = self
            .with_overlay(|overlay| {
                (
                    overlay.title.clone(),
                    figures(scenario, &overlay.allocation),
                )
            })
            .or_else(|| self.solver.with_current(method, of_answer))
            .unwrap_or_else(|| {
                let is_rejected = self.with_current(pane, |_| ()).is_some();
                let lack = if is_rejected {
                    "not valid"
                } else {
                    "no answer yet"
                };
                (method.label().into(), lack.into())
            });
        format!("{title}: {score}")
    }

    /// A server's loads or a user's demand. Empty if the item is gone.
    pub fn amounts(self, pane: Pane, item: Item) -> Vec<Amount> {
        let scenario = &*self.scenario();
        match item {
            _ if item.find(scenario).is_none() => Vec::new(),
            Item::Server(server) => server_amounts(scenario, &self.loads(pane), server),
            Item::User(user) => user_amounts(scenario, user),
        }
    }

    /// A title and a few sentences about an item on a map.
    pub fn story(self, pane: Pane, item: Item) -> Option<(String, String)> {
        let scenario = &*self.scenario();
        let (id, _) = item.find(scenario)?;
        Some(match item {
            Item::Server(server) => (format!("Server {id}"), self.server_story(pane, server)),
            Item::User(user) if self.is_day() && scenario.users[user].count == 0 => {
                (format!("User {id}"), "Not here at this time of day.".into())
            }
            Item::User(user) => (
                format!(
                    "{} {id}",
                    if scenario.users[user].count == 1 {
                        "User"
                    } else {
                        "Crowd"
                    }
                ),
                self.user_story(pane, user),
            ),
        })
    }

    /// Whether the first map, if it has no valid answer, is about to.
    pub fn is_awaited(self) -> bool {
        if self.is_day() {
            let has_failed = self.planning.with_current(self.planning.planner(), |plan| {
                Some(matches!(plan.progress, Progress::Failed(_)))
            });
            return has_failed != Some(true);
        }
        !self.activity.is_withheld()
            && self.solver.status(self.activity.method()) == Status::Waiting
    }

    /// Why there is nothing to tell.
    fn lack(self) -> String {
        if self.is_awaited() {
            "Solving…"
        } else {
            "There is no allocation on the map yet."
        }
        .into()
    }

    fn server_story(self, pane: Pane, server: ServerIndex) -> String {
        if let Some(fractions) = self.fractions(pane) {
            return fractions.server_story(server);
        }
        let scenario = &*self.scenario();
        self.with_current(pane, |_| ()).map_or(self.lack(), |()| {
            server_summary(scenario, &self.loads(pane), server)
        })
    }

    /// Those that are nearer than the user's own. None for a user in the cloud, whose story has its reasons.
    fn nearer_servers(self, pane: Pane, user: UserIndex) -> Vec<PassedOver> {
        let scenario = &*self.scenario();
        let own = self.with_current(pane, |allocation| allocation.server_of(user));
        match own.flatten().filter(|_| self.fractions(pane).is_none()) {
            Some(own)
                if scenario.distance(user, own).is_some() && scenario.users[user].count == 1 =>
            {
                passed_over(scenario, &self.loads(pane), user, Some(own))
            }
            _ => Vec::new(),
        }
    }

    /// The servers that the map speaks of while a user is in focus.
    pub fn servers_around(self, pane: Pane, user: UserIndex) -> Vec<ServerIndex> {
        let scenario = &*self.scenario();
        let own = self.with_latest(pane, |allocation| allocation?.server_of(user));
        let others = passed_over(scenario, &self.loads(pane), user, own);
        others.iter().map(|other| other.server).chain(own).collect()
    }

    fn user_story(self, pane: Pane, user: UserIndex) -> String {
        let scenario = &*self.scenario();
        let told = match self.fractions(pane) {
            Some(fractions) => Some(fractions.user_story(scenario, user)),
            None => self.with_current(pane, |allocation| {
                user_story(scenario, allocation, user, self.budget())
            }),
        };
        let mut text = told.unwrap_or(self.lack());
        if let Some(nearest) = self.nearer_servers(pane, user).first() {
            text += &format!(" {}", nearest.sentence(scenario));
        }
        let covering: Vec<&str> = covering_servers(scenario, user)
            .into_iter()
            .map(|server| scenario.servers[server].id())
            .collect();
        if !covering.is_empty() {
            text += &format!(" In range of {}.", listed(&covering, MOST_LISTED));
        }
        text
    }
}
