//! The page's views, and the state that they share.

mod amount_bars;
mod by_hand;
mod control_flow;
mod controls;
mod course;
mod day;
mod experiments;
mod figures;
mod files;
mod header;
mod help;
mod icons;
mod ilp_view;
mod inspector;
mod map;
mod menu;
mod outage;
mod page;
mod panels;
mod shortcuts;
mod state;
mod visit;

pub use page::start_page;
