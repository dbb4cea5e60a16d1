//! How different two colours look, to colour-blind eyes too. The palettes are tested with it.
//!
//! # References
//! - Machado, Oliveira and Fernandes, "A physiologically-based model for simulation of color vision deficiency", 2009.
//! - Sharma, Wu and Dalal, "The CIEDE2000 color-difference formula", 2005.

type Matrix = [[f64; 3]; 3];

/// What each kind of eye makes of linear sRGB.
const NORMAL: Matrix = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
const PROTANOPIA: Matrix = [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
];
const DEUTERANOPIA: Matrix = [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.011820, 0.042940, 0.968881],
];
const TRITANOPIA: Matrix = [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.303900],
];
const TO_XYZ: Matrix = [
    [0.4124, 0.3576, 0.1805],
    [0.2126, 0.7152, 0.0722],
    [0.0193, 0.1192, 0.9505],
];
const WHITE: [f64; 3] = [0.9505, 1.0, 1.089];

/// The CIEDE2000 difference for the kind of eye that sees least of it.
pub fn least_difference(one: [u8; 3], other: [u8; 3]) -> f64 {
    [NORMAL, PROTANOPIA, DEUTERANOPIA, TRITANOPIA]
        .into_iter()
        .map(|eye| ciede2000(lab(one, eye), lab(other, eye)))
        .fold(f64::INFINITY, f64::min)
}

fn times(matrix: Matrix, [x, y, z]: [f64; 3]) -> [f64; 3] {
    matrix.map(|row| row[0] * x + row[1] * y + row[2] * z)
}

fn lab(colour: [u8; 3], eye: Matrix) -> [f64; 3] {
    let linear = colour.map(|channel| match f64::from(channel) / 255.0 {
        dark @ ..=0.04045 => dark / 12.92,
        light => ((light + 0.055) / 1.055).powf(2.4),
    });
    let seen = times(eye, linear).map(|channel| channel.clamp(0.0, 1.0));
    let xyz = times(TO_XYZ, seen);
    let [x, y, z] = [0, 1, 2].map(|axis| match xyz[axis] / WHITE[axis] {
        dark @ ..=0.008856 => 7.787 * dark + 16.0 / 116.0,
        light => light.cbrt(),
    });
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

/// The numbers are the standard's. Hues are in degrees.
fn ciede2000([l1, a1, b1]: [f64; 3], [l2, a2, b2]: [f64; 3]) -> f64 {
    let vividness = |chroma: f64| (chroma.powi(7) / (chroma.powi(7) + 25_f64.powi(7))).sqrt();
    let cos = |degrees: f64| degrees.to_radians().cos();
    let sin = |degrees: f64| degrees.to_radians().sin();
    let stretch = 1.5 - 0.5 * vividness(a1.hypot(b1).midpoint(a2.hypot(b2)));
    let polar = |a: f64, b: f64| (b.hypot(stretch * a), b.atan2(stretch * a).to_degrees());
    let (c1, h1) = polar(a1, b1);
    let (c2, h2) = polar(a2, b2);

    let turn = (h2 - h1 + 180.0).rem_euclid(360.0) - 180.0;
    let hue = (h1 + turn / 2.0).rem_euclid(360.0);
    let chroma = c1.midpoint(c2);
    let off_grey = (l1.midpoint(l2) - 50.0).powi(2);
    let hue_weight =
        1.0 - 0.17 * cos(hue - 30.0) + 0.24 * cos(2.0 * hue) + 0.32 * cos(3.0 * hue + 6.0)
            - 0.2 * cos(4.0 * hue - 63.0);

    let in_lightness = (l2 - l1) / (1.0 + 0.015 * off_grey / (20.0 + off_grey).sqrt());
    let in_chroma = (c2 - c1) / (1.0 + 0.045 * chroma);
    let in_hue = 2.0 * (c1 * c2).sqrt() * sin(turn / 2.0) / (1.0 + 0.015 * chroma * hue_weight);
    let blueness = (-((hue - 275.0) / 25.0).powi(2)).exp();
    let rotation = -2.0 * vividness(chroma) * sin(60.0 * blueness);
    let squares = in_lightness.powi(2) + in_chroma.powi(2) + in_hue.powi(2);
    (squares + rotation * in_chroma * in_hue).sqrt()
}

#[test]
fn the_difference_is_the_published_one_and_red_merges_with_green() {
    let blues = ciede2000([50.0, 2.6772, -79.7751], [50.0, 0.0, -82.7485]);
    assert!((blues - 2.0425).abs() < 1e-3);
    let red = [226, 58, 64];
    let green = [90, 150, 50];
    assert!(ciede2000(lab(red, NORMAL), lab(green, NORMAL)) > 50.0);
    assert!(least_difference(red, green) < 8.0);
}
