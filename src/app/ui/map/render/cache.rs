//! A picture that is drawn again only when what it depends on has changed.

use web_sys::HtmlCanvasElement;

use super::context::Context2d;
use crate::app::browser;
use crate::picture::viewport::Xy;

pub struct Cached<K> {
    bitmap: Option<(K, HtmlCanvasElement)>,
    is_opaque: bool,
}

impl<K> Default for Cached<K> {
    fn default() -> Self {
        Self {
            bitmap: None,
            is_opaque: false,
        }
    }
}

impl<K: PartialEq> Cached<K> {
    /// For a picture that covers its whole canvas.
    pub fn opaque() -> Self {
        Self {
            bitmap: None,
            is_opaque: true,
        }
    }

    /// The picture for `key`, `size` device pixels large.
    pub fn get(
        &mut self,
        key: K,
        size: Xy,
        draw: impl FnOnce(&Context2d<'_>),
    ) -> &HtmlCanvasElement {
        self.updated(key, size, |ctx, _| draw(ctx))
    }

    /// As [`Self::get`]. An opaque picture is not wiped first, so `draw` is told what it showed, and may draw only what differs.
    pub fn updated(
        &mut self,
        key: K,
        size: Xy,
        draw: impl FnOnce(&Context2d<'_>, Option<K>),
    ) -> &HtmlCanvasElement {
        let (old_key, old_canvas) = self.bitmap.take().unzip();
        let is_fresh = old_key.as_ref() == Some(&key);
        let canvas = reused(old_canvas, size);
        if !is_fresh {
            if self.is_opaque {
                browser::make_opaque(&canvas);
            }
            let context = browser::context_of(&canvas);
            if !self.is_opaque {
                context.clear_rect(0.0, 0.0, size.0, size.1);
            }
            context.save();
            draw(&Context2d(&context), old_key);
            context.restore();
        }
        &self.bitmap.insert((key, canvas)).1
    }
}

/// The `old` canvas if it is `size` device pixels large, or else a new one.
pub fn reused(old: Option<HtmlCanvasElement>, size: Xy) -> HtmlCanvasElement {
    old.filter(|canvas| (canvas.width(), canvas.height()) == (size.0 as u32, size.1 as u32))
        .unwrap_or_else(|| browser::sized_canvas(size))
}
