//! One solve, from start to end.

use web_time::Instant;

use super::log::{Credit, Log, Progress};
use super::optimal::{DistanceFrontier, Frontier, Switches, Tracer};
use super::pause::{SLICE, drive};
use super::stats::{Stats, Stop};
use super::{Bounds, Method, Options, Run, Solution, ilp};
use crate::model::{Allocation, Coverage};
use crate::{Error, Scenario};

/// Allocates the scenario's users. The answer has passed the verifier.
///
/// # Errors
/// The scenario has too many user–server pairs, or the method needs positions that it lacks.
pub fn solve(scenario: &Scenario, options: Options) -> Result<Solution, Error> {
    solve_until(scenario, options, || false)
}

/// As [`solve`], but asks `should_stop` about every 20 ms, and if so returns the best answer so far.
///
/// ```
/// let scenario = eua::Generator::preset("later-work")?.draw()?;
/// let first = eua::solve_until(&scenario, eua::Options::default(), || true)?;
/// assert!(first.users_upper_bound() >= Some(first.users_allocated()));
/// # Ok::<(), eua::Error>(())
/// ```
///
/// # Errors
/// As [`solve`].
pub fn solve_until(
    scenario: &Scenario,
    options: Options,
    should_stop: impl FnMut() -> bool,
) -> Result<Solution, Error> {
    solve_with(
        scenario,
        options,
        Switches::default(),
        None,
        None,
        should_stop,
    )
}

/// As [`solve_until`], and tells `log` of each better answer and bound.
///
/// ```
/// let scenario = eua::Generator::preset("greedy-trap")?.draw()?;
/// let mut lines = Vec::new();
/// let best = eua::solve_logged(&scenario, eua::Options::default(), |step| lines.push(step.to_string()), || false)?;
/// assert!(best.is_optimal() && lines[0].contains("presolve"));
/// # Ok::<(), eua::Error>(())
/// ```
///
/// # Errors
/// As [`solve`].
pub fn solve_logged(
    scenario: &Scenario,
    options: Options,
    mut log: impl FnMut(&Progress),
    should_stop: impl FnMut() -> bool,
) -> Result<Solution, Error> {
    solve_with(
        scenario,
        options,
        Switches::default(),
        None,
        Some(&mut log),
        should_stop,
    )
}

/// As [`solve_logged`], from an earlier allocation, which need not be valid any more. It is given as to
/// [`check_shares`](crate::check_shares). Among equally good answers, `optimal` and `ilp` stay close to it.
///
/// ```
/// use eua::{Options, Scenario, Server, User};
///
/// let servers = vec![Server::unplaced("a", &[1.0]), Server::unplaced("b", &[1.0])];
/// let scenario = Scenario::with_reach(&["cpu"], servers, vec![User::unplaced("ada", &[1.0])], &[vec![0, 1]])?;
/// let best = eua::solve_from(&scenario, &[vec![(1, 1)]], Options::default(), |_| (), || false)?;
/// assert_eq!(best.assignment().next(), Some(Some(1)));
/// # Ok::<(), eua::Error>(())
/// ```
///
/// # Errors
/// As [`solve`], or `previous` has the wrong length or an index that no server has.
#[cfg(not(target_arch = "wasm32"))]
pub fn solve_from(
    scenario: &Scenario,
    previous: &[Vec<(usize, u32)>],
    options: Options,
    mut log: impl FnMut(&Progress),
    should_stop: impl FnMut() -> bool,
) -> Result<Solution, Error> {
    let rows = previous.iter().map(|row| row.iter().copied());
    let previous = crate::model::allocation_of(scenario, "previous", previous.len(), rows)?;
    solve_with(
        scenario,
        options,
        Switches::default(),
        Some(previous),
        Some(&mut log),
        should_stop,
    )
}

pub(crate) type Listener<'a> = &'a mut dyn FnMut(&Progress);

pub(crate) fn solve_with(
    scenario: &Scenario,
    options: Options,
    switches: Switches,
    previous: Option<Allocation>,
    mut listener: Option<Listener<'_>>,
    mut should_stop: impl FnMut() -> bool,
) -> Result<Solution, Error> {
    let started = Instant::now();
    let coverage = Coverage::of(scenario)?;
    // Kept out of `Run`, so that the worker which follows the pointer need not carry good_lp.
    if options.method == Method::Ilp {
        return solve_ilp(
            scenario,
            &coverage,
            previous.as_ref(),
            options,
            started,
            listener,
            should_stop,
        );
    }
    let mut run = Run::new(options, previous, started).with_switches(switches);
    if listener.is_some() {
        run = run.with_log(scenario.goal);
    }
    loop {
        run.advance(scenario, &coverage, SLICE)?;
        if let Some(listener) = &mut listener {
            for progress in run.take_log() {
                listener(&progress);
            }
        }
        if run.is_done() || should_stop() {
            return run.solution(scenario, &coverage);
        }
    }
}

fn solve_ilp(
    scenario: &Scenario,
    coverage: &Coverage,
    previous: Option<&Allocation>,
    options: Options,
    started: Instant,
    mut listener: Option<Listener<'_>>,
    should_stop: impl FnMut() -> bool,
) -> Result<Solution, Error> {
    let name = Method::Ilp.name();
    let mut latest = Err(Error::Internal("ilp paused before its first answer".into()));
    let mut log = Log::new(started, scenario.goal);
    let mut news = Vec::new();
    let mut watch = |_: &ilp::record::Record, solution: Option<Solution>| {
        let Some(solution) = solution else { return };
        log.note(
            solution.value(),
            solution.bounds.map(Bounds::value),
            Credit::to(name),
        );
        for progress in log.take_unread() {
            news.push(progress.is_answer);
            if let Some(listener) = &mut listener {
                listener(&progress);
            }
        }
        latest = Ok(solution);
    };

    let mut stats = Stats::new(Stop::Finished);
    let question = ilp::Question {
        scenario,
        coverage,
        previous,
        started,
        deadline: started + options.time_limit,
    };
    let ended = drive(ilp::solve(question, &mut watch, &mut stats), should_stop);
    if ended.is_none() {
        stats.stop = Stop::Interrupted;
    }
    let engine = stats.engine(name);
    engine.seconds = started.elapsed().as_secs_f64();
    engine.answers = news.iter().filter(|&&is_answer| is_answer).count() as u64;
    engine.bounds = news.len() as u64 - engine.answers;
    Ok(ended.unwrap_or(latest)?.with_effort(started, stats))
}

/// The trade-off curve: an answer for each cost at which more users can be served than at any lower cost, ascending.
///
/// The time limit is for the whole curve. The method, the second goal and any budget are not used. An answer's bound on users holds
/// for every cost below the next answer's, so the curve is exact if every answer is optimal. Otherwise it may
/// lack points, and each answer's [`Solution::stats`] say why the work stopped.
///
/// ```
/// let scenario = eua::Generator::preset("worked-example")?.draw()?;
/// let curve = eua::frontier(&scenario, eua::Options::default())?;
/// let points: Vec<_> = curve.iter().map(|point| (point.cost(), point.users_allocated())).collect();
/// assert_eq!((points.len(), points[2]), (3, (3.0, 11)));
/// # Ok::<(), eua::Error>(())
/// ```
///
/// # Errors
/// The scenario has too many user–server pairs.
pub fn frontier(scenario: &Scenario, options: Options) -> Result<Vec<Solution>, Error> {
    frontier_until(scenario, options, || false)
}

/// As [`frontier`], stopped early as [`solve_until`] is.
///
/// # Errors
/// As [`frontier`].
pub fn frontier_until(
    scenario: &Scenario,
    options: Options,
    should_stop: impl FnMut() -> bool,
) -> Result<Vec<Solution>, Error> {
    traced(Tracer::new(Frontier::new, scenario, options)?, should_stop)
}

/// What hiring less costs the users: an answer for each cost at which the most users can be served with less total
/// distance than at any lower cost, ascending. Without prices, a cost is a number of servers.
///
/// The time limit is for the whole curve. The method, the second goal and any budget are not used. An answer's
/// [`Solution::objective_lower_bound`] holds for the total distance at every cost below the next answer's. The
/// curve is exact if its [`Solution::stats`] say that it is proved.
///
/// ```
/// let scenario = eua::Generator::preset("greedy-trap")?.draw()?;
/// let curve = eua::distance_frontier(&scenario, eua::Options::default())?;
/// assert_eq!(curve[0].cost(), eua::solve(&scenario, eua::Options::default())?.cost());
/// assert!(curve.is_sorted_by(|fewer, more| fewer.mean_distance() > more.mean_distance()));
/// # Ok::<(), eua::Error>(())
/// ```
///
/// # Errors
/// The scenario has no distances, or too many user–server pairs.
pub fn distance_frontier(scenario: &Scenario, options: Options) -> Result<Vec<Solution>, Error> {
    distance_frontier_until(scenario, options, || false)
}

/// As [`distance_frontier`], stopped early as [`solve_until`] is.
///
/// # Errors
/// As [`distance_frontier`].
pub fn distance_frontier_until(
    scenario: &Scenario,
    options: Options,
    should_stop: impl FnMut() -> bool,
) -> Result<Vec<Solution>, Error> {
    traced(
        Tracer::new(DistanceFrontier::new, scenario, options)?,
        should_stop,
    )
}

fn traced(
    mut curve: Tracer,
    mut should_stop: impl FnMut() -> bool,
) -> Result<Vec<Solution>, Error> {
    while curve.advance(SLICE) && !should_stop() {}
    curve.points()
}
