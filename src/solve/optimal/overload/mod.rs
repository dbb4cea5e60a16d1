//! Local search through overloads: demand one server fewer or one user more, then work the overload off.
//!
//! Each server pays a fine for each resource that it exceeds, at a rate that rises for as long as no move helps.

mod crowding;
mod hiring;
mod lanes;
mod moves;
mod squeeze;

pub use squeeze::{improve, is_tractable};
