//! What a printed page has under the map: the hired servers, with their loads and prices.

use std::cmp::Reverse;

use leptos::prelude::*;

use crate::Scenario;
use crate::app::browser;
use crate::app::ui::controls::table;
use crate::app::ui::state::{Pane, Shown, use_shown};
use crate::model::ServerIndex;
use crate::text::{amount, counted, excerpt, thousands};

/// So many tables side by side, of so many rows, fit on one sheet with the map.
const TABLES: usize = 3;
const ROWS: usize = 18;

#[component]
pub fn Report() -> impl IntoView {
    let shown = use_shown();
    // It is built only for the printer, so that a drag does not pay for it.
    let is_printing = RwSignal::new(false);
    browser::listen(&window(), "beforeprint", move |_| is_printing.set(true));
    browser::listen(&window(), "afterprint", move |_| is_printing.set(false));
    if let Ok(Some(print)) = window().match_media("print") {
        browser::listen(&print, "change", move |_| {
            is_printing.set(browser::media_matches("print"))
        });
    }
    move || {
        let is_wanted = is_printing.get() && shown.with_valid(|_| ()).is_some();
        is_wanted.then(|| hired_servers(&shown.scenario(), shown))
    }
}

fn hired_servers(scenario: &Scenario, shown: Shown) -> AnyView {
    let usage = shown.usage(Pane::First);
    let mut hired: Vec<ServerIndex> = usage.occupancy.hired().collect();
    hired.sort_by_cached_key(|&server| Reverse(usage.occupancy.people(server)));
    let unlisted = hired.len().saturating_sub(TABLES * ROWS);
    hired.truncate(TABLES * ROWS);
    let row = |&index: &ServerIndex| {
        let server = &scenario.servers[index];
        let cells = [
            format!(
                "{}{}",
                excerpt(&server.id),
                if server.required { " *" } else { "" }
            ),
            thousands(usage.occupancy.people(index)),
            format!("{:.0}%", 100.0 * usage.loads.fullness(scenario, index)),
            amount(server.price),
        ];
        cells.map(IntoAny::into_any).into()
    };
    let part = |servers: &[ServerIndex]| {
        let head = ["Server", "Serves", "Load", "Price"].map(String::from);
        table(
            "Hired servers",
            head.into(),
            servers.iter().map(row).collect(),
        )
    };
    let tables = hired.len().div_ceil(ROWS).max(1);
    let parts: Vec<_> = hired
        .chunks(hired.len().div_ceil(tables).max(1))
        .map(part)
        .collect();
    let mut notes = String::from("The load is that of a server’s fullest resource.");
    if hired
        .iter()
        .any(|&server| scenario.servers[server].required)
    {
        notes += " A star marks a server that must stay.";
    }
    if unlisted > 0 {
        let others = counted(unlisted, "more hired server");
        notes +=
            &format!(" The sheet has no room for {others}. The allocation’s CSV has them all.");
    }
    view! {
        <section class="report" data-testid="report">
            <h2>{shown.caption(Pane::First)}</h2>
            <div>{parts}</div>
            <p class="hint">{notes}</p>
        </section>
    }
    .into_any()
}
