//! The rows of a trace as one user for each mover, with a track.

use ordered_float::OrderedFloat;

use super::repeats::{groups, merged};
use super::row_reader::cell;
use crate::Error;
use crate::formats::import::Layout;
use crate::formats::import::sheet::Row;
use crate::formats::import::times::{self, Stamp};
use crate::generate::Points;
use crate::model::{Sample, Time, Track};
use crate::text::{amount, counted, excerpt};

/// Unless a limit is chosen, a silence is an absence from so many seconds, and so many times the usual gap.
const LEAST_SILENCE_S: f64 = 600.0;
const GAPS_IN_A_SILENCE: f64 = 10.0;

/// Left to choose, the reader takes the shortest of these that gives no more steps than a minute of play can show.
const ROUND_STEPS_S: [f64; 9] = [1.0, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 900.0, 3600.0];
const MOST_CHOSEN_STEPS: f64 = 300.0;

/// What makes the users of a table a day.
#[derive(Clone, Debug)]
pub struct Trace {
    pub time: Time,
    /// The samples of each user, with a second from the start of the trace. On a plane they are in metres.
    pub tracks: Vec<Vec<Vec<Sample>>>,
}

impl Trace {
    pub fn into_tracks(self) -> (Time, Vec<Track>) {
        (self.time, self.tracks.into_iter().map(Track::new).collect())
    }
}

/// A row's time, which must be of the same kind as the `first`.
pub fn time_in(
    row: &Row<'_>,
    row_word: &str,
    layout: &Layout,
    first: Option<&Stamp>,
) -> Result<Stamp, Error> {
    let Some(column) = layout.clock else {
        let cause = format!(
            "a trace needs a column of times, and none was found among {}; choose it (time=COLUMN)",
            layout.described_columns()
        );
        return Err(Error::at("the file", cause));
    };
    let day = layout
        .calendar
        .map(|column| format!("{} ", cell(row, column)));
    let text = &(day.unwrap_or_default() + cell(row, column));
    let refusal = |cause: String| {
        Error::at(
            format!("{row_word} {}, {}", row.number, layout.label(column)),
            cause,
        )
    };
    let number = text
        .trim_end_matches(" s")
        .parse()
        .ok()
        .or_else(|| layout.decimals.number(text));
    match (times::read(text, number), first) {
        (None, _) if text.is_empty() => Err(refusal("the time is missing".into())),
        (None, _) => Err(refusal(format!(
            "{:?} is not a time; write seconds, Unix time or a date such as 2031-05-04T08:30:00",
            excerpt(text)
        ))),
        (Some(time), Some(first)) if time.kind != first.kind => {
            let (this, that) = (time.kind.words(), first.kind.words());
            Err(refusal(format!(
                "{:?} is {this}, but the first time is {that}",
                excerpt(text)
            )))
        }
        (Some(time), _) => Ok(time),
    }
}

pub fn mover_in(row: &Row<'_>, row_word: &str, layout: &Layout) -> Result<String, Error> {
    match layout.mover.map(|column| (column, cell(row, column))) {
        Some((column, "")) => Err(Error::at(
            format!("{row_word} {}, {}", row.number, layout.label(column)),
            "the id is missing, so this row is on nobody’s track",
        )),
        mover => Ok(mover.map_or("", |mover| mover.1).into()),
    }
}

/// Leaves a point for each mover, as in its earliest row. Returns notes too.
pub fn gather(
    points: &mut Points,
    movers: &[String],
    times: &[Stamp],
    layout: &Layout,
    step_s: f64,
) -> Result<(Trace, Vec<String>), Error> {
    let earliest = times.iter().min_by_key(|time| OrderedFloat(time.second));
    let earliest =
        earliest.ok_or_else(|| Error::at("the file", "has no rows, so it makes no day"))?;
    // Unix time has few digits left for fractions, so they are rounded to what a clock would say.
    let second = |row: usize| ((times[row].second - earliest.second) * 1e6).round() / 1e6;
    let last = (0..times.len()).map(second).fold(0.0, f64::max);
    let round = ROUND_STEPS_S
        .into_iter()
        .find(|step_s| last / step_s <= MOST_CHOSEN_STEPS);
    let step_s = if step_s.is_finite() {
        step_s
    } else {
        round.unwrap_or((last / MOST_CHOSEN_STEPS).ceil())
    };
    let time = Time {
        steps: ((last / step_s) as usize).saturating_add(1),
        step_s,
        handover_price: 0.0,
        start_s: earliest.time_of_day,
    };
    time.check()?;

    let mut by_mover = groups(movers.iter());
    let (mut unsorted, mut repeats) = (0, 0);
    for rows in &mut by_mover {
        unsorted += usize::from(!rows.is_sorted_by_key(|&row| second(row)));
        rows.sort_by_cached_key(|&row| OrderedFloat(second(row)));
        let all = rows.len();
        rows.dedup_by_key(|row| second(*row));
        repeats += all - rows.len();
    }
    let mut gaps: Vec<f64> = by_mover
        .iter()
        .flat_map(|rows| {
            rows.windows(2)
                .map(|pair| second(pair[1]) - second(pair[0]))
        })
        .collect();
    gaps.sort_by_cached_key(|&gap| OrderedFloat(gap));
    let usual = gaps
        .get(gaps.len().saturating_sub(1) / 2)
        .copied()
        .unwrap_or_default();
    let silence = layout
        .silence_s
        .unwrap_or(LEAST_SILENCE_S.max(GAPS_IN_A_SILENCE * usual));
    let track = |rows: &Vec<usize>| {
        let sample = |&row: &usize| Sample {
            second: second(row),
            at: points.at[row],
        };
        let spells = rows.chunk_by(|&a, &b| second(b) - second(a) <= silence);
        spells
            .map(|rows| rows.iter().map(sample).collect())
            .collect()
    };
    let tracks: Vec<Vec<Vec<Sample>>> = by_mover.iter().map(track).collect();

    let whose = layout
        .mover
        .map_or("with no column of ids".into(), |column| {
            format!("by {}", layout.label(column))
        });
    let clock = layout
        .clock
        .map(|column| layout.label(column))
        .unwrap_or_default();
    let mut notes = vec![format!(
        "the {} are a trace of {}, {whose}, with times from {clock}: {} of {} s",
        counted(times.len(), "row"),
        counted(tracks.len(), "user"),
        counted(time.steps, "step"),
        amount(step_s)
    )];
    let absences = tracks.iter().map(|spells| spells.len() - 1).sum();
    let is_unseen =
        |spells: &&Vec<Vec<Sample>>| time.presence_on(&Track::new(spells.to_vec())).is_empty();
    for (count, noun, words) in [
        (
            unsorted,
            "user",
            "had rows out of order, which were sorted".into(),
        ),
        (
            repeats,
            "row",
            "had the id and the time of an earlier one, which was kept instead".into(),
        ),
        (
            absences,
            "silence",
            format!("of more than {} s counted as absence", amount(silence)),
        ),
        (
            tracks.iter().filter(is_unseen).count(),
            "user",
            "came and went between two steps; shorter steps would show them".into(),
        ),
    ] {
        notes.extend((count > 0).then(|| format!("{} {words}", counted(count, noun))));
    }
    let firsts: Vec<Vec<usize>> = by_mover.iter().map(|rows| vec![rows[0]]).collect();
    *points = merged(points, &firsts);
    points.ids = firsts.iter().map(|rows| movers[rows[0]].clone()).collect();
    Ok((Trace { time, tracks }, notes))
}
