//! Work that was replaced, or that other tabs have saved, to open or to throw away.

use leptos::prelude::*;

use crate::app::browser::{self, SaveLabel};
use crate::app::ui::icons::{self, IconButton};
use crate::app::ui::state::use_saved_work;

/// How often the list looks for what other tabs have saved.
const REFRESH_MS: u64 = 1000;

#[component]
pub fn EarlierWork() -> impl IntoView {
    let saved_work = use_saved_work();
    let refresh = Trigger::new();
    browser::every(REFRESH_MS, move || refresh.notify());
    let list = Memo::new(move |_| {
        refresh.track();
        saved_work.earlier_work()
    });
    let entry = move |label: SaveLabel| {
        let title = label.title.clone();
        let history = history(&label);
        let doomed = label.clone();
        let delete = move |_| saved_work.delete_earlier(&doomed);
        view! {
            <div class="heading" data-testid="earlier-work">
                <button type="button" class="preset" on:click=move |_| saved_work.open_earlier(&label)><b>{title}</b><span>{history}</span></button>
                <IconButton icon=icons::ERASE label="Delete this earlier work" on:click=delete />
            </div>
        }
    };
    view! {
        <p class="hint">"Work is kept in this browser. Safari deletes it after a week without a visit, so save what matters as a file."</p>
        <Show when=move || !list.read().is_empty()><h3>"Earlier work"</h3></Show>
        <For each=move || list.get() key=|label| (label.saved_at_ms.to_bits(), label.title.clone()) children=entry />
    }
}

/// How and when it came to be here.
fn history(label: &SaveLabel) -> Option<String> {
    let how = if label.is_replaced() {
        "Replaced"
    } else {
        "From another tab or visit"
    };
    let date = js_sys::Date::new(&label.saved_at_ms.into());
    let when = date.to_locale_string("en-GB", &wasm_bindgen::JsValue::UNDEFINED);
    (label.saved_at_ms > 0.0).then(|| format!("{how}, {}", String::from(when)))
}
