//! The legend and the credits under the map.

use leptos::prelude::*;

use crate::app::ui::map::render::layers::tiles;
use crate::generate::cbd::on_grid;

use crate::app::ui::state::{Pane, use_camera, use_editor, use_layers, use_shown};

/// The schematic reaches about this share of the way round the world from the CBD: some 30 km.
const SCHEMATIC_REACH: f64 = 1e-3;

/// A mark on the map that the legend explains.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Hired,
    Full,
    Circle,
    Reach,
    Idle,
    Price,
    User,
    SizedUser,
    Crowd,
    NoRoom,
    OutOfRange,
    OverBudget,
    PartlyHired,
    SplitUser,
    FixedAtOne,
    FixedAtZero,
}

impl Key {
    /// Its class in the style sheet, and its label.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Hired => ("hired", "Hired server and its loads"),
            Self::Full => ("full", "Full"),
            Self::Circle => ("circle", "Its coverage"),
            Self::Reach => ("reach", "Within reach"),
            Self::Idle => ("idle", "Idle server"),
            Self::Price => ("price", "Price"),
            Self::User => ("user", "User"),
            Self::SizedUser => ("sized-user", "User, by demand"),
            Self::Crowd => ("split-user", "Crowd, by count; a slice for each server"),
            Self::NoRoom => ("no-room", "Cloud: no room"),
            Self::OutOfRange => ("out-of-range", "Cloud: out of range"),
            Self::OverBudget => ("over-budget", "Cloud: left out by the budget"),
            Self::PartlyHired => ("partly-hired", "Server, by share hired"),
            Self::SplitUser => ("split-user", "User, by share"),
            Self::FixedAtOne => ("fixed-at-one", "Decided: yes"),
            Self::FixedAtZero => ("fixed-at-zero", "Decided: no"),
        }
    }
}

/// The marks that this scenario can have.
pub fn keys() -> Memo<Vec<Key>> {
    let editor = use_editor();
    let shown = use_shown();
    Memo::new(move |_| {
        let scenario = &editor.document().read().scenario;
        if shown.fractions(Pane::First).is_some() {
            return vec![
                Key::PartlyHired,
                Key::SplitUser,
                Key::FixedAtOne,
                Key::FixedAtZero,
            ];
        }
        let mut keys = vec![
            Key::Hired,
            if scenario.reach.is_some() {
                Key::Reach
            } else {
                Key::Circle
            },
            Key::Full,
            Key::Idle,
        ];
        keys.extend(scenario.is_priced().then_some(Key::Price));
        let user = if shown.user_sizes.read().has_crowds {
            Key::Crowd
        } else if shown.user_sizes.read().differ() {
            Key::SizedUser
        } else {
            Key::User
        };
        keys.extend([user, Key::NoRoom, Key::OutOfRange]);
        keys.extend(shown.budget().map(|_| Key::OverBudget));
        keys
    })
}

/// Who made the data and the ground.
pub fn credits() -> Memo<String> {
    let editor = use_editor();
    let camera = use_camera();
    let layers = use_layers();
    Memo::new(move |_| {
        let view = camera.view();
        let cbd = view.locate(on_grid(4.0, 2.0));
        let shows_schematic = !layers.tiles.get() && view.shows(cbd, view.scale * SCHEMATIC_REACH);
        let ground = match layers.backdrop.get() {
            _ if editor.document().read().scenario.is_laid_out => Some("automatic layout".into()),
            Some(backdrop) => backdrop.credit.clone(),
            None => shows_schematic.then(|| "schematic map".into()),
        };
        let data = editor.document().read().origin.credit.line();
        ground.map_or(data.into(), |ground| format!("{data} · {ground}"))
    })
}

#[component]
pub fn Footer() -> impl IntoView {
    let credit = credits();
    let keys = keys();
    let layers = use_layers();
    let entry = |key: Key| view! { <li class=key.words().0>{key.words().1}</li> };
    view! {
        <div class="map-footer">
            <ul class="legend" aria-label="Legend">{move || keys.get().into_iter().map(entry).collect_view()}</ul>
            <p data-testid="credit">
                {credit}
                <Show when=move || layers.tiles.get()>
                    " · "<a href=tiles::credit().1 target="_blank" rel="noreferrer">{tiles::credit().0}</a>
                </Show>
            </p>
        </div>
    }
}
