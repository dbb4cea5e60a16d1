//! Line charts with confidence bands, as SVG that stands alone.

use std::fmt::Write;

use crate::Method;
use crate::experiment::Point;
use crate::experiment::paper::Mark;
use crate::text::{brief, counted, xml_escaped};

pub const SIZE: (f64, f64) = (440.0, 330.0);
const LEFT: f64 = 58.0;
const RIGHT: f64 = 420.0;
const TOP: f64 = 52.0;
const BOTTOM: f64 = 264.0;

/// Colours that colour-blind readers tell apart, each with its own dash and marker for print.
const STYLES: [(&str, &str, &str); 6] = [
    ("#1f78c8", "none", "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"),
    ("#dd6510", "7 3", "M-3.5-3.5h7v7h-7z"),
    ("#0f9a70", "2 3", "M0-4.5L4.5 3.5h-9z"),
    ("#c264a0", "9 3 2 3", "M0-5L5 0L0 5L-5 0z"),
    ("#a38600", "4 4", "M0 4.5L4.5-3.5h-9z"),
    ("#7f8794", "1 4", "M-2-5h4v10h-4z"),
];

pub struct Chart<'a> {
    pub title: &'a str,
    pub caption: &'a str,
    pub x_label: &'a str,
    pub y_label: &'a str,
    pub values: &'a [f64],
    /// Times span decades and go on a log scale; everything else is a percentage.
    pub is_time: bool,
    pub series: Vec<(Method, Vec<Point>)>,
    pub marks: Vec<Mark>,
}

struct Axis {
    ticks: Vec<f64>,
    range: (f64, f64),
    is_log: bool,
    pixels: (f64, f64),
}

impl Axis {
    fn place(&self, value: f64) -> f64 {
        let [value, low, high] = [value.clamp(self.range.0, self.range.1), self.range.0, self.range.1]
            .map(|v| if self.is_log { v.ln() } else { v });
        let share = if high > low { (value - low) / (high - low) } else { 0.5 };
        ((self.pixels.0 + share * (self.pixels.1 - self.pixels.0)) * 10.0).round() / 10.0
    }
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

impl Chart<'_> {
    fn axes(&self) -> (Axis, Axis) {
        let range = extent(self.values.iter().copied());
        let mut x = Axis {
            ticks: Vec::new(),
            range,
            is_log: range.0 > 0.0 && range.1 > 20.0 * range.0,
            pixels: (LEFT + 12.0, RIGHT - 12.0),
        };
        for &value in self.values {
            if x.ticks.iter().all(|&tick| (x.place(tick) - x.place(value)).abs() > 28.0) {
                x.ticks.push(value);
            }
        }
        let ticks: Vec<f64> = if self.is_time {
            let means = self.series.iter().flat_map(|series| &series.1).map(|point| point.mean.max(1e-3).log10());
            let reported = self.marks.iter().map(|mark| mark.reported.log10());
            let (low, high) = extent(means.chain(reported).chain([-0.5, 0.5]));
            (low.floor() as i32..=high.ceil() as i32).map(|power| 10_f64.powi(power)).collect()
        } else {
            (0..=5).map(|step| 20.0 * f64::from(step)).collect()
        };
        (x, Axis { range: extent(ticks.iter().copied()), ticks, is_log: self.is_time, pixels: (BOTTOM, TOP + 6.0) })
    }

    pub fn svg(&self, is_dark: bool) -> String {
        let [paper, ink, faint, grid] = if is_dark {
            ["#1a1f27", "#e8ebf0", "#a3adbb", "#303845"]
        } else {
            ["#fff", "#1b2330", "#566173", "#e3e7ed"]
        };
        let ((x, y), (width, height)) = (self.axes(), SIZE);
        let mut svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" role="img" aria-label="{}" font-family="Inter, Helvetica, Arial, sans-serif" font-size="12" fill="{ink}"><rect width="{width}" height="{height}" fill="{paper}"/>"#,
            xml_escaped(self.title)
        );
        let mut text = |x: f64, y: f64, style: &str, words: &str| {
            let _ = write!(svg, r#"<text x="{x}" y="{y}" {style}>{}</text>"#, xml_escaped(words));
        };
        let (centred, log_note) =
            (r#"text-anchor="middle""#, |axis: &Axis| if axis.is_log { ", log scale" } else { "" });
        text(14.0, 20.0, r#"font-size="13.5" font-weight="600""#, self.title);
        text(14.0, height - 8.0, &format!(r#"font-size="10" fill="{faint}""#), self.caption);
        text(LEFT.midpoint(RIGHT), BOTTOM + 36.0, centred, &format!("{}{}", self.x_label, log_note(&x)));
        text(
            -TOP.midpoint(BOTTOM),
            20.0,
            r#"text-anchor="middle" transform="rotate(-90)""#,
            &format!("{}{}", self.y_label, log_note(&y)),
        );
        x.ticks.iter().for_each(|&tick| {
            text(x.place(tick), BOTTOM + 17.0, &format!(r#"{centred} fill="{faint}""#), &brief(tick))
        });
        y.ticks.iter().for_each(|&tick| {
            text(LEFT - 7.0, y.place(tick) + 4.0, &format!(r#"text-anchor="end" fill="{faint}""#), &brief(tick))
        });
        let rules: String = y.ticks.iter().map(|&tick| format!("M{LEFT} {}H{RIGHT}", y.place(tick))).collect();
        let _ = write!(
            svg,
            r#"<path d="{rules}" stroke="{grid}"/><path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="{faint}"/>"#
        );
        svg += &self.legend();
        // The first method goes on top.
        self.series.iter().rev().for_each(|(method, points)| svg += &curve(*method, points, &x, &y, paper));
        svg.extend(self.marks.iter().map(|mark| reported(mark, &x, &y, paper)));
        for &value in self.values {
            let reach = ((RIGHT - LEFT) / self.values.len() as f64 / 2.0).min(24.0);
            let (left, wide, tall) = (x.place(value) - reach, 2.0 * reach, BOTTOM - TOP);
            let _ = write!(
                svg,
                r#"<rect data-value="{value}" x="{left}" y="{TOP}" width="{wide}" height="{tall}" fill-opacity="0"/>"#
            );
        }
        svg + "</svg>"
    }

    fn legend(&self) -> String {
        let mut left = 14.0;
        let entry = |(method, _): &(Method, _)| {
            let ((colour, dash, marker), label, at) = (STYLES[*method as usize], method.label(), left);
            left += 36.0 + 6.3 * label.chars().count() as f64;
            format!(
                r#"<g transform="translate({at} 38)"><path d="M0 0h22" stroke="{colour}" stroke-width="2" stroke-dasharray="{dash}"/><path transform="translate(11)" d="{marker}" fill="{colour}"/><text x="26" y="4" font-size="11">{label}</text></g>"#
            )
        };
        self.series.iter().map(entry).collect()
    }

    /// A line for each method at one value.
    pub fn readout(&self, value: f64) -> Vec<String> {
        let line = |(method, points): &(Method, Vec<Point>)| {
            Some(format!("{}: {}", method.label(), describe(points.iter().find(|p| p.value == value)?)))
        };
        self.series.iter().filter_map(line).collect()
    }
}

pub fn describe(point: &Point) -> String {
    let decimals = if point.mean < 1.0 && point.mean > 0.0 { 3 } else { 1 };
    let unproved =
        if point.unproved > 0 { format!(" ({} unproved)", counted(point.unproved, "run")) } else { String::new() };
    format!("{:.decimals$} ± {:.decimals$}{unproved}", point.mean, point.margin)
}

/// A band, a line and markers. A marker is hollow where some run is unproved.
fn curve(method: Method, points: &[Point], x: &Axis, y: &Axis, paper: &str) -> String {
    let (colour, dash, marker) = STYLES[method as usize];
    let at =
        |point: &Point, side: f64| format!("{},{} ", x.place(point.value), y.place(point.mean + side * point.margin));
    let band: String =
        points.iter().map(|point| at(point, 1.0)).chain(points.iter().rev().map(|point| at(point, -1.0))).collect();
    let line: String = points.iter().map(|point| at(point, 0.0)).collect();
    let mut svg = format!(
        r#"<polygon points="{band}" fill="{colour}" opacity=".18"/><polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dash}"/>"#
    );
    for point in points {
        let fill = if point.unproved > 0 { paper } else { colour };
        let _ = write!(
            svg,
            r#"<path transform="translate({})" d="{marker}" fill="{fill}" stroke="{colour}"/>"#,
            at(point, 0.0)
        );
    }
    svg
}

/// A ring in the method's colour, named on the side that faces the chart's middle.
fn reported(mark: &Mark, x: &Axis, y: &Axis, paper: &str) -> String {
    let (colour, across, down) = (STYLES[mark.method as usize].0, x.place(mark.value), y.place(mark.reported));
    let (anchor, shift) = if across < LEFT.midpoint(RIGHT) { ("start", -8) } else { ("end", 8) };
    let (drop, label) = (if mark.reported > 1e4 { -11 } else { 21 }, mark.label);
    format!(
        r#"<g class="reported" transform="translate({across} {down})"><circle r="8" fill="none" stroke="{colour}" stroke-width="1.5"/><text x="{shift}" y="{drop}" text-anchor="{anchor}" font-size="11" stroke="{paper}" stroke-width="3" paint-order="stroke">paper: {label}</text></g>"#
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_and_a_single_zero_time_can_be_drawn() {
        let series = vec![(Method::Optimal, vec![Point { value: 4.0, mean: 0.0, margin: 0.0, runs: 1, unproved: 1 }])];
        let chart = Chart {
            title: "t",
            caption: "<script>",
            x_label: "x",
            y_label: "y",
            values: &[4.0],
            is_time: true,
            series,
            marks: crate::experiment::paper::marks("1", crate::experiment::Metric::Time),
        };
        let svg = chart.svg(false);
        assert!(svg.contains("&lt;script&gt;") && !svg.contains("NaN") && !svg.contains("inf"));
        assert_eq!(chart.readout(4.0), ["Optimal: 0.0 ± 0.0 (1 run unproved)"]);
    }
}
