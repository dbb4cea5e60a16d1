//! One user, one server or two answers, in a sentence or two.

use crate::Scenario;
use crate::model::{Allocation, Loads, Score, ServerIndex, UserIndex};
use crate::order::Order;
use crate::text::{brief, counted, listed, thousands};

/// The servers whose circles hold `user`, nearest first.
pub fn covering_servers(scenario: &Scenario, user: UserIndex) -> Vec<ServerIndex> {
    let at = scenario.users[user].at;
    let mut servers: Vec<ServerIndex> = scenario.each_server().filter(|&s| scenario.servers[s].covers(at)).collect();
    servers.order_by(|&server| scenario.servers[server].at.distance_m(at));
    servers
}

/// Where `user` is, and if that is the cloud, why.
pub fn user_story(scenario: &Scenario, allocation: &Allocation, user: UserIndex) -> String {
    let (at, demand) = (scenario.users[user].at, &scenario.users[user].demand);
    if let Some(server) = allocation.server_of(user).and_then(|server| scenario.servers.get(server.get())) {
        return format!("On {}, {:.0} m away.", server.id, server.at.distance_m(at));
    }
    let covering = covering_servers(scenario, user);
    if covering.is_empty() {
        let gaps = scenario.servers.iter().filter(|server| !server.off).map(|s| (s.at.distance_m(at) - s.radius_m, s));
        return match gaps.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((gap, server)) => {
                format!("In the cloud: out of range. The circle of {} ends {gap:.0} m short.", server.id)
            }
            None => "In the cloud: no server is switched on.".into(),
        };
    }
    let loads = Loads::of(scenario, allocation);
    if let Some(&server) = covering.iter().find(|&&server| loads.fits(server, demand)) {
        return format!("In the cloud, although {} is in range and has room.", scenario.servers[server].id);
    }
    let shortage = |&server: &ServerIndex| {
        let lacking: Vec<&String> = loads.lacking(server, demand).map(|k| &scenario.resources[k]).collect();
        format!("{} ({})", scenario.servers[server].id, listed(&lacking, 4))
    };
    format!(
        "In the cloud: every server in range is full: {}.",
        listed(&covering.iter().map(shortage).collect::<Vec<_>>(), 4)
    )
}

/// Two answers' difference in a sentence, such as "the same 512 users on 32 servers instead of 108".
pub fn difference(ours: Score, theirs: Score) -> String {
    let users = if ours.users == theirs.users {
        format!("the same {}", counted(ours.users, "user"))
    } else {
        format!("{} instead of {},", counted(ours.users, "user"), thousands(theirs.users))
    };
    if ours.servers == theirs.servers {
        format!("{users} also on {}", counted(ours.servers, "server"))
    } else {
        format!("{users} on {} instead of {}", counted(ours.servers, "server"), thousands(theirs.servers))
    }
}

pub fn server_story(scenario: &Scenario, allocation: &Allocation, index: ServerIndex) -> String {
    let (server, loads) = (&scenario.servers[index], Loads::of(scenario, allocation));
    let load = |(k, name): (usize, &String)| {
        format!("{name} {} of {}", brief(loads.used(index, k)), brief(server.capacity[k]))
    };
    let loads: Vec<String> = scenario.resources.iter().enumerate().map(load).collect();
    match allocation.links().filter(|link| link.1 == index).count() {
        _ if server.off => "Switched off.".into(),
        0 => format!("Idle. Reaches {} m.", brief(server.radius_m)),
        users => {
            format!("Serves {} within {} m: {}.", counted(users, "user"), brief(server.radius_m), listed(&loads, 6))
        }
    }
}
