//! Anyone's allocation as a file: our CSV, the JSON of `eua solve`, or a list with an entry for each user.

mod matching;
mod reading;
#[cfg(test)]
mod tests;

pub use matching::{Entries, Numbers};
#[cfg(not(target_arch = "wasm32"))]
pub use reading::read;
#[cfg(feature = "web")]
pub use reading::read_if_shaped_so;
