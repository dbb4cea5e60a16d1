//! A sortable list of servers with their loads, linked to the map both ways.

use leptos::html::Li;
use leptos::prelude::*;

use crate::model::{Allocation, Loads};
use crate::text::{brief, counted, listed};
use crate::view::colours::{PALETTE, css};
use crate::view::hit::Item;
use crate::web::controls::{button, choice};
use crate::web::state::State;

const PAGE: usize = 50;

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Users,
    Load,
    Name,
    Radius,
}

#[derive(Clone, Default, PartialEq)]
struct Entry {
    id: String,
    summary: String,
    colour: String,
    /// For each resource: its name, the share in use, the amounts in words, and whether it binds.
    bars: Vec<(String, f64, String, bool)>,
}

pub fn panel(state: State) -> AnyView {
    let (order, shown) = (RwSignal::new(Order::Users), RwSignal::new(PAGE));
    let entries = Memo::new(move |_| {
        state.with_shown(false, |allocation| {
            entries(state, allocation.unwrap_or(&Allocation::default()), order.get(), shown.get())
        })
    });
    let orders = vec![
        (Order::Users, "Most users"),
        (Order::Load, "Fullest"),
        (Order::Name, "Name"),
        (Order::Radius, "Largest radius"),
    ];
    let row = move |index: usize| {
        let entry = Memo::new(move |_| {
            entries.read().iter().find(|entry| entry.0 == index).map(|entry| entry.1.clone()).unwrap_or_default()
        });
        let (item, element) = (Item::Server(index), NodeRef::<Li>::new());
        let is_selected = Memo::new(move |_| state.selected.get() == Some(item));
        Effect::new(move || {
            let list = element
                .get()
                .filter(|_| is_selected.get())
                .and_then(|element| Some((element.parent_element()?, element.offset_top())));
            list.filter(|(list, top)| !(0..list.client_height() - 40).contains(&(top - list.scroll_top())))
                .inspect(|(list, top)| list.set_scroll_top(*top));
        });
        let bar = move |(name, share, amounts, binds): (String, f64, String, bool)| {
            view! { <span class="load" class:binds=binds title=amounts>{name}<span class="bar"><i style:width=format!("{:.0}%", 100.0 * share) /></span></span> }
        };
        view! {
            <li node_ref=element class:pointed=move || state.pointed.get() == Some(item) style=move || format!("--hue:{}", entry.read().colour)>
                <button type="button" aria-pressed=move || is_selected.get().to_string() on:click=move |_| state.reveal(item)
                    on:pointerenter=move |_| state.pointed.set(Some(item)) on:pointerleave=move |_| state.pointed.set(None)>
                    <b>{move || entry.read().id.clone()}</b>
                    <small>{move || entry.read().summary.clone()}</small>
                    <span class="loads">{move || entry.get().bars.into_iter().map(bar).collect_view()}</span>
                </button>
            </li>
        }
    };
    view! {
        {choice("Sort by", orders, move || order.get(), move |chosen| order.set(chosen))}
        <ul class="server-list" data-testid="server-list">
            <For each=move || entries.with(|entries| entries.iter().map(|entry| entry.0).collect::<Vec<_>>()) key=|index| *index children=row />
        </ul>
        <Show when=move || shown.get().lt(&state.document.read().scenario.servers.len())>{button("Show more", move || *shown.write() += 4 * PAGE)}</Show>
        <p class="hint">"◆ marks the binding resource: the one that a server has used most of."</p>
    }
    .into_any()
}

/// The first `count` servers in `order`, and the selected one wherever it ranks.
fn entries(state: State, allocation: &Allocation, order: Order, count: usize) -> Vec<(usize, Entry)> {
    let scenario = &state.document.read().scenario;
    let (servers, loads, occupancy) =
        (&scenario.servers, Loads::of(scenario, allocation), allocation.occupancy(scenario.servers.len()));
    let mut indices: Vec<usize> = (0..servers.len()).collect();
    indices.sort_by(|&a, &b| match order {
        Order::Users => occupancy[b].cmp(&occupancy[a]),
        Order::Load => loads.fullness(b).total_cmp(&loads.fullness(a)),
        Order::Name => (servers[a].id.len(), &servers[a].id).cmp(&(servers[b].id.len(), &servers[b].id)),
        Order::Radius => servers[b].radius_m.total_cmp(&servers[a].radius_m),
    });
    let entry = |index: usize| {
        let (server, fullness) = (&servers[index], loads.fullness(index));
        let bar = |(k, name): (usize, &String)| {
            let amounts = format!("{} of {}", brief(loads.used(index, k)), brief(server.capacity[k]));
            (name.clone(), loads.share(index, k), amounts, fullness > 0.0 && loads.share(index, k) > fullness - 1e-9)
        };
        let bars: Vec<_> = scenario.resources.iter().enumerate().map(bar).collect();
        let binding: Vec<&String> = bars.iter().filter(|bar| bar.3).map(|bar| &bar.0).collect();
        let summary = match occupancy[index] {
            0 => if server.off { "switched off" } else { "idle" }.into(),
            users if binding.len() == bars.len() || binding.is_empty() => {
                format!("{}, {:.0}% full", counted(users, "user"), 100.0 * fullness)
            }
            users => format!("{}, {:.0}% of {}", counted(users, "user"), 100.0 * fullness, listed(&binding, 2)),
        };
        let colour = state
            .colours
            .read_value()
            .get(&server.id)
            .filter(|_| occupancy[index] > 0)
            .map_or("var(--idle)".into(), |colour| css(PALETTE[colour]));
        (index, Entry { id: server.id.clone(), summary, colour, bars })
    };
    let selected = state.selected.get();
    indices
        .into_iter()
        .enumerate()
        .filter(|&(rank, index)| rank < count || selected == Some(Item::Server(index)))
        .map(|found| entry(found.1))
        .collect()
}
