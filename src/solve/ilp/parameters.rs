//! Every tolerance and tuning constant of the `ilp` method, each with its reason.

use std::time::Duration;

// Size and time

/// microlp would not get through a larger model's first relaxation.
pub const MOST_VARIABLES: usize = 200_000;

/// microlp cannot be stopped while it sets up, which takes about this long for each variable.
pub const SET_UP_TIME: Duration = Duration::from_micros(10);

/// While nothing improves, the record is passed on this often, so that its counts are seen to move.
pub const RECORD_INTERVAL: Duration = Duration::from_millis(200);

/// The record keeps bounds that are this share of the time apart, which is a few pixels of a chart.
pub const LEAST_STANDING_GAP: f64 = 0.02;

/// The first stage's share of the time, so that the second always runs.
pub const FIRST_STAGE_TIME: f64 = 0.5;

/// The share of the time left for each sub-MIP over the cheapest room. It proves nothing, so most
/// is kept back.
pub const CHEAPEST_SUB_MIP_TIME: f64 = 0.3;

/// The share of the time left in which cuts are sought, so that most remains for branching.
pub const CUT_ROUNDS_TIME: f64 = 0.2;

/// The share of the time left for the sub-MIP over the relaxation's servers. The rest is for the
/// proof.
pub const SUPPORT_SUB_MIP_TIME: f64 = 0.4;

/// The share of the time left for one step of a bisection, so that a hard step does not end it.
pub const BISECTION_STEP_TIME: f64 = 0.5;

/// The share of the time that is kept for breaking ties after an edit, and the most that may take.
pub const HANDOVERS_TIME: f64 = 0.05;

/// With more links than this, breaking ties over all servers would not get past its root in time.
pub const MOST_LINKS_FOR_ALL_TIES: usize = 10_000;

/// The share of the time left after which no dive or probe begins, so that branching gets the rest.
pub const ROOT_TIME: f64 = 0.6;

/// A sub-MIP ends after this many nodes without a better answer: by then it is only proving itself.
pub const MOST_IDLE_NODES: u64 = 500;

/// microlp keeps the whole path to each open node, and does not say how deep it is. With so many nodes and a depth of
/// some dozens, its tree stays within a few hundred megabytes.
pub const MOST_NODES: u64 = 1_000_000;
/// A variable that counts more people than this can be split again and again, so the tree may be as deep as it is large.
pub const DEEP_COUNT: u32 = 1_000;
/// Such a tree's memory grows with the square of its nodes, to about 200 MB at this many.
pub const MOST_DEEP_NODES: u64 = 4_000;

// The model

/// In the full model the cutoff is this share of a tick higher, which still admits only better
/// answers. microlp learns where to branch from feasible nodes alone, and a tight cutoff leaves it few.
pub const FULL_MODEL_SLACK: f64 = 0.7;

/// Ordering is transitive, so a few rows say most of what all would.
pub const ORDERING_ROWS_A_SERVER: usize = 3;

/// Links kept for each class. A sub-MIP is a guess anyway, so it may as well be a small one.
pub const LINKS_IN_A_SUB_MIP: usize = 9;

/// The second sub-MIP has a spare place for this many users, which gives it a choice of servers.
pub const USERS_A_SPARE_PLACE: usize = 4;

/// A class with more servers than this is all but sure to find one hired, so rows about it only
/// slow the solver.
pub const FEW_SERVERS: usize = 20;

// Hall cuts

/// Each round solves the relaxation from scratch.
pub const MOST_CUT_ROUNDS: usize = 12;

/// Rounds end once one raises the relaxation by less than this share.
pub const LEAST_ROUND_GAIN: f64 = 2e-4;

/// Every cut stays in the model, and slows each node.
pub const MOST_CUTS_A_ROUND: usize = 30;

/// Hall sets are grown from this many classes at most, which caps the time of a round.
pub const MOST_SEEDS: usize = 300;

/// They grow to this many classes at most. Many small sets give better cuts than a few large ones.
pub const LARGEST_HALL_SET: usize = 40;

/// The largest divisor tried in rounding. Each costs a pass over the cut.
pub const LARGEST_DIVISOR: u32 = 20;

/// Rounding is tried with no server complemented, with those mostly hired, and with those all but hired.
pub const COMPLEMENT_THRESHOLDS: [f64; 3] = [f64::INFINITY, 0.5, 0.99];

/// A cut must reach this far into the relaxation's point to be worth its cost.
pub const LEAST_EFFICACY: f64 = 0.005;

// Diving and probing

/// Up to this much is added to each y at random, so that one dive differs from the next.
pub const DIVING_NOISE: f64 = 0.3;

/// A dive takes back this many choices at most. Beyond that a fresh one does better.
pub const MOST_RETREATS: usize = 20;

/// Dives find good answers at once, but seldom the last server. That is left to the sub-MIP.
pub const MOST_FAILED_DIVES: usize = 2;

/// The root is worked on again only if probing has fixed this many servers.
pub const LEAST_PROBING_GAIN: usize = 5;

// Tolerances

/// A smaller y is rounding error, and its server counts as idle.
pub const SUPPORT_TOLERANCE: f64 = 1e-6;

/// More than microlp's rounding error in a bound.
pub const BOUND_MARGIN: f64 = 1e-3;

/// A cutoff is this share of a tick above the next better cost, so that rounding cannot bar it.
pub const CUTOFF_MARGIN: f64 = 0.01;

/// Added to a sum of fractional users before it is rounded down, to cover its rounding error.
pub const USERS_MARGIN: f64 = 1e-6;

/// The share taken off a sum of prices before it is rounded up, for the same reason.
pub const COST_MARGIN: f64 = 1e-12;

/// Larger costs are scaled down to this, since `BOUND_MARGIN` is absolute.
pub const LARGEST_OBJECTIVE: f64 = 1e5;

/// A bound that meets the incumbent proves it only at this scale or above, where microlp's
/// tolerances are small beside the cost.
pub const LEAST_TRUSTED_OBJECTIVE: f64 = 0.01 * LARGEST_OBJECTIVE;

/// The relative difference within which a bound meets the incumbent.
pub const SAME_COST: f64 = 1e-11;

/// Prices are capped at this many times the incumbent's cost. That still bars their servers, and
/// keeps the objective well scaled.
pub const PRICE_CAP: f64 = 2.0;

/// An integral objective gains 1 or nothing. A little less leaves room for rounding error.
pub const LEAST_INTEGRAL_GAIN: f64 = 0.99;

/// Otherwise nodes are pruned at this share of the objective, below the precision to which costs
/// are compared.
pub const LEAST_RELATIVE_GAIN: f64 = 1e-10;

/// Where any answer will do, a node is pruned unless it could gain this share of the objective.
pub const ANY_ANSWER: f64 = 1.0;
