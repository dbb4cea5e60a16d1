//! Edge user allocation: serve as many users as possible, then hire as few servers as possible
//! (Lai et al., ICSOC 2018).
//!
//! ```
//! use eua::{Method, Options, Scenario, Server, User, solve};
//!
//! let servers = vec![
//!     Server::new("town hall", -37.8150, 144.9666, 400.0, &[4.0, 8.0]),
//!     Server::new("station", -37.8183, 144.9671, 400.0, &[4.0, 8.0]),
//! ];
//! let users = vec![
//!     User::new("ada", -37.8165, 144.9668, &[1.0, 2.0]),
//!     User::new("bo", -37.8170, 144.9669, &[2.0, 2.0]),
//!     User::new("far away", -37.9, 145.1, &[1.0, 2.0]),
//! ];
//! let scenario = Scenario::new(&["cpu", "memory"], servers, users)?;
//!
//! let best = solve(&scenario, Options::default())?;
//! assert!(best.is_optimal());
//! assert_eq!((best.users_allocated(), best.servers_hired()), (2, 1));
//! assert_eq!(best.assignment().last(), Some(None)); // in the cloud
//!
//! let greedy = solve(&scenario, Options::default().method(Method::Greedy))?;
//! assert_eq!((greedy.users_allocated(), greedy.servers_hired()), (2, 2));
//! # Ok::<(), eua::Error>(())
//! ```
//!
//! The default feature `cli` builds the `eua` command. A library user can turn it off.

// A native build lacks the page's views, and may lack the command line, so what only they call is
// unused in it. The default build and the browser's still find what nothing calls.
#![cfg_attr(
    all(
        not(target_arch = "wasm32"),
        any(feature = "web", not(feature = "cli"))
    ),
    allow(dead_code, unused_imports)
)]

#[cfg(feature = "web")]
#[doc(hidden)]
pub mod app;

#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
#[doc(hidden)]
pub mod cli;

#[cfg(not(target_arch = "wasm32"))]
mod builder;
mod error;
#[cfg(any(feature = "cli", feature = "web"))]
mod experiment;
mod formats;
mod generate;
mod model;
mod names;
mod picture;
mod random;
mod simulate;
mod solve;
#[cfg(test)]
mod testing;
mod text;

pub use error::Error;
pub use model::{Fault, Report, Scenario, SecondGoal, Server, User, check, check_shares};
// For the Python binding, and no part of the interface.
#[cfg(all(feature = "pictures", not(target_arch = "wasm32")))]
#[doc(hidden)]
pub use picture::file::picture_file;
pub use simulate::{Moment, Policy, Referee, Simulation, Step, simulate, simulate_until};
pub use solve::{
    EngineStats, Method, Options, Progress, SeparatorStats, Solution, Stats, Stop,
    distance_frontier, distance_frontier_until, frontier, frontier_until, solve, solve_logged,
    solve_until,
};
#[cfg(not(target_arch = "wasm32"))]
pub use {
    builder::{Distances, Generator, Hint, Table},
    formats::import::{Coordinates, PairOrder, Unit},
    generate::{CapacityRule, Demands, Event, Preset, weekday},
    picture::svg::plot,
    solve::solve_from,
};
