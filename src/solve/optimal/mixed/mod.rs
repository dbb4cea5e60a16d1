//! Several kinds of demand: true vector packing, solved over how many users of each kind each server takes.

mod facets;
mod program;
mod slots;
mod tree;

pub use tree::{fewest_servers, most_users};

use super::meter::Meter;
use super::part::Part;

/// Work for the first stage before the second gets a turn. Each doubles until both are proved.
const FIRST_ALLOWANCE: u64 = 4_000_000_000;

pub async fn prove(part: &Part, meter: &Meter) {
    let mut allowance = FIRST_ALLOWANCE;
    while !part.is_proved() && program::is_tractable(&part.instance) {
        most_users(part, meter, meter.spent() + allowance).await;
        let work_limit = if part.users_proved() { u64::MAX } else { meter.spent() + allowance / 4 };
        fewest_servers(part, meter, work_limit).await;
        allowance = allowance.saturating_mul(3).min(u64::MAX / 4);
        meter.pause().await;
    }
}
