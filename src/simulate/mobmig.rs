//! MobMig: users keep their server, a full server hands some of its users on to make room, and everyone else takes
//! the server whose circle they would stay in longest.
//!
//! # References
//!
//! - Peng et al., "Mobility-aware and migration-enabled online edge user allocation in mobile edge computing", IEEE
//!   ICWS 2019.

use geo::{Coord, Vector2DOps};
use ordered_float::OrderedFloat;

use super::day::Moment;
use super::seating::Seating;
use crate::model::{Allocation, Coverage, ServerIndex, UserIndex};

/// A newcomer, or someone slower than this many metres a step, is taken to walk straight for the rim at this pace.
const LEAST_PACE_M: f64 = 1.0;

/// The steps for which a user would stay in a server's circle, at its velocity over the last step.
fn fitness(moment: &Moment, user: UserIndex, server: ServerIndex) -> f64 {
    let (at, server) = (
        moment.scenario.users[user].at,
        &moment.scenario.servers[server],
    );
    let to_server = Coord::from(at.metres_to(server.at));
    let velocity = moment.came_from[user].map_or(Coord::zero(), |from| from.metres_to(at).into());
    let pace = velocity.magnitude();
    if pace < LEAST_PACE_M {
        return (server.radius_m - to_server.magnitude()) / LEAST_PACE_M;
    }
    let (ahead, aside) = (
        to_server.dot_product(velocity) / pace,
        to_server.wedge_product(velocity) / pace,
    );
    (ahead
        + (server.radius_m * server.radius_m - aside * aside)
            .max(0.0)
            .sqrt())
        / pace
}

type Pair = (UserIndex, ServerIndex);

/// Each of the users with each server that covers it, by falling fitness.
fn fittest_first(
    moment: &Moment,
    coverage: &Coverage,
    users: impl Iterator<Item = UserIndex>,
) -> Vec<Pair> {
    let pairs = |user| {
        coverage
            .servers_of(user)
            .iter()
            .map(move |&server| (user, server))
    };
    let mut pairs: Vec<Pair> = users.flat_map(pairs).collect();
    pairs.sort_by_cached_key(|&(user, server)| OrderedFloat(-fitness(moment, user, server)));
    pairs
}

pub fn allocate(moment: &Moment, coverage: &Coverage) -> Allocation {
    let scenario = &moment.scenario;
    let mut seating = Seating::kept(moment, coverage);
    let waiting = scenario
        .each_user()
        .filter(|&user| seating.waiting(user) > 0);
    let pairs = fittest_first(moment, coverage, waiting);

    // Handing someone on costs a handover, so it is done only for those whom no server has room for.
    let mut is_shut_out = vec![true; scenario.users.len()];
    for &(user, server) in &pairs {
        is_shut_out[user] &= seating.room(user, server, 1) == 0;
    }
    let mut members = vec![Vec::new(); scenario.servers.len()];
    for (user, server) in seating.allocation.links() {
        members[server].push(user);
    }
    // For each full server, the moves of its users that have not been ruled out, the fittest last.
    let mut exits: Vec<Option<Vec<Pair>>> = vec![None; scenario.servers.len()];
    for &(user, server) in pairs.iter().filter(|pair| is_shut_out[pair.0]) {
        if seating.waiting(user) > 0 {
            let exits = exits[server].get_or_insert_with(|| {
                let moves = fittest_first(moment, coverage, members[server].iter().copied());
                moves
                    .into_iter()
                    .rev()
                    .filter(|pair| pair.1 != server)
                    .collect()
            });
            migrate(&mut seating, moment, (user, server), exits);
        }
    }
    for (user, server) in pairs {
        seating.seat(user, server, u32::MAX);
    }
    seating.allocation
}

/// Seats a row on a full server, as far as that server can hand its own users to neighbours with room.
fn migrate(
    seating: &mut Seating<'_>,
    moment: &Moment,
    (user, server): Pair,
    exits: &mut Vec<Pair>,
) {
    while seating.waiting(user) > 0
        && let Some((member, neighbour)) = exits.pop()
    {
        let shares = seating.allocation.shares_of(member);
        let here = shares
            .iter()
            .find(|share| share.0 == server)
            .map_or(0, |share| share.1);
        let people = seating.room(member, neighbour, here.min(seating.waiting(user)));
        if people == 0 {
            continue;
        }
        seating.unseat(member, server, people);
        let is_of_use = seating
            .loads
            .fits(server, &moment.scenario.users[user].demand);
        seating.seat(member, if is_of_use { neighbour } else { server }, people);
        if is_of_use {
            seating.seat(user, server, u32::MAX);
            exits.push((member, neighbour));
        }
    }
}
