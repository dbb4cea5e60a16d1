//! The selected server or user: its story, and its values as numbers.

use leptos::html::Section;
use leptos::prelude::*;

use super::amount_bars::AmountBars;
use super::controls::{check, field, parse_money, parse_number};
use super::icons::{self, IconButton};
use super::outage::outage;
use super::state::{Mode, Pane, use_activity, use_editor, use_selection, use_shown};
use crate::Scenario;

use crate::app::scene::hit::Item;
use crate::model::{
    Position, ServerIndex, UserIndex, check_amount, check_count, check_latitude, check_longitude,
};

#[component]
pub fn Inspector() -> impl IntoView {
    let editor = use_editor();
    let selection = use_selection();
    let activity = use_activity();
    let subject = Memo::new(move |_| {
        let item = selection
            .selected()
            .filter(|_| activity.mode() != Mode::Practising && editor.rules().is_free())?;
        let scenario = &editor.document().read().scenario;
        Some((item, scenario.resources.clone()))
    });
    move || {
        subject
            .get()
            .map(|(item, resources)| untrack(|| card(item, resources)))
    }
}

fn card(item: Item, resources: Vec<String>) -> impl IntoView {
    let editor = use_editor();
    let selection = use_selection();
    let shown = use_shown();
    let told = Memo::new(move |_| shown.story(Pane::First, item).unwrap_or_default());
    let has_circles = editor.scenario(|scenario| scenario.reach.is_none());
    let mut fields = Vec::new();
    if !editor.scenario(|scenario| scenario.is_laid_out || item.has_track(scenario)) {
        fields.extend(position_fields(item));
    }
    if let Item::Server(index) = item {
        if has_circles {
            fields.push(radius_field(index));
        }
        fields.push(price_field(index));
    }
    if let Item::User(index) = item {
        fields.push(count_field(index));
    }
    let amount = |(resource, name)| amount_field(item, resource, name);
    let section = NodeRef::<Section>::new();
    section.on_load(|section| uncover(&section));
    view! {
        <section class="inspector" node_ref=section aria-label="Selection" data-testid="inspector">
            <div class="heading">
                <h2>{move || told.get().0}</h2>
                <IconButton icon=icons::ERASE label="Delete" attr:hidden=!has_circles on:click=move |_| editor.as_one_step(|| editor.remove(item)) />
                <IconButton icon=icons::CLOSE label="Select nothing" on:click=move |_| selection.select(None) />
            </div>
            <p class="story" data-testid="story">{move || told.get().1}</p>
            {matches!(item, Item::Server(_)).then(|| view! { <AmountBars pane=Pane::First item /> })}
            {if let Item::Server(index) = item { Some(pin(index)) } else { None }}
            <div class="fields place">{fields}</div>
            <h3>{if matches!(item, Item::Server(_)) { "Capacity" } else { "Demand of each" }}</h3>
            <div class="fields narrowest">{resources.into_iter().enumerate().map(amount).collect_view()}</div>
            {if let Item::Server(index) = item { Some(outage(index)) } else { None }}
        </section>
    }
}

/// A phone's page may be scrolled so far that the card opens behind the map and the figures, which stay in view.
/// `scrollIntoView` would also scroll the other way, and move the map from under the finger.
fn uncover(card: &web_sys::Element) {
    let Some(page) = card.parent_element() else {
        return;
    };
    if let Ok(Some(figures)) = page.query_selector(".results") {
        let covered =
            figures.get_bounding_client_rect().bottom() - card.get_bounding_client_rect().top();
        page.set_scroll_top(page.scroll_top() - covered.max(0.0).ceil() as i32);
    }
}

/// A number of the scenario. Entering one that `read` accepts is one step to undo.
fn number_field(
    label: impl Into<String>,
    get: impl Fn(&Scenario) -> Option<f64> + Send + Sync + 'static,
    read: impl Fn(&str) -> Result<f64, String> + 'static,
    set: impl Fn(f64) + 'static,
) -> AnyView {
    let editor = use_editor();
    let text = move || {
        let value = get(&editor.document().read().scenario);
        value.map(|value| value.to_string()).unwrap_or_default()
    };
    let commit = move |text: &str| {
        let value = read(text)?;
        editor.as_one_step(|| set(value));
        Ok(())
    };
    field(label, text, commit)
}

fn pin(index: ServerIndex) -> AnyView {
    let editor = use_editor();
    // A pin that the budget refuses must take its tick back.
    let clicks = Trigger::new();
    let is_required = Signal::derive(move || {
        clicks.track();
        let servers = &editor.document().read().scenario.servers;
        servers
            .get(index.get())
            .is_some_and(|server| server.required)
    });
    let switch = move |_| {
        editor.as_one_step(|| editor.pin_or_free(index));
        clicks.notify();
    };
    check("Must stay hired", is_required, Callback::new(switch))
}

fn checked(check: impl Fn(f64) -> Result<(), String>) -> impl Fn(&str) -> Result<f64, String> {
    move |text| parse_number(text).and_then(|value| check(value).map(|()| value))
}

fn position_fields(item: Item) -> [AnyView; 2] {
    let editor = use_editor();
    let at = move |scenario: &Scenario| item.find(scenario).map(|(_, at)| at);
    let set_lat = move |lat| {
        if let Some(old) = editor.scenario(at) {
            editor.move_item(item, Position { lat, ..old });
        }
    };
    let set_lon = move |lon| {
        if let Some(old) = editor.scenario(at) {
            editor.move_item(item, Position { lon, ..old });
        }
    };
    [
        number_field(
            "Latitude",
            move |scenario| Some(at(scenario)?.lat),
            checked(check_latitude),
            set_lat,
        ),
        number_field(
            "Longitude",
            move |scenario| Some(at(scenario)?.lon),
            checked(check_longitude),
            set_lon,
        ),
    ]
}

fn radius_field(index: ServerIndex) -> AnyView {
    let editor = use_editor();
    let get = move |scenario: &Scenario| Some(scenario.servers.get(index.get())?.radius_m);
    let set = move |radius_m| editor.resize(index, |_| radius_m);
    number_field("Radius (m)", get, checked(check_amount), set)
}

fn price_field(index: ServerIndex) -> AnyView {
    let editor = use_editor();
    let get = move |scenario: &Scenario| Some(scenario.servers.get(index.get())?.price);
    let set = move |price| editor.change_server(index, |server| server.price = price);
    let read = |text: &str| parse_money(text).and_then(|price| check_amount(price).map(|()| price));
    number_field("Price", get, read, set)
}

fn count_field(index: UserIndex) -> AnyView {
    let editor = use_editor();
    let get = move |scenario: &Scenario| Some(f64::from(scenario.users.get(index.get())?.count));
    let check = move |count| {
        let others =
            editor.scenario(|scenario| scenario.people() as f64 - get(scenario).unwrap_or(0.0));
        check_count(count)?;
        check_count(count + others).map_err(|cause| format!("all the people together {cause}"))
    };
    let set = move |count| editor.change_user(index, |user| user.count = count as u32);
    number_field("People", get, checked(check), set)
}

/// A server's capacity or a user's demand.
fn amount_field(item: Item, resource: usize, name: String) -> AnyView {
    let editor = use_editor();
    let get = move |scenario: &Scenario| {
        let amounts: &[f64] = match item {
            Item::Server(index) => &scenario.servers.get(index.get())?.capacity,
            Item::User(index) => &scenario.users.get(index.get())?.demand,
        };
        amounts.get(resource).copied()
    };
    let set = move |amount| editor.set_amount(item, resource, amount);
    number_field(name, get, checked(check_amount), set)
}
