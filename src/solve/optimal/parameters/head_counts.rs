//! The program over head counts.

/// Above this many slots one pivot is too slow to be of use, and only the heuristics run.
pub const MOST_SLOTS: usize = 30_000;
/// With more arcs than this they get no columns, and flows supply Hall rows instead.
pub const MOST_ARC_COLUMNS: usize = 6_000;
/// The same with more than this for each class: where circles are wide, few Hall rows are ever needed.
pub const MOST_ARCS_A_CLASS: usize = 14;
/// Up to this many arcs for each slot they always get columns, since the program hardly grows.
pub const FEW_ARCS_A_SLOT: usize = 2;

/// The program has many columns to try, so strong branching stays light.
pub const RELIABILITY: u32 = 2;
/// Rounds of Gomory cuts at the root. Later ones are dense, and gain little.
pub const GOMORY_ROUNDS: usize = 30;
/// A search allowed less work than this does better without Gomory cuts.
pub const WORK_WORTH_CUTTING: u64 = 20_000_000;

/// Work for the first stage, some seconds, before the second gets a turn.
pub const FIRST_QUOTA: u64 = 4_000_000_000;
/// The second stage gets one part for this many, since a better first stage would undo it.
pub const QUOTA_FOR_EACH_OF_COST: u64 = 4;
/// Each search starts afresh, so it has this many times the work of the last.
pub const QUOTA_GROWTH: u64 = 3;
/// The growth ends far from where a meter would overflow.
pub const LARGEST_QUOTA: u64 = u64::MAX / 4;

/// A server with room for more has its capacity on the right of its rows, where it is known to be hired.
pub const VAST_ROOM: u32 = 10_000;
/// The demand of a whole slot below this share of a capacity is left out of its row, which only relaxes it and keeps it well scaled.
pub const NEGLIGIBLE_SHARE: f64 = 1e-7;
/// A head count below this is 0 but for rounding error.
pub const NEGLIGIBLE_HEADS: f64 = 1e-6;
/// A head count this far below a whole number is rounded up to it. Repair sheds whoever does not fit.
pub const NEARLY_A_USER: f64 = 0.01;

/// Up to this many servers, each choice of them gets a program of its own. That is 32 small programs at most.
pub const MOST_SERVERS_TO_ENUMERATE: usize = 5;
/// Work for one choice before the others get a turn. Nearly all need far less.
pub const FIRST_QUOTA_OF_A_CHOICE: u64 = 2_000_000;
