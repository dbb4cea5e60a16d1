//! Draws a scenario from a pool, by the paper's procedure.

use super::demands::{DemandDraws, PAPER_DEMAND};
use super::{Pool, SLOTS, Settings};
use crate::model::{Coverage, ServerIndex};
use crate::random::Random;
use crate::{Error, Scenario, Server, User};

impl Pool {
    /// Draws `settings.users` users, drops the sites that cover none, and offers a share of the rest.
    /// A required site always stays, and so does every site in a day.
    pub fn draw(&self, settings: &Settings) -> Result<Scenario, Error> {
        settings.validate()?;
        let mut chosen: Vec<usize> = (0..self.users.len()).collect();
        if settings.users < chosen.len() {
            chosen = Random::new(settings.seed, "users").shuffled(chosen);
            chosen.truncate(settings.users);
        }
        let mut scenario = self.without_capacity(settings, &chosen);
        let coverage = Coverage::of(&scenario)?;
        let stays = |site| chosen.is_empty() || self.day.is_some() || self.sites.is_required(site);
        let mut covers_someone: Vec<bool> = (0..self.sites.len()).map(stays).collect();
        for &site in scenario
            .each_user()
            .flat_map(|user| coverage.servers_of(user))
        {
            covers_someone[site] = true;
        }
        let sites: Vec<usize> = (0..self.sites.len())
            .filter(|&site| covers_someone[site])
            .collect();
        keep(&mut scenario, &covers_someone);
        self.give_capacity(&mut scenario, settings, &sites);

        let count = (sites.len() as f64 * settings.offered_pct / 100.0).round() as usize;
        let mut offered = Vec::from_iter(scenario.servers.iter().map(Server::is_required));
        let order = Random::new(settings.seed, "offered").shuffled(0..sites.len());
        for server in order.into_iter().take(count) {
            offered[server] = true;
        }
        keep(&mut scenario, &offered);
        if self.day.is_some() {
            scenario.validate()?;
        }
        Ok(scenario)
    }

    /// Every site and every user, in order. The settings fill in only what the pool lacks.
    pub fn whole(&self, settings: &Settings) -> Result<Scenario, Error> {
        settings.validate()?;
        let users: Vec<usize> = (0..self.users.len()).collect();
        let sites: Vec<usize> = (0..self.sites.len()).collect();
        let mut scenario = self.without_capacity(settings, &users);
        self.give_capacity(&mut scenario, settings, &sites);
        scenario.validate().map(|()| scenario)
    }

    pub fn resources(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for (name, _) in self.sites.amounts.iter().chain(&self.users.amounts) {
            if !names.contains(name) {
                names.push(name.clone());
            }
        }
        if names.is_empty() && self.distances.is_some() {
            // A table of travel times is a planner's, whose sites have no processors.
            vec![SLOTS.into()]
        } else if names.is_empty() {
            PAPER_DEMAND.map(|entry| entry.0.to_string()).into()
        } else {
            names
        }
    }

    fn without_capacity(&self, settings: &Settings, users: &[usize]) -> Scenario {
        let resources = self.resources();
        let mut scenario = Scenario {
            name: self.name.clone(),
            servers: self.servers_without_capacity(settings),
            users: self.users_with_demands(settings, &resources, users),
            resources,
            time: self.day.as_ref().map(|day| day.0),
            ..Scenario::default()
        };
        if let Some(links) = &self.distances {
            let rows = users.iter().map(|&user| links.of_users[user].clone());
            scenario.set_distances(rows, &links.unit);
            for server in &mut scenario.servers {
                server.radius_m = Server::NO_RADIUS;
            }
        }
        scenario
    }

    fn servers_without_capacity(&self, settings: &Settings) -> Vec<Server> {
        let mut random = Random::new(settings.seed, "radii");
        let (least, most) = settings.radius_m;
        let mut servers = Vec::with_capacity(self.sites.len());
        for (site, at) in self.sites.at.iter().enumerate() {
            // Drawn even where one is given, so that the other sites' radii stay the same.
            let drawn = random.between(least, most).round().clamp(least, most);
            let radius_m = self.sites.radius_of(site).unwrap_or(drawn);
            let price = self.sites.prices.get(site).copied().flatten();
            let server = Server::new(&self.sites.ids[site], at.lat, at.lon, radius_m, &[]);
            let server = server.with_required(self.sites.is_required(site));
            servers.push(server.with_price(price.unwrap_or(1.0)));
        }
        servers
    }

    fn users_with_demands(
        &self,
        settings: &Settings,
        resources: &[String],
        chosen: &[usize],
    ) -> Vec<User> {
        let mut draws = DemandDraws::new(settings, resources);
        let mut users = Vec::with_capacity(chosen.len());
        for &user in chosen {
            let mut demand = draws.draw();
            if self.users.has_amounts() {
                let given = |k: usize| self.users.amount_of(user, &resources[k], draws.standard[k]);
                demand = (0..resources.len())
                    .map(|k| given(k).unwrap_or(demand[k]))
                    .collect();
            }
            users.push(User {
                id: self.users.ids[user].clone(),
                at: self.users.at[user],
                demand,
                count: self.users.count_of(user),
                track: self.day.as_ref().map(|day| day.1[user].clone().into()),
            });
        }
        users
    }
}

/// Drops the other servers, and their distances.
fn keep(scenario: &mut Scenario, chosen: &[bool]) {
    let mut marks = chosen.iter();
    scenario.servers.retain(|_| marks.next() == Some(&true));
    let Some((reach, table)) = scenario.reach.take().zip(scenario.distances.take()) else {
        return;
    };
    let mut left = scenario.each_server();
    let renumbered: Vec<Option<ServerIndex>> = chosen
        .iter()
        .map(|&stays| if stays { left.next() } else { None })
        .collect();
    let link = |(server, distance): (ServerIndex, f64)| Some((renumbered[server.get()]?, distance));
    let links = |(servers, row): (Vec<ServerIndex>, Vec<f64>)| {
        servers.into_iter().zip(row).filter_map(link).collect()
    };
    scenario.set_distances(reach.into_iter().zip(table.rows).map(links), &table.unit);
}
