//! Sizes above which input is refused, chosen so that a browser's 4 GB of WebAssembly memory is never reached.

pub const MAX_SERVERS: usize = 200_000;
pub const MAX_USERS: usize = 2_500_000;
/// Of all rows' counts together. Beyond this, a capacity's tolerance would hold a whole person.
pub const MAX_PEOPLE: u32 = 1_000_000_000;
pub const MAX_RESOURCES: usize = 64;
/// Pairs of a user and a server that covers it.
pub const MAX_PAIRS: usize = 50_000_000;
/// Bytes in a file, and in whatever a workbook or stored work inflates to.
pub const MAX_BYTES: usize = 256 << 20;
/// Far above bytes or cycles, and far enough below overflow that sums stay finite.
pub const MAX_AMOUNT: f64 = 1e30;
pub const MAX_STEPS: usize = 100_000;
/// Of all tracks together.
pub const MAX_SAMPLES: usize = 5_000_000;
/// The users who are present, added up over the steps of a day.
pub const MAX_PRESENCES: usize = 20_000_000;
