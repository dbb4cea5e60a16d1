//! One file for each thing drawn. `layer_cache` stacks the lower ones, and `foreground` the rest.

pub mod basemap;
pub mod bottleneck;
pub mod circles;
pub mod cloud;
mod cues;
pub mod foreground;
pub mod fractions;
pub mod ground_names;
pub mod labels;
pub mod marks;
pub mod moves;
pub mod passed_over;
pub mod prices;
pub mod reach;
pub mod scale_bar;
pub mod selection;
pub mod server_cards;
pub mod server_labels;
pub mod servers;
pub mod tiles;
mod trails;
pub mod user_labels;
pub mod user_pixels;
pub mod users;
