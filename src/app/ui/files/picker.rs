//! Getting files from the user.

use leptos::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, FileList, HtmlInputElement, TextDecoder};

pub fn files_of(list: Option<FileList>) -> Vec<File> {
    list.iter()
        .flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)))
        .collect()
}

/// Reading starts at once, so that many files can be read together.
pub fn text_of(file: &File) -> impl Future<Output = Option<String>> + use<> {
    let reading = JsFuture::from(file.array_buffer());
    async {
        let buffer = reading.await.ok()?;
        // Windows's Notepad and PowerShell write UTF-16, with a mark.
        let encoding = match js_sys::Uint8Array::new(&buffer).slice(0, 2).to_vec()[..] {
            [0xff, 0xfe] => "utf-16le",
            [0xfe, 0xff] => "utf-16be",
            _ => "utf-8",
        };
        TextDecoder::new_with_label(encoding)
            .ok()?
            .decode_with_buffer_source(&buffer.into())
            .ok()
    }
}

/// Empties the input, so that the same file can be picked again.
pub fn take_files(event: &web_sys::Event) -> Vec<File> {
    let input: HtmlInputElement = event_target(event);
    let files = files_of(input.files());
    input.set_value("");
    files
}

pub fn file_button(label: &'static str, open: impl Fn(Vec<File>) + 'static) -> AnyView {
    view! { <label class="button">{label}<input class="unseen" type="file" multiple on:change=move |event| open(take_files(&event)) /></label> }.into_any()
}
