//! Tolerances and tuning of column generation, and of the methods that share its pricing.

// The driver

/// Every round of pricing visits every arc, so larger instances are left to other engines.
pub const MOST_ARCS: usize = 5_000_000;

/// Each knapsack LP keeps a dense inverse. This caps the memory of them all.
pub const MOST_INVERSE_ENTRIES: usize = 10_000_000;

/// The local search settles most easy scenarios within this much work, so it goes first.
pub const HEAD_START: usize = 1_000_000;

/// With more classes and groups than this a simplex is too slow, and the volume algorithm goes on
/// alone.
pub const MOST_MASTER_ROWS: usize = 1500;

/// With fewer groups the subgradients say too little, and the volume algorithm takes one step.
pub const FEWEST_GROUPS_FOR_VOLUME: usize = 4;

/// The volume algorithm gets one iteration for this many rows, since a larger master gains more
/// from a warm start.
pub const ROWS_A_VOLUME_ITERATION: usize = 4;

/// Work for each method in its first turn. It doubles with every turn.
pub const FIRST_QUOTA: u64 = 30_000_000;

/// Keeps sums of a few quotas from overflowing.
pub const LARGEST_QUOTA: u64 = u64::MAX / 16;

/// In small cells the tree on the core gets this many times the quota.
pub const CORE_SHARE_IN_SMALL_CELLS: u64 = 12;

/// A core holds every answer within this many users of the bound. A wider one is slower to search.
pub const CORE_STEP_IN_USERS: f64 = 1.0;

/// Where the compact formulation is a last resort, it joins in the third turn.
pub const COMPACT_FROM_QUOTA: u64 = 4 * FIRST_QUOTA;

/// The work that one more enumerated pattern adds to a search.
pub const WORK_A_PATTERN: u64 = 3000;

/// Caps the memory of an enumeration, whatever the quota.
pub const MOST_ENUMERATED: u64 = 200_000;

// The Lagrangian bound

/// A value this close to an integer counts as that integer, so rounding error cannot raise a bound
/// or prolong a dive.
pub const INTEGRALITY: f64 = 1e-6;

/// Caps what profit adds to a server's score, so that being hired by the relaxation still counts.
pub const MOST_SCORE_OF_PROFIT: f64 = 1.5;

// The volume algorithm

/// Work for one knapsack. It doubles whenever the algorithm converges and starts again.
pub const VOLUME_PRICING_WORK: usize = 40_000;

/// The first step, as a share of the one that would close the gap if the bound were linear.
pub const FIRST_STEP: f64 = 0.3;

/// Below this step the multipliers hardly move, and the algorithm has converged.
pub const LEAST_STEP: f64 = 0.003;

/// The step shrinks after this many iterations in a row without a gain.
pub const FAILURES_A_STEP: usize = 4;

/// The newest iteration's share in the running means. A small one damps zigzags.
pub const NEWEST_SHARE: f64 = 0.1;

/// A group whose search did not end is bounded by its LP alone for this many iterations.
pub const ROUNDS_OF_REST: usize = 10;

/// Profits are scaled so that the last server hired has 1. One with less than this has no say in
/// the bound, and is not searched.
pub const VOLUME_THRESHOLD: f64 = 0.95;

/// The step is proportional to the gap, but must not vanish with it.
pub const LEAST_GAP: f64 = 0.5;

/// Keeps the step finite when the direction is all but zero.
pub const LEAST_SQUARED_NORM: f64 = 1e-3;

/// Keeps multipliers in a range where their sums stay accurate.
pub const LARGEST_MULTIPLIER: f64 = 1e4;

/// Patterns kept to seed the master. Older ones belong to worse multipliers.
pub const RECENT_PATTERNS_A_CLASS: usize = 10;

// The restricted master

/// What a user beyond the cloud's limit costs, in servers. A low penalty only weakens the bound.
pub const PENALTY_OF_A_USER: f64 = 40.0;

/// A pattern needs this much to be added: more than the simplex's perturbation.
pub const LEAST_REDUCED_PROFIT: f64 = 1e-5;

/// Upper bounds lie this far beyond what is of use, so that the rows bear all the duals.
pub const BOUND_HEADROOM: f64 = 0.1;

/// Columns slow every pivot, so with more than this some go to the pool.
pub const MOST_COLUMNS_A_ROW: usize = 4;

/// Allowed besides, since a small master is quick anyway.
pub const EXTRA_COLUMNS: usize = 50;

/// How many stay: few enough that the next clearing is some rounds off.
pub const KEPT_COLUMNS_A_ROW: usize = 2;

/// Limits the returns from the pool in a round, so that the master does not fill up again at once.
pub const ROWS_A_RETURNING_COLUMN: usize = 4;

/// The pool is scanned in every round, so beyond this its oldest patterns are forgotten.
pub const POOL_PATTERNS_A_ROW: usize = 40;

// Generation

/// Work for one knapsack, until searches that were cut short find nothing.
pub const PRICING_WORK: usize = 600_000;

/// What the work is then multiplied by.
pub const PRICING_WORK_GROWTH: usize = 4;

/// How far the master's duals are drawn towards the stability centre, which damps their swings.
pub const SMOOTHING: f64 = 0.7;

/// Several patterns share the cost of solving the master again.
pub const PATTERNS_A_ROUND: usize = 30;

/// Partial pricing takes few from each group, so that a round reaches several groups.
pub const PARTIAL_PATTERNS_A_GROUP: usize = 3;

/// With many groups, only one round in this many prices them all and so gives a bound.
pub const ROUNDS_A_FULL_PRICING: usize = 10;

/// With fewer, partial pricing saves too little.
pub const MANY_GROUPS: usize = 8;

/// The master's value is taken to be exact to this, given its perturbed costs.
pub const CONVERGED_GAP: f64 = 1e-3;

/// With the master this close to the bound, more generation can gain little, and enumeration is
/// tried.
pub const NEARLY_PROVED_GAP: f64 = 0.3;

/// With the stability centre this close to the master, only a longer search can tell more.
pub const STALLED_GAP: f64 = 0.02;

// Pricing

/// A server that holds more users is all but filled by its knapsack LP, and is not searched.
pub const MOST_ROOM_SEARCHED: usize = 48;

/// One branch cannot pause, so its work is capped at some milliseconds.
pub const MOST_BRANCH_WORK: usize = 6_000_000;

/// Smaller violations and pivots in a knapsack LP are rounding error.
pub const KNAPSACK_LP_TOLERANCE: f64 = 1e-9;

/// After this many pivots the inverse has gathered enough rounding error to start afresh.
pub const MOST_PIVOTS_ON_ONE_INVERSE: usize = 500;

/// Limits the pivots of one solve. Any duals give a valid bound, so stopping early is safe.
pub const KNAPSACK_PIVOTS_A_ROW: usize = 5;

/// Allowed besides, for knapsacks with few rows.
pub const KNAPSACK_EXTRA_PIVOTS: usize = 10;

/// The capacity's worth is raised by this share, which keeps what is left of it above its rounding
/// error.
pub const WORTH_MARGIN: f64 = 1e-12;

/// The share of that worth by which an item must be too profitable before it is held not to fit.
pub const GAIN_MARGIN: f64 = 1e-9;

// Diving

/// The most that is added at random to a pattern's uses, so that later dives choose differently.
pub const DIVE_NOISE: f64 = 0.2;

/// The share of dead ends that are still repaired into an allocation.
pub const SHARE_FINISHED: f64 = 0.2;

/// Rounds of pricing after each fixing. A dive proves nothing, so it need not converge.
pub const MOST_ROUNDS_IN_A_DIVE: usize = 30;

/// Added to uses before they are rounded down, so that two rival halves are not both taken.
pub const ROUNDING_OFFSET: f64 = 0.49;

// The Benders subproblem

/// Multipliers are rounded to parts in this many, which keeps fractions with denominators up to 8
/// exact.
pub const MULTIPLIER_STEPS: f64 = 840.0;

/// Work for one knapsack. A search that is cut short only weakens the cut.
pub const SUBPROBLEM_PRICING_WORK: usize = 100_000;

/// Every hired group is priced in each round, so few patterns of each are enough.
pub const SUBPROBLEM_PATTERNS_A_GROUP: usize = 2;

/// With fewer users left out than this, the relaxation counts as serving everyone.
pub const LEAST_LEFT_OUT: f64 = 1e-4;

/// Added to a bound before it is rounded down to a coefficient, to cover its rounding error.
pub const COEFFICIENT_MARGIN: f64 = 1e-3;

/// Keeps sums of coefficients from overflowing.
pub const LARGEST_COEFFICIENT: f64 = 1e9;

/// With prices, an enumeration or a core tries to raise the bound by this many typical servers at most.
pub const TARGET_STEP: f64 = 0.25;

/// Where the volume algorithm works alone, a bound that has stopped rising seldom rises again. For each so many
/// iterations without a gain, it sits out an iteration's work once more, which leaves the turns to the search for answers.
pub const FAILURES_FOR_EACH_REST: u64 = 10;
/// That is several times what the search itself sits out when it keeps failing.
pub const MOST_REST: u64 = 30;
