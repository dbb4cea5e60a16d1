//! A day's shape, whoever plans it: the people at each step, the pace at which it plays, and its clock.

use crate::Scenario;
use crate::model::{Sample, Time};

/// A whole day plays in this long, unless that would make a step last longer than the second.
const DAY_MS: f64 = 60_000.0;
const LONGEST_STEP_MS: f64 = 1_400.0;
/// A step at which nobody moves takes this share of the time of the busiest, so that quiet hours pass quickly.
const QUIET_SHARE: f64 = 0.12;
/// The spans that the clock's ticks may be apart, in seconds. There are at most so many.
const TICK_SPANS: [f64; 13] = [
    1.0, 5.0, 15.0, 60.0, 300.0, 900.0, 1800.0, 3600.0, 7200.0, 14_400.0, 43_200.0, 86_400.0,
    604_800.0,
];
const MOST_TICKS: f64 = 7.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Timetable {
    pub time: Time,
    /// These two have an entry for each step.
    pub people: Vec<f64>,
    pub milliseconds: Vec<f64>,
}

/// For each step, the sum of the weights of the runs of steps that hold it.
fn added_up(steps: usize, runs: impl Iterator<Item = (std::ops::Range<usize>, f64)>) -> Vec<f64> {
    let mut sums = vec![0.0; steps + 1];
    for (run, weight) in runs {
        sums[run.start.min(steps)] += weight;
        sums[run.end.min(steps)] -= weight;
    }
    for step in 1..steps {
        sums[step] += sums[step - 1];
    }
    sums[..steps].to_vec()
}

impl Timetable {
    pub fn of(scenario: &Scenario) -> Option<Self> {
        let time = Time {
            handover_price: 0.0,
            ..scenario.time?
        };
        let users = || scenario.users.iter();
        let stays = users().flat_map(|user| {
            time.presence(user)
                .into_iter()
                .map(|run| (run, user.count.into()))
        });
        let step_of = |sample: Sample| (sample.second / time.step_s) as usize;
        let legs = users()
            .filter_map(|user| user.track.as_deref())
            .flat_map(|track| track.legs());
        let walks = legs
            .filter(|[from, to]| from.at != to.at)
            .map(|[from, to]| (step_of(from)..step_of(to), 1.0));
        let moving = added_up(time.steps, walks);
        let most = moving.iter().copied().fold(1.0, f64::max);
        let weights = moving
            .iter()
            .map(|moving| QUIET_SHARE + (1.0 - QUIET_SHARE) * moving / most);
        let scale = (DAY_MS / weights.clone().sum::<f64>()).min(LONGEST_STEP_MS);
        Some(Self {
            time,
            people: added_up(time.steps, stays),
            milliseconds: weights.map(|weight| scale * weight).collect(),
        })
    }

    pub fn last_step(&self) -> usize {
        self.time.steps - 1
    }

    pub fn peak(&self) -> f64 {
        self.people.iter().copied().fold(0.0, f64::max)
    }

    /// Where a play that is at `position`, in steps, has got to so many milliseconds later.
    pub fn advanced(&self, mut position: f64, mut milliseconds: f64) -> f64 {
        while milliseconds > 0.0 && position < self.last_step() as f64 {
            let (pace, next) = (self.milliseconds[position as usize], position.floor() + 1.0);
            (position, milliseconds) = (
                next.min(position + milliseconds / pace),
                milliseconds - (next - position) * pace,
            );
        }
        position
    }

    /// "8:15", with seconds where steps need them, and with the day after the first.
    pub fn clock(&self, second: f64) -> String {
        let second = (self.time.start_s + second).round() as u64;
        let (day, hour, minute) = (second / 86_400, second / 3600 % 24, second / 60 % 60);
        let day = if day > 0 {
            format!("day {}, ", day + 1)
        } else {
            String::new()
        };
        let seconds = if self.time.step_s < 60.0 {
            format!(":{:02}", second % 60)
        } else {
            String::new()
        };
        format!("{day}{hour}:{minute:02}{seconds}")
    }

    /// Round times of the clock, each with its share of the way through the day.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let length = self.time.second(self.last_step());
        let is_wide_enough =
            |span: &f64| length / span <= MOST_TICKS && (*span >= 60.0 || self.time.step_s < 60.0);
        let Some(span) = TICK_SPANS
            .into_iter()
            .find(is_wide_enough)
            .filter(|_| length > 0.0)
        else {
            return Vec::new();
        };
        let first = (-self.time.start_s).rem_euclid(span);
        let seconds = (0..)
            .map(|tick| first + span * f64::from(tick))
            .take_while(|&second| second <= length);
        seconds
            .map(|second| (second / length, self.clock(second)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::document::DayRecipe;

    #[test]
    fn the_built_in_day_plays_in_a_minute_and_lingers_on_the_rush_hour() {
        let day = DayRecipe::BUILT_IN.draw().unwrap();
        let timetable = Timetable::of(&day).unwrap();
        assert!(
            timetable.advanced(0.0, 55_000.0) < 260.0 && timetable.advanced(0.0, 60_001.0) == 260.0
        );
        assert!(timetable.milliseconds[28] > 3.0 * timetable.milliseconds[70]);
        for step in [0, 28, 130, 260] {
            assert_eq!(
                timetable.people[step],
                day.at_step(step).unwrap().users.len() as f64
            );
        }
        assert_eq!(
            (timetable.clock(25.0 * 180.0), &*timetable.ticks()[0].1),
            ("8:15".into(), "8:00")
        );
    }
}
