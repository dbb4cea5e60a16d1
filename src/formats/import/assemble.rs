//! A file of servers and a file of users as one pool, with a note on everything that the generator must supply.

use super::Table;
use crate::Error;
use crate::generate::{CapacityRule, Points, Pool, Settings};
use crate::model::Position;
use crate::text::counted;

/// A plane is laid on the equator. Within this of its middle, distances are off by less than 0.5%.
const MAX_PLANE_REACH_M: f64 = 600e3;

pub fn assemble(
    name: &str,
    mut sites: Table,
    mut users: Table,
    settings: &Settings,
) -> Result<(Pool, Vec<String>), Error> {
    let mut notes = Vec::new();
    if sites.is_plane || users.is_plane {
        if [&sites, &users].iter().any(|table| !table.is_plane && table.points.len() > 0) {
            return Err(Error::at("coordinates", "one file is in metres and the other in degrees; they must agree"));
        }
        lay_on_equator(&mut sites.points.at, &mut users.points.at)?;
        notes.push("plane coordinates are placed around latitude 0, longitude 0".into());
    }
    let pool = Pool { name: name.into(), sites: sites.points, users: users.points };
    let resources = pool.resources();
    let lacking = |points: &Points| {
        (0..points.len()).filter(|&row| resources.iter().any(|name| points.amount_of(row, name, 1.0).is_none())).count()
    };
    let capacity = match settings.capacity_rule {
        CapacityRule::Normal => "Normal(35, 10)".into(),
        CapacityRule::Share if pool.users.len() == 0 => "about 12 users each".into(),
        CapacityRule::Dealt => format!("{}% of total demand, dealt at random", settings.capacity_pct),
        CapacityRule::Share => format!("a share of {}% of total demand", settings.capacity_pct),
    };
    let without_radius = (0..pool.sites.len()).filter(|&site| pool.sites.radius_of(site).is_none()).count();
    for (count, noun, what, rule) in [
        (without_radius, "server", "radius", format!("{}–{} m", settings.radius_m.0, settings.radius_m.1)),
        (lacking(&pool.sites), "server", "capacity", capacity),
        (lacking(&pool.users), "user", "demand", format!("{} demands", settings.demands.name())),
    ] {
        notes.extend((count > 0).then(|| format!("filled in the {what} of {}: {rule}", counted(count, noun))));
    }
    if !pool.sites.heads.is_empty() && !pool.users.amounts.is_empty() {
        notes.push("a capacity of one number counts users of average demand".into());
    }
    Ok((pool, notes))
}

fn lay_on_equator(sites: &mut [Position], users: &mut [Position]) -> Result<(), Error> {
    let middle = |part: fn(&Position) -> f64| {
        let values = sites.iter().chain(users.iter()).map(part);
        values.clone().fold(f64::INFINITY, f64::min).midpoint(values.fold(f64::NEG_INFINITY, f64::max))
    };
    let (east, north) = (middle(|at| at.lon), middle(|at| at.lat));
    for at in sites.iter_mut().chain(users) {
        if (at.lon - east).abs().max((at.lat - north).abs()) > MAX_PLANE_REACH_M {
            return Err(Error::at(
                "coordinates",
                "the points span more than 1,200 km, too far for a plane; convert them to degrees",
            ));
        }
        *at = Position::default().offset_m(at.lon - east, at.lat - north);
    }
    Ok(())
}
