//! A file of servers and a file of users as one pool, with a note on everything that the generator must supply.

use geo::{BoundingRect, MultiPoint};

use super::rows::Table;
use crate::Error;
use crate::generate::{CapacityRule, Points, Pool, Settings};
use crate::model::Position;
use crate::text::counted;

/// A plane is laid on the equator. Within this of its middle, distances are off by less than 0.5%.
const MAX_PLANE_REACH_M: f64 = 600e3;

const SLOTS: &str = "slots";

pub fn assemble(
    name: &str,
    mut sites: Table,
    mut users: Table,
    settings: &Settings,
) -> Result<(Pool, Vec<String>), Error> {
    let mut notes = Vec::new();
    if sites.is_plane || users.is_plane {
        if [&sites, &users]
            .iter()
            .any(|table| !table.is_plane && table.points.len() > 0)
        {
            return Err(Error::at(
                "coordinates",
                "one file is in metres and the other in degrees; they must agree",
            ));
        }
        lay_on_equator(&mut sites.points.at, &mut users.points.at)?;
        notes.push("plane coordinates are placed around latitude 0, longitude 0".into());
    }
    notes.extend(agree_on_units(&mut sites, &mut users)?);
    let counts_average_users = !sites.points.heads.is_empty()
        && users
            .points
            .amounts
            .iter()
            .any(|(name, _)| sites.points.amounts.iter().all(|(given, _)| given != name));
    if !sites.points.heads.is_empty() && !sites.points.amounts.is_empty() {
        count_slots(&mut sites.points, &mut users.points);
        notes.push(format!(
            "a capacity of one number became the resource {SLOTS:?}, of which a user takes one"
        ));
    }
    let pool = Pool {
        name: name.into(),
        sites: sites.points,
        users: users.points,
    };
    pool.users.check_people()?;
    notes.extend(notes_on_gaps(&pool, settings));
    if counts_average_users {
        notes.push("a capacity of one number counts users of average demand".into());
    }
    Ok((pool, notes))
}

/// What the tables lack, and the rule by which the generator fills it in.
fn notes_on_gaps(pool: &Pool, settings: &Settings) -> Vec<String> {
    let resources = pool.resources();
    let lacking = |points: &Points| {
        (0..points.len())
            .filter(|&row| {
                resources
                    .iter()
                    .any(|name| points.amount_of(row, name, 1.0).is_none())
            })
            .count()
    };
    let capacity = match settings.capacity_rule {
        CapacityRule::Normal => "Normal(35, 10)".into(),
        CapacityRule::Share if pool.users.len() == 0 => "about 12 users each".into(),
        CapacityRule::Dealt => format!(
            "{}% of total demand, dealt at random",
            settings.capacity_pct
        ),
        CapacityRule::Share => format!("a share of {}% of total demand", settings.capacity_pct),
    };
    let without_radius = (0..pool.sites.len())
        .filter(|&site| pool.sites.radius_of(site).is_none())
        .count();
    let without_price = pool
        .sites
        .prices
        .iter()
        .filter(|price| price.is_none())
        .count();
    let without_count = pool
        .users
        .counts
        .iter()
        .filter(|count| count.is_none())
        .count();
    let radii = format!("{}–{} m", settings.radius_m.0, settings.radius_m.1);
    let demands = format!("{} demands", settings.demands);
    let mut notes = Vec::new();
    for (count, noun, what, rule) in [
        (without_radius, "server", "radius", radii),
        (without_price, "server", "price", "1".into()),
        (without_count, "user", "count", "1".into()),
        (lacking(&pool.sites), "server", "capacity", capacity),
        (lacking(&pool.users), "user", "demand", demands),
    ] {
        if count > 0 {
            notes.push(format!(
                "filled in the {what} of {}: {rule}",
                counted(count, noun)
            ));
        }
    }
    notes
}

/// Beside named resources a number of users would otherwise limit nothing.
fn count_slots(sites: &mut Points, users: &mut Points) {
    let slots = |user: usize| users.heads.get(user).copied().flatten().or(Some(1.0));
    let demands = (0..users.len()).map(slots).collect();
    sites.amounts.push((SLOTS.into(), sites.heads.clone()));
    users.amounts.push((SLOTS.into(), demands));
}

/// Converts each resource to the smaller of the two files' units. Returns notes.
fn agree_on_units(sites: &mut Table, users: &mut Table) -> Result<Vec<String>, Error> {
    let mut notes = Vec::new();
    for ((name, capacities), of_sites) in sites.points.amounts.iter_mut().zip(&sites.measures) {
        let mut given = users.points.amounts.iter_mut().zip(&users.measures);
        let Some(((_, demands), of_users)) = given.find(|((other, _), _)| other == name) else {
            continue;
        };
        match (of_sites, of_users) {
            (Some(ours), Some(theirs)) if ours.kind != theirs.kind => {
                return Err(Error::at(
                    name,
                    format!(
                        "servers give it in {} and users in {}, which cannot be compared",
                        ours.label, theirs.label
                    ),
                ));
            }
            (Some(ours), Some(theirs)) if ours.size != theirs.size => {
                let (amounts, from, to) = if ours.size > theirs.size {
                    (capacities, ours, theirs)
                } else {
                    (demands, theirs, ours)
                };
                for amount in amounts.iter_mut().flatten() {
                    *amount *= from.size / to.size;
                }
                notes.push(format!(
                    "converted {name} from {} to {}, at {} to one",
                    from.label,
                    to.label,
                    from.size / to.size
                ));
            }
            (Some(only), None) | (None, Some(only))
                if only.kind != "cores" || only.label.starts_with("milli") =>
            {
                notes.push(format!(
                    "one file gives {name} in {}, and the other is taken to do so too",
                    only.label
                ))
            }
            _ => (),
        }
    }
    Ok(notes)
}

fn lay_on_equator(sites: &mut [Position], users: &mut [Position]) -> Result<(), Error> {
    let points: MultiPoint = sites.iter().chain(users.iter()).copied().collect();
    let Some(bounds) = points.bounding_rect() else {
        return Ok(());
    };
    let (east, north) = bounds.center().x_y();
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
