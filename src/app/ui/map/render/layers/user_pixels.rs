//! Users written straight into an image, when there are too many for shapes.

use wasm_bindgen::Clamped;
use web_sys::{HtmlCanvasElement, ImageData};

use crate::app::browser;
use crate::app::ui::map::render::cache::reused;
use crate::app::ui::map::render::frame::Frame;
use crate::model::UserIndex;
use crate::picture::legend::Key;
use crate::picture::mark_sizes::MOST_DETAILED;
use crate::picture::user_sizes::RADII;
use crate::picture::viewport::Xy;

/// A sharper image takes longer to copy, and its dots look no different.
const MOST_PIXEL_RATIO: f64 = 2.0;
/// In CSS pixels. Larger squares would cover each other.
const LARGEST_SIDE: f64 = 3.0;

#[derive(Default)]
pub struct PixelBuffer {
    pixels: Vec<[u8; 4]>,
    canvas: Option<HtmlCanvasElement>,
}

struct Image<'a> {
    pixels: &'a mut [[u8; 4]],
    width: usize,
    height: usize,
    ratio: f64,
}

impl Image<'_> {
    #[inline(always)]
    fn put(&mut self, (x, y): Xy, side: usize, [red, green, blue]: [u8; 3], opacity: u8) {
        let (left, top) = ((x * self.ratio) as usize, (y * self.ratio) as usize);
        if x >= 0.0 && y >= 0.0 && left + side <= self.width && top + side <= self.height {
            for row in top..top + side {
                for column in left..left + side {
                    self.pixels[row * self.width + column] = [red, green, blue, opacity];
                }
            }
        }
    }
}

impl Frame<'_> {
    /// Gives back those on no server, if they are few enough to have marks.
    pub fn paint_pixels(&self, buffer: &mut PixelBuffer) -> Vec<(UserIndex, Xy)> {
        let ratio = self.pixel_ratio.clamp(1.0, MOST_PIXEL_RATIO);
        let width = (self.view.size.0 * ratio) as usize;
        let height = (self.view.size.1 * ratio) as usize;
        let typical = self.sizes.dot.clamp(1.0, LARGEST_SIDE) * ratio;
        let sides = RADII.map(|radius| (typical * radius).round().max(1.0) as usize);
        buffer.pixels.clear();
        buffer.pixels.resize(width * height, [0; 4]);
        let mut image = Image {
            pixels: &mut buffer.pixels,
            width,
            height,
            ratio,
        };
        let mut unserved = Vec::new();
        // The page is optimised for size, which would leave an iterator's adaptors as calls, millions of them a frame.
        for index in 0..self.projected.users.len() {
            let user = UserIndex::new(index);
            let Some(at) = self.visible_place(user) else {
                continue;
            };
            let side = sides[self.user_sizes.step(user)];
            match self.server_of(user) {
                Some(server) => image.put(
                    at,
                    side,
                    self.theme.hired[self.usage.colour_of[server]],
                    255,
                ),
                None if self.allocation.is_none() => image.put(at, side, self.theme.idle, 110),
                None => unserved.push((user, at)),
            }
        }
        if unserved.len() > MOST_DETAILED {
            let (key, colour) = if self.is_complete {
                (Key::CloudSpeck, self.theme.stranded)
            } else {
                (Key::NotPlaced, self.theme.idle)
            };
            self.list(key);
            for &(user, at) in &unserved {
                image.put(at, sides[self.user_sizes.step(user)], colour, 220);
            }
            unserved.clear();
        }

        let canvas = reused(buffer.canvas.take(), (width as f64, height as f64));
        let canvas = buffer.canvas.insert(canvas);
        let bytes = Clamped(buffer.pixels.as_flattened());
        if let Ok(image) = ImageData::new_with_u8_clamped_array(bytes, width as u32) {
            let _ = browser::context_of(canvas).put_image_data(&image, 0.0, 0.0);
            self.ctx
                .blit(canvas, (width as f64 / ratio, height as f64 / ratio));
        }
        unserved
    }
}
