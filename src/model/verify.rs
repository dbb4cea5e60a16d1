//! The check that every allocation passes before anyone sees it. It shares no index or reduction with the solvers.

use super::{Allocation, Loads, Scenario, Score, tolerated};
use crate::text::brief;

/// A broken constraint, worded for a student.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Violation {
    #[error("The allocation belongs to another scenario.")]
    Shape,
    #[error("{server} is switched off.")]
    Off { server: String },
    #[error("Proximity: {user} is {distance_m:.0}\u{a0}m from {server}, which reaches {radius_m:.0}\u{a0}m.")]
    Proximity { user: String, server: String, distance_m: f64, radius_m: f64 },
    #[error("Proximity: {server} is not in the reach of {user}.")]
    Reach { user: String, server: String },
    #[error("Capacity: {server} would need {} of {resource} and has {}.", brief(*load), brief(*capacity))]
    Capacity { server: String, resource: String, load: f64, capacity: f64 },
}

pub fn verify(scenario: &Scenario, allocation: &Allocation) -> Result<Score, Violation> {
    if allocation.len() != scenario.users.len() {
        return Err(Violation::Shape);
    }
    for (user, server) in allocation.links() {
        let is_listed = scenario.reach.as_ref().map(|reach| reach[user].contains(&server));
        let (user, server) = (&scenario.users[user], scenario.servers.get(server.get()).ok_or(Violation::Shape)?);
        if server.off {
            return Err(Violation::Off { server: server.id.clone() });
        }
        if is_listed == Some(false) {
            return Err(Violation::Reach { user: user.id.clone(), server: server.id.clone() });
        }
        if is_listed.is_none() && !server.covers(user.at) {
            let (distance_m, radius_m) = (server.at.distance_m(user.at), server.radius_m);
            return Err(Violation::Proximity {
                user: user.id.clone(),
                server: server.id.clone(),
                distance_m,
                radius_m,
            });
        }
    }
    let loads = Loads::of(scenario, allocation);
    for (index, server) in scenario.each_server().zip(&scenario.servers) {
        for (resource, &capacity) in server.capacity.iter().enumerate() {
            let load = loads.used(index, resource);
            if load > tolerated(capacity) {
                let resource = scenario.resources[resource].clone();
                return Err(Violation::Capacity { server: server.id.clone(), resource, load, capacity });
            }
        }
    }
    Ok(allocation.score(scenario.servers.len()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::ServerIndex;
    use crate::{Server, User};

    #[test]
    fn each_constraint_is_enforced() {
        let user = |id, lat| User::new(id, lat, 0.0, &[0.1]);
        let users = vec![user("a", 0.0), user("b", 0.0), user("c", 0.0), user("d", 0.0), user("far", 1.0)];
        let mut scenario = Scenario::new(&["cpu"], vec![Server::new("s", 0.0, 0.0, 10.0, &[0.3])], users).unwrap();
        let on = |users: &[usize]| (0..5).map(|user| users.contains(&user).then_some(ServerIndex::new(0))).collect();
        assert_eq!(verify(&scenario, &on(&[0, 1, 2])), Ok(Score { users: 3, servers: 1 }));
        assert!(matches!(verify(&scenario, &on(&[0, 1, 2, 3])), Err(Violation::Capacity { .. })));
        assert!(matches!(verify(&scenario, &on(&[4])), Err(Violation::Proximity { .. })));
        assert_eq!(verify(&scenario, &Allocation::all_cloud(4)), Err(Violation::Shape));
        scenario.servers[0].off = true;
        assert!(matches!(verify(&scenario, &on(&[0])), Err(Violation::Off { .. })));
    }
}
