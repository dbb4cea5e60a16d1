//! Rows that are not each a server or a user: many antennas on one mast, or one vehicle logged over time.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::formats::import::{Layout, Role};
use crate::generate::Points;
use crate::text::{counted, thousands};

/// A few servers at one address are nothing odd, so it takes one row in this many to be remarked on.
const ROWS_A_SHARED_POSITION: usize = 10;
/// A log has at least this many rows for each mover.
const ROWS_A_MOVER: usize = 2;

/// The rows that belong together, in the order of their first.
pub fn groups<Key: Hash + Eq>(keys: impl Iterator<Item = Key>) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut group_of = FxHashMap::default();
    for (row, key) in keys.enumerate() {
        let group = *group_of.entry(key).or_insert(groups.len());
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(row);
    }
    groups
}

fn last_rows(groups: &[Vec<usize>]) -> Vec<Vec<usize>> {
    Vec::from_iter(groups.iter().map(|rows| vec![rows[rows.len() - 1]]))
}

fn positions(points: &Points) -> impl Iterator<Item = [u64; 2]> {
    points
        .at
        .iter()
        .map(|at| [at.lat, at.lon].map(f64::to_bits))
}

/// Merges such rows if the layout says so, and otherwise says that it could. Returns a note.
/// `movers` and `times` have each row's cells in the layout's columns of those, if it has a clock.
pub fn settle(
    points: &mut Points,
    movers: &[String],
    times: &[String],
    layout: &Layout,
) -> Option<String> {
    if points.at.iter().any(|at| at.known().is_none()) {
        let note = "nothing was merged, since not every row has a position";
        return layout.merges.then(|| note.into());
    }
    let rows = counted(points.len(), "row");
    let noun = layout.role.noun();
    let by_mover = groups(movers.iter());
    let has_moved =
        |rows: &Vec<usize>| rows.iter().any(|&row| points.at[row] != points.at[rows[0]]);
    let is_a_trace = ROWS_A_MOVER * by_mover.len() <= points.len()
        && movers.iter().all(|mover| !mover.is_empty())
        && by_mover.iter().any(has_moved);
    if let Some(column) = layout.mover.filter(|_| is_a_trace) {
        let (count, label) = (counted(by_mover.len(), noun), layout.label(column));
        if !layout.merges {
            return Some(format!(
                "the {rows} look like a trace of {count} over time, by {label}; merging would keep the last row of each"
            ));
        }
        let last = last_rows(&by_mover);
        *points = merged(points, &last);
        points.ids = last.iter().map(|row| movers[row[0]].clone()).collect();
        return Some(format!(
            "merged {rows} into {count} by {label}, each as in its last row"
        ));
    }

    if layout.role == Role::Users {
        return layout
            .merges
            .then(|| "nothing was merged, since the rows are no trace over time".into());
    }
    let series = groups(positions(points).zip(movers));
    let is_over_time =
        |rows: &Vec<usize>| groups(rows.iter().map(|&row| &times[row])).len() == rows.len();
    let are_snapshots =
        (1..points.len()).contains(&series.len()) && series.iter().all(is_over_time);
    if are_snapshots && !layout.merges {
        let count = counted(series.len(), noun);
        return Some(format!(
            "the {rows} look like snapshots of {count} over time; merging would keep the last row of each"
        ));
    }
    if are_snapshots {
        *points = merged(points, &last_rows(&series));
    }
    let by_position = groups(positions(points));
    if layout.merges {
        *points = merged(points, &by_position);
        let count = counted(points.len(), noun);
        let first = if are_snapshots {
            "kept the last of each server’s snapshots, and "
        } else {
            ""
        };
        return Some(format!(
            "{first}merged {rows} into {count} by position, with the largest radius and the sums of capacities and prices"
        ));
    }
    let is_remarkable = ROWS_A_SHARED_POSITION * (points.len() - by_position.len()) > points.len();
    is_remarkable.then(|| format!("the {rows} have only {} distinct positions, as antennas on masts would; merging would make one server of each", thousands(by_position.len())))
}

/// A feature with several points is a row for each, all with its number. Its people are shared out, not repeated.
/// Returns a note.
pub fn share_counts(
    counts: &mut [Option<u32>],
    row_numbers: &[usize],
    row_word: &str,
) -> Option<String> {
    let mut shared = 0;
    let mut first = 0;
    for feature in row_numbers.chunk_by(|a, b| a == b) {
        let points = feature.len() as u32;
        if let Some(people) = counts[first].filter(|_| points > 1) {
            shared += 1;
            for (point, count) in (0..points).zip(&mut counts[first..]) {
                *count = Some(people / points + u32::from(point < people % points));
            }
        }
        first += feature.len();
    }
    let features = counted(shared, row_word);
    (shared > 0).then(|| format!("shared the people of {features} evenly among several points"))
}

pub fn merged(points: &Points, groups: &[Vec<usize>]) -> Points {
    let combined = |column: &[Option<f64>], combine: fn(f64, f64) -> f64| {
        let of_group =
            |group: &Vec<usize>| group.iter().filter_map(|&row| column[row]).reduce(combine);
        let groups = groups.iter().filter(|_| !column.is_empty());
        groups.map(of_group).collect()
    };
    let summed = |column: &[Option<f64>]| combined(column, |a, b| a + b);
    let sum_of = |(name, column): &(String, Vec<_>)| (name.clone(), summed(column));
    let first_rows = || groups.iter().map(|group| group[0]);
    Points {
        ids: first_rows().map(|row| points.ids[row].clone()).collect(),
        at: first_rows().map(|row| points.at[row]).collect(),
        radius_m: combined(&points.radius_m, f64::max),
        heads: summed(&points.heads),
        amounts: points.amounts.iter().map(sum_of).collect(),
        prices: summed(&points.prices),
        counts: first_rows()
            .filter_map(|row| points.counts.get(row).copied())
            .collect(),
        required: groups
            .iter()
            .filter(|_| !points.required.is_empty())
            .map(|group| group.iter().any(|&row| points.required[row]))
            .collect(),
    }
}
