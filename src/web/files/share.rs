//! A link that holds the whole scenario.

use leptos::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::export::save_scenario;
use crate::document::{Document, Source};
use crate::formats::stored::{self, MAX_LINK_CHARS};
use crate::web::controls::{Modal, button};
use crate::web::keeping::{LINK_PREFIX, stored_size};
use crate::web::state::use_state;

/// No link could hold more servers and users than this, so packing them is not tried.
const MOST_ITEMS: usize = 12_000;

fn link_to(document: &Document) -> Option<String> {
    let pack = |document: &Document| {
        (stored_size(document) <= MOST_ITEMS)
            .then(|| stored::pack(document))
            .filter(|packed| packed.len() <= MAX_LINK_CHARS)
    };
    // The scenario may fit without the pool that it was drawn from.
    let alone = || {
        let is_worth_trying =
            matches!(document.origin.source, Source::Pool(_)) && document.scenario.users.len() <= MOST_ITEMS;
        pack(&is_worth_trying.then(|| Document::standalone(document.scenario.clone(), document.origin.credit))?)
    };
    let address = window().location().href().ok()?;
    Some(format!("{}{LINK_PREFIX}{}", address.split('#').next()?, pack(document).or_else(alone)?))
}

#[component]
pub fn Share(#[prop(into)] close: Callback<()>) -> impl IntoView {
    let (state, outcome) = (use_state(), RwSignal::new(""));
    let content = move || {
        let Some(link) = link_to(&state.document.read_untracked()) else {
            return view! {
                <p>"This scenario is too large for a link. Send the file instead."</p>
                <div class="row">{button("Save the scenario file", move || save_scenario(state))}</div>
            }
            .into_any();
        };
        let text = link.clone();
        let select_all = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlInputElement>(&event).select();
        let copy = move |_| {
            // Pages that are not served over HTTPS have no clipboard.
            let writing = window()
                .is_secure_context()
                .then(|| JsFuture::from(window().navigator().clipboard().write_text(&text)));
            leptos::task::spawn_local(async move {
                let is_copied = if let Some(writing) = writing { writing.await.is_ok() } else { false };
                outcome.try_set(if is_copied {
                    "Copied."
                } else {
                    "The browser refused. Select the link and copy it."
                });
            });
        };
        view! {
            <p>"The link itself holds the scenario, with your edits. Nothing is uploaded."</p>
            <input type="text" readonly aria-label="Link" value=link on:focus=select_all />
            <div class="row"><button type="button" class="primary" on:click=copy>"Copy the link"</button><p role="status">{outcome}</p></div>
        }
        .into_any()
    };
    view! { <Modal title="Share this scenario" close>{content()}</Modal> }
}
