//! The figures that the paper's text reports, beside ours.

use super::{Metric, Record, Sweep, series};
use crate::Method;
use crate::text::duration;

pub struct Figure {
    pub what: &'static str,
    pub paper: &'static str,
    /// `None` until its runs are in.
    pub ours: Option<String>,
}

pub fn figures(records: &[Record]) -> Vec<Figure> {
    use Method::{Greedy, Optimal, Random, RandomOnce};
    let means = |set, method, metric| series(records, &Sweep::paper(set, 0), method, metric).into_iter();
    let at = |set, value: f64, method, metric| {
        means(set, method, metric).find(|point| point.value == value).map(|point| point.mean)
    };
    let hired = |set, value, method| at(set, value, method, Metric::Servers).map(|mean| format!("{mean:.1}%"));
    let time = |method| at(1, 512.0, method, Metric::Time).map(|ms| duration(ms / 1000.0));
    let allocated = |method| {
        let means = means(1, method, Metric::Users).map(|point| point.mean);
        let [least, most] = [means.clone().reduce(f64::min)?, means.reduce(f64::max)?].map(|mean| format!("{mean:.1}"));
        Some(if least == most { format!("{most}%") } else { format!("{least}–{most}%") })
    };
    let ratio = at(1, 512.0, Greedy, Metric::Servers).zip(at(1, 512.0, Optimal, Metric::Servers));
    [
        ("Optimal, servers hired, 512 users", "about 32%", hired(1, 512.0, Optimal)),
        ("Greedy, servers hired, 512 users", "87.04%", hired(1, 512.0, Greedy)),
        ("Greedy ÷ optimal, 512 users", "2.7", ratio.map(|(greedy, optimal)| format!("{:.1}", greedy / optimal))),
        ("Optimal, servers hired, 100% capacity", "96.4%", hired(3, 100.0, Optimal)),
        ("Optimal, servers hired, 300% capacity", "31.6%", hired(3, 300.0, Optimal)),
        ("Optimal, users allocated, set 1", "100%", allocated(Optimal)),
        ("Greedy, users allocated, set 1", "100%", allocated(Greedy)),
        ("Random, users allocated, set 1", "20–25%", allocated(Random)),
        ("Random once, users allocated, set 1", "not run", allocated(RandomOnce)),
        ("Optimal, time, 512 users", "23.1 s", time(Optimal)),
        ("Greedy, time, 512 users", "about 1.5 s", time(Greedy)),
    ]
    .map(|(what, paper, ours)| Figure { what, paper, ours })
    .into()
}
