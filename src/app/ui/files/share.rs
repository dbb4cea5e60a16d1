//! A link that holds the whole scenario.

use leptos::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::export::save_scenario;
use crate::app::document::stored::{self, MAX_LINK_CHARS};
use crate::app::document::{Document, Source};
use crate::app::ui::controls::{Modal, button};

use crate::app::ui::state::{LINK_PREFIX, use_editor};

/// No link could hold more servers and users than this, so packing them is not tried.
const MOST_ITEMS: usize = 12_000;

fn link_to(document: &Document) -> Option<String> {
    let pack = |document: &Document| {
        (stored::size(document) <= MOST_ITEMS)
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
    let (editor, outcome) = (use_editor(), RwSignal::new(""));
    let content = move || {
        let Some(link) = link_to(&editor.document().read_untracked()) else {
            return view! {
                <p>"This scenario is too large for a link. Send the file instead."</p>
                <div class="row">{button("Save the scenario file", move || save_scenario(editor))}</div>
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
