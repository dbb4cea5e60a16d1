//! The paper's two-stage integer program as written, with good_lp on microlp. Read it beside the paper's section 4.

use good_lp::{
    Expression, ProblemVariables, ResolutionError, Solution as _, SolutionStatus, SolverModel, Variable,
    WithInitialSolution, WithMipGap, WithTimeLimit, constraint, microlp, variable,
};
use web_time::Instant;

use super::optimal::counting_bounds;
use super::{Bounds, baselines};
use crate::model::{Allocation, Coverage, Score, ServerIndex, UserIndex, verify};
use crate::text::thousands;
use crate::{Error, Scenario};

/// Above this, building and presolving the model alone would overrun a short time limit.
const MAX_VARIABLES: usize = 60_000;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    MostUsers,
    FewestServers,
}

/// The model's numbers of variables and constraints in its first stage.
pub fn size(scenario: &Scenario, coverage: &Coverage) -> (usize, usize) {
    let users = || scenario.each_user();
    let covered = users().filter(|&user| !coverage.servers_of(user).is_empty()).count();
    let weightless = users().filter(|&user| scenario.users[user].demand.iter().all(|&amount| amount == 0.0));
    let links: usize = weightless.map(|user| coverage.servers_of(user).len()).sum();
    (coverage.pairs() + scenario.offered(), scenario.offered() * scenario.resources.len() + covered + links)
}

pub fn solve(scenario: &Scenario, coverage: &Coverage, deadline: Instant) -> Result<(Allocation, Bounds), Error> {
    let variables = size(scenario, coverage).0;
    if variables > MAX_VARIABLES {
        return Err(Error::TooLarge(format!(
            "ilp declines this scenario: its model has {} variables, and ilp takes at most {}; use optimal",
            thousands(variables),
            thousands(MAX_VARIABLES)
        )));
    }
    let bounds_for = counting_bounds(scenario, coverage);
    let score = |allocation: &Allocation| allocation.score(scenario.servers.len());
    let mut best = baselines::best(scenario, coverage);
    let mut bounds = bounds_for(score(&best).users);

    // The first stage may use half the time, so that the second always runs.
    let halfway = Instant::now() + deadline.saturating_duration_since(Instant::now()) / 2;
    if score(&best).users < bounds.users && improve(scenario, coverage, Stage::MostUsers, &mut best, bounds, halfway) {
        bounds.users = score(&best).users;
    }
    bounds.servers = bounds_for(score(&best).users).servers;
    if score(&best).servers > bounds.servers
        && improve(scenario, coverage, Stage::FewestServers, &mut best, bounds, deadline)
    {
        bounds.servers = score(&best).servers;
    }
    Ok((best, bounds))
}

/// Runs one stage from `best`, keeps a better verified answer, and says whether the stage was proved.
fn improve(
    scenario: &Scenario,
    coverage: &Coverage,
    stage: Stage,
    best: &mut Allocation,
    bounds: Bounds,
    deadline: Instant,
) -> bool {
    let start = best.score(scenario.servers.len());
    // microlp's tolerances are looser than the model's, so its answer counts only once verified.
    let Ok((found, proved)) = solve_stage(scenario, coverage, stage, best, bounds, deadline) else { return false };
    let Ok(score) = verify(scenario, &found) else { return false };
    if score > start {
        *best = found;
    }
    proved && score.users >= start.users && (stage == Stage::MostUsers || score.users == start.users)
}

fn solve_stage(
    scenario: &Scenario,
    coverage: &Coverage,
    stage: Stage,
    start: &Allocation,
    bounds: Bounds,
    deadline: Instant,
) -> Result<(Allocation, bool), ResolutionError> {
    // y_i hires server i. x_ij puts user j on server i; proximity: it exists only where i covers j.
    let mut variables = ProblemVariables::new();
    let y = variables.add_vector(variable().binary(), scenario.servers.len());
    let mut x_of_server: Vec<Vec<(UserIndex, Variable)>> = vec![Vec::new(); y.len()];
    let mut x_of_user: Vec<Vec<Variable>> = vec![Vec::new(); scenario.users.len()];
    for (j, x_j) in scenario.each_user().zip(&mut x_of_user) {
        for &i in coverage.servers_of(j) {
            let x_ij = variables.add(variable().binary());
            x_of_server[i].push((j, x_ij));
            x_j.push(x_ij);
        }
    }
    let users_allocated: Expression = x_of_user.iter().flatten().sum();
    let servers_hired: Expression = y.iter().sum();

    // The two objectives. The rows with `bounds` are valid by counting, and let microlp finish its proof.
    let Score { users, servers } = start.score(y.len());
    let mut model = match stage {
        Stage::MostUsers => variables
            .maximise(&users_allocated)
            .using(microlp)
            .with(constraint!(users_allocated <= bounds.users as f64)),
        Stage::FewestServers => variables
            .minimise(&servers_hired)
            .using(microlp)
            .with(constraint!(users_allocated >= users as f64))
            .with(constraint!(servers_hired >= bounds.servers as f64)),
    };

    // Capacity: Σ_j w_jk x_ij ≤ C_ik y_i, divided through by C_ik so that bytes and cores weigh alike.
    for (i, server) in scenario.servers.iter().enumerate() {
        let share = |j: UserIndex, k: usize| match scenario.users[j].demand[k] {
            0.0 => 0.0,
            demand => (demand / server.capacity[k]).min(2.0),
        };
        for k in 0..scenario.resources.len() {
            let load: Expression = x_of_server[i].iter().map(|&(j, x_ij)| share(j, k) * x_ij).sum();
            model.add_constraint(constraint!(load <= y[i]));
        }
        // A user who demands nothing, or too little for the solver to notice, still hires its server.
        for &(j, x_ij) in &x_of_server[i] {
            if (0..scenario.resources.len()).all(|k| share(j, k) < 1e-4) {
                model.add_constraint(constraint!(x_ij <= y[i]));
            }
        }
    }

    // Each user is on at most one server.
    for x_j in x_of_user.iter().filter(|x_j| !x_j.is_empty()) {
        model.add_constraint(constraint!(x_j.iter().sum::<Expression>() <= 1));
    }

    let x = || {
        ServerIndex::all(y.len()).zip(&x_of_server).flat_map(|(i, x_i)| x_i.iter().map(move |&(j, x_ij)| (i, j, x_ij)))
    };
    let hired = start.occupancy(y.len()).into_iter().map(|users| f64::from(users > 0));
    let warm_start = x().map(|(i, j, x_ij)| (x_ij, f64::from(start.server_of(j) == Some(i))));
    // Both objectives are whole numbers, so a gap under one is a proof.
    let largest_objective = if stage == Stage::MostUsers { bounds.users } else { servers };
    let solution = model
        .with_initial_solution(warm_start.chain(y.iter().copied().zip(hired)))
        .with_mip_gap(0.99 / largest_objective as f32)
        .map_err(|_| ResolutionError::Other("the gap is not finite"))?
        .with_time_limit(deadline.saturating_duration_since(Instant::now()).as_secs_f64())
        .solve()?;

    let mut allocation = Allocation::all_cloud(scenario.users.len());
    x().filter(|&(.., x_ij)| solution.value(x_ij) > 0.5).for_each(|(i, j, _)| allocation.set(j, Some(i)));
    Ok((allocation, !matches!(solution.status(), SolutionStatus::TimeLimit)))
}
