//! Small wrappers around the browser.

use std::time::Duration;

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, CanvasRenderingContext2d, HtmlAnchorElement, HtmlCanvasElement, Response, Url};

/// A setting of the site, from a `<meta>` in index.html.
pub fn site_setting(name: &str) -> Option<String> {
    let meta = document().query_selector(&format!("meta[name={name}]")).ok()??;
    meta.get_attribute("content").filter(|content| !content.is_empty())
}

pub fn set_root_attribute(name: &str, value: &str) {
    document().document_element().map(|root| root.set_attribute(name, value));
}

pub fn hash() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn go_to(hash: &str) {
    let _ = window().location().set_hash(hash);
}

pub fn media_matches(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

/// Listens for as long as the target lives.
pub fn listen(target: &web_sys::EventTarget, event: &str, listener: impl FnMut(web_sys::Event) + 'static) {
    let _ = target.add_event_listener_with_callback(
        event,
        Closure::<dyn FnMut(_)>::new(listener).into_js_value().unchecked_ref(),
    );
}

pub fn create<T: JsCast>(tag: &str) -> T {
    document().create_element(tag).expect_throw("a known tag").unchecked_into()
}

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

pub fn text_url(text: &str, media_type: &str) -> String {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let parts = Array::of1(&Uint8Array::from(text.as_bytes()));
    Blob::new_with_u8_array_sequence_and_options(&parts, &options).map(|blob| blob_url(&blob)).unwrap_or_default()
}

/// A URL that lasts long enough for a download to start.
fn blob_url(blob: &Blob) -> String {
    let url = Url::create_object_url_with_blob(blob).unwrap_or_default();
    let expired = url.clone();
    set_timeout(move || drop(Url::revoke_object_url(&expired)), Duration::from_secs(60));
    url
}

fn download(name: &str, url: &str) {
    let link: HtmlAnchorElement = create("a");
    link.set_href(url);
    link.set_download(name);
    link.click();
}

pub fn save_text(name: &str, text: &str) {
    download(name, &text_url(text, "application/octet-stream"));
}

pub fn save_png(name: String, canvas: &HtmlCanvasElement) {
    let save =
        Closure::once_into_js(move |blob: Option<Blob>| blob.iter().for_each(|blob| download(&name, &blob_url(blob))));
    let _ = canvas.to_blob(save.unchecked_ref());
}

pub async fn fetch(url: &str) -> Result<Vec<u8>, String> {
    let unreachable = |_| "the server cannot be reached; check that you are online".to_string();
    let options = web_sys::RequestInit::new();
    options.set_signal(Some(&web_sys::AbortSignal::timeout_with_u32(30_000)));
    let response: Response =
        JsFuture::from(window().fetch_with_str_and_init(url, &options)).await.map_err(unreachable)?.unchecked_into();
    if !response.ok() {
        return Err(format!("the server answered with status {}", response.status()));
    }
    let buffer = JsFuture::from(response.array_buffer().map_err(unreachable)?).await.map_err(unreachable)?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

/// One pending call: setting it again replaces the last.
#[derive(Clone, Copy)]
pub struct Timer(StoredValue<Option<TimeoutHandle>>);

impl Timer {
    pub fn new() -> Self {
        let timer = Self(StoredValue::new(None));
        on_cleanup(move || timer.cancel());
        timer
    }

    pub fn after(self, milliseconds: u64, call: impl FnOnce() + 'static) {
        self.cancel();
        let fire = move || {
            self.0.set_value(None);
            call();
        };
        self.0.try_set_value(set_timeout_with_handle(fire, Duration::from_millis(milliseconds)).ok());
    }

    pub fn is_set(self) -> bool {
        self.0.get_value().is_some()
    }

    pub fn cancel(self) {
        self.0.try_update_value(Option::take).flatten().inspect(|handle| handle.clear());
    }
}

/// Calls `tick` regularly until the component that asked is gone.
pub fn every(milliseconds: u64, tick: impl Fn() + 'static) {
    if let Ok(handle) = set_interval_with_handle(tick, Duration::from_millis(milliseconds)) {
        on_cleanup(move || handle.clear());
    }
}
