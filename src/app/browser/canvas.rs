//! Canvases to draw on.

use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::page::create;

pub fn context_of(canvas: &HtmlCanvasElement) -> CanvasRenderingContext2d {
    canvas.get_context("2d").ok().flatten().expect_throw("a 2D canvas").unchecked_into()
}

/// A detached canvas, `scale` device pixels to each unit drawn.
pub fn blank_canvas((width, height): (f64, f64), scale: f64) -> (HtmlCanvasElement, CanvasRenderingContext2d) {
    let canvas: HtmlCanvasElement = create("canvas");
    canvas.set_width((width * scale) as u32);
    canvas.set_height((height * scale) as u32);
    let context = context_of(&canvas);
    let _ = context.scale(scale, scale);
    (canvas, context)
}
