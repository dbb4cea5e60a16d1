//! A file of servers and a file of users as one pool, with a note on everything that the generator must supply.

use geo::{BoundingRect, MultiPoint};

use super::rows::Table;
use super::trace::Trace;
use crate::Error;
use crate::formats::import::readers::sheet_choice::MOST_NAMED;
use crate::generate::{CapacityRule, Demands, Links, Points, Pool, SLOTS, Settings};
use crate::model::Position;
use crate::text::{counted, listed};

/// A plane is laid on the equator. Within this of its middle, distances are off by less than 0.5%.
const MAX_PLANE_REACH_M: f64 = 600e3;

pub fn assemble(
    name: &str,
    mut sites: Table,
    mut users: Table,
    distances: Option<Links>,
    settings: &Settings,
) -> Result<(Pool, Vec<String>), Error> {
    let is_one_table = sites.sheet_names.first() == users.sheet_names.first()
        && sites.points.at == users.points.at
        && (distances.is_none() || sites.points.ids == users.points.ids);
    if is_one_table && (sites.is_a_guess || users.is_a_guess) {
        let names = listed(&sites.sheet_names, MOST_NAMED);
        let cause = format!(
            "would be both the servers and the users; choose the sheet of each among {names}"
        );
        return Err(Error::at(format!("{:?}", sites.sheet_names[0]), cause));
    }
    let is_known = |at: &Position| at.known().is_some();
    let is_placed = |table: &Table| table.points.at.iter().all(is_known);
    if distances.is_none() && !(is_placed(&sites) && is_placed(&users)) {
        let cause = "some are missing, so a table of distances is needed";
        return Err(Error::at("positions", cause));
    }
    let mut notes = Vec::new();
    if sites.is_plane || users.is_plane {
        let is_in_degrees = |table: &Table| !table.is_plane && table.points.at.iter().any(is_known);
        if is_in_degrees(&sites) || is_in_degrees(&users) {
            let cause = "one file is in metres and the other in degrees; they must agree";
            return Err(Error::at("coordinates", cause));
        }
        let spells = users
            .trace
            .iter_mut()
            .flat_map(|trace| trace.tracks.iter_mut().flatten());
        let samples = spells.flatten().map(|sample| &mut sample.at);
        lay_on_equator(
            sites
                .points
                .at
                .iter_mut()
                .chain(&mut users.points.at)
                .chain(samples)
                .collect(),
        )?;
        notes.push("plane coordinates are placed around latitude 0, longitude 0".into());
    }
    notes.extend(agree_on_units(&mut sites, &mut users)?);
    notes.extend(settle_tentative(&mut sites, &users.points));
    notes.extend(settle_tentative(&mut users, &sites.points));
    notes.extend(settle_single_numbers(&mut sites.points, &mut users));
    let pool = Pool {
        name: name.into(),
        sites: sites.points,
        users: users.points,
        distances,
        day: users.trace.map(Trace::into_tracks),
    };
    pool.users.check_people()?;
    notes.extend(notes_on_gaps(&pool, settings));
    Ok((pool, notes))
}

/// What the tables lack, and the rule by which the generator fills it in.
fn notes_on_gaps(pool: &Pool, settings: &Settings) -> Vec<String> {
    let resources = pool.resources();
    let lacking = |points: &Points| {
        let lacks = |row, name: &String| points.amount_of(row, name, 1.0).is_none();
        (0..points.len())
            .filter(|&row| resources.iter().any(|name| lacks(row, name)))
            .count()
    };
    let (sites, users, percent) = (&pool.sites, &pool.users, settings.capacity_pct);
    let capacity = match settings.capacity_rule {
        CapacityRule::Normal => "Normal(35, 10)".into(),
        CapacityRule::Share if pool.users.len() == 0 => "about 12 users each".into(),
        CapacityRule::Dealt => format!("{percent}% of total demand, dealt at random"),
        CapacityRule::Share => format!("a share of {percent}% of total demand"),
    };
    let circles = if pool.distances.is_some() {
        0
    } else {
        sites.len()
    };
    let without_radius = circles.saturating_sub(sites.radius_m.iter().flatten().count());
    let without_price = sites.prices.iter().filter(|it| it.is_none()).count();
    let without_count = users.counts.iter().filter(|it| it.is_none()).count();
    let radii = format!("{}–{} m", settings.radius_m.0, settings.radius_m.1);
    let demands = format!("{} demands", settings.demands);
    // That a person takes one slot goes without saying.
    let is_plain =
        resources == [SLOTS] && pool.distances.is_some() && settings.demands == Demands::Uniform;
    let without_demand = if is_plain { 0 } else { lacking(users) };
    let mut notes = Vec::new();
    for (count, noun, what, rule) in [
        (without_radius, "server", "radius", radii),
        (without_price, "server", "price", "1".into()),
        (without_count, "user", "count", "1".into()),
        (lacking(&pool.sites), "server", "capacity", capacity),
        (without_demand, "user", "demand", demands),
    ] {
        if count > 0 {
            let rows = counted(count, noun);
            notes.push(format!("filled in the {what} of {rows}: {rule}"));
        }
    }
    notes
}

fn gives(points: &Points, resource: &str) -> bool {
    points.amounts.iter().any(|(name, _)| name == resource)
}

/// Beside a plain capacity or demand, a column such as `demand_rate` is a resource only if the other file has it too.
fn settle_tentative(table: &mut Table, other: &Points) -> Vec<String> {
    let settle = |(resource, column): &(String, String)| {
        if table.points.heads.is_empty() || gives(other, resource) {
            return format!("took {column} as the resource {resource:?}");
        }
        table.points.amounts.retain(|(name, _)| name != resource);
        format!(
            "passed over {column}, which no other file matches; to use it, choose it as a resource ({resource}={column})"
        )
    };
    table.tentative.iter().map(settle).collect()
}

/// Says what a capacity or a demand of one number means beside named resources.
fn settle_single_numbers(sites: &mut Points, users: &mut Table) -> Vec<String> {
    let (has_tentative, users) = (!users.tentative.is_empty(), &mut users.points);
    let has_demand = !users.heads.is_empty();
    if sites.heads.is_empty() {
        let is_displaced = has_demand
            && !users.amounts.is_empty()
            && sites.amounts.iter().all(|(name, _)| gives(users, name));
        let note = "a demand of one number is used only where a user lacks a resource’s amount";
        return Vec::from_iter(is_displaced.then(|| note.into()));
    }
    if let ([], [(name, _)]) = (&sites.amounts[..], &users.amounts[..])
        && has_tentative
        && !has_demand
    {
        sites
            .amounts
            .push((name.clone(), std::mem::take(&mut sites.heads)));
        return vec![format!("the capacity is taken to be in {name} too")];
    }
    let unmatched = users.amounts.iter().find(|(name, _)| !gives(sites, name));
    let mut notes = Vec::from_iter(unmatched.map(|(name, _)| {
  format!("a capacity of one number counts users of average demand; if it is an amount of {name}, choose it as that resource ({name}=capacity)")
 }));
    // Otherwise the single numbers would limit nothing.
    if !sites.amounts.is_empty() || (has_demand && !users.amounts.is_empty()) {
        let slots = |user: usize| users.heads.get(user).copied().flatten().or(Some(1.0));
        let demands = (0..users.len()).map(slots).collect();
        sites.amounts.push((SLOTS.into(), sites.heads.clone()));
        users.amounts.push((SLOTS.into(), demands));
        let taken = if has_demand { "its demand" } else { "one" };
        notes.push(format!(
            "a capacity of one number became the resource {SLOTS:?}, of which a user takes {taken}"
        ));
    }
    notes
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
                let (ours, theirs) = (&ours.label, &theirs.label);
                let cause = format!(
                    "servers give it in {ours} and users in {theirs}, which cannot be compared; convert one, or leave it out ({name}=none)"
                );
                return Err(Error::at(name, cause));
            }
            (Some(ours), Some(theirs)) if ours.size != theirs.size => {
                let (amounts, from, to) = if ours.size > theirs.size {
                    (capacities, ours, theirs)
                } else {
                    (demands, theirs, ours)
                };
                let (factor, from, to) = (from.size / to.size, &from.label, &to.label);
                for amount in amounts.iter_mut().flatten() {
                    *amount *= factor;
                }
                notes.push(format!(
                    "converted {name} from {from} to {to}, at {factor} to one"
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

fn lay_on_equator(places: Vec<&mut Position>) -> Result<(), Error> {
    let points: MultiPoint = places.iter().filter_map(|at| at.known()).collect();
    let Some(bounds) = points.bounding_rect() else {
        return Ok(());
    };
    let (east, north) = bounds.center().x_y();
    for at in places.into_iter().filter(|at| at.known().is_some()) {
        if (at.lon - east).abs().max((at.lat - north).abs()) > MAX_PLANE_REACH_M {
            let cause =
                "the points span more than 1,200 km, too far for a plane; convert them to degrees";
            return Err(Error::at("coordinates", cause));
        }
        *at = Position::default().offset_m(at.lon - east, at.lat - north);
    }
    Ok(())
}
