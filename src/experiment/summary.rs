//! Records boiled down to the points of a chart and to paired tests.

use super::statistics::{SignedRank, mean_and_margin, signed_rank};
use super::{Metric, Record, Sweep};
use crate::Method;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub value: f64,
    pub mean: f64,
    /// Half the width of the 95% confidence interval.
    pub margin: f64,
    pub runs: usize,
    pub unproved: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub value: f64,
    pub baseline: Method,
    /// Optimal minus the baseline, in percentage points.
    pub mean_difference: f64,
    pub test: SignedRank,
}

/// In order of run, so that sums do not depend on which worker finished first.
fn runs<'a>(records: &'a [Record], sweep: &Sweep, value: f64, method: Method) -> Vec<&'a Record> {
    let mut runs: Vec<&Record> =
        records.iter().filter(|r| r.method == method && r.value == value && r.set == sweep.set).collect();
    runs.sort_by_key(|record| record.run);
    runs
}

/// A point for each value that has results.
pub fn series(records: &[Record], sweep: &Sweep, method: Method, metric: Metric) -> Vec<Point> {
    let point = |&value: &f64| {
        let runs = runs(records, sweep, value, method);
        let (mean, margin) = mean_and_margin(&runs.iter().map(|record| metric.of(record)).collect::<Vec<_>>())?;
        Some(Point {
            value,
            mean,
            margin,
            runs: runs.len(),
            unproved: runs.iter().filter(|record| record.is_unproved()).count(),
        })
    };
    sweep.values.iter().filter_map(point).collect()
}

/// Optimal against each baseline at each value, over the runs that were proved.
pub fn compare(records: &[Record], sweep: &Sweep, metric: Metric) -> Vec<Comparison> {
    let comparison = |value: f64, baseline: Method| {
        let pairs = runs(records, sweep, value, Method::Optimal).into_iter().zip(runs(records, sweep, value, baseline));
        // Rounded so that equal differences tie, whichever percentages they came from.
        let difference = |(ours, theirs)| ((metric.of(ours) - metric.of(theirs)) * 1e9).round() / 1e9;
        let differences: Vec<f64> = pairs.filter(|pair| pair.0.is_proved).map(difference).collect();
        Some(Comparison {
            value,
            baseline,
            mean_difference: mean_and_margin(&differences)?.0,
            test: signed_rank(&differences),
        })
    };
    let baselines = || sweep.methods.iter().filter(|method| !method.is_exact());
    sweep
        .values
        .iter()
        .flat_map(|&value| baselines().filter_map(move |&baseline| comparison(value, baseline)))
        .collect()
}
