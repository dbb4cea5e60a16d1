//! Which engines run, and how they share the work.

/// Work in one turn: a fraction of a millisecond, so that a search can pause between two frames.
pub const TURN: u64 = 200_000;

/// With one demand the tree usually finishes within this much work, so it goes first.
pub const WORK_BEFORE_LNS: u64 = 300_000_000;
/// The Hall search, or a tree over few servers, finds answers sooner. Ruin and recreate is for when they have stalled.
pub const WORK_BEFORE_RUIN: u64 = 1_000_000_000;
/// A smaller component is hardly larger than one neighbourhood, and is left to the tree.
pub const FEWEST_SERVERS_FOR_LNS: usize = 16;
/// Small scenarios yield to the program over head counts sooner than logic-based Benders could be set up.
pub const WORK_BEFORE_LOGIC_BENDERS: u64 = 60_000_000;
/// With many kinds, money and few servers it is the likeliest to prove, and waits only for the easy cases.
pub const WORK_BEFORE_FEW_CHOICES: u64 = 10_000_000;
/// The turns in each round of a lane that is the likeliest to prove.
pub const LEADING_SHARES: u32 = 3;
/// With a few kinds of demand, the program over head counts usually ends within this much work.
pub const WORK_BEFORE_COLUMN_GENERATION: u64 = 100_000_000;
/// With many kinds and money, the whole of that program gets this much work for each stage, in case it is easy.
pub const WORK_BEFORE_CORES: u64 = 20_000_000;
/// With more people than this in the average class, that program leads however many kinds there are.
pub const CROWDED_CLASS: usize = 20;

/// With so few users between the incumbent and its bound, the incumbent may well be right, and its cost matters.
pub const FEW_USERS_IN_DOUBT: usize = 3;
/// A larger component may have one more in doubt for this many served.
pub const SERVED_FOR_EACH_IN_DOUBT: usize = 100;
/// With more in doubt, work on the cost gets one turn in this many.
pub const WAITING_TURNS: u32 = 4;

/// With several demands a flow overstates the users who can be served. This share of it is a cautious guess.
pub const LIKELY_SHARE_OF_FLOW: f64 = 0.75;

/// An answer that costs this many times the budget is a poor start for one within it.
pub const FAR_OVER_BUDGET: f64 = 1.15;

/// Up to here a repair takes a few milliseconds, and is finished before the search pauses.
pub const MOST_ARCS_REPAIRED_AT_ONCE: usize = 50_000;

/// Later rounds of presolve rarely find much, and each costs a flow.
pub const PRESOLVE_ROUNDS: usize = 4;

/// A search that is not over after this many turns, some tens of milliseconds, tries the remaining baselines too.
pub const TURNS_BEFORE_BASELINES: u64 = 300;
