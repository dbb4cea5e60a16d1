//! Bounds that need only sorting: what the largest servers could hold if coverage were no obstacle.

use std::cmp::Reverse;

use super::flow::Flow;
use super::instance::{Instance, loosened};
use super::meter::Meter;

/// The servers by falling room; among equals, the one that reaches more classes first.
pub fn by_room(instance: &Instance) -> Vec<usize> {
    let mut servers: Vec<usize> = (0..instance.room.len()).collect();
    servers.sort_by_key(|&server| Reverse((instance.room[server], instance.graph.arcs_of_server(server).len())));
    servers
}

/// The `count` roomiest servers.
pub fn roomiest(instance: &Instance, count: usize) -> Vec<bool> {
    let mut chosen = vec![false; instance.room.len()];
    by_room(instance).into_iter().take(count).for_each(|server| chosen[server] = true);
    chosen
}

/// A maximum flow that may fill every server's room.
pub fn fullest_flow(instance: &Instance) -> Flow<'_> {
    let mut flow = Flow::new(&instance.graph, &Meter::default());
    flow.open_only(&instance.room, |_| true);
    flow
}

pub fn most_users(instance: &Instance) -> usize {
    instance.graph.users() - fullest_flow(instance).unserved()
}

/// Serving `users` takes at least this many servers, by head count and by each resource.
pub fn fewest_servers(instance: &Instance, users: usize) -> usize {
    let by_heads = fewest_by_heads(&instance.room, users);
    if instance.is_uniform() {
        return by_heads;
    }
    let mut totals: Vec<(usize, usize)> = (0..instance.demands.len()).map(|kind| (kind, 0)).collect();
    std::iter::zip(&instance.kind_of, &instance.graph.counts)
        .for_each(|(&kind, &count)| totals[kind].1 += count as usize);
    let by_resource = |k: usize| {
        totals.sort_unstable_by(|a, b| instance.demands[a.0][k].total_cmp(&instance.demands[b.0][k]));
        let mut left = users;
        let lightest = totals.iter().map(|&(kind, count)| {
            let taken = count.min(left);
            left -= taken;
            taken as f64 * instance.demands[kind][k]
        });
        let usable = instance.limits.iter().zip(&instance.room).filter(|(_, room)| **room > 0);
        // Long sums round by more than short ones.
        needed(usable.map(|(limit, _)| loosened(limit[k])).collect(), lightest.sum::<f64>() * (1.0 - 1e-9))
    };
    (0..instance.resources()).map(by_resource).fold(by_heads, usize::max)
}

pub fn fewest_by_heads(room: &[u32], users: usize) -> usize {
    needed(room.iter().map(|&room| f64::from(room)).collect(), users as f64)
}

fn needed(mut sizes: Vec<f64>, total: f64) -> usize {
    sizes.sort_unstable_by(|a, b| b.total_cmp(a));
    let mut held = 0.0;
    sizes.into_iter().take_while(|size| (held < total, held += size).0).count()
}
