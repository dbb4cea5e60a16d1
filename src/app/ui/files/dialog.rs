//! Shows how each file was read, and lets the user correct it before anything is replaced.

use leptos::prelude::*;

use super::corrections::corrections;
use super::importer::{Entry, Importer};
use super::picker::{file_button, take_files};
use super::preview_map::preview_map;
use crate::app::jobs::import_session::Preview;
use crate::app::ui::control_flow::{When, keyed};
use crate::app::ui::controls::{Modal, button, table, toggle};
use crate::app::ui::icons::{self, IconButton};
use crate::app::ui::state::use_editor;
use crate::formats::import::{Field, Role};
use crate::text::{counted, sentence};

/// Longer cells would push the other columns of the first rows out of view.
const LONGEST_CELL: usize = 28;

#[component]
pub fn Import() -> impl IntoView {
    let importer = expect_context::<Importer>();
    let has_preview = Memo::new(move |_| {
        importer
            .entries
            .read()
            .iter()
            .any(|entry| entry.preview.is_some())
    });
    view! {
        <input node_ref=importer.input type="file" multiple hidden data-testid="open-file" on:change=move |event| importer.add(take_files(&event)) />
        <When holds=move || has_preview.get()><ImportDialog importer /></When>
        {importer.allocations.question()}
        <When holds=move || importer.pending.get() != 0 && !has_preview.get()>
            <div class="reading card" role="status">
                "Reading…"<progress aria-label="Reading" value=importer.progress />
                <button type="button" on:click=move |_| importer.close()>"Cancel"</button>
            </div>
        </When>
    }
}

#[component]
fn ImportDialog(importer: Importer) -> impl IntoView {
    let editor = use_editor();
    let keeps = RwSignal::new(false);
    let count = move |role| {
        importer
            .entries
            .read()
            .iter()
            .filter(|entry| entry.role() == Some(role))
            .count()
    };
    let missing = Memo::new(move |_| {
        [Role::Servers, Role::Users]
            .into_iter()
            .find(|&role| count(role) == 0 && count(role.other()) > 0)
    });
    let repeated = move || {
        [Role::Servers, Role::Users, Role::Distances]
            .into_iter()
            .find(|&role| count(role) > 1)
    };
    let is_read = |entry: &Entry| {
        entry
            .preview
            .as_ref()
            .is_some_and(|preview| preview.outcome.is_ok())
    };
    let is_ready = move || {
        importer.pending.get() == 0
            && repeated().is_none()
            && importer.entries.read().iter().all(is_read)
    };
    // A day without servers has nothing to show.
    let is_a_day = Memo::new(move |_| {
        let has_steps = |entry: &Entry| {
            entry
                .preview
                .as_ref()
                .and_then(|preview| preview.layout.as_ref()?.step_s)
                .is_some()
        };
        importer.entries.read().iter().any(has_steps)
    });
    Effect::new(move || {
        if is_a_day.get()
            && untrack(|| {
                editor.scenario(|scenario| scenario.reach.is_none() && !scenario.servers.is_empty())
            })
        {
            keeps.set(true);
        }
    });
    let keep_option = move || {
        let role = missing.get()?;
        let present = editor.scenario(|scenario| match role {
            _ if scenario.reach.is_some() || count(Role::Distances) > 0 => 0,
            Role::Servers => scenario.servers.len(),
            _ => scenario.users.len(),
        });
        if present == 0 {
            return None;
        }
        Some(toggle(
            format!("Keep the {} now on the map", counted(present, role.noun())),
            keeps,
        ))
    };
    let clash = move || {
        repeated().map(|role| {
            format!(
                "Two files hold {}s. Remove one, or change what it holds.",
                role.noun()
            )
        })
    };
    view! {
        <Modal title="Check how your files were read" close=move || importer.close()>
            {keyed(move || importer.entries.with(|entries| entries.iter().map(|entry| entry.slot).collect::<Vec<_>>()), |slot| *slot, move |slot| file_card(importer, slot, missing))}
            {move || missing.get().filter(|_| !keeps.get()).map(|role| view! { <p class="hint">{format!("These files hold no {}s. Add a file of them, or add some on the map afterwards.", role.noun())}</p> })}
            {keep_option}
            <p class="error" role="alert">{move || clash().or(importer.refusal.get())}</p>
            <When holds=move || importer.pending.get() != 0><progress aria-label="Reading" value=importer.progress /></When>
            <div class="row spread finish">
                {file_button("Add a file…", move |files| importer.add(files))}
                {move || pointer_to_file(&importer.entries.read())}
                <button type="button" class="primary" disabled=move || !is_ready()
                    on:click=move |_| importer.finish(missing.get_untracked().filter(|_| keeps.get_untracked()))>"Open"</button>
            </div>
        </Modal>
    }
}

/// A file's card may be out of view, so the most pressing matter is said beside Open too.
fn pointer_to_file(entries: &[Entry]) -> Option<impl IntoView + use<>> {
    let first = |is_so: fn(&Preview) -> bool, skipped: usize, matter: &str| {
        let mut later = entries.iter().skip(skipped);
        let entry = later.find(|entry| entry.preview.as_ref().is_some_and(is_so))?;
        Some((entry.slot, format!("{} {matter}", entry.name)))
    };
    let is_alone = usize::from(entries.len() == 1);
    let may_count = |it: &Preview| {
        it.layout
            .as_ref()
            .is_some_and(|it| it.likely_count.is_some())
    };
    let (slot, words) = first(|it| it.outcome.is_err(), is_alone, "cannot be read yet")
        .or_else(|| first(|it| it.has_mismatches, 0, "has ids that do not match"))
        .or_else(|| first(may_count, 1, "may give numbers of people"))?;
    let show = move |_| {
        if let Some(card) = document().get_element_by_id(&card_id(slot)) {
            card.scroll_into_view();
        }
    };
    Some(view! { <button type="button" class="link" on:click=show>{words}</button> })
}

fn card_id(slot: usize) -> String {
    format!("file-{slot}")
}

fn file_card(importer: Importer, slot: usize, missing: Memo<Option<Role>>) -> impl IntoView {
    let entry = Memo::new(move |_| {
        importer
            .entries
            .read()
            .iter()
            .find(|entry| entry.slot == slot)
            .cloned()
    });
    let preview = Memo::new(move |_| entry.read().as_ref()?.preview.clone());
    let layout = Memo::new(move |_| preview.read().as_ref()?.layout.clone());
    // The controls are rebuilt only when their options change, so that they keep the keyboard's focus.
    let shape = Memo::new(move |_| {
        Some((
            layout.get().map(|layout| {
                (
                    layout.role,
                    layout.columns[0] == layout.columns[1],
                    layout.resources.len(),
                    layout.has_distances,
                    layout.required_values,
                    layout.names,
                )
            })?,
            preview.get()?.sheet_names,
        ))
    });
    let name = entry
        .read_untracked()
        .as_ref()
        .map(|entry| entry.name.clone())
        .unwrap_or_default();
    let outcome = move || {
        let Preview {
            outcome,
            has_repeats,
            needs_rounding,
            needs_a_sheet,
            is_geojson,
            sheet_names,
            layout,
            ..
        } = preview.get()?;
        let other_sheet = missing.get().filter(|_| sheet_names.len() > 1);
        let may_hold_distances = sheet_names.len() > 2
            && layout
                .as_ref()
                .is_some_and(|layout| !layout.has_distances && layout.role != Role::Distances);
        let read_sheet = |name: &String| {
            let name = name.clone();
            button(format!("Read {name}"), move || {
                importer.choose_sheet(slot, name.clone())
            })
        };
        let offered: Vec<AnyView> = sheet_names
            .iter()
            .filter(|_| needs_a_sheet)
            .map(read_sheet)
            .collect();
        let is_merged = layout.as_ref().is_some_and(|layout| layout.merges);
        let merge = move || importer.choose(slot, |choices| choices.merges = !is_merged);
        let is_a_day = layout
            .as_ref()
            .is_some_and(|layout| layout.step_s.is_some());
        let may_be_a_day = layout.as_ref().is_some_and(|layout| {
            layout.role == Role::Users && layout.clock.is_some() && !layout.has_distances
        });
        let switch_day = move || {
            importer.choose(slot, |choices| {
                choices.columns.retain(|choice| choice.0 != "time");
                (choices.is_still, choices.step_s, choices.merges) =
                    (is_a_day, (!is_a_day).then_some(f64::INFINITY), false);
            })
        };
        let likely_count = layout.as_ref().and_then(|layout| {
            layout
                .likely_count
                .map(|column| (column + 1, layout.names[column].clone()))
        });
        let count_people = likely_count.map(|(number, name)| {
            button(format!("Count {name} as people"), move || {
                importer.choose(slot, |choices| {
                    choices.columns.push(("count".into(), number.to_string()))
                })
            })
        });
        let lacks_capacity = outcome.is_ok()
            && layout.as_ref().is_some_and(|layout| {
                layout.role == Role::Servers
                    && layout.column(Field::Heads).is_none()
                    && layout.resources.is_empty()
            });
        Some(view! {
            {match outcome {
                Ok((rows, notes)) => {
                    let found = counted(rows, layout.map_or("row", |layout| layout.role.noun()));
                    view! { <p><b>{found}". "</b>{notes.iter().map(sentence).collect::<Vec<_>>().join(" ")}</p> }.into_any()
                }
                Err(error) => view! { <p class="error" role="alert">{sentence(error)}</p> }.into_any(),
            }}
            {lacks_capacity.then(|| view! { <p class="hint">"No column gives a capacity, so each server gets a made-up one. Select a server on the map to change it."</p> })}
            <div class="row">
                {offered}
                {count_people}
                {needs_rounding.then(|| button("Round to whole people", move || importer.choose(slot, |choices| choices.rounds_counts = true)))}
                {(is_a_day || may_be_a_day).then(|| button(if is_a_day { "Read as a still picture" } else { "Read as a day" }, switch_day))}
                {has_repeats.then(|| button(if is_merged { "Keep every row" } else { "Merge these rows" }, merge))}
                {is_geojson.then(|| button("Use as a backdrop instead", move || importer.use_as_backdrop(slot)))}
                {other_sheet.map(|role| button(format!("Read {}s from another sheet", role.noun()), move || importer.add_again(slot, role)))}
                {may_hold_distances.then(|| button("Read distances from another sheet", move || importer.add_again(slot, Role::Distances)))}
            </div>
        })
    };
    view! {
        <section class="file" id=card_id(slot) aria-label=format!("File {}", slot + 1) data-testid="import-file">
            <div class="heading"><h3>{name}</h3><IconButton icon=icons::CLOSE label="Remove this file" on:click=move |_| importer.remove(slot) /></div>
            {outcome}
            {move || preview.read().as_ref().and_then(|preview| preview_map(&preview.points, preview.layout.as_ref()?.is_plane()))}
            {move || shape.get().and_then(|(_, sheets)| untrack(|| corrections(importer, slot, layout, sheets)))}
            {move || preview.read().as_ref().and_then(first_rows)}
        </section>
    }
}

fn first_rows(preview: &Preview) -> Option<AnyView> {
    let layout = preview.layout.as_ref()?;

    let head = ["Row".into()].into_iter().chain(
        (0..layout.names.len()).map(|column| format!("{}: {}", column + 1, layout.names[column])),
    );
    let row = |(number, cells): &(usize, Vec<String>)| {
        let cells = (0..layout.names.len()).map(|column| {
            cells
                .get(column)
                .map_or("", |cell| cell)
                .chars()
                .take(LONGEST_CELL)
                .collect::<String>()
        });
        [number.to_string()]
            .into_iter()
            .chain(cells)
            .map(IntoAny::into_any)
            .collect()
    };
    Some(table(
        "The first rows",
        head.collect(),
        preview.first_rows.iter().map(row).collect(),
    ))
}
