//! The mathematics of what the page shows, free of any browser API.

pub mod chart;
pub mod curve_chart;
pub mod day_chart;
pub mod detail;
pub mod fractions;
pub mod geometry;
pub mod hit;
pub mod marks;
pub mod moment;
pub mod motion;
pub mod plot;
pub mod progress_chart;
pub mod sentence_marks;
pub mod series_style;
pub mod tile_address;
pub mod timetable;
