//! Anyone's allocation as a file: our CSV, the JSON of `eua solve`, or a list with an entry for each user.

mod matching;
mod reading;
#[cfg(test)]
mod tests;

#[cfg(feature = "web")]
pub use matching::Entries;
pub use matching::Numbers;
pub use reading::read;
