//! Mixed-integer rounding of a cover row: 9a + 8b + 7c ≥ 10 implies a + b + c ≥ 2. Exact, in whole numbers.

use super::hall::Cover;
use crate::model::ServerIndex;

/// The rounding of `cover` that cuts deepest into `y`, or `cover` itself.
pub fn strongest(cover: Cover, y: &[f64]) -> Cover {
    let in_play = || cover.weights.iter().filter(|&&(server, _)| y[server] > 1e-6);
    let mut divisors: Vec<i64> = in_play().map(|&(_, weight)| weight).filter(|&weight| weight > 1).collect();
    divisors.sort_unstable();
    divisors.dedup();
    let stride = 1 + divisors.len() / 12;
    let attempts =
        divisors.iter().rev().step_by(stride).flat_map(|&divisor| [0.5, 0.999, 2.0].map(|from| (divisor, from)));
    let candidates = attempts.filter_map(|(divisor, from)| rounded(&cover, divisor, |server| y[server] > from));
    let deepest = candidates.map(|cut| (cut.depth(y), cut)).max_by(|a, b| a.0.total_cmp(&b.0));
    deepest.filter(|(depth, _)| *depth > cover.depth(y)).map_or(cover, |(_, cut)| cut)
}

/// Rounds by `divisor`, with each `complemented` variable written as 1 − y.
fn rounded(cover: &Cover, divisor: i64, complemented: impl Fn(ServerIndex) -> bool) -> Option<Cover> {
    let taken: i64 = cover.weights.iter().filter(|term| complemented(term.0)).map(|term| term.1).sum();
    let remainder = (cover.need - taken).rem_euclid(divisor);
    if remainder == 0 {
        return None;
    }
    let round = |value: i64| remainder * value.div_euclid(divisor) + remainder.min(value.rem_euclid(divisor));
    let mut need = round(cover.need - taken);
    let mut weights = Vec::with_capacity(cover.weights.len());
    for &(server, weight) in &cover.weights {
        if complemented(server) {
            need -= round(-weight);
            weights.push((server, -round(-weight)));
        } else {
            weights.push((server, round(weight)));
        }
    }
    Some(Cover { weights, need }.clipped())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn rounding_keeps_every_whole_point_and_cuts_some_fractional_ones() {
        let mut deepened = 0;
        for seed in 0..500 {
            let mut random = Random::new(seed, "rounding");
            let cover = Cover {
                weights: ServerIndex::all(6).map(|s| (s, 1 + random.below(12) as i64)).collect(),
                need: 1 + random.below(30) as i64,
            };
            let y: Vec<f64> = (0..6).map(|_| random.between(-0.3, 1.3).clamp(0.0, 1.0)).collect();
            let cut = strongest(cover.clone(), &y);
            deepened += usize::from(cut.depth(&y) > cover.depth(&y).max(0.0));
            for bits in 0..64 {
                let point: Vec<f64> = (0..6).map(|server| f64::from(bits >> server & 1)).collect();
                assert!(cover.depth(&point) > 0.0 || cut.depth(&point) <= 0.0);
            }
        }
        assert!(deepened > 50);
    }
}
