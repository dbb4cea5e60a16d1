//! Files in and out, the EUA dataset, and links.

mod dataset;
mod dialog;
mod export;
mod importer;
mod share;

pub use dataset::load_bundled_dataset;
pub use importer::Importer;
pub use share::Share;

use leptos::prelude::*;
use web_sys::{File, FileList, HtmlInputElement};

use super::state::State;

pub fn panel(state: State) -> AnyView {
    let importer = expect_context::<Importer>();
    view! {
        <div class="row"><button type="button" class="primary" on:click=move |_| importer.browse()>"Open files…"</button></div>
        <p class="hint">"Or drop them anywhere: a scenario, or servers and users as CSV, TSV, Excel or GeoJSON."</p>
        <h3>"The real CBD"</h3>
        {dataset::controls(state)}
        <h3>"Save"</h3>
        {export::buttons(state)}
    }
    .into_any()
}

fn files_of(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

/// Empties the input, so that the same file can be picked again.
fn take_files(event: &web_sys::Event) -> Vec<File> {
    let input: HtmlInputElement = event_target(event);
    let files = files_of(input.files());
    input.set_value("");
    files
}

pub fn file_button(label: &'static str, open: impl Fn(Vec<File>) + 'static) -> AnyView {
    view! { <label class="button">{label}<input class="unseen" type="file" on:change=move |event| open(take_files(&event)) /></label> }.into_any()
}
