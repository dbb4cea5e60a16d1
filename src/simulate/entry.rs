//! One policy, from the first step of a day to the last.

use std::sync::Arc;

use web_time::Instant;

use super::day::Day;
use super::hindsight::{self, allowance};
use super::referee::Referee;
use super::seating::stay;
use super::simulation::{Simulation, Step};
use super::{Policy, mobmig, replan};
use crate::model::Coverage;
use crate::solve::pause::{drive, give_way};
use crate::{Error, Method, Options, Scenario};

/// The share of hindsight's time that `replan` may take, whose plan it must not be behind.
const SHARE_OF_REPLAN: f64 = 0.25;

/// Plays a day. Every step has passed the verifier. The time limit is for the whole day, and the method is not used.
///
/// ```
/// use eua::{Options, Policy, Scenario, Server, User, simulate};
///
/// let servers = vec![Server::new("near", 0.0, 0.0, 150.0, &[1.0]), Server::new("wide", 0.0, 0.002, 300.0, &[1.0])];
/// let walker = User::new("ada", 0.0, 0.0, &[1.0]).with_track(&[[0.0, 0.0, 0.0], [180.0, 0.0, 0.003]]);
/// let day = Scenario::new(&["slots"], servers, vec![walker])?.with_steps(4, 60.0)?.with_handover_price(0.5)?;
///
/// assert_eq!(simulate(&day, Policy::Stay, Options::default())?.handovers(), 1);
/// let best = simulate(&day, Policy::Hindsight, Options::default())?;
/// assert!(best.is_optimal());
/// assert_eq!((best.served(), best.handovers(), best.total()), (4, 0, 4.0));
/// # Ok::<(), eua::Error>(())
/// ```
///
/// # Errors
/// The scenario is not a day, or the policy cannot take its goal.
pub fn simulate(
    scenario: &Scenario,
    policy: Policy,
    options: Options,
) -> Result<Simulation, Error> {
    let ended = simulate_until(scenario, policy, options, || false)?;
    ended.ok_or_else(|| Error::Internal("a simulation stopped unasked".into()))
}

/// As [`simulate`], but asks `should_stop` after each step and about every 20 ms, and if so gives `None`.
///
/// # Errors
/// As [`simulate`].
pub fn simulate_until(
    scenario: &Scenario,
    policy: Policy,
    options: Options,
    should_stop: impl FnMut() -> bool,
) -> Result<Option<Simulation>, Error> {
    let started = Instant::now();
    let day = Arc::new(Day::new(scenario)?);
    let run = async {
        if policy != Policy::Hindsight {
            return online(&day, policy, options, &mut |_| ()).await;
        }
        // With free handovers, replanning is what hindsight does anyway.
        let is_replan_a_rival = scenario.handover_price() > 0.0 && replan::check(scenario).is_ok();
        let briefly = options.time_limit(options.time_limit.mul_f64(SHARE_OF_REPLAN));
        let mut rivals = Vec::new();
        for rival in [Policy::Stay, Policy::Mobmig]
            .into_iter()
            .chain(is_replan_a_rival.then_some(Policy::Replan))
        {
            rivals.push(online(&day, rival, briefly, &mut |_| ()).await?);
        }
        let rest = options.time_limit(options.time_limit.saturating_sub(started.elapsed()));
        with_hindsight(&day, &rivals, rest, &mut |_| ()).await
    };
    drive(run, should_stop).transpose()
}

/// A policy that cannot see the future. `report` hears of each step.
pub async fn online(
    day: &Arc<Day>,
    policy: Policy,
    options: Options,
    report: &mut dyn FnMut(&Step),
) -> Result<Simulation, Error> {
    let deadline = Instant::now() + options.time_limit;
    let mut referee = Referee::of(day.clone());
    if policy == Policy::Replan {
        replan::check(&day.scenario)?;
    }
    while let Some(moment) = referee.moment() {
        let (allocation, is_proved) = match policy {
            Policy::Stay => (stay(moment, &Coverage::of(&moment.scenario)?), None),
            Policy::Mobmig => (
                mobmig::allocate(moment, &Coverage::of(&moment.scenario)?),
                None,
            ),
            Policy::Replan | Policy::Hindsight => {
                let options = allowance(
                    options.method(Method::Optimal),
                    deadline,
                    day.time.steps - moment.step,
                );
                let (allocation, is_proved) =
                    replan::allocate(moment, day.time.handover_price, options).await?;
                (allocation, Some(is_proved))
            }
        };
        report(referee.accept_ours(allocation, is_proved)?);
        give_way().await;
    }
    Ok(referee.finish())
}

/// The plan of hindsight, which is never behind any of `rivals`. `report` hears of better plans and bounds on the way.
pub async fn with_hindsight(
    day: &Arc<Day>,
    rivals: &[Simulation],
    options: Options,
    report: &mut dyn FnMut(&Simulation),
) -> Result<Simulation, Error> {
    let deadline = Instant::now() + options.time_limit;
    hindsight::plan(
        day,
        rivals,
        options.method(Method::Optimal),
        deadline,
        report,
    )
    .await
}
