//! The best plan for a whole day.

// The annealing

/// The moves for each cell in use: in the first pass over the day, at most, and their growth from pass to pass.
pub const FIRST_EFFORT: f64 = 1.0;
pub const MOST_EFFORT: f64 = 100.0;
pub const EFFORT_GROWTH: f64 = 1.6;
pub const MOST_HEATED_STEPS: usize = 16;
/// Most restarts are short, which finds the optimum of a small day several times sooner.
pub const RESTART_EFFORT: f64 = 10.0;
pub const SHARE_OF_LONG_RESTARTS: f64 = 0.05;
/// A restart misleads up to so many steps. Every server costs up to so many times as much, and each up to this share more.
pub const MISLED_STEPS: usize = 20;
pub const MOST_COMMON_RISE: f64 = 2.0;
pub const MOST_OWN_RISE: f64 = 0.5;
/// The temperature at the start of the longest coolings, in units of about a handover, and the share of it that is left at the end.
pub const FIRST_HEAT: f64 = 1.0;
pub const LAST_HEAT: f64 = 0.2;
/// For each visit. Checking a plan then takes a few per cent of the work at most.
pub const WORK_BETWEEN_OFFERS: u64 = 500;
/// A move empties its servers for so many steps at most, and routes their people for so many more on each side.
pub const LONGEST_WINDOW: usize = 4;
pub const WIDEST_MARGIN: usize = 2;
/// People who sit still keep a server for hours, so a few moves take far more steps.
pub const SHARE_LONG: f64 = 0.05;
pub const LONG_WINDOW: usize = 100;
/// The share of the moves that stop short of any step at which their first server is idle.
pub const SHARE_ALIGNED: f64 = 0.5;
/// Servers that are emptied beside the first, and the links that are drawn to find each.
pub const MOST_NEIGHBOURS: usize = 1;
pub const DRAWS_OF_A_NEIGHBOUR: usize = 6;
/// A move ejects up to so many people from full servers, and routes them too.
pub const MOST_EJECTED: usize = 10;
/// The range of what routing charges for that, in handovers.
pub const EJECTION_PENALTY: (f64, f64) = (0.1, 1.5);
/// The shares of the moves that route as if an idle server were free, and as if the first one cost many times as much.
pub const SHARE_OPENED: f64 = 0.6;
pub const SHARE_SHUT: f64 = 0.6;
pub const SHUT_WEIGHT: f64 = 100.0;
/// The share that open a second one, and of those opened, the share that are offered to whoever is handed over nearby.
pub const SHARE_OPENED_TOO: f64 = 0.15;
pub const SHARE_INVITING: f64 = 0.5;
/// Routing charges this share of a handover for hiring, so that the weights work where the goal pays nothing for it.
pub const NUDGE: f64 = 0.01;
/// A move is given up once it is worse by more than this share of what it ruined, which a second pass seldom wins back.
pub const SECOND_PASS_HOPE: f64 = 0.3;
/// The turns of the annealing and of the tree for each of the relaxation's.
pub const ANNEALING_TURNS: usize = 2;
pub const COMPACT_TURNS: usize = 1;

// The volume algorithm

/// A step is this share of the one that would close the gap if the bound were linear.
pub const FIRST_STEP: f64 = 0.1;
pub const LARGEST_STEP: f64 = 2.0;
pub const LAST_STEP: f64 = 1e-5;
/// It grows after a gain in the same direction, and shrinks after so many iterations without one.
pub const STEP_GROWTH: f64 = 1.1;
pub const STEP_SHRINKAGE: f64 = 0.66;
pub const PATIENCE: usize = 12;
/// The weight of a new subgradient in the direction, which falls with the step.
pub const WEIGHT_PER_STEP: f64 = 1.0;
pub const LEAST_WEIGHT: f64 = 0.01;
pub const MOST_WEIGHT: f64 = 0.1;

// The compact tree

/// The incumbent is scaled to about this, which suits the simplex's absolute tolerances.
pub const COMPACT_OBJECTIVE: f64 = 1e4;
/// With more links than this its root alone takes seconds.
pub const MOST_COMPACT_LINKS: usize = 1_500;
