//! One kind of demand. A maximum flow settles the users, and what is left is to choose servers that serve them all.

mod hall;
mod master;
mod reduce;
mod rounding;
mod shortcut;
mod tree;

pub use reduce::reduce;
pub use shortcut::shortcut;
pub use tree::fewest_servers;

use super::counting;
use super::meter::Meter;
use super::part::Part;
use super::repair::repair;

/// The cheap attempts first: the roomiest servers, then microlp on a few cuts, then branch and cut.
pub async fn prove(part: &Part, meter: &Meter) {
    if !part.is_proved() {
        repair(part, &[], &counting::roomiest(&part.instance, part.bounds().servers), meter).await;
    }
    master::solve_with_cuts(part, meter).await;
    fewest_servers(part, meter, u64::MAX).await;
}
