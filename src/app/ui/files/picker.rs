//! Getting files from the user.

use leptos::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, FileList, HtmlInputElement};

pub fn files_of(list: Option<FileList>) -> Vec<File> {
    list.iter()
        .flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)))
        .collect()
}

/// Reading starts at once, so that many files can be read together.
pub fn text_of(file: &File) -> impl Future<Output = Option<String>> + use<> {
    let reading = JsFuture::from(file.text());
    async { reading.await.ok()?.as_string() }
}

/// Empties the input, so that the same file can be picked again.
pub fn take_files(event: &web_sys::Event) -> Vec<File> {
    let input: HtmlInputElement = event_target(event);
    let files = files_of(input.files());
    input.set_value("");
    files
}

pub fn file_button(label: &'static str, open: impl Fn(Vec<File>) + 'static) -> AnyView {
    view! { <label class="button">{label}<input class="unseen" type="file" on:change=move |event| open(take_files(&event)) /></label> }.into_any()
}
