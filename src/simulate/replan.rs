//! The best allocation for one step, with a price on its handovers.
//!
//! To the solver a handover is a cost on a link, as distance is. So the step becomes a scenario whose table of
//! distances holds both.

use web_time::Instant;

use super::day::Moment;
use crate::model::{Allocation, Coverage, ServerIndex, UserIndex};
use crate::solve::Run;
use crate::solve::pause::{SLICE, give_way};
use crate::{Error, Options, Scenario, SecondGoal, Solution, User};

/// Runs `optimal` until it has a proof or its time is up.
pub async fn best(
    scenario: &Scenario,
    previous: Allocation,
    options: Options,
) -> Result<Solution, Error> {
    let mut run = Run::new(options, Some(previous), Instant::now());
    let coverage = Coverage::of(scenario)?;
    loop {
        run.advance(scenario, &coverage, SLICE)?;
        if run.is_done() {
            return run.solution(scenario, &coverage);
        }
        give_way().await;
    }
}

pub fn check(scenario: &Scenario) -> Result<(), Error> {
    if scenario.counts_farthest() && scenario.handover_price() > 0.0 {
        let cause = "cannot weigh the longest distance against a price on handovers; set that price to 0, or choose another goal";
        return Err(Error::at("policy replan", cause));
    }
    Ok(())
}

/// The allocation, and whether it is proved.
pub async fn allocate(
    moment: &Moment,
    price: f64,
    options: Options,
) -> Result<(Allocation, bool), Error> {
    if price == 0.0 || moment.came_from.iter().all(Option::is_none) {
        let solution = best(&moment.scenario, moment.previous.clone(), options).await?;
        let is_proved = solution.is_optimal();
        return Ok((solution.allocation, is_proved));
    }
    let (priced, parties) = with_priced_links(moment, price)?;
    let mut previous = Allocation::all_cloud(parties.len());
    for (index, party) in priced.each_user().zip(&parties) {
        if let Some(server) = party.origin {
            previous.add(index, server, priced.users[index].count);
        }
    }
    let solution = best(&priced, previous, options).await?;
    let mut allocation = Allocation::all_cloud(moment.scenario.users.len());
    for (party, server, people) in solution.allocation.shares() {
        allocation.add(parties[party].user, server, people);
    }
    Ok((allocation, solution.is_optimal()))
}

/// Those of a row who come from one place.
struct Party {
    user: UserIndex,
    origin: Option<ServerIndex>,
}

/// The solver's cloud is free, so what a party would pay there is taken off its links. One handover is added to
/// every link to keep them from being negative, which changes nothing once the number served is settled.
fn with_priced_links(moment: &Moment, price: f64) -> Result<(Scenario, Vec<Party>), Error> {
    let scenario = &moment.scenario;
    let coverage = Coverage::of(scenario)?;
    let (mut parties, mut users, mut links) = (Vec::new(), Vec::new(), Vec::new());
    for user in scenario.each_user() {
        for (origin, count) in moment.origins(user) {
            let handovers = |server| match origin {
                Some(own) if own == server => 0.0,
                None if moment.came_from[user].is_some() => 2.0,
                _ => 1.0,
            };
            let link = |&server| {
                (
                    server,
                    scenario.link_cost(user, server) + price * handovers(server),
                )
            };
            links.push(coverage.servers_of(user).iter().map(link).collect());
            users.push(User {
                count,
                ..scenario.users[user].clone()
            });
            parties.push(Party { user, origin });
        }
    }
    let mut priced = Scenario {
        goal: if scenario.counts_prices() {
            SecondGoal::CostAndDistance
        } else {
            SecondGoal::Distance
        },
        distance_price: 1.0,
        ..scenario.with_users(users)
    };
    priced.set_distances(links.into_iter(), "");
    Ok((priced, parties))
}
