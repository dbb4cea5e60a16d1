//! One kind of demand. A maximum flow settles the users, and what is left is to choose servers that serve them all.

mod hall;

mod reduce;
mod rounding;
mod shortcut;
mod tree;

pub use hall::Cover;
pub use reduce::reduce;
pub use rounding::Known;
pub use shortcut::shortcut;
pub use tree::fewest_servers;

use super::counting;
use super::meter::Meter;
use super::part::Part;
use super::repair::repair;

/// The cheap attempt first: the roomiest servers, then branch and cut.
pub async fn prove(part: &Part, meter: &Meter) {
    if !part.is_proved() {
        repair(part, &[], &counting::roomiest(&part.instance, part.bounds().servers), meter).await;
    }

    fewest_servers(part, meter, u64::MAX).await;
}
