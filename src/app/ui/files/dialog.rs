//! Shows how each file was read, and lets the user correct it before anything is replaced.

use leptos::prelude::*;

use super::importer::{Entry, Importer};
use super::picker::{file_button, take_files};
use crate::app::jobs::import_session::Preview;
use crate::app::ui::controls::{Modal, button, choice, field, parse_whole, table, toggle};
use crate::app::ui::icons::{self, IconButton};
use crate::app::ui::state::use_editor;
use crate::formats::import::{Choices, Coordinates, Field, Layout, Role, Unit};
use crate::text::{counted, sentence};

/// A wide file's preview shows this many columns, and those in use.
const MOST_COLUMNS: usize = 12;

#[component]
pub fn Import() -> impl IntoView {
    let importer = expect_context::<Importer>();
    let has_preview = Memo::new(move |_| importer.entries.read().iter().any(|entry| entry.preview.is_some()));
    view! {
        <input node_ref=importer.input type="file" multiple hidden data-testid="open-file" on:change=move |event| importer.add(take_files(&event)) />
        <Show when=move || has_preview.get()><ImportDialog importer /></Show>
        <Show when=move || importer.pending.get() != 0 && !has_preview.get()>
            <div class="reading card" role="status">
                "Reading…"<progress aria-label="Reading" value=importer.progress />
                <button type="button" on:click=move |_| importer.close()>"Cancel"</button>
            </div>
        </Show>
    }
}

#[component]
fn ImportDialog(importer: Importer) -> impl IntoView {
    let (editor, keeps) = (use_editor(), RwSignal::new(false));
    let count = move |role| importer.entries.read().iter().filter(|entry| entry.role() == Some(role)).count();
    let missing = Memo::new(move |_| {
        [Role::Servers, Role::Users].into_iter().find(|&role| count(role) == 0 && count(role.other()) > 0)
    });
    let repeated = move || [Role::Servers, Role::Users].into_iter().find(|&role| count(role) > 1);
    let is_read = |entry: &Entry| entry.preview.as_ref().is_some_and(|preview| preview.outcome.is_ok());
    let is_ready =
        move || importer.pending.get() == 0 && repeated().is_none() && importer.entries.read().iter().all(is_read);
    let keep_option = move || {
        let (role, (servers, users)) =
            (missing.get()?, editor.scenario(|scenario| (scenario.servers.len(), scenario.users.len())));
        let present = Some(if role == Role::Servers { servers } else { users }).filter(|&present| present > 0)?;
        Some(toggle(format!("Keep the {} now on the map", counted(present, role.noun())), keeps))
    };
    let clash =
        move || repeated().map(|role| format!("Two files hold {}s. Remove one, or change what it holds.", role.noun()));
    view! {
        <Modal title="Check how your files were read" close=move || importer.close()>
            <For each=move || importer.entries.with(|entries| entries.iter().map(|entry| entry.slot).collect::<Vec<_>>()) key=|slot| *slot
                children=move |slot| file_card(importer, slot, missing) />
            {keep_option}
            <p class="error" role="alert">{move || clash().or(importer.refusal.get())}</p>
            <Show when=move || importer.pending.get() != 0><progress aria-label="Reading" value=importer.progress /></Show>
            <div class="row spread finish">
                {file_button("Add a file…", move |files| importer.add(files))}
                <button type="button" class="primary" disabled=move || !is_ready()
                    on:click=move |_| importer.finish(missing.get_untracked().filter(|_| keeps.get_untracked()))>"Open"</button>
            </div>
        </Modal>
    }
}

fn file_card(importer: Importer, slot: usize, missing: Memo<Option<Role>>) -> impl IntoView {
    let entry = Memo::new(move |_| importer.entries.read().iter().find(|entry| entry.slot == slot).cloned());
    let preview = Memo::new(move |_| entry.read().as_ref()?.preview.clone());
    let layout = Memo::new(move |_| preview.read().as_ref()?.layout.clone());
    // The controls are rebuilt only when their options change, so that they keep the keyboard's focus.
    let shape =
        Memo::new(move |_| Some((layout.get().map(|layout| (layout.role, layout.names))?, preview.get()?.sheet_names)));
    let name = entry.read_untracked().as_ref().map(|entry| entry.name.clone()).unwrap_or_default();
    let outcome = move || {
        let Preview { outcome, is_geojson, sheet_names, layout, .. } = preview.get()?;
        let other_sheet = missing.get().filter(|_| sheet_names.len() > 1);
        Some(view! {
            {match outcome {
                Ok((rows, notes)) => {
                    let found = counted(rows, layout.map_or("row", |layout| layout.role.noun()));
                    view! { <p><b>{found}". "</b>{notes.iter().map(sentence).collect::<Vec<_>>().join(" ")}</p> }.into_any()
                }
                Err(error) => view! { <p class="error" role="alert">{sentence(error)}</p> }.into_any(),
            }}
            <div class="row">
                {is_geojson.then(|| button("Use as a backdrop instead", move || importer.use_as_backdrop(slot)))}
                {other_sheet.map(|role| button(format!("Read {}s from another sheet", role.noun()), move || importer.add_again(slot, role)))}
            </div>
        })
    };
    view! {
        <section class="file" aria-label=format!("File {}", slot + 1) data-testid="import-file">
            <div class="heading"><h3>{name}</h3><IconButton icon=icons::CLOSE label="Remove this file" on:click=move |_| importer.remove(slot) /></div>
            {outcome}
            {move || shape.get().and_then(|(_, sheets)| untrack(|| corrections(importer, slot, layout, sheets)))}
            {move || preview.read().as_ref().and_then(first_rows)}
        </section>
    }
}

fn corrections(importer: Importer, slot: usize, layout: Memo<Option<Layout>>, sheets: Vec<String>) -> Option<AnyView> {
    let Layout { role, names, resources, header_row, .. } = layout.get()?;
    let choose = move |change: &dyn Fn(&mut Choices)| importer.choose(slot, change);
    let column_name = |(index, name): (usize, &String)| (Some(index), format!("{}: {name}", index + 1));
    let columns: Vec<_> =
        [(None, "None".to_string())].into_iter().chain(names.iter().enumerate().map(column_name)).collect();
    let column = |label: String, key: String| {
        let (known, number) =
            (key.clone(), |column: Option<usize>| column.map_or("none".into(), |column| (column + 1).to_string()));
        let current = move || layout.read().as_ref()?.column_named(&known);
        choice(label, columns.clone(), current, move |column| {
            choose(&|choices| choices.columns.push((key.clone(), number(column))))
        })
    };
    let roles = vec![(Role::Servers, "Servers"), (Role::Users, "Users")];
    let set_role =
        move |role| choose(&|choices| *choices = Choices { role: Some(role), columns: Vec::new(), ..choices.clone() });
    let mut controls = vec![choice("The file holds", roles, move || role, set_role)];
    if let [current, _, ..] = &sheets[..] {
        let (current, options) = (current.clone(), sheets.iter().map(|name| (name.clone(), name.clone())).collect());
        let set_sheet = move |sheet: String| {
            choose(&|choices| *choices = Choices { sheet: Some(sheet.clone()), ..Choices::default() })
        };
        controls.push(choice("Sheet", options, move || current.clone(), set_sheet));
    }
    let amount = if role == Role::Servers { "Capacity, in users" } else { "Demand, in users" };
    for (field, label) in Field::ALL.into_iter().zip(["Latitude or y", "Longitude or x", "Id", "Radius", amount]) {
        controls.extend(
            (field != Field::Radius || role == Role::Servers).then(|| column(label.into(), field.name(role).into())),
        );
    }
    controls.extend(resources.into_iter().map(|(name, _)| column(format!("Resource: {name}"), name)));
    let kinds = vec![
        (None, "Choose…"),
        (Some(Coordinates::Degrees), "Degrees"),
        (Some(Coordinates::Metres), "Metres on a plane"),
    ];
    controls.push(choice(
        "Coordinates are",
        kinds,
        move || layout.read().as_ref()?.coordinates,
        move |kind| choose(&|choices| choices.coordinates = kind),
    ));
    if role == Role::Servers {
        let units = [(Unit::M, "Metres"), (Unit::Km, "Kilometres"), (Unit::Mi, "Miles"), (Unit::Ft, "Feet")]
            .map(|(unit, name)| (Some(unit), name));
        let current = move || Some(layout.read().as_ref()?.radius_unit);
        controls.push(choice("Radius unit", units.into(), current, move |unit| {
            choose(&|choices| choices.radius_unit = unit)
        }));
    }
    let set_header = move |text: &str| {
        parse_whole(text)
            .map(|row| choose(&|choices| (choices.header_row, choices.columns) = (Some(row as usize), Vec::new())))
    };
    controls.extend(
        (header_row != Some(0))
            .then(|| field("Header row (0: none)", move || header_row.unwrap_or(0).to_string(), set_header)),
    );
    Some(view! { <div class="fields">{controls}</div> }.into_any())
}

fn first_rows(preview: &Preview) -> Option<AnyView> {
    let layout = preview.layout.as_ref()?;
    let columns: Vec<usize> = (0..layout.names.len())
        .filter(|&column| column < MOST_COLUMNS || layout.columns.contains(&Some(column)))
        .collect();
    let head = ["Row".into()]
        .into_iter()
        .chain(columns.iter().map(|&column| format!("{}: {}", column + 1, layout.names[column])));
    let row = |(number, cells): &(usize, Vec<String>)| {
        let cells = columns
            .iter()
            .map(|&column| cells.get(column).map_or("", |cell| cell).chars().take(28).collect::<String>());
        [number.to_string()].into_iter().chain(cells).map(IntoAny::into_any).collect()
    };
    Some(table("The first rows", head.collect(), preview.first_rows.iter().map(row).collect()))
}
