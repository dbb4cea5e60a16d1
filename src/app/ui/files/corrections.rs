//! A control for each guess that the reader makes about a file.

use leptos::prelude::*;

use super::importer::Importer;
use crate::app::ui::controls::{choice, field, parse_number, parse_whole};
use crate::formats::import::{Choices, Coordinates, Field, Layout, PairOrder, Role, Unit};

/// By the labels that the reader knows.
const ENCODINGS: [(&str, &str); 13] = [
    ("utf-8", "UTF-8"),
    ("utf-16le", "UTF-16"),
    ("windows-1252", "Western (Windows)"),
    ("macintosh", "Western (Mac)"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1256", "Arabic"),
    ("gbk", "Simplified Chinese"),
    ("big5", "Traditional Chinese"),
    ("shift_jis", "Japanese"),
    ("euc-kr", "Korean"),
];

/// The controls of one file.
#[derive(Clone, Copy)]
struct Controls {
    importer: Importer,
    slot: usize,
    layout: Memo<Option<Layout>>,
}

pub fn corrections(
    importer: Importer,
    slot: usize,
    layout: Memo<Option<Layout>>,
    sheets: Vec<String>,
) -> Option<AnyView> {
    let file = Controls {
        importer,
        slot,
        layout,
    };
    let layout = layout.get()?;
    let role = layout.role;

    let mut controls = vec![file.role(role)];
    if sheets.len() > 1 {
        controls.push(file.sheet(&sheets));
    }
    for field in Field::ALL {
        if field.suits(role) && !(field == Field::Radius && layout.has_distances) {
            controls.push(file.column(
                label_of(field, role).into(),
                field.name(role).into(),
                &layout.names,
            ));
        }
    }
    if role == Role::Distances {
        controls.extend([file.distance_unit(), file.within()]);
    } else {
        controls.extend(file.of_points(&layout));
    }
    if layout.header_row != Some(0) {
        controls.push(file.header_row(layout.header_row));
    }
    controls.push(file.encoding());
    Some(view! { <div class="fields">{controls}</div> }.into_any())
}

fn label_of(field: Field, role: Role) -> &'static str {
    match (field, role) {
        (Field::Lat, _) => "Latitude or y",
        (Field::Lon, _) => "Longitude or x",
        (Field::Id, _) => "Id",
        (Field::Radius, _) => "Radius",
        (Field::Heads, Role::Servers) => "Capacity, in users",
        (Field::Heads, _) => "Demand, in users",
        (Field::Price, _) => "Price",
        (Field::Count, _) => "Count of people",
        (Field::Required, _) => "Already built",
        (Field::User, _) => "Users’ ids",
        (Field::Server, _) => "Servers’ ids",
        (Field::Distance, _) => "Distance or time",
    }
}

fn column_option(column: usize, name: &str) -> (Option<usize>, String) {
    (Some(column), format!("{}: {name}", column + 1))
}

impl Controls {
    fn choose(self, change: impl FnOnce(&mut Choices)) {
        self.importer.choose(self.slot, change);
    }

    fn chosen<T>(self, read: impl FnOnce(&Choices) -> Option<T>) -> Option<T> {
        let entries = self.importer.entries.read();
        read(
            &entries
                .iter()
                .find(|entry| entry.slot == self.slot)?
                .choices,
        )
    }

    /// What only servers and users have, beside their fields.
    fn of_points(self, layout: &Layout) -> Vec<AnyView> {
        let mut controls = Vec::new();
        if layout.step_s.is_some() {
            controls.extend([
                self.column("Time".into(), "time".into(), &layout.names),
                self.seconds("Seconds in a step", |choices| &mut choices.step_s),
                self.seconds("Absent after (s)", |choices| &mut choices.silence_s),
            ]);
        }
        if !layout.required_values.is_empty() {
            controls.push(self.required_value(&layout.required_values));
        }
        for (name, _) in &layout.resources {
            controls.push(self.column(format!("Resource: {name}"), name.clone(), &layout.names));
        }
        controls.extend(self.another_resource(layout));
        let [lat, lon, ..] = layout.columns;
        if lat.is_some() && lat == lon {
            controls.push(self.pair_order());
        }
        controls.push(self.coordinates());
        controls.push(self.crs());
        if layout.role == Role::Servers && !layout.has_distances {
            controls.push(self.radius_unit());
        }
        controls
    }

    /// Left empty, it is the reader's to choose.
    fn seconds(self, label: &'static str, choice: fn(&mut Choices) -> &mut Option<f64>) -> AnyView {
        let current = move || {
            let seconds = self.chosen(|choices| *choice(&mut choices.clone()));
            seconds
                .filter(|seconds| seconds.is_finite())
                .map(|seconds| seconds.to_string())
                .unwrap_or_default()
        };
        field(label, current, move |text: &str| {
            let seconds = (!text.trim().is_empty())
                .then(|| parse_number(text))
                .transpose()?;
            self.choose(|choices| *choice(choices) = seconds);
            Ok(())
        })
    }

    fn required_value(self, values: &[String]) -> AnyView {
        let mut options = vec![(None, "Yes, true or 1")];
        options.extend(
            values
                .iter()
                .map(|value| (Some(value.clone()), value.as_str())),
        );
        let current = move || self.chosen(|choices| choices.required_value.clone());
        let set = move |value| self.choose(|choices| choices.required_value = value);
        choice("Value that means built", options, current, set)
    }

    fn distance_unit(self) -> AnyView {
        let current = move || {
            let read = || Some(self.layout.read().as_ref()?.distance_unit.clone());
            let chosen = self.chosen(|choices| choices.distance_unit.clone());
            chosen.or_else(read).unwrap_or_default()
        };
        let set = move |text: &str| {
            self.choose(|choices| choices.distance_unit = Some(text.into()));
            Ok(())
        };
        field("Unit, such as min", current, set)
    }

    fn within(self) -> AnyView {
        let current = move || {
            self.chosen(|choices| Some(choices.within?.to_string()))
                .unwrap_or_default()
        };
        let set = move |text: &str| {
            let limit = (!text.trim().is_empty())
                .then(|| parse_number(text))
                .transpose()?;
            self.choose(|choices| choices.within = limit);
            Ok(())
        };
        field("Out of reach beyond", current, set)
    }

    fn role(self, role: Role) -> AnyView {
        let roles = vec![
            (Role::Servers, "Servers"),
            (Role::Users, "Users"),
            (Role::Distances, "Distances or times"),
        ];
        let set = move |role| {
            self.choose(|choices| {
                choices.role = Some(role);
                choices.columns.clear();
            })
        };
        choice("The file holds", roles, move || role, set)
    }

    /// The sheet that was read comes first.
    fn sheet(self, sheets: &[String]) -> AnyView {
        let current = sheets[0].clone();
        let options = sheets.iter().map(|name| (name.clone(), name)).collect();
        let set = move |sheet| self.importer.choose_sheet(self.slot, sheet);
        choice("Sheet", options, move || current.clone(), set)
    }

    /// Which column holds what the reader calls `key`.
    fn column(self, label: String, key: String, names: &[String]) -> AnyView {
        let mut options = vec![(None, "None".to_string())];
        for (column, name) in names.iter().enumerate() {
            options.push(column_option(column, name));
        }
        let known = key.clone();
        let current = move || self.layout.read().as_ref()?.column_named(&known);
        let set = move |column: Option<usize>| {
            let number = column.map_or("none".into(), |column| (column + 1).to_string());
            self.choose(|choices| {
                choices.required_value.take_if(|_| key == "required");
                if key == "time" {
                    choices.step_s.get_or_insert(f64::INFINITY);
                }
                choices.columns.push((key.clone(), number));
            });
        };
        choice(label, options, current, set)
    }

    /// `None` if every named column is in use.
    fn another_resource(self, layout: &Layout) -> Option<AnyView> {
        let mut options = vec![(None, "Choose…".to_string())];
        for (column, name) in layout.names.iter().enumerate() {
            if !layout.is_used(column) && !name.is_empty() {
                options.push(column_option(column, name));
            }
        }
        let names = layout.names.clone();
        let add = move |column: Option<usize>| {
            let resource =
                column.map(|column| (names[column].to_lowercase(), (column + 1).to_string()));
            self.choose(|choices| choices.columns.extend(resource));
        };
        (options.len() > 1).then(|| choice("Another resource", options, || None, add))
    }

    fn pair_order(self) -> AnyView {
        let orders = vec![
            (PairOrder::LatLon, "Latitude first"),
            (PairOrder::LonLat, "Longitude first"),
        ];
        let current = move || match &*self.layout.read() {
            Some(layout) if layout.longitude_first => PairOrder::LonLat,
            _ => PairOrder::LatLon,
        };
        let set = move |order| self.choose(|choices| choices.order = Some(order));
        choice("Order in the cell", orders, current, set)
    }

    fn coordinates(self) -> AnyView {
        let kinds = vec![
            (None, "Choose…"),
            (Some(Coordinates::Degrees), "Degrees"),
            (Some(Coordinates::Radians), "Radians"),
            (Some(Coordinates::Metres), "Metres on a plane"),
            (Some(Coordinates::Kilometres), "Kilometres on a plane"),
            (Some(Coordinates::Feet), "Feet on a plane"),
        ];
        let current = move || self.layout.read().as_ref()?.coordinates;
        let set =
            move |kind| self.choose(|choices| (choices.coordinates, choices.crs) = (kind, None));
        choice("Coordinates are", kinds, current, set)
    }

    fn crs(self) -> AnyView {
        let current = move || {
            self.layout
                .read()
                .as_ref()
                .and_then(|layout| layout.crs.clone())
                .unwrap_or_default()
        };
        let set = move |text: &str| {
            self.choose(|choices| {
                choices.crs = Some(text.trim().into()).filter(|code: &String| !code.is_empty())
            });
            Ok(())
        };
        field("EPSG code", current, set)
    }

    fn radius_unit(self) -> AnyView {
        let units = vec![
            (Some(Unit::M), "Metres"),
            (Some(Unit::Km), "Kilometres"),
            (Some(Unit::Mi), "Miles"),
            (Some(Unit::Ft), "Feet"),
        ];
        let current = move || Some(self.layout.read().as_ref()?.radius_unit);
        let set = move |unit| self.choose(|choices| choices.radius_unit = unit);
        choice("Radius unit", units, current, set)
    }

    fn header_row(self, row: Option<usize>) -> AnyView {
        let set = move |text: &str| {
            let row = parse_whole(text)? as usize;
            self.choose(|choices| {
                choices.header_row = Some(row);
                choices.columns.clear();
            });
            Ok(())
        };
        field(
            "Header row (0: none)",
            move || row.unwrap_or(0).to_string(),
            set,
        )
    }

    fn encoding(self) -> AnyView {
        let mut options = vec![(None, "Detected")];
        for (label, name) in ENCODINGS {
            options.push((Some(label.to_string()), name));
        }
        let current = move || self.chosen(|choices| choices.encoding.clone());
        let set = move |label| self.choose(|choices| choices.encoding = label);
        choice("Encoding", options, current, set)
    }
}
