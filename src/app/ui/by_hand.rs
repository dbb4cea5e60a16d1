//! Allocating by hand: the placements on the map, and beside it what each server has and each user needs.

use leptos::prelude::*;

use super::controls::{choice, table};
use super::state::{Mode, Overlay, use_activity, use_editor, use_practice, use_selection};
use crate::Scenario;
use crate::app::explain::{Amount, ServerLoads, SmallestDemands, server_amounts};
use crate::app::scene::hit::Item;
use crate::model::{Allocation, ServerIndex, UserIndex};
use crate::text::{amount, brief};

/// With more servers than this, a user's list holds only those in range.
const MOST_LISTED: usize = 12;

pub const HOW: &str = "Drag a user onto a server, or onto open ground to take it off. Tapping one and then the other works too.";

/// Shows the placements while the mode is `Practising`, and takes a tap on a user and then on a server as a move.
pub fn placements_on_map() -> Memo<Allocation> {
    let editor = use_editor();
    let selection = use_selection();
    let activity = use_activity();
    let practice = use_practice();
    selection.reset();
    let placed = Memo::new(move |_| practice.allocation());
    Effect::new(move || {
        editor.document().track();
        let overlay = Overlay::new("Your allocation", placed.get());
        activity.show(
            activity.mode(),
            Some(overlay).filter(|_| activity.mode() == Mode::Practising),
        );
    });
    let on_select = move |now: &Option<Item>, before: Option<&Option<Item>>, _| {
        if let (Some(Some(Item::User(user))), Some(Item::Server(server))) = (before, now)
            && untrack(|| activity.mode()) == Mode::Practising
        {
            practice.assign(*user, Some(*server));
            selection.select(None);
        }
    };
    Effect::watch(move || selection.selected(), on_select, false);
    placed
}

pub fn refusal() -> AnyView {
    let practice = use_practice();
    view! { <p class="error" data-testid="practice-refusal" role="alert">{move || practice.refusal().map(|refusal| refusal.why)}</p> }.into_any()
}

/// Each server's load against its capacity.
pub fn servers(allocation: Memo<Allocation>) -> AnyView {
    let editor = use_editor();
    let list = move || {
        let scenario = &editor.document().read().scenario;
        let loads = ServerLoads::of(scenario, &allocation.read(), SmallestDemands::of(scenario));
        let is_priced = scenario.is_priced();
        let row = |server: ServerIndex| {
            let price = is_priced.then(|| amount(scenario.servers[server].price).into_any());
            let amounts = server_amounts(scenario, &loads, server)
                .into_iter()
                .map(load);
            [scenario.servers[server].id.clone().into_any()]
                .into_iter()
                .chain(amounts)
                .chain(price)
                .collect()
        };
        let offered = scenario
            .each_server()
            .filter(|&server| !scenario.servers[server].off);
        let head = ["Server".into()]
            .into_iter()
            .chain(scenario.resources.clone());
        table(
            "Load against capacity",
            head.chain(is_priced.then(|| "price".into())).collect(),
            offered.map(row).collect(),
        )
    };
    view! { <div class="capacities" data-testid="capacities">{list}</div> }.into_any()
}

fn load(amount: Amount) -> AnyView {
    let width = format!("{:.0}%", 100.0 * amount.share.unwrap_or(0.0));
    view! { <span class:stops=amount.stops>{amount.figures}<span class="bar"><i style:width=width /></span></span> }.into_any()
}

fn needs(scenario: &Scenario, demand: &[f64]) -> String {
    let each = scenario.resources.iter().zip(demand);
    each.map(|(name, &need)| format!("{}\u{a0}{name}", brief(need)))
        .collect::<Vec<_>>()
        .join(", ")
}

/// Each user's demand, and a list from which to pick its server.
pub fn users(placed: Memo<Allocation>) -> AnyView {
    let editor = use_editor();
    let practice = use_practice();
    let list = move |scenario: &Scenario, user: UserIndex| {
        let is_listed = |&server: &ServerIndex| {
            scenario.servers.len() <= MOST_LISTED || scenario.covers(server, user)
        };
        let named = |server: ServerIndex| (Some(server), scenario.servers[server].id.clone());
        let options = [(None, "Cloud".into())]
            .into_iter()
            .chain(scenario.each_server().filter(is_listed).map(named));
        let server = move || {
            // A refusal puts the list back to where the user is.
            practice.refusal();
            placed.read().iter().nth(user.get()).flatten()
        };
        let own = scenario
            .common_demand()
            .is_none()
            .then(|| needs(scenario, &scenario.users[user].demand));
        let list = choice(
            scenario.users[user].id.clone(),
            options.collect(),
            server,
            move |server| practice.assign(user, server),
        );
        view! { <div>{list}<small>{own}</small></div> }
    };
    let all = move || {
        let scenario = &editor.document().read().scenario;
        let heading = match scenario.common_demand() {
            Some(demand) => format!("Each user needs {}.", needs(scenario, demand)),
            None => "Each user’s server, and what the user needs:".into(),
        };
        let lists = untrack(|| {
            scenario
                .each_user()
                .map(|user| list(scenario, user))
                .collect_view()
        });
        view! { <p class="hint">{heading}</p><div class="fields">{lists}</div> }
    };
    view! { <div class="demands" data-testid="demands">{all}</div> }.into_any()
}
